//! The blocks that define and locate satellite images.
//!
//! Block 6/20 defines an image that is already on a map. Block 6/40 defines one as the sensor saw
//! it, and then 6/41 or 6/42 describes its values and the satellite's orbit.

use kurbo::Affine;

use super::{Interleaving, PACK_CODE, RasterName};
use crate::formats::budget::check_shape;
use crate::formats::fcm::placement::{
    DEGREES_NORTH, DEGREES_WEST, PI_SET, position_from_hundredths,
};
use crate::formats::fcm::records::Scaling;
use crate::formats::fcm::tables::backgrounds::{
    EARTH_RADIUS_M, Window, polar_projection, pole_of_pi_set,
};
use crate::formats::fcm::tables::elements::{canonical_mnemonic, element_name};
use crate::formats::fcm::{Block, Chart, Guess};
use crate::formats::meaning::Meaning::{Codes, Plain, Scaled, Unit};
use crate::formats::meaning::{self, Meaning, YES_NO};
use crate::formats::reader::Item;
use crate::formats::reader::Width::{I16, I32, U8, U16, U32};
use crate::formats::{Reader, Result};
use crate::geo::{Georef, Projection};
use crate::scene::Product;
use crate::scene::units::METRES_PER_NAUTICAL_MILE;

const MICRORADIANS: Meaning = Scaled(1e-6, "rad");
/// Block 6/40 has at least this much data if its four edges take four bytes each, and not two.
const LONG_IMAGE_DEFINITION_BYTES: usize = 44;
/// The heights above the ground that a geosynchronous satellite is believed to have.
const POSSIBLE_HEIGHTS_M: std::ops::Range<f64> = 1e6..1e8;
/// A little more than a whole turn.
const MAX_LONGITUDE_MICRORAD: f64 = 7e6;

const DATA_TYPES: meaning::Codes = &[
    (0, "Visible"),
    (1, "Infrared"),
    (2, "Infrared and visible lines"),
    (3, "Infrared and visible bytes"),
    (4, "Night and day lines"),
    (5, "Night and day bytes"),
    (6, "Microwave"),
    (7, "Water vapour"),
];

const ORIENTATIONS: Meaning = Codes(&[
    (0, "north up"),
    (1, "south up"),
    (2, "north up, mirrored"),
    (3, "south up, mirrored"),
]);

/// The figures have lost their word sizes, so each field of 6/41 and 6/42 is read as four bytes.
const fn four_bytes(name: &'static str, meaning: Meaning) -> Item {
    Item::new(name, I32, meaning)
}

/// Figure 9-5.
const GEOSYNCHRONOUS_NAVIGATION: [Item; 12] = [
    four_bytes("Subpoint longitude", MICRORADIANS),
    four_bytes("Subpoint latitude", MICRORADIANS),
    four_bytes("Spin axis right ascension", MICRORADIANS),
    four_bytes("Spin axis declination", MICRORADIANS),
    four_bytes("Line bias", MICRORADIANS),
    four_bytes("Skew bias", MICRORADIANS),
    four_bytes("Element bias", MICRORADIANS),
    four_bytes("Position vector", Unit("nmi")),
    four_bytes("Greenwich hour angle", Scaled(0.001, "rad")),
    four_bytes("Subpoint scan line", Plain),
    four_bytes("Subpoint pixel", Plain),
    four_bytes("Geocentric altitude", Scaled(1e-6, "earth radii")),
];

/// Figure 9-6.
const POLAR_NAVIGATION: [Item; 13] = [
    four_bytes("Inclination", MICRORADIANS),
    four_bytes("Semi-major axis", Scaled(1e-6, "earth radii")),
    four_bytes("Scan rate", Plain),
    four_bytes("Revolution number", Plain),
    four_bytes("Ascending longitude", MICRORADIANS),
    four_bytes("Anomalistic mean motion", Plain),
    four_bytes("Relative earth rotation rate", Plain),
    four_bytes("Argument of perigee", MICRORADIANS),
    four_bytes("Eccentricity", Scaled(1e-9, "")),
    four_bytes("Argument of latitude", MICRORADIANS),
    four_bytes("Image stop time", Plain),
    four_bytes("Image start time", Plain),
    four_bytes("Image midpoint time", Plain),
];

/// The part of the sensor's scan that an image covers. Block 6/40 gives it, and 6/41 needs it.
#[derive(Clone, Copy, Default)]
pub struct ScanArea {
    first_pixel: f64,
    first_line: f64,
    base_resolution_m: f64,
    /// Sensor pixels for each pixel of the image.
    decimation: f64,
}

/// The fields of block 6/20 that describe and place its image (Figure 9-1).
struct MappedImage {
    pi_set: i64,
    /// One of [`DATA_TYPES`].
    data_type: i64,
    columns: i64,
    rows: i64,
    resolution_tenths_nmi: i64,
    // These three are in hundredths of a degree.
    vertical_west: i64,
    centre_north: i64,
    centre_west: i64,
}

