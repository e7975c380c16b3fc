//! The blocks that define and locate satellite images: 6/20 and 6/40 to 6/42.

use kurbo::Affine;

use super::backgrounds;
use super::element::Scaling;
use super::placement::{DEGREES_NORTH, DEGREES_WEST, PI_SET, position};
use super::raster::PACK_CODE;
use super::{Block, Chart, Guess, mnemonics};
use crate::formats::meaning::Meaning::*;
use crate::formats::meaning::{self, Meaning, YES_NO};
use crate::formats::reader::Item;
use crate::formats::reader::Width::*;
use crate::formats::reader::check_shape;
use crate::formats::{Reader, Result};
use crate::geo::{Georef, Projection};
use crate::scene::units::METRES_PER_NAUTICAL_MILE;

const EARTH_RADIUS_M: f64 = 6_371_200.0;
const MICRORADIANS: Meaning = Scaled(1e-6, "rad");

#[rustfmt::skip]
const DATA_TYPES: meaning::Codes = &[
    (0, "Visible"), (1, "Infrared"), (2, "Infrared and visible lines"), (3, "Infrared and visible bytes"), (4, "Night and day lines"), (5, "Night and day bytes"), (6, "Microwave"), (7, "Water vapour"),
];

const ORIENTATIONS: Meaning = Codes(&[
    (0, "north up"),
    (1, "south up"),
    (2, "north up, mirrored"),
    (3, "south up, mirrored"),
]);

/// The figures have lost their word sizes; each of these is read as four bytes.
const fn long(name: &'static str, meaning: Meaning) -> Item {
    (name, I32, meaning)
}

const GEOSYNCHRONOUS: [Item; 12] = [
    long("Subpoint longitude", MICRORADIANS),
    long("Subpoint latitude", MICRORADIANS),
    long("Spin axis right ascension", MICRORADIANS),
    long("Spin axis declination", MICRORADIANS),
    long("Line bias", MICRORADIANS),
    long("Skew bias", MICRORADIANS),
    long("Element bias", MICRORADIANS),
    long("Position vector", Unit("nmi")),
    long("Greenwich hour angle", Scaled(0.001, "rad")),
    long("Subpoint scan line", Plain),
    long("Subpoint pixel", Plain),
    long("Geocentric altitude", Scaled(1e-6, "earth radii")),
];

const POLAR: [Item; 13] = [
    long("Inclination", MICRORADIANS),
    long("Semi-major axis", Scaled(1e-6, "earth radii")),
    long("Scan rate", Plain),
    long("Revolution number", Plain),
    long("Ascending longitude", MICRORADIANS),
    long("Anomalistic mean motion", Plain),
    long("Relative earth rotation rate", Plain),
    long("Argument of perigee", MICRORADIANS),
    long("Eccentricity", Scaled(1e-9, "")),
    long("Argument of latitude", MICRORADIANS),
    long("Image stop time", Plain),
    long("Image start time", Plain),
    long("Image midpoint time", Plain),
];

/// What 6/40 tells 6/41.
#[derive(Clone, Copy, Default)]
pub struct ScanArea {
    first_pixel: f64,
    first_line: f64,
    base_resolution_m: f64,
    /// Sensor pixels for each pixel of the image.
    decimation: f64,
}

impl Chart {
    pub(super) fn satellite_definition(
        &mut self,
        data: &mut Reader<'_>,
        block: Block,
    ) -> Result<()> {
        let [pi_set, _] = data.facts(&mut self.product, [PI_SET, ("GI set", U8, Plain)])?;
        data.text_fact(&mut self.product, "Satellite", 2)?;
        let [
            vertical_west,
            resolution,
            kind,
            columns,
            rows,
            ..,
            lat,
            west,
        ] = data.facts(
            &mut self.product,
            [
                ("Vertical longitude", I16, DEGREES_WEST),
                ("Resolution", U8, Scaled(0.1, "nmi")),
                ("Data type", U8, Codes(DATA_TYPES)),
                ("Width", U16, Unit("pixels")),
                ("Height", U16, Unit("pixels")),
                ("Enhancement maximum", U8, Plain),
                ("Enhancement minimum", U8, Plain),
                ("Enhancement ID", U8, Plain),
                ("Scan line length", U8, Scaled(10.0, "arc minutes")),
                ("X of the centre", U8, Plain),
                ("Y of the centre", U8, Plain),
                ("Centre latitude", I16, DEGREES_NORTH),
                ("Centre longitude", I16, DEGREES_WEST),
            ],
        )?;
        check_shape(rows as usize, columns as usize, block.span)?;
        self.define_raster(data, [rows as usize, columns as usize])?;
        self.place.pi_set = pi_set;
        let raster = &mut self.raster;
        raster.name = Codes(DATA_TYPES).describe(kind);
        raster.interleaved_by_line = (2..=5).contains(&kind).then_some(kind % 2 == 0);
        // The PI set gives the kind of projection; the centre and resolution give the rest.
        let projection = backgrounds::window(pi_set).map(|window| match window.guess {
            Guess::MercatorWindow => Projection::parse(&format!(
                "+proj=merc +lat_ts=22.5 +lon_0={} +R={EARTH_RADIUS_M}",
                -west as f64 / 100.0
            ))
            .unwrap_or(window.projection),
            _ => backgrounds::polar_projection(-vertical_west as f64 / 100.0, pi_set == 5),
        });
        raster.georef = projection
            .filter(|_| resolution > 0)
            .and_then(|projection| {
                let centre = projection.forward(position(lat, west))?;
                let pixels_from_centre =
                    Affine::translate((-columns as f64 / 2.0, -rows as f64 / 2.0));
                Some(Georef::Plane {
                    projection,
                    plane_from_own: pixels_from_centre
                        .then_scale(resolution as f64 / 10.0 * METRES_PER_NAUTICAL_MILE)
                        .then_translate(centre.to_vec2()),
                })
            });
        let length = data.count("Number of characters", U8)?;
        self.identity.title = data.text_fact(&mut self.product, "Title", length)?;
        Ok(())
    }

