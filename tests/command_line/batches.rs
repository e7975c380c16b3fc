//! Which files `render` and `export` write, above all with `--each`.

use crate::common::products::labelled_chart;
use crate::common::{Folder, assert_contains};

/// Two charts with the same file name and time, and an empty file.
fn folder_with_namesakes() -> Folder {
    Folder::with_files(&[
        ("in/a/图表.rbk", &labelled_chart(0, b"HELLO")),
        ("in/b/图表.rbk", &labelled_chart(0, b"WORLD")),
        ("in/bad", b""),
    ])
}

#[test]
fn a_batch_goes_on_past_a_bad_file_and_numbers_equal_names() {
    let folder = folder_with_namesakes();
    let run = folder.run("render in --each --size 64x64 -o out/{name}_{time}.png");
    assert_eq!(run.exit_code, 1);
    assert_contains(&run.stderr, "in/bad: offset 0: the file is empty");
    assert_eq!(
        folder.names_in("out"),
        ["图表_20250115T000000Z.png", "图表~2_20250115T000000Z.png"]
    );
}

#[test]
fn two_products_never_share_an_output() {
    let folder = folder_with_namesakes();
    let run = folder.run("export in/a in/b --each -o times/{time}.txt");
    assert_eq!(run.exit_code, 1);
    assert_contains(&run.stderr, "is already the output of");

    // An output with neither `{name}` nor `{time}` is a wrong call.
    assert_eq!(folder.run("export in --each -o one.txt").exit_code, 2);
}

#[test]
fn an_output_never_replaces_an_input() {
    let chart = labelled_chart(0, b"HELLO");
    let folder = Folder::with_files(&[("chart.txt", &chart)]);
    for arguments in [
        "export chart.txt -o ./chart.txt",
        "export chart.txt --each -o {name}.txt",
    ] {
        let run = folder.run(arguments);
        assert_ne!(run.exit_code, 0, "{arguments}");
        assert_contains(&run.stderr, "is an input");
        assert_eq!(folder.read("chart.txt"), chart, "{arguments}");
    }
}

#[test]
fn a_name_in_an_archive_cannot_lead_out_of_the_output_folder() {
    let archive = tar_with_member("../../evil", &labelled_chart(0, b"HELLO"));
    let folder = Folder::with_files(&[("all.tar", &archive)]);
    folder.succeed("export all.tar --each -o out/{name}.geojson");
    assert_eq!(folder.names_in("out"), ["all_evil.geojson"]);
    assert_eq!(folder.names_in("."), ["all.tar", "out"]);
}

fn tar_with_member(name: &str, bytes: &[u8]) -> Vec<u8> {
    let mut header = tar::Header::new_old();
    // The name is copied in directly, because `set_path` refuses `..`.
    header.as_old_mut().name[..name.len()].copy_from_slice(name.as_bytes());
    header.set_size(bytes.len() as u64);
    header.set_cksum();

    let mut archive = tar::Builder::new(Vec::new());
    archive.append(&header, bytes).unwrap();
    archive.into_inner().unwrap()
}