impl MappedImage {
    fn read(data: &mut Reader<'_>, product: &mut Product) -> Result<Self> {
        let [pi_set, _] = data.facts(product, [PI_SET, Item::new("GI set", U8, Plain)])?;
        data.text_fact(product, "Satellite", 2)?;
        let [
            vertical_west,
            resolution_tenths_nmi,
            data_type,
            columns,
            rows,
        ] = data.facts(
            product,
            [
                Item::new("Vertical longitude", I16, DEGREES_WEST),
                Item::new("Resolution", U8, Scaled(0.1, "nmi")),
                Item::new("Data type", U8, Codes(DATA_TYPES)),
                Item::new("Width", U16, Unit("pixels")),
                Item::new("Height", U16, Unit("pixels")),
            ],
        )?;
        let [.., centre_north, centre_west] = data.facts(
            product,
            [
                Item::new("Enhancement maximum", U8, Plain),
                Item::new("Enhancement minimum", U8, Plain),
                Item::new("Enhancement ID", U8, Plain),
                Item::new("Scan line length", U8, Scaled(10.0, "arc minutes")),
                Item::new("X of the centre", U8, Plain),
                Item::new("Y of the centre", U8, Plain),
                Item::new("Centre latitude", I16, DEGREES_NORTH),
                Item::new("Centre longitude", I16, DEGREES_WEST),
            ],
        )?;
        Ok(Self {
            pi_set,
            data_type,
            columns,
            rows,
            resolution_tenths_nmi,
            vertical_west,
            centre_north,
            centre_west,
        })
    }

    fn interleaving(&self) -> Option<Interleaving> {
        match self.data_type {
            2 | 4 => Some(Interleaving::AlternateLines),
            3 | 5 => Some(Interleaving::AlternateBytes),
            _ => None,
        }
    }

    /// The PI set gives only the kind of projection.
    fn projection(&self) -> Option<Projection> {
        let window = Window::of_pi_set(self.pi_set)?;
        if window.is_mercator {
            let central_lon = -self.centre_west as f64 / 100.0;
            let definition =
                format!("+proj=merc +lat_ts=22.5 +lon_0={central_lon} +R={EARTH_RADIUS_M}");
            Some(Projection::parse(&definition).unwrap_or(window.projection))
        } else {
            let vertical_lon = -self.vertical_west as f64 / 100.0;
            Some(polar_projection(vertical_lon, pole_of_pi_set(self.pi_set)))
        }
    }

    /// Places the image by its centre and its resolution.
    fn georef(&self) -> Option<Georef> {
        if self.resolution_tenths_nmi == 0 {
            return None;
        }
        let projection = self.projection()?;
        let centre = projection.forward(position_from_hundredths(
            self.centre_north,
            self.centre_west,
        ))?;
        let pixel_m = self.resolution_tenths_nmi as f64 / 10.0 * METRES_PER_NAUTICAL_MILE;
        let centred = Affine::translate((-self.columns as f64 / 2.0, -self.rows as f64 / 2.0));
        Some(Georef::Plane {
            projection,
            plane_from_local: centred.then_scale(pixel_m).then_translate(centre.to_vec2()),
        })
    }
}

/// The fields of block 6/41 that an image is placed by.
struct Subpoint {
    lon_microrad: f64,
    /// The sensor's line that passes through the subpoint.
    line: f64,
    /// The sensor's pixel that lies on the subpoint.
    pixel: f64,
    /// The satellite's height above the ground.
    height_m: f64,
}

impl Subpoint {
    fn read(data: &mut Reader<'_>, product: &mut Product) -> Result<Self> {
        let [lon, .., line, pixel, altitude] = data.facts(product, GEOSYNCHRONOUS_NAVIGATION)?;
        let earth_radii_from_centre = altitude as f64 / 1e6;
        Ok(Self {
            lon_microrad: lon as f64,
            line: line as f64,
            pixel: pixel as f64,
            height_m: (earth_radii_from_centre - 1.0) * EARTH_RADIUS_M,
        })
    }

    /// Places an image of `rows` rows. Returns None if the figures are impossible.
    fn georef(&self, scan: ScanArea, rows: usize) -> Option<Georef> {
        let height_m = self.height_m;
        let is_possible = POSSIBLE_HEIGHTS_M.contains(&height_m)
            && scan.base_resolution_m > 0.0
            && self.lon_microrad.abs() < MAX_LONGITUDE_MICRORAD;
        if !is_possible {
            return None;
        }
        let lon = (self.lon_microrad / 1e6).to_degrees();
        let definition = format!("+proj=geos +lon_0={lon} +h={height_m} +R={EARTH_RADIUS_M}");
        // The subpoint is in the middle of its pixel, and the sensor's lines count downwards.
        let from_subpoint = Affine::translate((
            scan.first_pixel - self.pixel - 0.5,
            self.line + 0.5 - scan.first_line - rows as f64,
        ));
        Some(Georef::Plane {
            projection: Projection::parse(&definition).ok()?,
            plane_from_local: from_subpoint.then_scale(scan.base_resolution_m * scan.decimation),
        })
    }
}

