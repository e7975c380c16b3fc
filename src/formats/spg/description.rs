//! Takes a product's time, elevation and place from its description block.
//!
//! A value that cannot be right gives a warning. A product that cannot be placed stays on a page.

use std::num::NonZeroU16;
use std::ops::RangeInclusive;

use kurbo::Affine;

use super::Decoder;
use super::halfwords::{self, HEADER_BYTES};
use super::header::{self, Description};
use super::products::{ContentLayout, Sender};
use crate::formats::meaning::day_time;
use crate::formats::{Reader, Result};
use crate::geo::{Georef, LatLon, Projection, places};
use crate::scene::units::METRES_PER_FOOT;
use crate::scene::{Site, Span};

/// TDWR algorithms reach 48 nmi whatever the product's code.
const TDWR_REACH_KM: f64 = 90.0;
const POSSIBLE_ELEVATIONS_DEG: RangeInclusive<f64> = -5.0..=89.0;
const LAST_DAY_OF_1970: i64 = 365;

impl Decoder {
    /// Reads the description block, and sets the time, elevation, site and coordinate system.
    pub(super) fn read_description(&mut self, reader: &mut Reader<'_>) -> Result<()> {
        let start = reader.here();
        let result =
            header::read_description_block(reader, &mut self.product, &self.spec, &self.halfwords);
        let block = reader.since(start);
        reader.group("Product description block", block);
        let description = result?;

        self.check_product_code(description.product_code, block);
        if self.spec.layout == ContentLayout::Unknown {
            self.warn_of_unknown_code(reader.behind(HEADER_BYTES));
        }
        self.set_time(&description);
        if self.spec.is_tilt {
            let bytes_back = HEADER_BYTES - halfwords::offset_of(halfwords::ELEVATION_ANGLE);
            self.set_elevation(reader.behind(bytes_back));
        }
        self.set_place(&description, block);
        Ok(())
    }

    fn check_product_code(&mut self, product_code: i64, span: Span) {
        let code = self.code;
        if code != product_code {
            let message = format!(
                "the message code is {code} but the product code is {product_code}; \
                 it is read as {code}"
            );
            self.product.warn(span, message);
        }
    }

    fn warn_of_unknown_code(&mut self, span: Span) {
        let problem = if self.sender.is_radar() {
            "this product code is not known: its gate size and scale cannot be told"
        } else {
            "this mosaic is not known: its place and scale cannot be told"
        };
        let message = format!("{problem}, so bare levels are shown on a page");
        self.product.warn(span, message);
    }

    /// Prefers the time of the scan, then that of generation, then that of the message.
    fn set_time(&mut self, description: &Description) {
        // Some real products have a scan date in 1970, but a correct generation date.
        let scan_time = if description.scan_day > LAST_DAY_OF_1970 {
            day_time(description.scan_day, description.scan_second)
        } else {
            None
        };
        let generation_time = day_time(description.generation_day, description.generation_second);
        self.product.time = scan_time.or(generation_time).or(self.product.time);
        let volume_number = u16::try_from(description.volume_number).ok();
        self.product.volume_number = volume_number.and_then(NonZeroU16::new);
    }

    fn set_elevation(&mut self, span: Span) {
        let elevation_deg = self.halfwords.elevation_deg();
        if POSSIBLE_ELEVATIONS_DEG.contains(&elevation_deg) {
            self.product.elevation_deg = Some(elevation_deg);
        } else {
            let message = "the elevation angle is impossible, so range is counted over the ground";
            self.product.warn(span, message);
        }
    }

    fn set_place(&mut self, description: &Description, span: Span) {
        let Some(position) = position_of(description) else {
            let message =
                "the radar's position is not on the earth, so the product is shown on a page";
            self.product.warn(span, message);
            return;
        };
        if self.sender.is_radar() {
            self.set_site(position, description.height_ft);
            self.check_heading_position(position, span);
            if !matches!(
                self.spec.layout,
                ContentLayout::Page | ContentLayout::Unknown
            ) {
                self.coordinate_system = Georef::kilometres_from(position).into();
            }
        } else if let ContentLayout::Mosaic { .. } = self.spec.layout {
            self.coordinate_system = mosaic_georef(position).into();
        }
    }

    fn set_site(&mut self, position: LatLon, height_ft: i64) {
        let reach_km = if self.sender == Sender::Tdwr {
            TDWR_REACH_KM
        } else {
            self.spec.reach_km
        };
        self.product.site = Some(Site {
            position,
            height_m: height_ft as f64 * METRES_PER_FOOT,
            reach_m: reach_km * 1000.0,
        });
        if let Some(radar) = places::radar_at(position) {
            let name = format!("{} {}", radar.name, radar.region);
            self.product.fact("Radar", name);
        }
    }

    /// Warns if the radar that the WMO heading names is far from the header's position.
    fn check_heading_position(&mut self, position: LatLon, span: Span) {
        if let Some(radar) = places::radar_elsewhere(&self.product.source, position) {
            let message = format!(
                "the heading names {}, at {}, \
                 but the product is drawn where its header says, at {position}",
                radar.name, radar.position
            );
            self.product.warn(span, message);
        }
    }
}

/// The position of the radar, or of a mosaic's centre. `None` if it is blank or impossible.
fn position_of(description: &Description) -> Option<LatLon> {
    let lat = description.lat_millidegrees;
    let lon = description.lon_millidegrees;
    let is_blank = lat == 0 && lon == 0;
    if is_blank || lon.abs() > 360_000 {
        return None;
    }
    LatLon::checked(lat as f64 / 1000.0, lon as f64 / 1000.0)
}

/// Kilometres from `centre`, on the Lambert conformal plane of the national mosaics.
fn mosaic_georef(centre: LatLon) -> Option<Georef> {
    let LatLon { lat, lon } = centre;
    let definition = format!("+proj=lcc +lat_1=33 +lat_2=45 +lat_0={lat} +lon_0={lon} +R=6380000");
    Some(Georef::Plane {
        projection: Projection::parse(&definition).ok()?,
        plane_from_local: Affine::scale(1000.0),
    })
}
