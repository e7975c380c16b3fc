//! `list`, and `--only`, which keeps the series that some words find.

use serde_json::json;

use crate::common::products::{grid, labelled_chart, sweep};
use crate::common::{Folder, assert_contains};

fn mixed() -> Folder {
    Folder::with_files(&[
        ("in/radar", &sweep()),
        ("in/grid.awx", &grid()),
        ("in/late", &labelled_chart(12, b"LATER")),
        ("in/early", &labelled_chart(6, b"EARLY")),
    ])
}

#[test]
fn list_gives_each_series_with_its_frames_and_times() {
    let folder = mixed();
    assert_eq!(folder.json("list in --json").as_array().unwrap().len(), 3);
    let [first, last] = ["2025-05-01T06:00:00Z"; 2];
    assert_eq!(
        folder.json("list in --json --only tz0"),
        json!([{"source": "SYN", "title": "Base reflectivity 0.5°", "frames": 1, "first": first, "last": last}])
    );
    assert_contains(
        &folder.succeed("list in --only chart"),
        "2 frames  2025-01-15 06:00Z to 2025-01-15 12:00Z",
    );
    assert_contains(&folder.succeed("list in"), "TZ0 180");
}

#[test]
fn only_picks_the_same_product_for_every_command() {
    let folder = mixed();
    assert_eq!(
        folder.render("in --only 180 --size 200x200"),
        folder.render("in/radar --size 200x200")
    );
    assert_eq!(
        folder.succeed("probe in --only satellite --at 40,100"),
        folder.succeed("probe in/grid.awx --at 40,100")
    );
    folder.succeed("export in --only satellite -o only.tif");
    folder.succeed("export in/grid.awx -o named.tif");
    assert_eq!(folder.read("only.tif"), folder.read("named.tif"));
    folder.succeed("export in --only chart --each -o out/{name}.txt");
    assert_eq!(folder.names_in("out"), ["early.txt", "late.txt"]);
}

#[test]
fn words_that_find_nothing_or_too_much_are_an_error_and_write_nothing() {
    let folder = mixed();
    for call in [
        "list",
        "render -o out/a.png",
        "export -o out/a.csv",
        "render --each -o out/{name}.png",
        "probe --at 1,1",
    ] {
        let run = folder.run(&format!("{call} --only velocity in"));
        assert_eq!(run.exit_code, 1, "{call}");
        assert_contains(&run.stderr, "--only \"velocity\" finds no series");
    }
    assert_contains(
        &folder.run("probe in --only chart --at 1,1").stderr,
        "finds 2 products",
    );
    assert_eq!(folder.run("list in --only ,").exit_code, 2);
    assert_eq!(folder.names_in("."), ["in"]);
}

#[test]
fn a_file_that_cannot_be_read_fails_an_export_whatever_the_words_find() {
    let folder = mixed();
    let run = folder.run("export absent in/radar --only tz0 -o out.tif");
    assert_eq!(run.exit_code, 1);
    assert_contains(&run.stderr, "error: absent");
    assert_eq!(folder.names_in("."), ["in"]);
}