    pub(super) fn image_definition(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        // The block's length tells whether the four corners take two bytes each or four.
        let width = if data.len() >= 44 { U32 } else { U16 };
        let [first_pixel, first_line, last_pixel, last_line] = data.facts(
            &mut self.product,
            [
                "Start pixel",
                "Start scan line",
                "Stop pixel",
                "Stop scan line",
            ]
            .map(|name| (name, width, Plain)),
        )?;
        let columns = (last_pixel - first_pixel).max(0) as usize;
        let rows = (last_line - first_line).max(0) as usize;
        check_shape(rows, columns, block.span)?;
        let satellite = data.text_fact(&mut self.product, "Satellite", 6)?;
        let sensor = data.text_fact(&mut self.product, "Sensor", 5)?;
        let [channel, resolution, decimation, .., orientation, pack_code] = data.facts(
            &mut self.product,
            [
                ("Sensor channel", U8, Plain),
                ("Base resolution", U16, Scaled(0.01, "nmi")),
                ("Decimation", I16, Plain),
                ("Has a palette", U8, YES_NO),
                ("Palette blocks", U8, Plain),
                ("First scan line of the pass", U32, Plain),
                ("Reference time (DDDHHMM)", U32, Plain),
                ("Scan code", U8, ORIENTATIONS),
                PACK_CODE,
            ],
        )?;
        self.define_raster(data, [rows, columns])?;
        let raster = &mut self.raster;
        raster.pack_code = pack_code;
        raster.may_be_one_larger = columns > 0;
        // South up and unmirrored is a half turn.
        (raster.is_bottom_up, raster.is_mirrored) =
            (orientation % 2 == 1, matches!(orientation, 1 | 2));
        raster.name = format!("{satellite} {sensor} channel {channel}");
        let decimation = if decimation < 0 {
            -1.0 / decimation as f64
        } else {
            decimation.max(1) as f64
        };
        raster.extent = ScanArea {
            first_pixel: first_pixel as f64,
            first_line: first_line as f64,
            base_resolution_m: resolution as f64 / 100.0 * METRES_PER_NAUTICAL_MILE,
            decimation,
        };
        Ok(())
    }

    fn image_values(&mut self, data: &mut Reader<'_>) -> Result<()> {
        let mnemonic = data.text_fact(&mut self.product, "Element", 4)?;
        if let Some(name) = mnemonics::element_name(&mnemonic) {
            self.raster.name = format!("{name}, {}", self.raster.name);
        }
        self.raster.scaling = Some(Scaling::read(data, true)?);
        Ok(())
    }

    pub(super) fn geosynchronous_description(
        &mut self,
        data: &mut Reader<'_>,
        block: Block,
    ) -> Result<()> {
        self.image_values(data)?;
        self.raster.unlocated = Some("its navigation figures are impossible");
        let [lon, _, .., line, pixel, radii] = data
            .facts(&mut self.product, GEOSYNCHRONOUS)?
            .map(|raw| raw as f64);
        let ScanArea {
            first_pixel,
            first_line,
            base_resolution_m,
            decimation,
        } = self.raster.extent;
        let height_m = (radii / 1e6 - 1.0) * EARTH_RADIUS_M;
        let projection = Projection::parse(&format!(
            "+proj=geos +lon_0={} +h={height_m} +R={EARTH_RADIUS_M}",
            (lon / 1e6).to_degrees()
        ))
        .ok();
        if let Some(projection) = projection.filter(|_| {
            (1e6..1e8).contains(&height_m) && base_resolution_m > 0.0 && lon.abs() < 7e6
        }) {
            let from_subpoint = Affine::translate((
                first_pixel - pixel - 0.5,
                line + 0.5 - first_line - self.raster.rows as f64,
            ));
            self.raster.georef = Some(Georef::Plane {
                projection,
                plane_from_own: from_subpoint.then_scale(base_resolution_m * decimation),
            });
            self.guess(Guess::ImageNavigation, block.span);
        }
        Ok(())
    }

    pub(super) fn polar_description(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        self.raster.unlocated =
            Some("the standard gives a polar orbiter's orbit, but not its sensor's scan angles");
        self.image_values(data)?;
        data.facts(&mut self.product, POLAR).map(drop)
    }
}
