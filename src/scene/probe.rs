//! The value at a place.

use kurbo::Point;

use super::units::DisplayUnits;
use super::{Field, Product, Reading};
use crate::geo::{LatLon, beam};

/// What a product holds at one place.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Probe {
    /// None outside the field, and where the cell holds a flag.
    pub value: Option<f64>,
    /// The product's own unit; empty if it has no field.
    pub unit: String,
    /// The readout in words, such as "42.5 dBZ" or "range folded".
    pub label: String,
}

/// A place as a radar sees it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RadarView {
    pub azimuth_deg: f64,
    pub ground_km: f64,
    /// Above sea level, for one tilt.
    pub beam_height_km: Option<f64>,
}

impl Field {
    /// The reading at a point of the field's frame; None outside the field.
    pub(crate) fn reading_at(&self, own: Point) -> Option<Reading> {
        self.cell_finder()(own).map(|(row, column)| self.reading(row, column))
    }
}

impl Product {
    /// Reads the first field at a place.
    pub fn probe(&self, position: LatLon) -> Probe {
        let Some((node, field)) = self.field_nodes().next() else {
            return Probe {
                value: None,
                unit: String::new(),
                label: "the product has no field".into(),
            };
        };
        let reading = node
            .coordinate_system
            .to_local(position)
            .and_then(|own| field.reading_at(own));
        let label = match &reading {
            Some(reading) => field.describe(reading, &DisplayUnits::default()),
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

    pub(crate) fn radar_view(&self, position: LatLon) -> Option<RadarView> {
        let site = self.site?;
        let (ground_m, azimuth_deg) = site.position.metres_and_bearing_to(position);
        let above_radar_m = |elevation| {
            Some(beam::height_above_radar_m(
                beam::slant_from_ground_m(ground_m, elevation)?,
                elevation,
            ))
        };
        let beam_height_km = self
            .elevation_deg
            .and_then(above_radar_m)
            .map(|metres| (metres + site.height_m) / 1000.0);
        (ground_m < 1.5 * site.reach_m).then_some(RadarView {
            azimuth_deg,
            ground_km: ground_m / 1000.0,
            beam_height_km,
        })
    }
}

impl RadarView {
    pub fn describe(&self, units: &DisplayUnits) -> String {
        let (unit, convert) = units.for_unit("km");
        let place = format!(
            "{:.1}° {:.1} {unit}",
            self.azimuth_deg,
            convert.apply(self.ground_km)
        );
        match self.beam_height_km {
            Some(km) if unit == "nmi" => {
                format!(
                    "{place}  beam {:.1} kft above sea level",
                    km / super::units::METRES_PER_FOOT
                )
            }
            Some(km) => format!("{place}  beam {km:.2} km above sea level"),
            None => place,
        }
    }
}