/// Sensor pixels for each pixel of the image. A negative code stands for a magnification.
fn decimation_from_code(code: i64) -> f64 {
    if code < 0 {
        -1.0 / code as f64
    } else {
        code.max(1) as f64
    }
}

impl Chart {
    /// Block 6/20 (Figure 9-1).
    pub fn read_satellite_definition(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let image = MappedImage::read(data, &mut self.product)?;
        check_shape(image.rows as usize, image.columns as usize, block.span)?;
        self.set_raster_size(data, image.rows as usize, image.columns as usize)?;
        self.placement.pi_set = image.pi_set;
        self.raster.name = Some(RasterName {
            text: Codes(DATA_TYPES).describe(image.data_type),
            code: format!("{block} {}", image.data_type),
        });
        self.raster.interleaving = image.interleaving();
        self.raster.georef = image.georef();
        self.read_title(data)
    }

    /// Block 6/40 (Figure 9-4).
    pub fn read_image_definition(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let edge_width = if data.len() >= LONG_IMAGE_DEFINITION_BYTES {
            U32
        } else {
            U16
        };
        let [first_pixel, first_line, last_pixel, last_line] = data.facts(
            &mut self.product,
            [
                Item::new("Start pixel", edge_width, Plain),
                Item::new("Start scan line", edge_width, Plain),
                Item::new("Stop pixel", edge_width, Plain),
                Item::new("Stop scan line", edge_width, Plain),
            ],
        )?;
        let columns = (last_pixel - first_pixel).max(0) as usize;
        let rows = (last_line - first_line).max(0) as usize;
        check_shape(rows, columns, block.span)?;
        let satellite = data.text_fact(&mut self.product, "Satellite", 6)?;
        let sensor = data.text_fact(&mut self.product, "Sensor", 5)?;
        let [channel, resolution, decimation, .., orientation, pack_code] = data.facts(
            &mut self.product,
            [
                Item::new("Sensor channel", U8, Plain),
                Item::new("Base resolution", U16, Scaled(0.01, "nmi")),
                Item::new("Decimation", I16, Plain),
                Item::new("Has a palette", U8, YES_NO),
                Item::new("Palette blocks", U8, Plain),
                Item::new("First scan line of the pass", U32, Plain),
                Item::new("Reference time (DDDHHMM)", U32, Plain),
                Item::new("Scan code", U8, ORIENTATIONS),
                PACK_CODE,
            ],
        )?;

        self.set_raster_size(data, rows, columns)?;
        let raster = &mut self.raster;
        raster.pack_code = pack_code;
        raster.may_be_one_larger = columns > 0;
        // "South up" is a half turn, which reverses the rows and the columns. Mirroring that puts
        // the columns back.
        raster.is_bottom_up = orientation % 2 == 1;
        raster.is_mirrored = matches!(orientation, 1 | 2);
        raster.name = Some(RasterName {
            text: format!("{satellite} {sensor} channel {channel}"),
            code: format!("{block} {satellite} {sensor} {channel}"),
        });
        raster.scan_area = ScanArea {
            first_pixel: first_pixel as f64,
            first_line: first_line as f64,
            base_resolution_m: resolution as f64 / 100.0 * METRES_PER_NAUTICAL_MILE,
            decimation: decimation_from_code(decimation),
        };
        Ok(())
    }

    /// Block 6/41 (Figure 9-5).
    pub fn read_geosynchronous_image(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        self.read_image_element(data)?;
        // This is shown only if the image ends up with no georeference.
        self.raster.unlocated_reason = Some("its navigation figures are impossible");
        let subpoint = Subpoint::read(data, &mut self.product)?;
        if let Some(georef) = subpoint.georef(self.raster.scan_area, self.raster.rows) {
            self.raster.georef = Some(georef);
            self.warn_of_guess(Guess::ImageNavigation, block.span);
        }
        Ok(())
    }

    /// Block 6/42 (Figure 9-6).
    pub fn read_polar_image(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        self.raster.unlocated_reason =
            Some("the standard gives a polar orbiter's orbit, but not its sensor's scan angles");
        self.read_image_element(data)?;
        data.facts(&mut self.product, POLAR_NAVIGATION)?;
        Ok(())
    }

    /// Reads what the pixels measure and how they are scaled, with which 6/41 and 6/42 both begin.
    fn read_image_element(&mut self, data: &mut Reader<'_>) -> Result<()> {
        let mnemonic = data.text_fact(&mut self.product, "Element", 4)?;
        if let Some(element) = element_name(&mnemonic) {
            let name = self.raster.name.get_or_insert_default();
            name.text = format!("{element}, {}", name.text);
            name.code = format!("{} {}", canonical_mnemonic(&mnemonic), name.code);
        }
        self.raster.scaling = Some(Scaling::read(data)?);
        Ok(())
    }
}
