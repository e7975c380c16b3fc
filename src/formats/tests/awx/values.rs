//! Values, fills and names as real producers write them.

use super::*;

/// Entry n is 1.5 n percent as far as entry 63.
fn six_bit_table(tail: i32) -> Vec<i32> {
    (0..1024)
        .map(|entry| if entry < 64 { 150 * entry } else { tail })
        .collect()
}

fn visible(satellite: &'static [u8; 8], table: Vec<i32>, pixels: &[u8]) -> Product {
    decoded(
        &Image {
            satellite,
            channel: 4,
            table,
            shape: [10, 10],
            ..Image::default()
        }
        .bytes(pixels),
    )
}

fn first_value(product: &Product) -> Option<f64> {
    values(product, 0)[0][0]
}

#[test]
fn a_visible_table_may_repeat_its_last_entry_or_hold_a_stray_one() {
    let mut damaged = six_bit_table(0);
    damaged[700] = 1234;
    for table in [six_bit_table(9450), six_bit_table(12_000), damaged] {
        for satellite in [b"FY4-006\0", b"FY2G\0\0\0\0"] {
            assert_eq!(
                first_value(&visible(satellite, table.clone(), &[80; 100])),
                Some(30.0)
            );
        }
    }
}

#[test]
fn a_stray_pixel_does_not_change_how_a_visible_image_is_read() {
    let six_bit: Vec<u8> = (0..100).map(|index| 40 - index % 30).collect();
    let dusk: Vec<u8> = (0..100).map(|index| 40 - 4 * (index % 10)).collect();
    for (pixels, stray, wanted) in [
        (&six_bit, 255, 60.0),
        (&six_bit, 128, 60.0),
        (&dusk, 5, 15.0),
        (&dusk, 255, 15.0),
    ] {
        let mut pixels = pixels.clone();
        pixels[99] = stray;
        let product = visible(b"FY2E\0\0\0\0", six_bit_table(0), &pixels);
        assert_eq!(first_value(&product), Some(wanted), "with a stray {stray}");
        if wanted == 60.0 {
            assert_warns(&product, "leaves 1 pixel without a value");
        }
    }
}

#[test]
fn fy4_fills_space_with_0_only_in_thermal_channels() {
    let pixels = [0, 255, 10, 10, 10, 10, 10, 10, 10];
    let thermal = clean(
        &Image {
            satellite: b"FY4-108\0",
            ..Image::default()
        }
        .bytes(&pixels),
    );
    assert_eq!(values(&thermal, 0)[0], [None, None, Some(326.0)]);
    assert_eq!(
        first_value(&visible(b"FY4-006\0", six_bit_table(0), &[0; 100])),
        Some(0.0)
    );
}

fn word_grid(
    element: i32,
    ratio: i32,
    [control, upper, lower]: [i32; 3],
    cells: &[i32],
) -> Vec<u8> {
    let flags = [0, 0, 0, 0, 0, 0, 0, 0, control, upper, lower];
    grid(
        element,
        2,
        [0, ratio],
        [1, cells.len() as i32],
        flags,
        &words(cells, false),
    )
}

#[test]
fn fills_are_no_values() {
    // Cloud-top temperature and rain, as FY-2G sends them.
    assert_eq!(
        values(&clean(&word_grid(11, 1, [1, 400, 0], &[-10, 230, 401])), 0),
        [[None, Some(230.0), None]]
    );
    assert_eq!(
        values(&clean(&word_grid(14, 10, [1, 500, 0], &[-990, 0, 123])), 0),
        [[None, Some(0.0), Some(12.3)]]
    );
    for (element, cells) in [(14, [-990, 5]), (4, [-9999, 5]), (5, [-9999, 5])] {
        let unstated = decoded(&word_grid(element, 1, [0; 3], &cells));
        assert_eq!(values(&unstated, 0), [[None, Some(5.0)]]);
        assert_warns(&unstated, "taken as fills");
    }
    // A vegetation index is negative over water.
    assert_eq!(
        values(&clean(&word_grid(5, 100, [1, 100, 0], &[-20, 50])), 0),
        [[Some(-0.2), Some(0.5)]]
    );
}

