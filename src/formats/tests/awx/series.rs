//! The traits that tell series apart. Workspaces store them, so these tests spell them out.

use super::builders::{
    FY2G, GRID_PERIOD_OFFSET, ImageBuilder, NINE_PIXELS, channel, element, fy4_image, named_winds,
    polar_channel, projection, small_grid, soundings,
};
use crate::decode;
use crate::formats::samples::satellite::ByteOrder::LittleEndian;
use crate::formats::samples::satellite::file;

/// The traits of a file of this name, as `name=value` in the order of their names.
fn traits_when_named(bytes: &[u8], file_name: &str) -> String {
    let product = decode(bytes, file_name).unwrap().remove(0);
    let pairs: Vec<String> = product
        .series_traits
        .iter()
        .map(|(name, value)| format!("{name}={value}"))
        .collect();
    pairs.join(" ")
}

/// The traits of a file whose name says nothing about the product.
fn traits(bytes: &[u8]) -> String {
    traits_when_named(bytes, "a")
}

#[test]
fn a_geostationary_series_is_one_channel_at_any_time_and_place() {
    let mut image = ImageBuilder::default();
    let infrared = traits(&image.geostationary(&NINE_PIXELS));
    assert_eq!(infrared, "channel=1 product_type=1");

    image.year = 2020;
    image.projection = projection::MERCATOR;
    image.centre = [0, 0];
    assert_eq!(traits(&image.geostationary(&NINE_PIXELS)), infrared);

    image.channel = channel::WATER_VAPOUR;
    let water_vapour = traits(&image.geostationary(&NINE_PIXELS));
    assert_eq!(water_vapour, "channel=2 product_type=1");
}

#[test]
fn a_polar_series_is_one_product_and_its_channels() {
    let image = ImageBuilder::default();
    assert_eq!(
        traits(&image.polar(polar_channel::INFRARED, 1, &NINE_PIXELS)),
        "channel=4 polar_product=0 product_type=2"
    );
    assert_eq!(
        traits(&image.polar(polar_channel::COLOUR, 1, &NINE_PIXELS.repeat(3))),
        "channel=0 polar_product=0 product_type=2 rgb_channels=1,2,4"
    );
}

#[test]
fn an_fy4_series_is_one_satellite_however_that_is_known() {
    let early = fy4_image(b"FY4-108\0", channel::INFRARED, 2019);
    let late = fy4_image(b"FY4-108\0", channel::INFRARED, 2026);
    assert_eq!(traits(&early), "product_type=1 satellite=FY4A");
    assert_eq!(traits_when_named(&late, "C012_FY4A.AWX"), traits(&early));
    assert_eq!(
        traits_when_named(&late, "C013_FY4B.AWX"),
        "product_type=1 satellite=FY4B"
    );
    assert_eq!(traits(&late), "product_type=1");
}

#[test]
fn the_file_name_separates_the_two_fy4_channels_of_one_wavelength() {
    let bytes = fy4_image(b"FY4-037\0", channel::MID_INFRARED, 2019);
    assert_eq!(
        traits_when_named(&bytes, "C007_FY4A.AWX"),
        "product_type=1 satellite=FY4A twin_channel=C007"
    );
    assert_eq!(
        traits_when_named(&bytes, "C008_FY4A.AWX"),
        "product_type=1 satellite=FY4A twin_channel=C008"
    );
}

#[test]
fn a_grid_series_is_one_element_period_and_channel() {
    const DAILY_MEAN: u8 = 1;
    let mut bytes = small_grid(element::BRIGHTNESS_TEMPERATURE);
    assert_eq!(traits(&bytes), "element=19 period_code=0 product_type=3");
    assert_eq!(
        traits_when_named(&bytes, "FY2G_TBB_IR3_OTG.AWX"),
        "element=19 named_channel=IR3 period_code=0 product_type=3"
    );
    bytes[GRID_PERIOD_OFFSET] = DAILY_MEAN;
    assert_eq!(traits(&bytes), "element=19 period_code=1 product_type=3");
}

#[test]
fn two_codes_for_one_grid_element_make_one_series() {
    for (code, atovs_code) in [(4, 504), (10, 505), (11, 506)] {
        assert_eq!(traits(&small_grid(atovs_code)), traits(&small_grid(code)));
    }
}

#[test]
fn a_discrete_series_is_one_element_and_channel_whichever_name_gives_that() {
    assert_eq!(traits(&soundings()), "element=1 product_type=4");
    assert_eq!(
        traits(&named_winds(b"TWWL0153.AWX")),
        "element=101 named_channel=IR3 product_type=4"
    );

    let by_stored_name = traits(&named_winds(b"TWDL0153.AWX"));
    let by_file_name = traits_when_named(&named_winds(b"NONAME00.AWX"), "FY2G_AMV_IR1_OTG.AWX");
    assert_eq!(
        by_stored_name,
        "element=101 named_channel=IR1 product_type=4"
    );
    assert_eq!(by_file_name, by_stored_name);
}

#[test]
fn only_a_listed_product_type_is_a_trait() {
    let of_type = |product_type| traits(&file(product_type, 8, FY2G, &[0; 8], LittleEndian));
    assert_eq!(of_type(5), "product_type=5");
    assert_eq!(of_type(6), "");
}
