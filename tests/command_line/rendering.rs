//! What `render` makes of layers, panes, workspaces and its three picture formats.

use image::imageops::crop_imm;

use crate::common::products::{labelled_chart, sweep};
use crate::common::{Folder, assert_contains};

/// The place of alpha in a pixel.
const ALPHA: usize = 3;
const CLEAR: u8 = 0;
const OPAQUE: u8 = 255;

#[test]
fn a_bare_picture_has_the_data_on_a_clear_ground() {
    let picture = Folder::empty().render("sample:satellite --size 300x200 --bare");
    assert_eq!(picture.dimensions(), (300, 200));
    assert_eq!(picture[(0, 0)][ALPHA], CLEAR);
    assert_eq!(picture[(150, 100)][ALPHA], OPAQUE);
}

#[test]
fn a_workspace_is_drawn_as_its_product_is() {
    let workspace = "
        wxlens_workspace = 1
        sources = ['sample:satellite']
        [[pane]]
        [[pane.layer]]
        series = { source = 'DEMO', product = 'Infrared 10.8 µm' }
    ";
    let folder = Folder::with_files(&[("saved.toml", workspace.as_bytes())]);
    let from_workspace = folder.render("saved.toml --size 300x200 --bare");
    let from_product = folder.render("sample:satellite --size 300x200 --bare");
    assert_eq!(from_workspace[(150, 100)][ALPHA], OPAQUE);
    assert!(from_workspace == from_product, "the pictures differ");
}

#[test]
fn two_panes_of_one_product_are_alike_and_have_a_gap_between_them() {
    let arguments = "sample:satellite sample:satellite --panes 2 --size 300x200 --bare";
    let picture = Folder::empty().render(arguments);
    let left = crop_imm(&picture, 0, 0, 149, 200).to_image();
    let right = crop_imm(&picture, 151, 0, 149, 200).to_image();
    assert_eq!(left[(75, 100)][ALPHA], OPAQUE);
    assert!(left == right, "the panes differ");
    assert_eq!(picture[(150, 100)][ALPHA], CLEAR);
}

#[test]
fn a_chart_goes_above_a_sweep_whichever_is_named_first() {
    // The chart's label is centred on the radar, so its end lies over the sweep's first bins.
    let labelled =
        Folder::with_files(&[("sweep", &sweep()), ("chart", &labelled_chart(0, b"HELLO"))]);
    let blank = Folder::with_files(&[("sweep", &sweep()), ("chart", &labelled_chart(0, b"     "))]);

    // A zoom of 1 fits the first product, and the chart is far wider than the sweep.
    for layers in ["sweep chart --zoom 1", "chart sweep --zoom 2000"] {
        let arguments = format!("{layers} --center 35,-97 --size 300x200 --bare");
        let with_label = labelled.render(&arguments);
        let without_label = blank.render(&arguments);

        // A label beneath the sweep would change none of the sweep's opaque pixels.
        let covered_pixels = without_label
            .pixels()
            .zip(with_label.pixels())
            .filter(|(before, after)| before[ALPHA] == OPAQUE && before != after)
            .count();
        assert!(covered_pixels > 20, "{layers}: {covered_pixels} pixels");
    }
}

#[test]
fn svg_keeps_a_label_as_escaped_text() {
    let folder = Folder::with_files(&[("chart", &labelled_chart(0, b"<a&b>"))]);
    folder.succeed("render chart -o chart.svg");
    let svg = String::from_utf8(folder.read("chart.svg")).unwrap();
    assert_contains(&svg, ">&lt;a&amp;b&gt;</text>");
}

#[test]
fn a_gif_runs_through_the_times_with_one_colour_table() {
    let folder = Folder::empty();
    folder.succeed("render sample:radar -o loop.gif --size 400x200 --panes 2");
    let bytes = folder.read("loop.gif");
    let decoder = gif::Decoder::new(bytes.as_slice()).unwrap();
    let frames: Vec<_> = decoder.into_iter().map(Result::unwrap).collect();

    // Delays are in hundredths of a second, and the loop rests on its last frame.
    let delays: Vec<u16> = frames.iter().map(|frame| frame.delay).collect();
    assert_eq!(delays, [20, 20, 20, 20, 120]);
    for frame in &frames {
        assert_eq!(frame.palette, None);
    }
    for [earlier, later] in frames.array_windows() {
        assert!(earlier.buffer != later.buffer, "a frame is repeated");
    }
}
