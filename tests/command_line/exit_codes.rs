//! How the program ends when it cannot do what it was asked.

use std::io::Read;
use std::process::Stdio;

use crate::common::Folder;
use crate::common::products::labelled_chart;

const SUCCESS: i32 = 0;
const BAD_FILE: i32 = 1;
const WRONG_CALL: i32 = 2;
/// As with the Unix `diff`, 1 means that the files differ, so any trouble is 2.
const DIFF_TROUBLE: i32 = 2;

#[test]
fn exit_codes_tell_a_bad_file_from_a_wrong_call() {
    let chart = labelled_chart(0, b"HELLO");
    let folder = Folder::with_files(&[
        ("page.nids", b"<html>"),
        ("good", &chart),
        ("long", &[chart.as_slice(), b"junk"].concat()),
    ]);
    let cases = [
        ("info page.nids", BAD_FILE),
        ("info absent", BAD_FILE),
        ("check good long", SUCCESS),
        ("check --strict good", SUCCESS),
        ("check --strict long", BAD_FILE),
        ("check .", BAD_FILE),
        ("render good -o a.bmp", WRONG_CALL),
        ("render good -o a.png --size 0x9", WRONG_CALL),
        ("render good -o a.png --projection flat", WRONG_CALL),
        ("render good -o a.png --zoom 0", WRONG_CALL),
        ("render good -o a.png --palette nosuch", WRONG_CALL),
        ("render good -o a.png --palette page.nids", BAD_FILE),
        ("render page.nids -o a.png", BAD_FILE),
        ("probe good --at 91,0", WRONG_CALL),
        ("probe good --at 0,0 --product 2", BAD_FILE),
        ("export good -o a.tif", BAD_FILE),
        ("diff good absent", DIFF_TROUBLE),
    ];
    for (arguments, exit_code) in cases {
        let run = folder.run(arguments);
        assert_eq!(run.exit_code, exit_code, "{arguments}: {run:?}");
    }
    // No failed command has left a file behind.
    assert_eq!(folder.names_in("."), ["good", "long", "page.nids"]);
}

#[test]
fn an_error_gives_the_file_the_offset_and_the_cause() {
    let folder = Folder::with_files(&[("page.nids", b"<html>")]);
    let message = folder.run("info page.nids").stderr;
    let expected = "error: page.nids: offset 0: this looks like an HTML page";
    assert!(message.starts_with(expected), "{message}");
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_display_the_window_points_to_render() {
    let run = Folder::empty().run("");
    assert_ne!(run.exit_code, SUCCESS);
    assert!(run.stderr.contains("wxlens render"), "{run:?}");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    /// Linux's default. Output that fits in the pipe would be written before the pipe is closed.
    const PIPE_BYTES: usize = 64 * 1024;
    let folder = Folder::empty();
    assert!(folder.succeed("dump sample:radar").len() > 2 * PIPE_BYTES);

    let mut child = folder
        .command("dump sample:radar")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut pipe = child.stdout.take().unwrap();
    pipe.read_exact(&mut [0; 10]).unwrap();
    drop(pipe);

    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(SUCCESS));
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
}
