//! The path of a radar beam under standard refraction.
//!
//! The atmosphere bends a beam towards the ground. The usual model for this treats the beam as
//! straight, and the earth as 4/3 of its true size. Slant range is measured along the beam, and
//! ground range along the earth's surface.

use super::MEAN_RADIUS_M;

const EFFECTIVE_EARTH_RADIUS_M: f64 = 4.0 / 3.0 * MEAN_RADIUS_M;

/// Just under a right angle. At a right angle to the horizon, a beam runs beside the vertical
/// and never meets it.
const MAX_LOCAL_ELEVATION_RAD: f64 = 1.57;

/// The ground range of the point at a slant range.
pub fn ground_from_slant_m(slant_m: f64, elevation_deg: f64) -> f64 {
    let (sin, cos) = elevation_deg.to_radians().sin_cos();
    let arc_rad = (slant_m * cos).atan2(EFFECTIVE_EARTH_RADIUS_M + slant_m * sin);
    EFFECTIVE_EARTH_RADIUS_M * arc_rad
}

/// The slant range at which the beam passes over a ground range. None if it never does.
pub fn slant_from_ground_m(ground_m: f64, elevation_deg: f64) -> Option<f64> {
    let arc_rad = ground_m / EFFECTIVE_EARTH_RADIUS_M;
    // The ground curves away, so the beam is steeper against the horizon there than at the radar.
    let local_elevation_rad = arc_rad + elevation_deg.to_radians();
    if local_elevation_rad < MAX_LOCAL_ELEVATION_RAD {
        Some(EFFECTIVE_EARTH_RADIUS_M * arc_rad.sin() / local_elevation_rad.cos())
    } else {
        None
    }
}

/// The height of the beam above the antenna, at a slant range.
pub fn height_above_radar_m(slant_m: f64, elevation_deg: f64) -> f64 {
    let (sin, cos) = elevation_deg.to_radians().sin_cos();
    let from_earth_centre_m = (slant_m * cos).hypot(EFFECTIVE_EARTH_RADIUS_M + slant_m * sin);
    from_earth_centre_m - EFFECTIVE_EARTH_RADIUS_M
}
