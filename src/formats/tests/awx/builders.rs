//! Builds the bytes of AWX products, and names the codes that the tests use.
//!
//! Angles are in hundredths of a degree, as the headers store them.

use crate::formats::samples::satellite::ByteOrder::LittleEndian;
use crate::formats::samples::satellite::{ByteOrder, file, words};

/// The year, month, day, hour and minute of every product, unless a test sets another year.
const TIME: [i32; 5] = [2025, 8, 1, 6, 0];

pub const FY2G: &[u8; 8] = b"FY2G\0\0\0\0";

/// The pixels of an image of three by three.
pub const NINE_PIXELS: [u8; 9] = [0, 5, 10, 15, 20, 25, 30, 35, 40];

/// What an image's header holds in place of a figure that it does not give.
pub const NOT_GIVEN: i32 = 9999;

/// The offset in the file of a grid's period.
pub const GRID_PERIOD_OFFSET: usize = 56;

/// The codes of product types (table 1.4).
mod product_type {
    pub const GEOSTATIONARY_IMAGE: i32 = 1;
    pub const POLAR_IMAGE: i32 = 2;
    pub const GRID: i32 = 3;
    pub const DISCRETE_FIELD: i32 = 4;
}

/// The codes of geostationary channels (table 1.5).
pub mod channel {
    pub const INFRARED: i32 = 1;
    pub const WATER_VAPOUR: i32 = 2;
    pub const VISIBLE: i32 = 4;
    pub const MID_INFRARED: i32 = 5;
}

/// The codes of a polar orbiter's channels (table 1.11).
pub mod polar_channel {
    /// Three planes: red, green and blue.
    pub const COLOUR: i32 = 0;
    pub const INFRARED: i32 = 4;
}

/// The codes of projections (table 1.5).
pub mod projection {
    pub const NONE: i32 = 0;
    pub const LAMBERT: i32 = 1;
    pub const MERCATOR: i32 = 2;
    pub const STEREOGRAPHIC: i32 = 3;
    pub const LATITUDE_LONGITUDE: i32 = 4;
    pub const EQUAL_AREA: i32 = 5;
}

/// The codes of grid elements (table 1.17).
pub mod element {
    pub const MODEL_FORECAST: i32 = 0;
    pub const SEA_TEMPERATURE: i32 = 1;
    pub const LONGWAVE_RADIATION: i32 = 4;
    pub const VEGETATION_INDEX: i32 = 5;
    pub const SNOW_COVER: i32 = 7;
    pub const SUNSHINE: i32 = 9;
    pub const CLOUD_TOP_TEMPERATURE: i32 = 11;
    pub const RAIN_1_HOUR: i32 = 14;
    pub const BRIGHTNESS_TEMPERATURE: i32 = 19;
    pub const CLOUD_AMOUNT: i32 = 20;
    pub const CLOUD_CLASS: i32 = 21;
    pub const RAIN_6_HOURS: i32 = 22;
    pub const RAIN_24_HOURS: i32 = 23;
    pub const HUMIDITY_IN_CLOUD: i32 = 31;
    pub const CLEAR_SKY_DATA_SET: i32 = 101;
    pub const THICKNESS: i32 = 301;
}

// The codes of discrete elements (table 1.18).
pub const SOUNDINGS: i32 = 1;
pub const WINDS: i32 = 101;

/// Builds an image from the items of its second-level header and its three blocks.
#[derive(Clone)]
pub struct ImageBuilder {
    pub satellite: &'static [u8; 8],
    /// The year of the start time.
    pub year: i32,
    /// The channel of a geostationary image.
    pub channel: i32,
    pub projection: i32,
    /// The width and the height in pixels, which are equal.
    pub side: i32,
    /// North, south, west and east.
    pub scope: [i32; 4],
    /// Latitude and longitude.
    pub centre: [i32; 2],
    /// The two standard latitudes. In a stereographic image, the first is the standard longitude.
    pub standards: [i32; 2],
    /// In hundredths of a kilometre, both across and down.
    pub resolution: i32,
    /// The pixel value of the grid lines, if any are burnt in.
    pub grid_line_pixel: Option<i32>,
    pub palette: Vec<u8>,
    pub calibration_table: Vec<i32>,
    pub positioning_block: Vec<i32>,
    pub byte_order: ByteOrder,
}

