//! How titles name the satellite and the channel, where the header leaves them open.

use super::builders::{channel, element, fy4_image, named_winds, small_grid};
use crate::decode;

/// A file name that says nothing about the product.
const PLAIN_NAME: &str = "a";

/// Asserts the title of a file of this name, and that its source is still as the header stores it.
#[track_caller]
fn assert_title(bytes: &[u8], file_name: &str, title: &str) {
    let product = decode(bytes, file_name).unwrap().remove(0);
    assert_eq!(product.full_title(), title);

    let stored_source = str::from_utf8(&bytes[40..48]).unwrap();
    assert_eq!(
        product.source(),
        stored_source.trim_end_matches([' ', '\0'])
    );
}

#[test]
fn a_stored_name_gives_the_channel_of_winds_whatever_the_file_is_called() {
    assert_title(
        &named_winds(b"TWDL0153.AWX"),
        PLAIN_NAME,
        "FY-2G Cloud-motion winds, infrared",
    );
    assert_title(
        &named_winds(b"TWWL0153.AWX"),
        "FY2G_AMV_IR1_OTG.AWX",
        "FY-2G Cloud-motion winds, water vapour",
    );
}

#[test]
fn the_file_name_gives_the_channel_of_a_grid() {
    assert_title(
        &small_grid(element::BRIGHTNESS_TEMPERATURE),
        "FY2G_TBB_IR3_OTG.AWX",
        "FY-2G Brightness temperature, water vapour",
    );
}

#[test]
fn the_date_or_the_wavelength_or_the_file_name_tells_which_fy4_it_is() {
    // FY-4B was not yet launched in 2019, so the file's name is overruled.
    assert_title(
        &fy4_image(b"FY4-108\0", channel::INFRARED, 2019),
        "C012_FY4B.AWX",
        "FY-4A Infrared 10.8 µm",
    );
    assert_title(
        &fy4_image(b"FY4-074\0", channel::WATER_VAPOUR, 2026),
        PLAIN_NAME,
        "FY-4B Water vapour 7.4 µm",
    );
    assert_title(
        &fy4_image(b"FY4-022\0", channel::VISIBLE, 2026),
        "C006_20261015001500_FY4B.AWX",
        "FY-4B Shortwave infrared 2.2 µm",
    );
    assert_title(
        &fy4_image(b"FY4-006\0", channel::VISIBLE, 2026),
        PLAIN_NAME,
        "FY-4 Visible 0.6 µm",
    );
}