#[test]
fn large_fills_are_no_values_either() {
    // Rain, sea temperature, cloud-top temperature, humidity, sunshine, thickness, vegetation and a model's field.
    let cases = [
        (14, 1, 9999),
        (22, 10, 9999),
        (1, 10, 9999),
        (11, 1, 999),
        (31, 1, 255),
        (9, 1, 999),
        (301, 1, 32_767),
        (5, 1000, 1500),
        (0, 1, -32_767),
    ];
    for (element, ratio, fill) in cases {
        let product = decoded(&word_grid(element, ratio, [0; 3], &[fill, 10]));
        assert_eq!(
            values(&product, 0),
            [[None, Some(10.0 / f64::from(ratio))]],
            "element {element}"
        );
        assert_warns(&product, "in 1 cell are taken as fills");
    }
    let mut monthly_rain = word_grid(23, 1, [0; 3], &[1500, 10]);
    monthly_rain[56] = 9;
    assert_eq!(first_value(&clean(&monthly_rain)), Some(1500.0));

    let unfilled = Image {
        table: (0..1024)
            .map(|entry| if entry < 700 { 30_000 - entry } else { 65_535 })
            .collect(),
        ..Image::default()
    };
    assert_eq!(
        values(
            &decoded(&unfilled.bytes(&[25, 200, 25, 0, 0, 0, 0, 0, 0])),
            0
        )[0],
        [Some(299.0), None, Some(299.0)]
    );
}

#[test]
fn limits_that_may_not_be_meant_remove_nothing_in_silence() {
    let idle = decoded(&word_grid(14, 1, [2, 100, 0], &[150, 5]));
    assert_eq!(values(&idle, 0), [[None, Some(5.0)]]);
    assert_warns(&idle, "not switched on leaves 1 cell");
    assert_warns(
        &decoded(&word_grid(19, 1, [3, 40, 20], &[250, 260])),
        "no cell lies within",
    );
    // A clear sky has no cloud tops.
    assert_eq!(
        values(&clean(&word_grid(11, 1, [1, 400, 0], &[-10, -10])), 0),
        [[None, None]]
    );
    let past_the_sign_bit = clean(&word_grid(
        19,
        100,
        [3, 35_000, 15_000],
        &[33_000, 29_000, 36_000],
    ));
    assert_eq!(
        values(&past_the_sign_bit, 0),
        [[Some(330.0), Some(290.0), None]]
    );
}

#[test]
fn the_header_tells_a_fraction_of_cloud_from_a_percentage() {
    assert_eq!(
        values(&clean(&word_grid(20, 100, [0; 3], &[200, 0])), 0),
        [[Some(2.0), Some(0.0)]]
    );
    assert_eq!(
        values(&clean(&word_grid(20, 100, [1, 100, 0], &[20, 0])), 0),
        [[Some(20.0), Some(0.0)]]
    );
    assert_eq!(
        values(&clean(&grid(20, 1, [0, 100], [1, 2], [0; 11], &[2, 99])), 0),
        [[Some(2.0), Some(99.0)]]
    );
    assert_eq!(
        values(&clean(&grid(20, 1, [0, 10], [1, 2], [0; 11], &[5, 10])), 0),
        [[Some(50.0), Some(100.0)]]
    );
    let doubtful = decoded(&word_grid(20, 100, [0; 3], &[50, 100]));
    assert_eq!(values(&doubtful, 0), [[Some(0.5), Some(1.0)]]);
    assert_warns(&doubtful, "may be fractions");
}

#[test]
fn each_class_has_a_colour_of_its_own() {
    let classes = [0, 1, 11, 12, 13, 14, 15, 21, 22, 42];
    for element in [21, 7] {
        let product = clean(&word_grid(element, 1, [0; 3], &classes));
        let colours = product
            .fields()
            .next()
            .unwrap()
            .embedded_colours
            .as_ref()
            .unwrap();
        let distinct: std::collections::HashSet<_> = classes
            .iter()
            .map(|&class| colours[class as usize])
            .collect();
        assert_eq!(distinct.len(), classes.len());
        let label = product.probe(LatLon::new(40.0, 106.0)).label;
        assert_eq!(
            label,
            if element == 21 {
                "cumulonimbus"
            } else {
                "class 15"
            }
        );
    }
}

