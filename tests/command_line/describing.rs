//! The commands that print what a file holds: `info`, `probe`, `dump` and `diff`.

use serde_json::json;

use crate::common::products::labelled_chart;
use crate::common::{Folder, assert_contains};

#[test]
fn info_keeps_its_json_keys() {
    let products = Folder::empty().json("info sample:satellite --json");
    let product = &products[0];
    let expected = json!({
        "file": "sample:satellite",
        "format": "awx",
        "source": "DEMO",
        "code": null,
        "time": "2025-08-01T06:00:00Z",
        "warnings": [],
    });
    for (key, value) in expected.as_object().unwrap() {
        // Indexing would give null for a missing key too.
        assert_eq!(product.get(key), Some(value), "{key}");
    }

    let field = &product["fields"][0];
    assert_eq!(field["shape"], json!([721, 901]));
    assert_eq!(field["unit"], "K");
    assert_eq!(field["valid"], 721 * 901);
    let [min, mean, max] = ["min", "mean", "max"].map(|key| field[key].as_f64().unwrap());
    assert!(min < mean && mean < max, "{field}");
}

#[test]
fn probe_keeps_its_json_keys_and_takes_several_places() {
    let probes =
        Folder::empty().json("probe sample:satellite --at 21,129 -4.2,110 --at -5,111 --json");

    let eyewall_kelvin = probes[0]["value"].as_f64().unwrap();
    assert!(eyewall_kelvin < 220.0, "{eyewall_kelvin}");
    let outside = json!({
        "lat": -4.2,
        "lon": 110.0,
        "value": null,
        "unit": "K",
        "label": "outside the product",
    });
    assert_eq!(probes[1], outside);
    assert_eq!(probes[2]["lat"], -5.0);
}

#[test]
fn diff_is_silent_for_equal_files_and_exits_1_for_others() {
    let folder = Folder::with_files(&[
        ("first", &labelled_chart(0, b"HELLO")),
        ("same", &labelled_chart(0, b"HELLO")),
        ("other", &labelled_chart(6, b"WORLD")),
    ]);
    assert_eq!(folder.succeed("diff first same"), "");

    let run = folder.run("diff first other");
    assert_eq!(run.exit_code, 1);
    assert_contains(&run.stdout, "+ File time: 2025-01-15 06:00:00 UTC");
    assert_contains(&run.stdout, "Shapes: 1 of 1");
}

#[test]
fn dump_gives_a_tree_to_the_depth_asked_for() {
    let folder = Folder::with_files(&[("chart", &labelled_chart(0, b"HELLO"))]);
    let tree = folder.json("dump chart --json");
    let second_block = &tree[0]["children"][0]["children"][1];
    assert_eq!(second_block["buffer"], 0);
    assert_eq!(second_block["offset"], 26);
    assert_eq!(second_block["length"], 26);

    // The lines are the headings, the file and its one product.
    assert_eq!(folder.succeed("dump chart --depth 2").lines().count(), 3);
}

#[test]
fn dump_lets_no_control_character_through() {
    // `ESC [2J` clears a terminal, and the byte 0x9B can stand for `ESC [`.
    let folder = Folder::with_files(&[("chart", &labelled_chart(0, b"\x1B[2J\x9B"))]);
    let text = folder.succeed("dump chart");
    assert_contains(&text, "[2J");
    let is_control = |letter: char| letter.is_control() && letter != '\n';
    assert!(!text.contains(is_control), "{text:?}");
}

#[test]
fn dump_shows_how_far_a_cut_file_was_read() {
    let folder = Folder::with_files(&[("cut", &labelled_chart(0, b"HELLO")[..20])]);
    let run = folder.run("dump cut");
    assert_eq!(run.exit_code, 1);
    assert_contains(&run.stdout, "Originator");
}
