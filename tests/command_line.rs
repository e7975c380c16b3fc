//! The real program, run on the built-in samples and on files made here.

#![cfg(test)]

use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};

struct Run {
    code: i32,
    out: String,
    err: String,
}

fn command(folder: &Path, words: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_wxlens"));
    command
        .args(words.split_whitespace())
        .current_dir(folder)
        .env("XDG_CONFIG_HOME", folder);
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
    command
}

fn run(folder: &TempDir, words: &str) -> Run {
    let output = command(folder.path(), words).output().unwrap();
    Run {
        code: output.status.code().unwrap(),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

#[track_caller]
fn succeed(folder: &TempDir, words: &str) -> String {
    let run = run(folder, words);
    assert_eq!(run.code, 0, "{}", run.err);
    run.out
}

/// A chart in degrees with one label, at an hour of 2025-01-15.
fn chart(hour: u8, label: &[u8; 5]) -> Vec<u8> {
    let identification = [
        b"\x40\x0D\x01\x01TESTU\0\0SYNTHETIC\x07\xE9\x01\x0F".as_slice(),
        &[hour, 0],
    ]
    .concat();
    let definition =
        b"\x40\x0D\x04\x10\0\0\0\0\x16\0\x0B\xB8\x2A\xF8\x13\x88\x1F\x40\0\0\0\0\0\0\0\0";
    [
        &identification,
        definition.as_slice(),
        b"\x40\x08\x05\x01\x0F\xA0\x25\x1C\0\0\0",
        label,
        b"\x40\x02\x01\x02",
    ]
    .concat()
}

fn folder_with(files: &[(&str, &[u8])]) -> TempDir {
    let folder = tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }
    folder
}

fn names_in(folder: &Path) -> Vec<String> {
    let mut names: Vec<_> = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

fn png(path: &Path) -> (u32, u32, Vec<u8>) {
    let picture = image::open(path).unwrap().into_rgba8();
    (picture.width(), picture.height(), picture.into_raw())
}

#[test]
fn info_and_probe_keep_their_json_keys() {
    let folder = tempdir().unwrap();
    let info: Value =
        serde_json::from_str(&succeed(&folder, "info sample:satellite --json")).unwrap();
    let wanted = json!({"file": "sample:satellite", "format": "awx", "source": "DEMO", "code": null, "time": "2025-08-01T06:00:00Z", "warnings": []});
    wanted
        .as_object()
        .unwrap()
        .iter()
        .for_each(|(key, value)| assert_eq!(&info[0][key], value));
    let field = &info[0]["fields"][0];
    assert_eq!(
        (&field["shape"], &field["unit"], &field["valid"]),
        (&json!([721, 901]), &json!("K"), &json!(721 * 901))
    );
    assert!(
        field["min"].as_f64() < field["mean"].as_f64()
            && field["mean"].as_f64() < field["max"].as_f64()
    );

    let probes: Value = serde_json::from_str(&succeed(
        &folder,
        "probe sample:satellite --at 21,129 -4.2,110 --at -5,111 --json",
    ))
    .unwrap();
    assert!(probes[0]["value"].as_f64().unwrap() < 220.0 && probes[2]["lat"] == -5.0);
    assert_eq!(
        probes[1],
        json!({"lat": -4.2, "lon": 110.0, "value": null, "unit": "K", "label": "outside the product"})
    );
}

#[test]
fn exit_codes_tell_a_bad_file_from_a_wrong_call() {
    let folder = folder_with(&[
        ("page.nids", b"<html>"),
        ("good", &chart(0, b"HELLO")),
        ("long", &[chart(0, b"HELLO"), b"junk".to_vec()].concat()),
    ]);
    let cases = [
        ("info page.nids", 1),
        ("info absent", 1),
        ("check good long", 0),
        ("check --strict good", 0),
        ("check --strict long", 1),
        ("check .", 1),
        ("render good -o a.bmp", 2),
        ("render good -o a.png --size 0x9", 2),
        ("render good -o a.png --projection flat", 2),
        ("render good -o a.png --zoom 0", 2),
        ("render good -o a.png --palette nosuch", 2),
        ("render good -o a.png --palette page.nids", 1),
        ("render page.nids -o a.png", 1),
        ("probe good --at 91,0", 2),
        ("probe good --at 0,0 --product 2", 1),
        ("export good -o a.tif", 1),
        ("diff good absent", 2),
    ];
    cases
        .into_iter()
        .for_each(|(words, code)| assert_eq!(run(&folder, words).code, code, "{words}"));
    assert_eq!(names_in(folder.path()), ["good", "long", "page.nids"]);
    assert!(
        run(&folder, "info page.nids")
            .err
            .starts_with("error: page.nids: offset 0: this looks like an HTML page")
    );
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_display_the_window_points_to_render() {
    let run = run(&tempdir().unwrap(), "");
    assert!(
        run.code != 0 && run.err.contains("wxlens render"),
        "{}",
        run.err
    );
}

#[test]
fn diff_follows_diff() {
    let folder = folder_with(&[
        ("a", &chart(0, b"HELLO")),
        ("same", &chart(0, b"HELLO")),
        ("b", &chart(6, b"WORLD")),
    ]);
    assert_eq!(succeed(&folder, "diff a same"), "");
    let run = run(&folder, "diff a b");
    assert!(
        run.code == 1
            && run.out.contains("+ File time: 2025-01-15 06:00:00 UTC")
            && run.out.contains("Shapes: 1 of 1"),
        "{}",
        run.out
    );
}

#[test]
fn dump_gives_a_tree_and_lets_no_control_through() {
    let folder = folder_with(&[
        ("a", &chart(0, b"\x1B[2J\x9B")),
        ("cut", &chart(0, b"HELLO")[..20]),
    ]);
    let tree: Value = serde_json::from_str(&succeed(&folder, "dump a --json")).unwrap();
    let block = &tree[0]["children"][0]["children"][1];
    assert_eq!(
        [&block["buffer"], &block["offset"], &block["length"]],
        [0, 26, 26]
    );
    assert_eq!(succeed(&folder, "dump a --depth 2").lines().count(), 3);
    assert!(
        !succeed(&folder, "dump a").contains(|letter: char| letter.is_control() && letter != '\n')
    );
    let cut = run(&folder, "dump cut");
    assert!(cut.code == 1 && cut.out.contains("Originator"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = tempdir().unwrap();
    let mut child = command(folder.path(), "dump sample:radar")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 10])
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn render_draws_overlays_panes_and_workspaces() {
    let workspace = b"wxlens_workspace = 1\nsources = ['sample:satellite']\n[[pane]]\n[[pane.layer]]\nseries = { source = 'DEMO', product = 'Infrared 10.8 \xC2\xB5m' }";
    let folder = folder_with(&[("saved.toml", workspace)]);
    let picture = |words: &str| {
        succeed(
            &folder,
            &format!("render {words} --size 300x200 --bare -o out.png"),
        );
        png(&folder.path().join("out.png"))
    };
    let (width, height, pixels) = picture("sample:satellite");
    assert_eq!(
        (width, height, pixels[3], pixels[4 * (100 * 300 + 150) + 3]),
        (300, 200, 0, 255)
    );
    assert_eq!(picture("saved.toml").2, pixels);
    let panes = picture("sample:satellite sample:satellite --panes 2").2;
    let row = &panes[4 * 300 * 100..][..4 * 300];
    assert_eq!((&row[..4 * 149], row[4 * 150 + 3]), (&row[4 * 151..], 0));
    // The chart goes above the sweep, whichever is named first.
    let at_radar = "--center 35,-97 --zoom 1 --projection mercator";
    assert_ne!(
        picture(&format!("sample:radar sample:chart {at_radar}")).2,
        picture(&format!("sample:radar {at_radar}")).2
    );
}

#[test]
fn svg_keeps_words_as_escaped_text() {
    let folder = folder_with(&[("a", &chart(0, b"<a&b>"))]);
    succeed(&folder, "render a -o a.svg");
    assert!(
        std::fs::read_to_string(folder.path().join("a.svg"))
            .unwrap()
            .contains(">&lt;a&amp;b&gt;</text>")
    );
}

#[test]
fn a_gif_runs_through_the_times_with_one_colour_table() {
    let folder = tempdir().unwrap();
    succeed(
        &folder,
        "render sample:radar -o loop.gif --size 400x200 --panes 2",
    );
    let decoder = gif::DecodeOptions::new()
        .read_info(std::fs::File::open(folder.path().join("loop.gif")).unwrap())
        .unwrap();
    let frames: Vec<_> = decoder.into_iter().map(Result::unwrap).collect();
    assert_eq!(
        frames.iter().map(|frame| frame.delay).collect::<Vec<_>>(),
        [20, 20, 20, 20, 120]
    );
    assert!(
        frames
            .windows(2)
            .all(|pair| pair[0].buffer != pair[1].buffer && pair[0].palette.is_none())
    );
}

#[test]
fn a_batch_goes_on_past_a_bad_file_and_shares_no_name() {
    let folder = folder_with(&[
        ("in/a/图表.rbk", &chart(0, b"HELLO")),
        ("in/b/图表.rbk", &chart(0, b"WORLD")),
        ("in/bad", b""),
    ]);
    let by_name = run(
        &folder,
        "render in --each --size 64x64 -o out/{name}_{time}.png",
    );
    assert!(
        by_name.code == 1 && by_name.err.contains("in/bad: offset 0: the file is empty"),
        "{}",
        by_name.err
    );
    assert_eq!(
        names_in(&folder.path().join("out")),
        ["图表_20250115T000000Z.png", "图表~2_20250115T000000Z.png"]
    );
    let by_time = run(&folder, "export in/a in/b --each -o times/{time}.txt");
    assert!(
        by_time.code == 1 && by_time.err.contains("is already the output of"),
        "{}",
        by_time.err
    );
    assert_eq!(run(&folder, "export in --each -o one.txt").code, 2);
}

#[test]
fn outputs_never_replace_an_input_or_leave_their_folder() {
    let (mut archive, mut header, member) = (
        tar::Builder::new(Vec::new()),
        tar::Header::new_old(),
        chart(0, b"HELLO"),
    );
    header.as_old_mut().name[..10].copy_from_slice(b"../../evil");
    header.set_size(member.len() as u64);
    header.set_cksum();
    archive.append(&header, member.as_slice()).unwrap();
    let folder = folder_with(&[
        ("chart.txt", &member),
        ("all.tar", &archive.into_inner().unwrap()),
    ]);
    for words in [
        "export chart.txt -o ./chart.txt",
        "export chart.txt --each -o {name}.txt",
    ] {
        assert!(run(&folder, words).err.contains("is an input"), "{words}");
    }
    assert_eq!(
        std::fs::read(folder.path().join("chart.txt")).unwrap(),
        member
    );
    succeed(&folder, "export all.tar --each -o out/{name}.geojson");
    assert_eq!(names_in(&folder.path().join("out")), ["all_evil.geojson"]);
}
