//! Radar beam geometry under standard refraction.

const EFFECTIVE_EARTH_RADIUS_M: f64 = 4.0 / 3.0 * 6_371_000.0;

pub fn ground_from_slant_m(slant_m: f64, elevation_deg: f64) -> f64 {
    let (sin, cos) = elevation_deg.to_radians().sin_cos();
    EFFECTIVE_EARTH_RADIUS_M * (slant_m * cos).atan2(EFFECTIVE_EARTH_RADIUS_M + slant_m * sin)
}

/// None where the beam never passes over that distance.
pub fn slant_from_ground_m(ground_m: f64, elevation_deg: f64) -> Option<f64> {
    let arc = ground_m / EFFECTIVE_EARTH_RADIUS_M;
    let climb = arc + elevation_deg.to_radians();
    (climb < 1.57).then(|| EFFECTIVE_EARTH_RADIUS_M * arc.sin() / climb.cos())
}

pub fn height_above_radar_m(slant_m: f64, elevation_deg: f64) -> f64 {
    let (sin, cos) = elevation_deg.to_radians().sin_cos();
    (slant_m * cos).hypot(EFFECTIVE_EARTH_RADIUS_M + slant_m * sin) - EFFECTIVE_EARTH_RADIUS_M
}