impl Default for ImageBuilder {
    /// Infrared, three by three, at whole degrees round 30°N 110°E. Pixel n is 330 - n / 2.5 K.
    fn default() -> Self {
        Self {
            satellite: FY2G,
            year: TIME[0],
            channel: channel::INFRARED,
            projection: projection::LATITUDE_LONGITUDE,
            side: 3,
            scope: [3100, 2900, 10_900, 11_100],
            centre: [3000, 11_000],
            standards: [0, 0],
            resolution: 10_000,
            grid_line_pixel: None,
            palette: Vec::new(),
            calibration_table: (0..1024).map(|entry| 33_000 - 10 * entry).collect(),
            positioning_block: Vec::new(),
            byte_order: LittleEndian,
        }
    }
}

impl ImageBuilder {
    /// An image whose header says nothing about where it lies.
    pub fn unprojected() -> Self {
        Self {
            projection: projection::NONE,
            scope: [NOT_GIVEN; 4],
            centre: [NOT_GIVEN; 2],
            standards: [NOT_GIVEN; 2],
            resolution: NOT_GIVEN,
            ..Self::default()
        }
    }

    /// The file of a geostationary image.
    pub fn geostationary(&self, pixels: &[u8]) -> Vec<u8> {
        let items = [self.channel, self.projection];
        self.file_of(product_type::GEOSTATIONARY_IMAGE, &items, 1, pixels)
    }

    /// The file of a polar-orbiter image. A colour image is of channels 1, 2 and 4.
    pub fn polar(&self, channel: i32, pixel_bytes: i32, data: &[u8]) -> Vec<u8> {
        const ASCENDING: i32 = 1;
        const ORBIT_NUMBER: i32 = 777;
        const GENERAL_IMAGE: i32 = 0;
        let mut items = TIME.to_vec(); // The end time.
        items.extend([channel, 1, 2, 4]);
        items.extend([ASCENDING, ORBIT_NUMBER]);
        items.extend([pixel_bytes, self.projection, GENERAL_IMAGE]);
        self.file_of(product_type::POLAR_IMAGE, &items, pixel_bytes, data)
    }

    /// `type_items` are the words between the start time and the width, which depend on the type.
    fn file_of(
        &self,
        type_code: i32,
        type_items: &[i32],
        pixel_bytes: i32,
        data: &[u8],
    ) -> Vec<u8> {
        let mut numbers = TIME.to_vec();
        numbers[0] = self.year;
        numbers.extend(type_items);
        numbers.extend([self.side; 2]);
        numbers.extend([0, 0, 1]); // The first line, the first pixel and the sampling rate.
        numbers.extend(self.scope);
        numbers.extend(self.centre);
        numbers.extend(self.standards);
        numbers.extend([self.resolution; 2]);
        numbers.extend(match self.grid_line_pixel {
            Some(pixel) => [1, pixel],
            None => [0, 0],
        });
        let calibration = words(&self.calibration_table, self.byte_order);
        let positioning = words(&self.positioning_block, self.byte_order);
        let blocks = [self.palette.as_slice(), &calibration, &positioning];
        numbers.extend(blocks.map(|block| block.len() as i32));
        numbers.push(0); // Reserved.

        let mut header = self.satellite.to_vec();
        header.extend(words(&numbers, self.byte_order));
        header.extend(blocks.concat());
        let record_bytes = (self.side * pixel_bytes) as usize;
        file(type_code, record_bytes, &header, data, self.byte_order)
    }
}

/// The `flags_and_limits` of a [`grid`] that has neither.
pub const NO_FLAGS_OR_LIMITS: [i32; 11] = [0; 11];

/// An FY-2G grid whose points are a degree apart, from 40°N 100°E.
///
/// `flags_and_limits` holds a switch and a value for each of land, cloud, water and ice. Then come
/// the quality control code, the upper limit and the lower limit.
pub fn grid(
    element: i32,
    cell_bytes: i32,
    [base, ratio]: [i32; 2],
    [rows, columns]: [i32; 2],
    flags_and_limits: [i32; 11],
    data: &[u8],
) -> Vec<u8> {
    const REAL_TIME: i32 = 0;
    const HUNDREDTHS_OF_DEGREE: i32 = 0;
    let mut numbers = vec![element, cell_bytes, base, ratio, REAL_TIME];
    numbers.extend(TIME.repeat(2)); // The start and the end.
    numbers.extend([4000, 10_000]);
    numbers.extend([4000 - 100 * (rows - 1), 10_000 + 100 * (columns - 1)]);
    numbers.extend([HUNDREDTHS_OF_DEGREE, 100, 100]);
    numbers.extend([columns, rows]);
    numbers.extend(flags_and_limits);
    numbers.push(0); // Reserved.
    let record_bytes = (columns * cell_bytes) as usize;
    fy2g_file(product_type::GRID, record_bytes, &numbers, data)
}

