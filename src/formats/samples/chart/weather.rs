//! The weather of the sample chart: a deep low over the Midwest between two highs.
//!
//! Positions are in degrees north and east. The figures are chosen only to look right.

use kurbo::Vec2;

use crate::formats::samples::{bump, texture};

const MEAN_PRESSURE_HPA: f64 = 1014.0;
/// The length of a degree of longitude in degrees of latitude, in the middle of the chart.
const LONGITUDE_SCALE: f64 = 0.75;

/// A high or a low.
pub struct PressureCentre {
    pub lat: f64,
    pub lon: f64,
    /// How far its pressure is above the mean.
    pub anomaly_hpa: f64,
    radius_deg: f64,
}

#[rustfmt::skip]
pub const CENTRES: [PressureCentre; 3] = [
    PressureCentre { lat: 44.5, lon: -92.0, anomaly_hpa: -27.0, radius_deg: 7.5 },
    PressureCentre { lat: 42.0, lon: -114.0, anomaly_hpa: 16.0, radius_deg: 9.0 },
    PressureCentre { lat: 33.0, lon: -73.0, anomaly_hpa: 12.0, radius_deg: 11.0 },
];

impl PressureCentre {
    /// What it adds to the pressure at a place.
    fn anomaly_hpa_at(&self, lat: f64, lon: f64) -> f64 {
        let east_deg = LONGITUDE_SCALE * (lon - self.lon);
        self.anomaly_hpa * bump(east_deg, lat - self.lat, self.radius_deg)
    }
}

/// The pressure at sea level.
pub fn pressure_hpa(lat: f64, lon: f64) -> f64 {
    let centres_hpa: f64 = CENTRES
        .iter()
        .map(|centre| centre.anomaly_hpa_at(lat, lon))
        .sum();
    // The trough curves south-west along the cold front.
    let trough_hpa = 5.0
        * bump(lon + 88.0 + 0.085 * (lat - 42.0).powi(2), 0.0, 4.0)
        * bump(lat - 37.0, 0.0, 7.0);
    MEAN_PRESSURE_HPA + centres_hpa - trough_hpa + 0.5 * texture(lon / 9.0, lat / 7.0)
}

/// The rise in pressure towards the east and the north, in hPa per degree of latitude.
pub fn pressure_gradient(lat: f64, lon: f64) -> Vec2 {
    let here_hpa = pressure_hpa(lat, lon);
    Vec2::new(
        (pressure_hpa(lat, lon + 1.0) - here_hpa) / LONGITUDE_SCALE,
        pressure_hpa(lat + 1.0, lon) - here_hpa,
    )
}

/// It is colder to the north, with warm air ahead of the cold front and cold air behind it.
pub fn temperature_c(lat: f64, lon: f64) -> f64 {
    let warming_c = 7.0 * bump(lon + 85.0, lat - 35.0, 7.0);
    let cooling_c = 11.0 * bump(lon + 101.0, lat - 42.0, 9.0);
    44.0 - 1.05 * lat + warming_c - cooling_c
}
