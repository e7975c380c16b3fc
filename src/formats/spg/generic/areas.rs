//! The area components of generic packets (Figures E-6 and E-7): points, lines and outlines.
//!
//! The digital mesocyclone product stores each circulation as a point, with its size, strength
//! and tracks in the parameters.

use kurbo::Point;

use super::parameters::Parameters;
use super::xdr;
use crate::formats::budget::Budget;
use crate::formats::meaning::Meaning::*;
use crate::formats::reader::Width::*;
use crate::formats::spg::features::{Feature, MIN_STRONG_RANK, Strength, label_mark};
use crate::formats::spg::{Decoder, ShapeName, polar_point};
use crate::formats::{DecodeError, Reader, Result};
use crate::geo::{Georef, LatLon};
use crate::scene::units::conversion;
use crate::scene::{CoordinateSystem, Dash, Fact, Line, Pen, Span};

const AREA: ShapeName = ShapeName::new("Areas", "Area");

// The high half of an area's type says how its points are given.
const LATITUDE_LONGITUDE: i64 = 0;
const X_Y: i64 = 1;
const AZIMUTH_RANGE: i64 = 2;
// The low half says what they make. Any other value is drawn as an open line.
const SEPARATE_POINTS: i64 = 1;
const CLOSED_OUTLINE: i64 = 2;

/// Nothing on the earth is further than this from the radar.
const MAX_DISTANCE_KM: f64 = 20_000.0;
const MAX_TRACK_POINTS: usize = 32;
const MAX_LOW_BASE_KM: f64 = 1.0;

/// The parameters that hold one of a circulation's tracks, and how it is drawn.
struct TrackKind {
    latitudes_id: &'static str,
    longitudes_id: &'static str,
    shape: ShapeName,
    dash: Dash,
}

const TRACK_KINDS: [TrackKind; 2] = [
    TrackKind {
        latitudes_id: "past_lat",
        longitudes_id: "past_lon",
        shape: ShapeName::PAST_TRACK,
        dash: Dash::Solid,
    },
    TrackKind {
        latitudes_id: "fcst_lat",
        longitudes_id: "fcst_lon",
        shape: ShapeName::FORECAST_TRACK,
        dash: Dash::Short,
    },
];

impl Decoder {
    pub(super) fn read_area_component(
        &mut self,
        reader: &mut Reader<'_>,
        start: Span,
        event_facts: &[Fact],
    ) -> Result<()> {
        let parameters = Parameters::read(reader)?;
        let area_type = reader.number("Area type", U32, With(|raw| format!("{raw:#07X}")))?;
        let mut points = self.read_area_points(reader, area_type, &parameters, start)?;
        let span = reader.since(start);
        let mut attributes = event_facts.to_vec();
        attributes.extend(parameters.facts());

        let form = area_type & 0xFFFF;
        if form == SEPARATE_POINTS {
            for at in points {
                reader.spend(Budget::Shapes, attributes.len())?;
                self.add_area_point(reader, at, &parameters, &attributes, span)?;
            }
            return Ok(());
        }
        if form == CLOSED_OUTLINE
            && let Some(&first) = points.first()
        {
            points.push(first);
        }
        let line = Line::new(vec![points], Pen::default());
        let node = self.add_shape(reader, AREA, line, span)?;
        node.attributes = attributes;
        Ok(())
    }

    /// Reads an area's points, in kilometres from the radar.
    fn read_area_points(
        &mut self,
        reader: &mut Reader<'_>,
        area_type: i64,
        parameters: &Parameters,
        start: Span,
    ) -> Result<Vec<Point>> {
        let km_per_unit = parameters
            .text("unit")
            .and_then(|unit| conversion(unit, "km"))
            .map_or(1.0, |convert| convert.scale);
        let mut points = Vec::new();
        for _ in 0..xdr::read_list_length(reader, "Number of points")? {
            reader.spend(Budget::Points, 1)?;
            let point = match area_type >> 16 {
                LATITUDE_LONGITUDE => {
                    let lat = reader.f32("Latitude", "°")?;
                    let lon = reader.f32("Longitude", "°")?;
                    self.local_from_earth(lat, lon)
                }
                X_Y => {
                    let east_km = reader.f32("X", "")? * km_per_unit;
                    let north_km = reader.f32("Y", "")? * km_per_unit;
                    Some(Point::new(east_km, north_km))
                }
                AZIMUTH_RANGE => {
                    let azimuth_deg = reader.f32("Azimuth", "°")?;
                    let range_km = reader.f32("Range", "")? * km_per_unit;
                    Some(polar_point(azimuth_deg, range_km))
                }
                _ => {
                    let message = format!("area type {area_type:#X} is not known");
                    return Err(DecodeError::unsupported(reader.since(start), message));
                }
            };
            match point {
                Some(point) if point.to_vec2().length() < MAX_DISTANCE_KM => points.push(point),
                _ => self.product.warn(
                    reader.behind(2 * xdr::WORD_BYTES),
                    "points that are not on the earth are left out",
                ),
            }
        }
        Ok(points)
    }

