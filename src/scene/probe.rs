//! What a product holds at a place on the earth, and where that place is as seen from its radar.

use kurbo::Point;

use super::units::DisplayUnits;
use super::{Field, FieldNode, Product, Reading};
use crate::geo::{Course, LatLon, beam};

/// A [`RadarView`] is given out to this many times the reach of the product's data.
const RADAR_VIEW_REACHES: f64 = 1.5;

/// What a product holds at one place.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Probe {
    /// None outside the field, and where the cell holds a flag.
    pub value: Option<f64>,
    /// The product's own unit; empty if it has no field.
    pub unit: String,
    /// The readout as text, such as "42.5 dBZ" or "range folded".
    pub label: String,
}

/// A place as a radar sees it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RadarView {
    /// Clockwise from north.
    pub azimuth_deg: f64,
    /// The distance over the ground.
    pub ground_km: f64,
    /// The height of the beam above sea level. None unless the product is one tilt.
    pub beam_height_km: Option<f64>,
}

impl Field {
    /// The reading at a local point; None outside the field.
    pub(crate) fn reading_at(&self, local: Point) -> Option<Reading> {
        let find_cell = self.cell_finder();
        let (row, column) = find_cell(local)?;
        Some(self.reading(row, column))
    }
}

impl Product {
    /// Reads the first field at a place.
    pub fn probe(&self, position: LatLon) -> Probe {
        let Some(FieldNode { node, field }) = self.field_nodes().next() else {
            return Probe {
                value: None,
                unit: String::new(),
                label: "the product has no field".into(),
            };
        };
        let reading = node
            .coordinate_system
            .to_local(position)
            .and_then(|local| field.reading_at(local));
        let label = match &reading {
            Some(reading) => field.describe(reading, &DisplayUnits::as_stored()),
            None if node.coordinate_system.georef().is_none() => {
                "the product is not located on the earth".into()
            }
            None => "outside the product".into(),
        };
        Probe {
            value: reading.and_then(|reading| reading.value()),
            unit: field.unit.clone(),
            label,
        }
    }

    /// None if the product has no radar, or the place is far beyond its reach.
    pub(crate) fn radar_view(&self, position: LatLon) -> Option<RadarView> {
        let site = self.site?;
        let Course {
            length_m: ground_m,
            bearing_deg: azimuth_deg,
        } = site.position.course_to(position);
        let is_near = ground_m < RADAR_VIEW_REACHES * site.reach_m;
        if !is_near {
            return None;
        }
        let beam_height_km = self.elevation_deg.and_then(|elevation_deg| {
            let slant_m = beam::slant_from_ground_m(ground_m, elevation_deg)?;
            let above_radar_m = beam::height_above_radar_m(slant_m, elevation_deg);
            Some((above_radar_m + site.height_m) / 1000.0)
        });
        Some(RadarView {
            azimuth_deg,
            ground_km: ground_m / 1000.0,
            beam_height_km,
        })
    }
}

impl RadarView {
    /// The azimuth, distance and beam height as text.
    pub fn describe(&self, units: &DisplayUnits) -> String {
        let (unit, shown_from_km) = units.for_unit("km");
        let distance = shown_from_km.apply(self.ground_km);
        let place = format!("{:.1}° {distance:.1} {unit}", self.azimuth_deg);
        let Some(height_km) = self.beam_height_km else {
            return place;
        };
        let (unit, shown_from_km) = units.for_height_km();
        let height = shown_from_km.apply(height_km);
        let decimals = if unit == "km" { 2 } else { 1 };
        format!("{place}  beam {height:.decimals$} {unit} above sea level")
    }
}
