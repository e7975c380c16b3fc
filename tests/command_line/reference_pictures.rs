//! Compares pictures of the built-in synthetic samples with those in `tests/reference/`.
//!
//! When a picture differs, the new one is left in `target/tmp/reference/` and the failure gives its
//! path. After a change that is meant, rewrite the references and look at each before committing:
//!
//!     WXLENS_UPDATE_PICTURES=1 cargo test --test command_line reference_pictures

use std::path::{Path, PathBuf};

use image::imageops::{crop_imm, replace};
use image::{Rgba, RgbaImage};

use crate::common::Folder;

const PICTURE_SIZE: &str = "320x240";

/// A pixel counts as changed if a channel differs by more than this. Another CPU may round the
/// blending of an edge differently, by a step or two.
const CHANNEL_TOLERANCE: u8 = 6;
/// Rounding can also put a pixel's centre in the next cell, which gives it quite another colour.
/// This allows for that, and is still fewer pixels than a symbol covers.
const MAX_CHANGED_PIXELS: usize = 10;

#[test]
fn a_sweep_with_its_legend_and_base_map() {
    let arguments = "sample:radar --product 1 --center 35.2,-97 --zoom 1.2";
    assert_matches_reference("synthetic-sweep", arguments);
}

#[test]
fn a_chart_with_isobars_fronts_and_stations() {
    let arguments = "sample:chart --center 43,-89 --zoom 2.5";
    assert_matches_reference("synthetic-chart", arguments);
}

#[test]
fn an_image_on_the_globe() {
    let arguments = "sample:satellite --projection globe --zoom 0.4";
    assert_matches_reference("synthetic-globe", arguments);
}

#[test]
fn contours_in_the_light_theme() {
    let arguments = "sample:satellite --contours --light --center 21,128 --zoom 5";
    assert_matches_reference("synthetic-contours", arguments);
}

#[test]
fn the_tolerance_allows_rounding_but_no_moved_or_recoloured_feature() {
    let mut original = RgbaImage::from_pixel(40, 40, Rgba([30, 30, 40, 255]));
    let square = RgbaImage::from_pixel(6, 6, Rgba([240, 60, 60, 255]));
    replace(&mut original, &square, 20, 20);

    let mut rounded = original.clone();
    for channel in rounded.iter_mut() {
        *channel -= 2;
    }
    rounded[(0, 0)] = Rgba([255; 4]);
    assert!(changed_pixels(&original, &rounded) <= MAX_CHANGED_PIXELS);

    // The square and the column of ground to its left are copied one pixel to the right.
    let mut moved = original.clone();
    let patch = crop_imm(&original, 19, 20, 7, 6).to_image();
    replace(&mut moved, &patch, 20, 20);
    assert!(changed_pixels(&original, &moved) > MAX_CHANGED_PIXELS);

    let mut recoloured = original.clone();
    let paler_square = RgbaImage::from_pixel(6, 6, Rgba([240, 70, 60, 255]));
    replace(&mut recoloured, &paler_square, 20, 20);
    assert!(changed_pixels(&original, &recoloured) > MAX_CHANGED_PIXELS);
}

/// Renders a picture and compares it with `tests/reference/<name>.png`.
#[track_caller]
fn assert_matches_reference(name: &str, arguments: &str) {
    let actual = Folder::empty().render(&format!("{arguments} --size {PICTURE_SIZE}"));
    let file_name = format!("{name}.png");
    let reference_path = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/reference")
        .join(&file_name);

    let Some(mismatch) = describe_mismatch(&reference_path, &actual) else {
        return;
    };
    if std::env::var_os("WXLENS_UPDATE_PICTURES").is_some_and(|value| value == "1") {
        actual.save(&reference_path).unwrap();
        return;
    }
    let actual_path = save_for_inspection(&file_name, &actual);
    panic!(
        "{mismatch}\nreference: {}\nactual:    {}\n\
         If the change is meant, run this test again with WXLENS_UPDATE_PICTURES=1.",
        reference_path.display(),
        actual_path.display(),
    );
}

/// How a picture differs from its reference, or None if it is within the tolerance.
fn describe_mismatch(reference_path: &Path, actual: &RgbaImage) -> Option<String> {
    let reference = match image::open(reference_path) {
        Ok(reference) => reference.into_rgba8(),
        Err(error) => return Some(format!("the reference cannot be read: {error}")),
    };
    if reference.dimensions() != actual.dimensions() {
        return Some("the picture's size has changed".to_owned());
    }
    let changed = changed_pixels(&reference, actual);
    if changed > MAX_CHANGED_PIXELS {
        return Some(format!("{changed} pixels have changed"));
    }
    None
}

/// Counts the pixels that differ by more than [`CHANNEL_TOLERANCE`] in two pictures of one size.
fn changed_pixels(first: &RgbaImage, second: &RgbaImage) -> usize {
    let pairs = first.pixels().zip(second.pixels());
    pairs.filter(|(a, b)| is_changed(a, b)).count()
}

fn is_changed(Rgba(first): &Rgba<u8>, Rgba(second): &Rgba<u8>) -> bool {
    let mut channels = first.iter().zip(second);
    channels.any(|(a, b)| a.abs_diff(*b) > CHANNEL_TOLERANCE)
}

/// Saves a picture under cargo's target folder, where it outlasts the test, and gives its path.
fn save_for_inspection(file_name: &str, picture: &RgbaImage) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("reference");
    std::fs::create_dir_all(&folder).unwrap();
    let path = folder.join(file_name);
    picture.save(&path).unwrap();
    path
}