#[test]
fn a_sounding_has_ozone_past_the_sign_bit_and_may_be_at_sea_level() {
    let mut record = vec![0; 120];
    (record[0], record[1], record[60], record[62]) = (3000, 12_000, 520 * 64, -9999);
    let mut bytes = discrete(1, 120, 1, &[record]);
    bytes[78..80].fill(0);
    let product = decoded(&bytes);
    assert_warns(&product, "impossible values are taken as missing");
    let facts = product.tables[0].facts_of(0);
    let value = |name: &str| {
        facts
            .iter()
            .find(|fact| fact.name == name)
            .map(|fact| fact.value.as_str())
    };
    assert_eq!(
        [value("Column ozone"), value("Elevation")],
        [Some("520 DU"), Some("0 m")]
    );
    assert_eq!(
        [
            value("Surface pressure"),
            value("Outgoing longwave radiation")
        ],
        [None, None]
    );
}

#[test]
fn a_wind_at_an_impossible_pressure_is_not_drawn() {
    let records = [500, 5000].map(|hpa| vec![2000, 10_000, hpa, 90, 5, 0, 25_000]);
    let product = decoded(&discrete(101, 7, 2, &records));
    assert_eq!(marks(&product).len(), 1);
    assert_warns(&product, "impossible values");
}

#[test]
fn records_past_the_count_are_not_dropped_in_silence() {
    let records = vec![vec![2000, 10_000, 500, 90, 5, 0, 25_000]; 3];
    assert_warns(
        &decoded(&discrete(101, 7, 2, &records)),
        "14 bytes could not be accounted for",
    );
}

/// Winds with this name stored in their header.
pub fn named_winds(stored_name: &[u8; 12]) -> Vec<u8> {
    let mut bytes = discrete(101, 7, 1, &[vec![2000, 10_000, 500, 90, 5, 0, 25_000]]);
    bytes[..12].copy_from_slice(stored_name);
    bytes[40..48].copy_from_slice(b"fy2g    ");
    bytes
}

#[test]
fn titles_name_the_satellite_and_the_channel() {
    let fy4 = |satellite, channel, year: i32| {
        let mut bytes = Image {
            satellite,
            channel,
            ..Image::default()
        }
        .bytes(&NINE);
        bytes[48..50].copy_from_slice(&words(&[year], false));
        bytes
    };
    let cases = [
        (
            named_winds(b"TWDL0153.AWX"),
            "a",
            "FY-2G Cloud-motion winds, infrared",
        ),
        (
            named_winds(b"TWWL0153.AWX"),
            "FY2G_AMV_IR1_OTG.AWX",
            "FY-2G Cloud-motion winds, water vapour",
        ),
        (
            word_grid(19, 1, [0; 3], &[250, 250]),
            "FY2G_TBB_IR3_OTG.AWX",
            "FY-2G Brightness temperature, water vapour",
        ),
        (
            fy4(b"FY4-108\0", 1, 2019),
            "C012_FY4B.AWX",
            "FY-4A Infrared 10.8 µm",
        ),
        (
            fy4(b"FY4-022\0", 4, 2026),
            "C006_20261015001500_FY4B.AWX",
            "FY-4B Shortwave infrared 2.2 µm",
        ),
        (fy4(b"FY4-074\0", 2, 2026), "a", "FY-4B Water vapour 7.4 µm"),
        (fy4(b"FY4-006\0", 4, 2026), "a", "FY-4 Visible 0.6 µm"),
    ];
    for (bytes, file, title) in cases {
        let product = decode(&bytes, file).unwrap().remove(0);
        assert_eq!(product.full_title(), title);
        assert_eq!(
            product.source().as_bytes(),
            bytes[40..48]
                .trim_ascii_end()
                .split(|&byte| byte == 0)
                .next()
                .unwrap()
        );
    }
}