/// An FY-2G discrete field. Records shorter than `record_words` are filled with the missing value.
pub fn discrete(
    element: i32,
    record_words: usize,
    stated_count: i32,
    records: &[Vec<i32>],
) -> Vec<u8> {
    const MISSING: i32 = -999;
    let mut numbers = vec![element, record_words as i32, stated_count];
    numbers.extend(TIME.repeat(2)); // The start and the end.
    numbers.extend([1, 1]); // The method and the first guess.
    numbers.push(MISSING);

    let mut data = Vec::new();
    for record in records {
        let mut record = record.clone();
        record.resize(record_words, MISSING);
        data.extend(words(&record, LittleEndian));
    }
    let record_bytes = 2 * record_words;
    fy2g_file(product_type::DISCRETE_FIELD, record_bytes, &numbers, &data)
}

/// A little-endian file whose second-level header is the satellite's name and then `numbers`.
fn fy2g_file(type_code: i32, record_bytes: usize, numbers: &[i32], data: &[u8]) -> Vec<u8> {
    let mut header = FY2G.to_vec();
    header.extend(words(numbers, LittleEndian));
    file(type_code, record_bytes, &header, data, LittleEndian)
}

/// The values of a wind's record (table 1.20).
#[derive(Clone, Copy)]
pub struct Wind {
    pub lat: i32,
    pub lon: i32,
    pub pressure_hpa: i32,
    pub direction_deg: i32,
    pub speed_m_s: i32,
    /// In hundredths of a kelvin.
    pub temperature: i32,
}

impl Wind {
    /// The length of a record that has no reserved words.
    pub const WORDS: usize = 7;

    /// A light easterly at 20°N 100°E.
    pub const EXAMPLE: Self = Self {
        lat: 2000,
        lon: 10_000,
        pressure_hpa: 500,
        direction_deg: 90,
        speed_m_s: 5,
        temperature: 25_000,
    };

    pub fn record(self) -> Vec<i32> {
        vec![
            self.lat,
            self.lon,
            self.pressure_hpa,
            self.direction_deg,
            self.speed_m_s,
            0, // Not used.
            self.temperature,
        ]
    }
}

/// One wind from `fy2g`, spelt as in real files, with this SAT96 name stored in the header.
pub fn named_winds(stored_name: &[u8; 12]) -> Vec<u8> {
    let mut bytes = discrete(WINDS, Wind::WORDS, 1, &[Wind::EXAMPLE.record()]);
    bytes[..12].copy_from_slice(stored_name);
    bytes[40..48].copy_from_slice(b"fy2g    ");
    bytes
}

/// The length of a sounding's record (table 1.19).
pub const SOUNDING_WORDS: usize = 120;

/// Ten by ten soundings at whole degrees from 20°N 100°E.
///
/// They are 5 K colder at each level up, and 1 K colder in each row to the north.
pub fn soundings() -> Vec<u8> {
    let mut records = Vec::new();
    for row in 0..10 {
        for column in 0..10 {
            let mut record = vec![2000 + 100 * row, 10_000 + 100 * column];
            record.extend([0, 1010, 10]); // The elevation, the surface pressure and a clear sky.
            record.extend([100; 15]); // The heights.
            // The temperatures and the dew points are in sixty-fourths of a kelvin.
            record.extend((0..15).map(|level| 64 * (300 - 5 * level - row)));
            record.extend((0..6).map(|level| 64 * (290 - 5 * level - row)));
            records.push(record);
        }
    }
    discrete(SOUNDINGS, SOUNDING_WORDS, 100, &records)
}

/// An FY-4 image of that year. `satellite` gives its wavelength, as in `FY4-108`.
pub fn fy4_image(satellite: &'static [u8; 8], channel: i32, year: i32) -> Vec<u8> {
    let image = ImageBuilder {
        satellite,
        year,
        channel,
        ..ImageBuilder::default()
    };
    image.geostationary(&NINE_PIXELS)
}

/// A grid of two points, both with the value 250.
pub fn small_grid(element: i32) -> Vec<u8> {
    let data = words(&[250, 250], LittleEndian);
    grid(element, 2, [0, 1], [1, 2], NO_FLAGS_OR_LIMITS, &data)
}
