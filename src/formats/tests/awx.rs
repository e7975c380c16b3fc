mod places;
pub mod values;

use super::*;
use crate::formats::samples::satellite::{file, words};

const TIME: [i32; 5] = [2025, 8, 1, 6, 0];

/// The second-level header of an image, from its projection code on.
#[derive(Clone)]
struct Image {
    satellite: &'static [u8; 8],
    channel: i32,
    projection: i32,
    shape: [i32; 2],
    /// North, south, west and east, then the centre, the standard latitudes and the resolution.
    place: [i32; 10],
    grid_lines: [i32; 2],
    palette: Vec<u8>,
    table: Vec<i32>,
    mesh: Vec<i32>,
    big_endian: bool,
}

impl Default for Image {
    /// Infrared, three by three, at whole degrees round 30°N 110°E. Pixel n is 330 - n / 2.5 kelvin.
    fn default() -> Self {
        let (place, table) = (
            [
                3100, 2900, 10_900, 11_100, 3000, 11_000, 0, 0, 10_000, 10_000,
            ],
            (0..1024).map(|entry| 33_000 - 10 * entry).collect(),
        );
        Self {
            satellite: b"FY2G\0\0\0\0",
            channel: 1,
            projection: 4,
            shape: [3, 3],
            place,
            grid_lines: [0, 0],
            palette: Vec::new(),
            table,
            mesh: Vec::new(),
            big_endian: false,
        }
    }
}

impl Image {
    fn with_opening(
        &self,
        kind: i32,
        opening: &[i32],
        record_bytes: usize,
        data: &[u8],
    ) -> Vec<u8> {
        let lengths = [
            self.palette.len(),
            2 * self.table.len(),
            2 * self.mesh.len(),
            0,
        ]
        .map(|length| length as i32);
        let numbers = [
            &TIME,
            opening,
            &[self.shape[1], self.shape[0], 0, 0, 1],
            &self.place,
            &self.grid_lines,
            &lengths,
        ]
        .concat();
        let tables = words(
            &[self.table.as_slice(), &self.mesh].concat(),
            self.big_endian,
        );
        file(
            kind,
            record_bytes,
            &[
                self.satellite.as_slice(),
                &words(&numbers, self.big_endian),
                &self.palette,
                &tables,
            ]
            .concat(),
            data,
            self.big_endian,
        )
    }

    fn bytes(&self, pixels: &[u8]) -> Vec<u8> {
        self.with_opening(
            1,
            &[self.channel, self.projection],
            self.shape[1] as usize,
            pixels,
        )
    }

    fn polar(&self, channel: i32, pixel_bytes: i32, data: &[u8]) -> Vec<u8> {
        self.with_opening(
            2,
            &[
                &TIME[..],
                &[channel, 1, 2, 4, 1, 777, pixel_bytes, self.projection, 0],
            ]
            .concat(),
            (self.shape[1] * pixel_bytes) as usize,
            data,
        )
    }
}

const NINE: [u8; 9] = [0, 5, 10, 15, 20, 25, 30, 35, 40];

#[test]
fn infrared_pixels_take_every_fourth_entry_in_either_byte_order() {
    for big_endian in [false, true] {
        let product = clean(
            &Image {
                big_endian,
                ..Image::default()
            }
            .bytes(&NINE),
        );
        assert_eq!(
            [(31.0, 109.0), (30.0, 110.0), (29.0, 111.0)]
                .map(|(lat, lon)| value_at(&product, lat, lon)),
            [330.0, 322.0, 314.0].map(Some)
        );
        assert_eq!(value_at(&product, 31.6, 110.0), None);
    }
}

#[test]
fn visible_images_have_two_conventions() {
    let table: Vec<i32> = (0..1024)
        .map(|entry| if entry < 64 { 150 * entry } else { 0 })
        .collect();
    for pixels in [
        [40, 40, 40, 40, 40, 40, 40, 40, 252],
        [10, 10, 10, 10, 10, 10, 10, 10, 63],
    ] {
        let product = clean(
            &Image {
                channel: 4,
                table: table.clone(),
                ..Image::default()
            }
            .bytes(&pixels),
        );
        assert_eq!(
            (
                value_at(&product, 30.0, 110.0),
                value_at(&product, 29.0, 111.0)
            ),
            (Some(15.0), Some(94.5))
        );
    }
}

