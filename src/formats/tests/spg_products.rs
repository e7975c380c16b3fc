//! Names, header facts and the rarer products. The radar is at 35°N 97°W.

use super::envelopes::bzip2;
use super::spg::{HALF_DECIBELS, fives, packet};
use super::*;
use crate::formats::samples::halfwords as hw;
use crate::formats::samples::radar::{digital_sweep, message, symbology};

const WSR_88D: (usize, i32) = (7, 308);
/// A float scale of 1 and an offset of 0, with one flag level.
const HUNDREDTHS: [(usize, i32); 3] = [(31, 0x3F80), (36, 255), (37, 1)];

/// A sweep of 100 gates, all of one level.
pub fn uniform(code: i32, changes: &[(usize, i32)], level: u8) -> Vec<u8> {
    message(
        code,
        &[changes, &[WSR_88D]].concat(),
        &symbology(&[&digital_sweep(100, |_, _| level)]),
    )
}

pub fn accumulation(minutes: i32, changes: &[(usize, i32)]) -> Vec<u8> {
    uniform(173, &[changes, &[(28, minutes)], &HUNDREDTHS].concat(), 10)
}

/// A raster of level 0, but for level 3 at one row and column.
fn raster([rows, columns]: [i32; 2], marked: [i32; 2]) -> Vec<u8> {
    let row = |row: i32| {
        let runs = (0..columns).map(|column| if [row, column] == marked { 0x13 } else { 0x10 });
        [hw(&[columns]), runs.collect()].concat()
    };
    [
        hw(&[0xBA07, 0x8000, 0xC0, 0, 0, 1, 0, 1, 0, rows, 2]),
        (0..rows).flat_map(row).collect(),
    ]
    .concat()
}

/// Centred on 38°N 98°W.
pub fn mosaic(code: i32, layers: &[&[u8]]) -> Vec<u8> {
    let header = [
        (7, 10_000),
        (12, 38_000),
        (13, -98_000 >> 16),
        (14, -98_000),
    ];
    message(code, &[&header[..], &fives()].concat(), &symbology(layers))
}

pub fn small_mosaic() -> Vec<u8> {
    mosaic(30, &[&raster([2, 2], [0, 0])])
}

#[test]
fn the_title_tells_periods_layers_and_segments_apart() {
    let titled = |code, changes: &[(usize, i32)]| {
        clean(&uniform(code, &[changes, &fives()].concat(), 1)).title()
    };
    let titles = [
        clean(&accumulation(180, &[])).title(),
        clean(&accumulation(1440, &[])).title(),
        clean(&accumulation(45, &[])).title(),
        titled(31, &[(28, 1)]),
        titled(151, &[(28, 12)]),
        titled(137, &[(27, 30), (28, 99), (48, 30), (49, 60)]),
        titled(137, &[(27, 0), (28, 10)]),
        titled(34, &[(27, 2)]),
        titled(34, &[(27, 5)]),
    ];
    assert_eq!(
        titles,
        [
            "User-selectable accumulation, 3 hours",
            "User-selectable accumulation, 24 hours",
            "User-selectable accumulation, 45 minutes",
            "User-selectable precipitation, 1 hour",
            "User-selectable snow depth, 12 hours",
            "User-selectable layer reflectivity, 30-60 kft",
            "User-selectable layer reflectivity, 0-10 kft",
            "Clutter filter control, segment 1",
            "Clutter filter control, Doppler channel, segment 2",
        ]
    );
}

#[test]
fn header_facts_have_their_own_scales() {
    let said = |code, changes: &[(usize, i32)], name| {
        let scale = if code == 153 {
            HALF_DECIBELS.to_vec()
        } else {
            fives()
        };
        fact(&clean(&uniform(code, &[changes, &scale].concat(), 2)), name).to_owned()
    };
    let pairs = "Effective gauge-radar pairs";
    assert_eq!(said(80, &[(53, 323)], pairs), "323");
    assert_eq!(said(171, &[(51, 11_482)], pairs), "114.82");
    assert_eq!(said(169, &[(51, 0x8000)], pairs), "more than 327");
    assert_eq!(said(169, &[(50, 0)], "Mean-field bias"), "not given");
    assert_eq!(said(169, &[(50, 84)], "Mean-field bias"), "0.84");
    assert_eq!(
        said(153, &[(50, 5090)], "Cut"),
        "SAILS, 159 s into the volume"
    );
    assert_eq!(
        said(153, &[(50, 32 * 207 + 1)], "Cut"),
        "MRLE, 207 s into the volume"
    );
    assert_eq!(said(144, &[(47, 125)], "Maximum accumulation"), "0.125 in");
    assert_eq!(said(151, &[(47, 125)], "Maximum accumulation"), "1.25 in");
    assert_eq!(
        said(151, &[(47, 125), (30, 256)], "Maximum accumulation"),
        "12.5 in"
    );
    let empty =
        |changes: &[(usize, i32)]| clean(&message(58, &[changes, &[(56, 0)]].concat(), &[]));
    assert_eq!(fact(&empty(&[]), "Mini-volume number"), "not given");
    assert_eq!(fact(&empty(&[(27, 2)]), "Mini-volume number"), "2");
}

