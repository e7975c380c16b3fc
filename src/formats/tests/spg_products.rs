//! Builders and tests of the rarer radar products. The radar is at 35°N 97°W.
//!
//! A builder's `changes` are halfwords of the header, each as its number in the ICD and its value.

mod headers;
mod series;

use super::envelopes::bzip2;
use super::spg::{
    HALF_DECIBELS, KM_PER_DEGREE_EAST, KM_PER_DEGREE_NORTH, fives, main_unit, packet, text_packet,
    trimmed_rows,
};
use super::*;
use crate::formats::samples::halfwords;
use crate::formats::samples::radar::{digital_sweep, message, symbology};

/// The source ID of a WSR-88D.
const WSR_88D: (usize, i32) = (7, 308);
/// A float scale of 1 and an offset of 0, with one flag level.
const HUNDREDTHS: [(usize, i32); 3] = [(31, 0x3F80), (36, 255), (37, 1)];

/// A WSR-88D's sweep of 100 gates, all of one level.
pub fn uniform(code: i32, changes: &[(usize, i32)], level: u8) -> Vec<u8> {
    let header = [changes, &[WSR_88D]].concat();
    let sweep = digital_sweep(100, |_, _| level);
    message(code, &header, &symbology(&[&sweep]))
}

/// Product 173: a tenth of an inch everywhere, over a period of this length.
pub fn accumulation(minutes: i32, changes: &[(usize, i32)]) -> Vec<u8> {
    uniform(173, &[changes, &[(28, minutes)], &HUNDREDTHS].concat(), 10)
}

/// Decodes a uniform sweep that has the thresholds of [`fives`].
#[track_caller]
fn sixteen_levels(code: i32, changes: &[(usize, i32)], level: u8) -> Product {
    clean(&uniform(code, &[changes, &fives()].concat(), level))
}

/// A raster of level 0, but for level 3 in the cell at the row and column `marked`.
fn raster([rows, columns]: [i32; 2], marked: [i32; 2]) -> Vec<u8> {
    let mut packet = halfwords(&[0xBA07, 0x8000, 0xC0, 0, 0, 1, 0, 1, 0, rows, 2]);
    for row in 0..rows {
        packet.extend(halfwords(&[columns]));
        for column in 0..columns {
            packet.push(if [row, column] == marked { 0x13 } else { 0x10 });
        }
    }
    packet
}

/// A national mosaic, centred on 38°N 98°W.
pub fn mosaic(code: i32, layers: &[&[u8]]) -> Vec<u8> {
    let mut header = vec![
        (7, 10_000),
        (12, 38_000),
        (13, -98_000 >> 16),
        (14, -98_000),
    ];
    header.extend(fives());
    message(code, &header, &symbology(layers))
}

/// A national composite of four cells.
pub fn small_mosaic() -> Vec<u8> {
    mosaic(30, &[&raster([2, 2], [0, 0])])
}

/// What the cursor reads at this distance north of the radar.
fn label_north(product: &Product, km: f64) -> String {
    let position = LatLon::new(35.0 + km / KM_PER_DEGREE_NORTH, -97.0);
    product.probe(position).label
}

#[test]
fn class_products_name_their_levels_at_250_m() {
    let power_removed = clean(&uniform(113, &[(30, -2)], 10));
    assert_eq!(power_removed.title(), "Power removed control -0.2°");
    assert_eq!(label_north(&power_removed, 24.5), "point clutter removed");
    assert_eq!(label_north(&power_removed, 25.5), "outside the product");

    let rate_class = clean(&uniform(197, &[], 40));
    assert_eq!(rate_class.title(), "Rain rate class");
    assert_eq!(label_north(&rate_class, 24.5), "R(A), specific attenuation");
    assert_eq!(label_north(&rate_class, 25.5), "outside the product");

    let graupel = clean(&uniform(164, &[(32, 0x8007)], 1));
    assert_eq!(graupel.probe(LatLon::new(35.8, -97.0)).label, "graupel");
}

#[test]
fn edited_reflectivity_and_phase_have_their_scales() {
    let at_20_km = |code, scale: &[(usize, i32)], level| {
        clean(&uniform(code, scale, level)).probe(LatLon::new(35.18, -97.0))
    };
    assert_eq!(at_20_km(193, &HALF_DECIBELS, 2).label, "edited out");
    assert_eq!(at_20_km(193, &HALF_DECIBELS, 254).label, "chaff");
    assert_eq!(at_20_km(193, &HALF_DECIBELS, 106).value, Some(20.0));
    assert_eq!(at_20_km(195, &HALF_DECIBELS, 106).value, Some(20.0));
    assert_eq!(at_20_km(93, &[(31, -635), (32, 5)], 149).value, Some(10.0));
    // A scale of 0.5 and an offset of 2.
    let phase_scale = [(31, 0x3F00), (33, 0x4000), (36, 255), (37, 2)];
    assert_eq!(at_20_km(168, &phase_scale, 47).value, Some(90.0));
}

#[test]
fn product_184_is_read_by_what_its_header_and_levels_show() {
    let with_thresholds = sixteen_levels(184, &[], 2);
    assert_eq!(values(&with_thresholds, 0)[0][0], Some(10.0));
    assert_eq!(main_unit(&with_thresholds), "kt");

    let from_level_2 = decoded(&uniform(184, &[(31, 10), (32, 2), (33, 254)], 7));
    assert_warns(&from_level_2, "counted from level 2");
    assert_eq!(values(&from_level_2, 0)[0][0], Some(2.0));
    assert_eq!(main_unit(&from_level_2), "m/s");

    let with_too_few_levels = decoded(&uniform(184, &[(32, 5), (33, 43)], 7));
    assert_warns(&with_too_few_levels, "are not drawn");
}