#[test]
fn grid_lines_are_flags_and_a_palette_is_kept() {
    let palette = [(0..=255).collect(), vec![7; 256], vec![9; 256]].concat();
    let product = clean(
        &Image {
            grid_lines: [1, 20],
            palette,
            ..Image::default()
        }
        .bytes(&NINE),
    );
    assert_eq!(product.probe(LatLon::new(30.0, 110.0)).label, "grid line");
    assert_eq!(
        product
            .fields()
            .next()
            .unwrap()
            .embedded_colours
            .as_ref()
            .unwrap()[5]
            .0,
        [5, 7, 9, 255]
    );
}

#[test]
fn an_area_may_run_past_the_date_line() {
    let product = clean(
        &Image {
            place: [100, -100, 17_900, -17_900, 0, 18_000, 0, 0, 0, 0],
            ..Image::default()
        }
        .bytes(&NINE),
    );
    assert_eq!(
        (
            value_at(&product, 0.0, 179.0),
            value_at(&product, 0.0, -179.0)
        ),
        (Some(324.0), Some(320.0))
    );
}

#[test]
fn mercator_is_true_at_the_equator() {
    // 100 km is 0.898 degree of longitude, and at 30°N 0.778 of latitude.
    let place = [
        3077, 2922, 10_910, 11_090, 3000, 11_000, 2000, 0, 10_000, 10_000,
    ];
    let product = clean(
        &Image {
            projection: 2,
            place,
            ..Image::default()
        }
        .bytes(&NINE),
    );
    assert_eq!(
        [
            (30.37, 110.0),
            (30.40, 110.0),
            (30.0, 110.44),
            (30.0, 110.46)
        ]
        .map(|(lat, lon)| value_at(&product, lat, lon)),
        [322.0, 328.0, 322.0, 320.0].map(Some)
    );
}

#[test]
fn other_projections_are_checked_against_the_scope() {
    // 100 km on the ground round 30°N is 0.90 degree of latitude and 1.04 of longitude.
    let place = |north: i32| {
        [
            north, 2910, 10_897, 11_105, 3000, 11_000, 3000, 6000, 10_000, 10_000,
        ]
    };
    for projection in [1, 3, 5] {
        let product = clean(
            &Image {
                projection,
                place: place(3090),
                ..Image::default()
            }
            .bytes(&NINE),
        );
        assert_eq!(
            (
                value_at(&product, 30.9, 110.0),
                value_at(&product, 30.0, 111.0)
            ),
            (Some(328.0), Some(320.0)),
            "projection {projection}"
        );
        assert_warns(
            &decoded(
                &Image {
                    projection,
                    place: place(3600),
                    ..Image::default()
                }
                .bytes(&NINE),
            ),
            "no reading of the projection agrees",
        );
    }
}

#[test]
fn an_unprojected_image_is_located_by_its_positioning_block() {
    let image = Image {
        projection: 0,
        place: [9999; 10],
        ..Image::default()
    };
    assert_warns(&decoded(&image.bytes(&NINE)), "cannot be located");
    // Two by two crossings, 2 degrees apart, with north to the right.
    let mesh = vec![0, 0, 200, 3100, 10_900, 2, 2, 0, 0, 2, 2, 2, 0, 0, 2, 0];
    let product = clean(&Image { mesh, ..image }.bytes(&NINE));
    assert_eq!(
        (
            value_at(&product, 30.9, 109.1),
            value_at(&product, 29.1, 110.9)
        ),
        (Some(326.0), Some(318.0))
    );
}