#[test]
fn the_greatest_digital_vil_is_a_level() {
    // As 16-bit floats: 90.6875, 2, 38.875 and 83.875. Then exp((198 - 83.875) / 38.875) is 18.8.
    let scale = [
        (31, 0x59AB),
        (32, 0x4400),
        (33, 20),
        (34, 0x54DC),
        (35, 0x593E),
        (47, 198),
    ];
    assert_eq!(
        fact(&clean(&uniform(134, &scale, 198)), "Maximum VIL"),
        "18.8 kg/m²"
    );
}

#[test]
fn an_incomplete_period_is_said_on_the_picture() {
    let product = clean(&accumulation(180, &[(30, 0x100)]));
    assert_eq!(product.notices, ["Part of the period is missing"]);
    assert_eq!(fact(&product, "Null product"), "no");
    assert_eq!(clean(&accumulation(180, &[])).notices, [""; 0]);
}

#[test]
fn class_products_name_their_levels_at_250_m() {
    for (code, changes, level, title, class) in [
        (
            113,
            &[(30, -2)][..],
            10,
            "Power removed control -0.2°",
            "point clutter removed",
        ),
        (
            197,
            &[],
            40,
            "Rain rate class",
            "R(A), specific attenuation",
        ),
    ] {
        let product = clean(&uniform(code, changes, level));
        let north = |km: f64| product.probe(LatLon::new(35.0 + km / 110.94, -97.0)).label;
        assert_eq!(
            [product.title(), north(24.5), north(25.5)],
            [title, class, "outside the product"]
        );
    }
    let graupel = clean(&uniform(164, &[(32, 0x8007)], 1));
    assert_eq!(graupel.probe(LatLon::new(35.8, -97.0)).label, "graupel");
}

#[test]
fn edited_reflectivity_and_phase_have_their_scales() {
    let at_20_km = |code, scale: &[(usize, i32)], level| {
        clean(&uniform(code, scale, level)).probe(LatLon::new(35.18, -97.0))
    };
    assert_eq!(
        [2, 254].map(|level| at_20_km(193, &HALF_DECIBELS, level).label),
        ["edited out", "chaff"]
    );
    assert_eq!(
        [193, 195].map(|code| at_20_km(code, &HALF_DECIBELS, 106).value),
        [Some(20.0); 2]
    );
    assert_eq!(at_20_km(93, &[(31, -635), (32, 5)], 149).value, Some(10.0));
    // A scale of 0.5 and an offset of 2.
    assert_eq!(
        at_20_km(168, &[(31, 0x3F00), (33, 0x4000), (36, 255), (37, 2)], 47).value,
        Some(90.0)
    );
}

#[test]
fn product_184_is_read_by_what_its_header_and_levels_show() {
    let first = |product: &Product| {
        (
            values(product, 0)[0][0],
            product.fields().next().unwrap().unit().to_owned(),
        )
    };
    assert_eq!(
        first(&clean(&uniform(184, &fives(), 2))),
        (Some(10.0), "kt".into())
    );
    let from_level_2 = decoded(&uniform(184, &[(31, 10), (32, 2), (33, 254)], 7));
    assert_warns(&from_level_2, "counted from level 2");
    assert_eq!(first(&from_level_2), (Some(2.0), "m/s".into()));
    assert_warns(
        &decoded(&uniform(184, &[(32, 5), (33, 43)], 7)),
        "are not drawn",
    );
}

#[test]
fn the_national_composite_lies_on_its_lambert_plane() {
    // The marked cell's centre is 2,002 km east and 1,002 km north of the middle.
    let image = raster([600, 1100], [49, 1050]);
    let mut bytes = mosaic(30, &[&image, &hw(&[2, 1, 2, 359, 527])]);
    let length_at = bytes.len() - 12;
    bytes[length_at] = 0x24;
    let product = clean(&bytes);
    assert_eq!(product.full_title(), "US National composite reflectivity");
    assert_eq!(
        (product.site, product.fields().next().unwrap().unit()),
        (None, "dBZ")
    );
    assert_eq!(
        [
            value_at(&product, 44.481, -72.442),
            value_at(&product, 44.481, -72.5)
        ],
        [Some(15.0), None]
    );
}

#[test]
fn other_mosaics_do_not_pass_for_a_radars_product() {
    let product = decoded(&mosaic(37, &[&raster([2, 2], [0, 0])]));
    assert_warns(&product, "mosaic is not known");
    assert_eq!(
        (product.title().as_str(), product.is_on_earth()),
        ("Mosaic product 37", false)
    );
}