#[test]
fn the_national_composite_lies_on_its_lambert_plane() {
    // The marked cell's centre is 2,002 km east and 1,002 km north of the middle.
    let image = raster([600, 1100], [49, 1050]);
    let radars = halfwords(&[2, 1, 2, 359, 527]);
    let mut bytes = mosaic(30, &[&image, &radars]);
    // As in real files, the layer that lists the radars claims to be longer than it is.
    let length_offset = bytes.len() - radars.len() - 2;
    bytes[length_offset] = 0x24;

    let product = clean(&bytes);
    assert_eq!(product.full_title(), "US National composite reflectivity");
    assert_eq!(product.site, None);
    assert_eq!(main_unit(&product), "dBZ");
    assert_eq!(value_at(&product, 44.481, -72.442), Some(15.0));
    assert_eq!(value_at(&product, 44.481, -72.5), None);
}

#[test]
fn other_mosaics_do_not_pass_for_a_radars_product() {
    let product = decoded(&mosaic(37, &[&raster([2, 2], [0, 0])]));
    assert_warns(&product, "mosaic is not known");
    assert_eq!(product.title(), "Mosaic product 37");
    assert!(!product.is_on_earth());
}

#[test]
fn rainfall_was_once_a_raster() {
    // Column 165 is 98 to 100 km east.
    let image = raster([232, 232], [115, 165]);
    let product = decoded(&message(78, &fives(), &symbology(&[&image])));
    assert_warns(&product, "2 km is inferred");
    let lon = -97.0 + 99.0 / KM_PER_DEGREE_EAST;
    assert_eq!(value_at(&product, 35.004, lon), Some(15.0));
}

#[test]
fn a_block_may_be_left_out_by_pointing_at_the_end() {
    let body = symbology(&[&digital_sweep(2, |_, _| 1)]);
    let with_tabular_offset = |offset: i32| {
        let header = [vec![(60, offset)], fives()].concat();
        message(78, &header, &body)
    };
    let end = 60 + body.len() as i32 / 2;
    clean(&with_tabular_offset(end));
    assert_warns(&decoded(&with_tabular_offset(end + 1)), "past the end");
}

#[test]
fn bytes_that_no_block_accounts_for_warn_even_when_packed() {
    let mut body = symbology(&[&digital_sweep(2, |_, _| 100)]);
    body.extend(b"left over!");
    let mut packed_header = vec![(51, 1), (53, body.len() as i32)];
    packed_header.extend(HALF_DECIBELS);
    for bytes in [
        message(180, &HALF_DECIBELS, &body),
        message(180, &packed_header, &bzip2(&body)),
    ] {
        assert_warns(&decoded(&bytes), "10 bytes could not be accounted for");
    }
}

#[test]
fn radials_longer_than_the_sweep_warn() {
    const LOW_BYTE_OF_GATE_COUNT: usize = 5;
    let with_stated_gates = |gates: u8| {
        let mut sweep = digital_sweep(100, |_, _| 100);
        sweep[LOW_BYTE_OF_GATE_COUNT] = gates;
        message(94, &HALF_DECIBELS, &symbology(&[&sweep]))
    };
    // One byte too many is only padding.
    assert_eq!(values(&clean(&with_stated_gates(99)), 0)[0].len(), 99);
    assert_warns(&decoded(&with_stated_gates(40)), "long ones are cut");
}

#[test]
fn the_velocity_azimuth_display_is_coloured_by_reflectivity() {
    let thresholds: Vec<_> = (31..)
        .zip([0x8000, 0x0405, 5, 18, 30, 41, 46, 50, 0x8000])
        .collect();
    let axis = packet(10, &halfwords(&[6, 0, 0, 500, 0]));
    let sample = packet(10, &halfwords(&[3, 50, 200, 52, 200]));
    let body = symbology(&[&[axis, sample].concat()]);
    let product = clean(&message(84, &thresholds, &body));

    let bands: Vec<&str> = product
        .colour_key
        .iter()
        .map(|(_, label)| label.as_str())
        .collect();
    let expected = [
        "Under 5 dBZ",
        "5 to 18 dBZ",
        "18 to 30 dBZ",
        "30 to 41 dBZ",
        "41 to 46 dBZ",
        "46 to 50 dBZ",
        "50 dBZ or more",
    ];
    assert_eq!(bands, expected);
    let (colour_of_level_3, _) = product.colour_key[2];
    let colours: Vec<_> = lines(&product).iter().map(|line| line.pen.colour).collect();
    assert_eq!(colours, [None, Some(colour_of_level_3)]);
}

#[test]
fn a_wind_profile_without_text_gets_its_table_from_the_barbs() {
    let barb = |i, j, from_deg, speed_kt| packet(4, &halfwords(&[1, i, j, from_deg, speed_kt]));
    let page = [
        text_packet(6, 460, 490, "2200"),
        text_packet(6, 421, 490, "2154"),
        text_packet(6, 31, 451, " 1"),
        text_packet(6, 31, 436, "12"),
        barb(474, 440, 270, 39),
        barb(474, 455, 180, 10),
        barb(435, 455, 90, 99),
    ];
    let product = clean(&spg::product(48, &page));
    assert_eq!(
        trimmed_rows(&product),
        ["10 0 5.1  180 10", "120 20.1 0  270 39"]
    );
    assert_eq!(product.plots[0].subject, "Hodograph");
}