#[test]
fn polar_images_have_one_or_two_bytes_or_three_channels() {
    let image = Image {
        table: (0..256).map(|entry| 20_000 + 50 * entry).collect(),
        ..Image::default()
    };
    assert_eq!(
        value_at(&clean(&image.polar(4, 1, &NINE)), 30.0, 110.0),
        Some(210.0)
    );
    let wide = Image {
        big_endian: true,
        ..image.clone()
    }
    .polar(4, 2, &words(&NINE.map(i32::from), true));
    assert_eq!(value_at(&clean(&wide), 30.0, 110.0), Some(210.0));
    let colour = clean(&image.polar(0, 1, &[NINE, [100; 9], [200; 9]].concat()));
    assert_eq!(
        (
            colour.probe(LatLon::new(30.0, 110.0)).label.as_str(),
            colour.fields().count()
        ),
        ("red 20, green 100, blue 200", 4)
    );
}

/// Points a degree apart from 40°N 100°E. `scaling` is the base and the ratio; `flags` runs from land to the limits.
pub fn grid(
    element: i32,
    cell_bytes: i32,
    scaling: [i32; 2],
    [rows, columns]: [i32; 2],
    flags: [i32; 11],
    data: &[u8],
) -> Vec<u8> {
    let extent = [
        4000,
        10_000,
        4100 - 100 * rows,
        9900 + 100 * columns,
        0,
        100,
        100,
        columns,
        rows,
    ];
    let numbers = [
        [element, cell_bytes, scaling[0], scaling[1], 0].as_slice(),
        &TIME,
        &TIME,
        &extent,
        &flags,
        &[0],
    ]
    .concat();
    file(
        3,
        (columns * cell_bytes) as usize,
        &[b"FY2G\0\0\0\0".to_vec(), words(&numbers, false)].concat(),
        data,
        false,
    )
}

#[test]
fn grids_add_the_base_and_divide_by_the_ratio() {
    let cells = |size: usize| {
        [0_i32, 10, 200, 250]
            .iter()
            .flat_map(|cell| cell.to_le_bytes()[..size].to_vec())
            .collect::<Vec<_>>()
    };
    for size in [1, 2, 4] {
        let product = clean(&grid(
            1,
            size,
            [2700, 10],
            [2, 2],
            [0; 11],
            &cells(size as usize),
        ));
        assert_eq!(
            values(&product, 0),
            [[Some(270.0), Some(271.0)], [Some(290.0), Some(295.0)]]
        );
        assert_eq!(value_at(&product, 39.0, 100.0), Some(290.0));
    }
}

#[test]
fn grid_flags_and_limits_apply_to_stored_numbers() {
    let product = clean(&grid(
        1,
        1,
        [200, 1],
        [1, 7],
        [1, 1, 1, 2, 1, 3, 1, 4, 3, 110, 50],
        &[1, 2, 3, 4, 49, 100, 111],
    ));
    let labels = (0..7).map(|column| {
        product
            .probe(LatLon::new(40.0, 100.0 + f64::from(column)))
            .label
    });
    assert_eq!(
        labels.collect::<Vec<_>>(),
        [
            "land", "cloud", "water", "ice", "no data", "300 K", "no data"
        ]
    );
}

#[test]
fn the_corners_place_a_grid_in_every_spacing_unit() {
    // The unit, the spacing, and whether that disagrees with corners a degree apart.
    for (unit, spacing, is_doubtful) in [
        (0, 100, false),
        (1, 111, false),
        (1, 100, true),
        (2, 50_000, true),
        (9, 2, true),
    ] {
        let mut bytes = grid(1, 1, [200, 1], [2, 2], [0; 11], &[1, 2, 3, 4]);
        bytes[86..92].copy_from_slice(&words(&[unit, spacing, spacing], false));
        let product = decoded(&bytes);
        assert_eq!(
            (
                value_at(&product, 39.0, 101.0),
                !product.warnings.is_empty()
            ),
            (Some(204.0), is_doubtful),
            "unit {unit}"
        );
    }
}

#[test]
fn the_packed_data_set_is_three_fields() {
    let cell: u32 = 255 << 22 | 301 << 12 | 2885;
    let product = clean(&grid(
        101,
        4,
        [0, 1],
        [2, 2],
        [0; 11],
        &cell.to_le_bytes().repeat(4),
    ));
    assert_eq!(
        [0, 1, 2].map(|field| values(&product, field)[0][0]),
        [25.5, 30.1, 288.5].map(Some)
    );
}

