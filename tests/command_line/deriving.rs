//! `--derive` on the four commands that take it.

use std::io::Cursor;

use serde_json::json;
use tiff::decoder::{Decoder, DecodingResult};

use crate::common::{Folder, assert_contains, products};

/// The grid of [`products::grid`] with other levels. Level 9 is land, and any other n is 200 + n K.
fn grid_with(levels: [u8; 6]) -> Vec<u8> {
    let mut bytes = products::grid();
    bytes.truncate(bytes.len() - levels.len());
    bytes.extend(levels);
    bytes
}

/// Files `a` and `b`, whose difference is 10, land and -5 K in one row, and land, 0 and 15 K below.
fn folder() -> Folder {
    Folder::with_files(&[
        ("a", &grid_with([50, 9, 60, 70, 80, 90])),
        ("b", &grid_with([40, 55, 65, 9, 80, 75])),
        ("sweep", &products::sweep()),
        ("chart", &products::chart()),
    ])
}

#[test]
fn info_describes_the_difference_and_says_what_it_was_made_from() {
    let folder = folder();
    let products = folder.json("info a b --derive difference --json");
    let [product] = products.as_array().unwrap().as_slice() else {
        panic!("{products}");
    };
    assert_eq!(product["file"], "a minus b");
    let field = json!({
        "name": "Difference", "unit": "K", "shape": [2, 3],
        "valid": 4, "min": -5.0, "max": 15.0, "mean": 5.0,
    });
    assert_eq!(product["fields"], json!([field]));

    let text = folder.succeed("info a b --derive difference");
    for expected in [
        "First input",
        "Second input",
        "2025-08-01T06:00:00Z",
        "Bias",
        " 5 K",
    ] {
        assert_contains(&text, expected);
    }
}

#[test]
fn probe_reads_the_first_file_minus_the_second_and_no_value_where_either_has_a_flag() {
    let folder = folder();
    let values = |files: &str| {
        let readings = folder.json(&format!(
            "probe {files} --derive difference --json --at 40,100 40,101 39,100 39,102"
        ));
        readings
            .as_array()
            .unwrap()
            .iter()
            .map(|reading| reading["value"].as_f64())
            .collect::<Vec<_>>()
    };
    assert_eq!(values("a b"), [Some(10.0), None, None, Some(15.0)]);
    assert_eq!(values("b a"), [Some(-10.0), None, None, Some(-15.0)]);
}

#[test]
fn export_writes_the_difference_as_one_product() {
    let folder = folder();
    folder.succeed("export a b --derive difference -o difference.csv");
    let csv = String::from_utf8(folder.read("difference.csv")).unwrap();
    for row in [
        "40.00000,100.00000,10,K",
        "40.00000,102.00000,-5,K",
        "39.00000,101.00000,0,K",
        "39.00000,102.00000,15,K",
    ] {
        assert_contains(&csv, row);
    }
    folder.succeed("export a b --derive difference -o difference.tif");
    let mut decoder = Decoder::new(Cursor::new(folder.read("difference.tif"))).unwrap();
    let DecodingResult::F32(pixels) = decoder.read_image().unwrap() else {
        panic!("the pixels are not float32");
    };
    assert_eq!(format!("{pixels:?}"), "[10.0, NaN, -5.0, NaN, 0.0, 15.0]");
}

#[test]
fn render_colours_the_difference_with_the_palette_and_range_that_are_given() {
    let folder = folder();
    std::fs::write(
        folder.path("ramp.pal"),
        "Color: 0 0 0 0\nColor: 1 200 0 100\n",
    )
    .unwrap();
    let options =
        "--derive difference --palette ramp.pal --range -20,20 --bare --size 64x64 --center 40,100";
    let middle = |files: &str| {
        folder
            .render(&format!("{files} {options}"))
            .get_pixel(32, 32)
            .0
    };
    // 10 K is three quarters of the way along the range, and -10 K is one quarter.
    assert_eq!(middle("a b"), [150, 0, 75, 255]);
    assert_eq!(middle("b a"), [50, 0, 25, 255]);
}

#[test]
fn render_draws_what_a_workspace_of_version_1_with_a_difference_draws() {
    let folder = folder();
    let name = folder.json("info a --json")[0]["title"]
        .as_str()
        .unwrap()
        .to_owned();
    let layer = |copy: usize| {
        format!(
            "[[pane.layer]]\nseries = {{ source = 'DEMO', product = '{name}', copy = {copy} }}\n"
        )
    };
    let workspace = format!(
        "wxlens_workspace = 1\nsources = ['a', 'b']\n[[pane]]\ncompare = 'difference'\n{}{}",
        layer(1),
        layer(0)
    );
    std::fs::write(folder.path("old.toml"), &workspace).unwrap();

    let derived = folder.render("a b --derive difference --size 320x240");
    assert!(derived == folder.render("old.toml --size 320x240"));
    assert!(derived != folder.render("b a --derive difference --size 320x240"));

    // The options style the difference even if some other layer's file is missing.
    std::fs::write(folder.path("gap.toml"), workspace + &layer(2)).unwrap();
    let with_gap = |options: &str| {
        let run = folder.run(&format!("render gap.toml {options} -o gap.png"));
        assert_eq!(run.exit_code, 1);
        folder.read("gap.png")
    };
    assert!(with_gap("--range -1,1") != with_gap("--range -50,50"));
}