    /// External data have no radar, so the first position converted becomes their origin.
    fn local_from_earth(&mut self, lat: f64, lon: f64) -> Option<Point> {
        let position = LatLon::checked(lat, lon)?;
        if self.coordinate_system == CoordinateSystem::Page && self.product.site.is_none() {
            self.coordinate_system = Georef::kilometres_from(position).into();
        }
        self.coordinate_system.to_local(position)
    }

    /// Adds a circulation with its label and tracks, or a dot if the point is anything else.
    fn add_area_point(
        &mut self,
        reader: &Reader<'_>,
        at: Point,
        parameters: &Parameters,
        attributes: &[Fact],
        span: Span,
    ) -> Result<()> {
        let identifier = parameters.text("meso_event_id");
        let is_circulation = identifier.is_some() || parameters.text("strength_rank").is_some();
        let feature = if is_circulation {
            if let Some(identifier) = identifier {
                let suffix = if is_extrapolated(parameters) {
                    " EXT"
                } else {
                    ""
                };
                let label = label_mark(at, format!("{identifier:.12}{suffix}"));
                self.add_shape(reader, ShapeName::LABEL, label, span)?;
            }
            self.add_circulation_tracks(reader, at, parameters, span)?;
            circulation_ring(at, parameters)
        } else {
            Feature::dot("Points", "Point", at)
        };
        let node = self.add_shape(reader, feature.shape, feature.mark, span)?;
        node.attributes = attributes.to_vec();
        Ok(())
    }

    fn add_circulation_tracks(
        &mut self,
        reader: &Reader<'_>,
        at: Point,
        parameters: &Parameters,
        span: Span,
    ) -> Result<()> {
        for kind in TRACK_KINDS {
            let latitudes = parameters.numbers(kind.latitudes_id);
            let longitudes = parameters.numbers(kind.longitudes_id);
            let mut points = vec![at];
            for (lat, lon) in latitudes.into_iter().zip(longitudes).take(MAX_TRACK_POINTS) {
                if let Some(point) = self.local_from_earth(lat, lon) {
                    points.push(point);
                }
            }
            if points.len() > 1 {
                let pen = Pen {
                    dash: kind.dash,
                    ..Pen::default()
                };
                self.add_shape(reader, kind.shape, Line::new(vec![points], pen), span)?;
            }
        }
        Ok(())
    }
}

fn is_extrapolated(parameters: &Parameters) -> bool {
    let status = parameters.text("detection_status");
    status.is_some_and(|status| status.starts_with("EXT"))
}

fn circulation_ring(at: Point, parameters: &Parameters) -> Feature {
    let low_level_diameter_km = parameters.number(&["ll_diam"]).unwrap_or(0.0);
    let radius_km = low_level_diameter_km / 2.0;
    if is_extrapolated(parameters) {
        return Feature::circulation(at, radius_km, Strength::Weak).extrapolated();
    }

    // The radar leaves out whatever has not changed since the last volume, the rank included.
    let rank = parameters.number(&["strength_rank"]);
    let is_strong = rank.is_some_and(|rank| rank >= MIN_STRONG_RANK);
    let base_km = parameters.number(&["base"]);
    let has_low_base = parameters.text("lowest_elev") == Some("Y")
        || base_km.is_some_and(|base_km| base_km <= MAX_LOW_BASE_KM);
    let strength = match (is_strong, has_low_base) {
        (true, true) => Strength::StrongWithLowBase,
        (true, false) => Strength::Strong,
        (false, _) => Strength::Weak,
    };
    Feature::circulation(at, radius_km, strength)
}