#[test]
fn classes_are_never_blended() {
    let product = clean(&grid(7, 1, [0, 1], [2, 2], [0; 11], &[1, 9, 9, 9]));
    assert_eq!(product.fields().next().unwrap().reduced(1).get(0), Some(1));
}

pub fn discrete(
    element: i32,
    words_each: usize,
    stated_count: i32,
    records: &[Vec<i32>],
) -> Vec<u8> {
    let numbers = [
        [element, words_each as i32, stated_count].as_slice(),
        &TIME,
        &TIME,
        &[1, 1, -999],
    ]
    .concat();
    let data: Vec<i32> = records
        .iter()
        .flat_map(|record| {
            record
                .iter()
                .copied()
                .chain(std::iter::repeat(-999))
                .take(words_each)
        })
        .collect();
    file(
        4,
        2 * words_each,
        &[b"FY2G\0\0\0\0".to_vec(), words(&numbers, false)].concat(),
        &words(&data, false),
        false,
    )
}

#[test]
fn winds_are_barbs_in_bands_of_pressure() {
    let record = |index: i32| {
        vec![
            2000 + 150 * (index / 15),
            10_000 + 200 * (index % 15),
            [200, 300, 500, 600, 850][index as usize % 5],
            250 + index / 3,
            10 + index / 4,
            0,
            22_000,
        ]
    };
    let product = clean(&discrete(
        101,
        20,
        150,
        &(0..150).map(record).collect::<Vec<_>>(),
    ));
    let (node, mark) = marks(&product)[0];
    assert_at(node.positions()[0][0], 20.0, 100.0, 1e-9);
    assert_near(mark.barb().unwrap().speed_kt.into(), 19.44, 0.01);
    assert_eq!(
        product
            .scene
            .children()
            .iter()
            .map(|band| band.children().len())
            .collect::<Vec<_>>(),
        [30; 5]
    );
    assert_eq!(
        product.tables[0].rows[0]
            .cells
            .iter()
            .map(ToString::to_string)
            .collect::<Vec<_>>(),
        ["200", "250", "10", "220"]
    );
}

#[test]
fn a_count_that_wrapped_round_its_word_is_seen_through() {
    let records = vec![vec![2000, 10_000, 500, 90, 5, 0, 25_000]; 65_536 + 10];
    assert_eq!(
        decode(&discrete(101, 7, 10, &records), "winds").unwrap()[0].tables[0]
            .rows
            .len(),
        65_546
    );
}

/// Soundings at whole degrees from 20°N 100°E, 5 K colder at each level and 1 K colder each row north.
pub fn soundings() -> Vec<u8> {
    let record = |index: i32| {
        let levels = |count: i32, surface: i32| {
            (0..count).map(move |level| 64 * (surface - 5 * level - index / 10))
        };
        [
            2000 + 100 * (index / 10),
            10_000 + 100 * (index % 10),
            0,
            1010,
            10,
        ]
        .into_iter()
        .chain([100; 15])
        .chain(levels(15, 300))
        .chain(levels(6, 290))
        .collect()
    };
    discrete(1, 120, 100, &(0..100).map(record).collect::<Vec<_>>())
}

#[test]
fn soundings_are_points_with_profiles() {
    let product = clean(&soundings());
    let profile = crate::scene::sampling::profile(&product.tables[0], 10, "K").unwrap();
    assert_eq!(
        profile
            .lines
            .iter()
            .map(|series| series.name.as_str())
            .collect::<Vec<_>>(),
        ["Temperature", "Dew point"]
    );
    assert_eq!(
        (
            profile.lines[0].points[0],
            profile.lines[0].points[3],
            profile.lines[1].points[1]
        ),
        ([299.0, 1000.0], [284.0, 500.0], [284.0, 850.0])
    );
}

#[test]
fn what_the_specification_leaves_undefined_shows_its_headers() {
    let mut compressed = Image::default().bytes(&NINE);
    compressed[28] = 1;
    for bytes in [compressed, file(5, 8, b"FY2G\0\0\0\0", &[0; 8], false)] {
        let product = decoded(&bytes);
        assert_warns(&product, "does not define");
        assert_eq!((product.source(), product.fields().count()), ("FY2G", 0));
    }
}
