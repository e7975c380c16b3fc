//! Positions, commands and workspaces as people type them.

use crate::common::products::{grid, labelled_chart, sweep};
use crate::common::{Folder, assert_contains};

const SMALL: &str = "--size 200x150";

fn with_workspace(body: &str) -> Folder {
    let workspace = format!("wxlens_workspace = 1\n{body}");
    // The same sweep, moved to the TDWR at St. Louis: 38.805°N 90.489°W.
    let mut st_louis = sweep();
    st_louis[24..27].copy_from_slice(b"STL");
    st_louis[50..58].copy_from_slice(&[38_805_i32, -90_489].map(i32::to_be_bytes).concat());
    Folder::with_files(&[
        ("saved.toml", workspace.as_bytes()),
        ("radar", &st_louis),
        ("charts/early", &labelled_chart(6, b"EARLY")),
        ("charts/late", &labelled_chart(12, b"LATER")),
    ])
}

#[test]
fn a_position_may_have_letters_and_minutes_and_need_no_quotes() {
    let folder = Folder::with_files(&[("grid", &grid())]);
    let readings = folder
        .json("probe --at 39N 101E 39°00'N,101°00'E 39 00 N 101 00 E 39,101 E101 N39 --json grid");
    assert_eq!(folder.run("probe grid --at 39 30 101 30").exit_code, 2);
    assert_eq!(readings.as_array().unwrap().len(), 5);
    for reading in readings.as_array().unwrap() {
        assert_eq!(reading["value"], 280.0);
    }
    let centred = folder.render(&format!("grid {SMALL} --center 39.5,101.5"));
    assert!(folder.render(&format!("--centre 39.5N 101.5E grid {SMALL}")) == centred);
}

#[test]
fn a_misspelt_command_is_told_from_a_file() {
    let run = Folder::empty().run("rendr x -o a.png");
    assert_eq!(run.exit_code, 2);
    assert_contains(
        &run.stderr,
        "rendr: no such file or command; did you mean `render`?",
    );
    let with_file = Folder::with_files(&[("rendr", &grid())]);
    assert!(!with_file.run("rendr").stderr.contains("no such file"));
}

#[test]
fn a_workspace_of_sources_alone_draws_them() {
    let folder = with_workspace("sources = ['radar', 'charts']");
    let picture = folder.render(&format!("saved.toml {SMALL} --bare"));
    assert!(picture == folder.render(&format!("radar {SMALL} --bare")));
}

#[test]
fn a_time_may_be_one_of_tomls_own() {
    for time in [
        "2025-01-15T06:00:00Z",
        "2025-01-15 06:00:00",
        "2025-01-15T00:00:00-06:00",
    ] {
        let folder = with_workspace(&format!("sources = ['charts']\n[timeline]\ntime = {time}"));
        folder.succeed("render saved.toml -o a.svg");
        assert_contains(&String::from_utf8(folder.read("a.svg")).unwrap(), "EARLY");
    }
}

#[test]
fn a_centre_may_be_spelt_either_way_and_written_as_text() {
    let pictures = [
        "centre = { lat = 38.8, lon = -90.5 }",
        "center = '38.8N 90.5W'",
    ]
    .map(|centre| {
        let folder = with_workspace(&format!("sources = ['radar']\n[camera]\n{centre}"));
        folder.render(&format!("saved.toml {SMALL}"))
    });
    assert!(pictures[0] == pictures[1]);
}

#[test]
fn a_radar_has_three_letters_or_four_and_a_miss_lists_the_nearest() {
    let run_with = |series: &str| {
        let body =
            format!("sources = ['radar']\n[[pane]]\n[[pane.layer]]\nseries = {{ {series} }}");
        with_workspace(&body).run("render saved.toml -o a.png")
    };
    for source in ["STL", "TSTL", "tstl"] {
        let run = run_with(&format!(
            "source = '{source}', product = 'base reflectivity'"
        ));
        assert_eq!((run.exit_code, run.stderr.as_str()), (0, ""), "{source}");
    }
    for series in [
        "source = 'KSTL', product = 'Base reflectivity'",
        "source = 'STL', product = 'Base reflectivity', elevation = 0.9",
    ] {
        let run = run_with(series);
        assert_eq!(run.exit_code, 1);
        assert_contains(&run.stderr, "The nearest is TSTL Base reflectivity 0.5°");
    }
}
