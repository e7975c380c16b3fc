//! Places that are given by name.

use crate::common::{Folder, assert_contains};

#[test]
fn probe_and_render_take_the_names_of_places() {
    let folder = Folder::empty();
    let readings = folder.json("probe sample:radar --at Moore,OK Norman,OK --at KDEN --json");
    for (reading, [lat, lon]) in [[35.34, -97.49], [35.22, -97.44], [39.86, -104.67]]
        .into_iter()
        .enumerate()
    {
        assert!((readings[reading]["lat"].as_f64().unwrap() - lat).abs() < 0.01);
        assert!((readings[reading]["lon"].as_f64().unwrap() - lon).abs() < 0.01);
    }
    assert_contains(
        &folder.succeed("probe sample:radar --at Moore,OK"),
        "Moore, Cleveland County, OK",
    );

    let centred = |place: &str| {
        folder.render(&format!(
            "sample:chart --size 200x150 --zoom 9 --center {place}"
        ))
    };
    assert!(centred("Moore,OK") == centred("35.3395,-97.4867"));
}

#[test]
fn an_ambiguous_name_is_a_wrong_call_that_lists_its_candidates() {
    let run = Folder::empty().run("probe sample:radar --at Springfield");
    assert_eq!(run.exit_code, 2);
    assert_contains(&run.stderr, "Springfield, Greene County, MO");
    assert_contains(&run.stderr, "Springfield, Hampden County, MA");
}

#[test]
fn a_still_picture_does_not_ask_to_be_zoomed() {
    let folder = Folder::empty();
    folder.succeed("render sample:chart --size 700x500 -o out.svg");
    let svg = String::from_utf8(folder.read("out.svg")).unwrap();
    assert_contains(&svg, "valid 20");
    assert!(!svg.contains("zooming in"));
}