#[test]
fn inputs_that_do_not_suit_give_the_reason_and_no_output() {
    let folder = folder();
    let before = folder.names_in(".");
    let cases = [
        (
            "a --derive difference",
            2,
            "difference takes 2 inputs, not 1",
        ),
        (
            "a b sweep --derive difference",
            2,
            "difference takes 2 inputs, not 3",
        ),
        (
            "a b --derive sum",
            2,
            "no recipe is named `sum`; there is: difference",
        ),
        (
            "a sweep --derive difference",
            1,
            "no difference of a and sweep: ",
        ),
        ("a chart --derive difference", 1, "has no field"),
        ("a absent --derive difference", 1, "absent: cannot be read"),
    ];
    for (command, options) in [
        ("info", ""),
        ("probe", "--at 40,100"),
        ("render", "-o out.png"),
        ("export", "-o out.csv"),
    ] {
        for (arguments, exit_code, reason) in cases {
            let run = folder.run(&format!("{command} {arguments} {options}"));
            assert_eq!(
                run.exit_code, exit_code,
                "{command} {arguments}: {}",
                run.stderr
            );
            assert_contains(&run.stderr, reason);
            assert_eq!(run.stdout, "");
        }
    }
    for wrong_call in [
        "probe a b --at 40,100",
        "render a b --derive difference --each -o {name}.png",
        "render a b --derive difference --panes 2 -o out.png",
    ] {
        assert_eq!(folder.run(wrong_call).exit_code, 2, "{wrong_call}");
    }
    assert_eq!(folder.names_in("."), before);
}

#[test]
fn the_log_is_silent_unless_it_is_asked_for() {
    let folder = folder();
    let command = "render a b --derive difference --size 64x64 -o out.png";
    assert_eq!(folder.run(command).stderr, "");
    let output = folder
        .command(command)
        .env("WXLENS_LOG", "debug")
        .output()
        .unwrap();
    let log = String::from_utf8(output.stderr).unwrap();
    assert_eq!(log.matches("ran the recipe difference").count(), 1, "{log}");
}

/// A grid of one level, at some hour.
fn at_hour(hour: u8, level: u8) -> Vec<u8> {
    /// Where the hour of the grid's start is, and five halfwords later that of its end.
    const HOUR_OFFSET: usize = 64;
    let mut bytes = grid_with([level; 6]);
    assert_eq!([bytes[HOUR_OFFSET], bytes[HOUR_OFFSET + 10]], [6, 6]);
    bytes[HOUR_OFFSET] = hour;
    bytes[HOUR_OFFSET + 10] = hour;
    bytes
}

/// Folders of one series. `rerun` has the times of `early`, and `middle` shares one time with
/// `early` and one with `late`.
fn folders_of_one_series() -> Folder {
    Folder::with_files(&[
        ("early/1", &at_hour(1, 10)),
        ("early/2", &at_hour(2, 20)),
        ("rerun/1", &at_hour(1, 11)),
        ("rerun/2", &at_hour(2, 23)),
        ("middle/2", &at_hour(2, 20)),
        ("middle/3", &at_hour(3, 35)),
        ("late/3", &at_hour(3, 35)),
        ("late/4", &at_hour(4, 50)),
    ])
}

#[test]
fn two_inputs_of_one_series_give_the_difference_of_their_newest_frames() {
    let folder = folders_of_one_series();
    for (inputs, bias) in [
        ("early late", -30),
        ("early middle", -15),
        ("middle early", 15),
        ("rerun early", 3),
        ("early/1 early", -10),
        ("early early/1", 10),
        ("early late/4", -30),
    ] {
        folder.succeed(&format!("render {inputs} --derive difference -o out.svg"));
        let picture = String::from_utf8(folder.read("out.svg")).unwrap();
        assert!(picture.contains(&format!("Bias {bias} °C")), "{inputs}");
    }
}

#[test]
fn two_inputs_of_one_series_loop_if_their_times_agree_or_one_is_a_single_frame() {
    let folder = folders_of_one_series();
    for (inputs, frame_count) in [
        ("rerun early", 2),
        ("early early/1", 2),
        ("late/4 early", 2),
        ("early middle", 1),
    ] {
        let run = folder.run(&format!(
            "render {inputs} --derive difference --size 200x150 -o out.gif"
        ));
        assert_eq!(run.exit_code, 0, "{inputs}: {}", run.stderr);
        assert_eq!(
            run.stderr.contains("fixed at"),
            frame_count == 1,
            "{inputs}"
        );
        let gif = gif::Decoder::new(Cursor::new(folder.read("out.gif"))).unwrap();
        assert_eq!(gif.into_iter().count(), frame_count, "{inputs}");
    }
}