#[test]
fn rainfall_was_once_a_raster() {
    // Column 165 is 98 to 100 km east.
    let product = decoded(&message(
        78,
        &fives(),
        &symbology(&[&raster([232, 232], [115, 165])]),
    ));
    assert_warns(&product, "2 km is inferred");
    assert_eq!(value_at(&product, 35.004, -97.0 + 99.0 / 91.29), Some(15.0));
}

#[test]
fn a_block_may_be_left_out_by_pointing_at_the_end() {
    let body = symbology(&[&digital_sweep(2, |_, _| 1)]);
    let end = 60 + body.len() as i32 / 2;
    clean(&message(78, &[&[(60, end)], &fives()[..]].concat(), &body));
    assert_warns(
        &decoded(&message(
            78,
            &[&[(60, end + 1)], &fives()[..]].concat(),
            &body,
        )),
        "past the end",
    );
}

#[test]
fn bytes_that_no_block_accounts_for_warn_even_when_packed() {
    let body = [
        symbology(&[&digital_sweep(2, |_, _| 100)]),
        b"left over!".to_vec(),
    ]
    .concat();
    let packed = [&HALF_DECIBELS[..], &[(51, 1), (53, body.len() as i32)]].concat();
    for bytes in [
        message(180, &HALF_DECIBELS, &body),
        message(180, &packed, &bzip2(&body)),
    ] {
        assert_warns(&decoded(&bytes), "10 bytes could not be accounted for");
    }
}

#[test]
fn the_velocity_azimuth_display_is_coloured_by_reflectivity() {
    let thresholds = (31..)
        .zip([0x8000, 0x0405, 5, 18, 30, 41, 46, 50, 0x8000])
        .collect::<Vec<_>>();
    let strokes = [
        packet(10, &hw(&[6, 0, 0, 500, 0])),
        packet(10, &hw(&[3, 50, 200, 52, 200])),
    ]
    .concat();
    let product = clean(&message(84, &thresholds, &symbology(&[&strokes])));
    let bands: Vec<&str> = product
        .key
        .iter()
        .map(|(_, words)| words.trim_end_matches(" dBZ"))
        .collect();
    assert_eq!(
        bands,
        [
            "Under 5",
            "5 to 18",
            "18 to 30",
            "30 to 41",
            "41 to 46",
            "46 to 50",
            "50 dBZ or more"
        ]
    );
    let colours: Vec<_> = lines(&product).iter().map(|line| line.pen.colour).collect();
    assert_eq!(colours, [None, Some(product.key[2].0)]);
}

#[test]
fn a_wind_profile_without_text_gets_its_table_from_the_barbs() {
    let label = |i: i32, j: i32, words: &str| packet(8, &[hw(&[6, i, j]), words.into()].concat());
    let barb =
        |i: i32, j: i32, from_deg: i32, knots: i32| packet(4, &hw(&[1, i, j, from_deg, knots]));
    let page = [
        label(460, 490, "2200"),
        label(421, 490, "2154"),
        label(31, 451, " 1"),
        label(31, 436, "12"),
        barb(474, 440, 270, 39),
        barb(474, 455, 180, 10),
        barb(435, 455, 90, 99),
    ];
    let product = clean(&spg::product(48, &page));
    let rows: Vec<String> = cells(&product, 0)
        .iter()
        .map(|row| row.trim_end().to_owned())
        .collect();
    assert_eq!(rows, ["10 0 5.1  180 10", "120 20.1 0  270 39"]);
    assert_eq!(product.plots[0].subject, "Hodograph");
}

#[test]
fn a_header_that_contradicts_itself_or_its_heading_warns() {
    let mut two_codes = uniform(94, &HALF_DECIBELS, 100);
    two_codes[31] = 99;
    assert_warns(
        &decoded(&two_codes),
        "the message code is 94 but the product code is 99",
    );

    let headed = |site: &str| {
        [
            format!("SDUS54 KOUN 011200\r\r\nN0Q{site}\r\r\n").into_bytes(),
            uniform(94, &HALF_DECIBELS, 100),
        ]
        .concat()
    };
    assert_warns(&decoded(&headed("LSX")), "the heading names KLSX");
    assert_eq!(clean(&headed("TLX")).source(), "TLX");
}

#[test]
fn radials_longer_than_the_sweep_warn() {
    let with_bins = |bins: u8| {
        let mut sweep = digital_sweep(100, |_, _| 100);
        sweep[5] = bins;
        message(94, &HALF_DECIBELS, &symbology(&[&sweep]))
    };
    assert_eq!(values(&clean(&with_bins(99)), 0)[0].len(), 99);
    assert_warns(&decoded(&with_bins(40)), "long ones are cut");
}

#[test]
fn a_wind_that_is_not_valid_has_no_direction() {
    let product = decoded(&message(
        84,
        &[(47, -9999), (48, 343), (49, 15), (50, 120)],
        &symbology(&[]),
    ));
    assert_eq!(
        ["Wind direction", "Elevation angle"].map(|name| fact(&product, name)),
        ["not available", "1.5°"]
    );
}
