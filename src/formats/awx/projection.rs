//! Georeferences Lambert, Mercator, stereographic and equal-area images.
//!
//! The header's figures can be read in several ways. It does not say, for one, at which latitude
//! its resolution is true. So each [`Interpretation`] is tried, with the header's centre in the
//! middle of the image, and the area that it gives is compared with the header's scope.

use kurbo::{Affine, Point, Rect};

use super::cells::RasterSize;
use super::codes;
use super::degree_grid::Scope;
use super::placement::{ImagePlacement, SCOPE_TOLERANCE_DEG};
use crate::geo::{Georef, LatLon, METRES_PER_DEGREE, Projection, clip, wrap_degrees};
use crate::scene::Product;

/// Real files fit a sphere of this radius, and neither the mean radius nor the ellipsoid.
const SPHERE_RADIUS_M: f64 = 6_378_137.0;

/// How accurate the scopes of real files are.
const SCOPE_ROUNDING_DEG: f64 = 0.03;

/// An image that spans more longitude than this is taken to surround a pole.
const POLAR_WIDTH_DEG: f64 = 300.0;

/// Where the header's resolution is measured.
#[derive(Clone, Copy)]
enum ResolutionAt {
    /// On the projected plane, so it is true wherever the projection's scale is.
    Plane,
    /// On the ground at the image's centre.
    Centre,
}

/// One way to read the header's figures.
struct Interpretation {
    /// How the facts and warnings describe it.
    name: &'static str,
    /// A PROJ string without the figure of the earth.
    definition: String,
    resolution_at: ResolutionAt,
}

/// An interpretation that gives a usable projection.
struct Attempt {
    name: &'static str,
    georef: Georef,
    /// How far the image then is from the header's scope. None if there is no scope.
    miss_deg: Option<f64>,
}

/// Georeferences the image by the interpretation that fits its scope, and names that in a fact.
///
/// The local coordinates are pixels from the lower left corner. None if the figures are impossible.
pub fn choose_georef(product: &mut Product, placement: &ImagePlacement) -> Option<Georef> {
    if placement.across_m <= 0.0 || placement.down_m <= 0.0 {
        return None;
    }
    let centre = LatLon::checked(placement.centre_lat, placement.centre_lon)?;
    let attempts: Vec<Attempt> = interpretations(placement)
        .iter()
        .filter_map(|interpretation| interpretation.attempt(placement, centre))
        .collect();

    let tolerance_deg = SCOPE_TOLERANCE_DEG + placement.across_m / METRES_PER_DEGREE;
    let least_miss_deg = attempts
        .iter()
        .filter_map(|attempt| attempt.miss_deg)
        .fold(f64::INFINITY, f64::min);
    let is_confirmed = least_miss_deg <= tolerance_deg;
    // The likeliest interpretation is passed over only if the scope confirms another, and that one
    // fits better by more than the scope's own rounding.
    let fits_best = |attempt: &Attempt| {
        attempt
            .miss_deg
            .is_some_and(|miss_deg| miss_deg <= least_miss_deg + SCOPE_ROUNDING_DEG)
    };
    let chosen_index = if is_confirmed {
        attempts.iter().position(fits_best).unwrap_or(0)
    } else {
        0
    };
    let chosen = attempts.into_iter().nth(chosen_index)?;

    let name = chosen.name;
    product.fact("Placed as", name);
    // Only these two projections have been checked on real files.
    let is_verified = matches!(placement.projection, codes::LAMBERT | codes::MERCATOR);
    match chosen.miss_deg {
        Some(miss_deg) if !is_confirmed => {
            let message = format!(
                "no reading of the projection agrees with the header's scope; the usual one \
                 ({name}) misses by {miss_deg:.2}°, so the image may be misplaced"
            );
            product.warn(placement.span, message);
        }
        None if !is_verified => {
            let message = format!(
                "the header has no scope to check the projection against; it is taken as {name}"
            );
            product.warn(placement.span, message);
        }
        _ => {}
    }
    Some(chosen.georef)
}

/// The ways to read the header of an image in this projection, the likeliest first.
fn interpretations(placement: &ImagePlacement) -> Vec<Interpretation> {
    use ResolutionAt::{Centre, Plane};
    let &ImagePlacement {
        centre_lat: lat,
        centre_lon: lon,
        standard_1_deg: standard_1,
        standard_2_deg: standard_2,
        ..
    } = placement;
    let conic = |name: &str| {
        format!("+proj={name} +lat_1={standard_1} +lat_2={standard_2} +lat_0={lat} +lon_0={lon}")
    };
    // The pole, and the latitude of true scale, are in the hemisphere of the image's centre.
    let polar = |true_lat: f64, standard_lon: f64| {
        let pole_lat = 90_f64.copysign(lat);
        let true_lat = true_lat.abs().copysign(lat);
        format!("+proj=stere +lat_0={pole_lat} +lat_ts={true_lat} +lon_0={standard_lon}")
    };
    let way = |name, definition, resolution_at| Interpretation {
        name,
        definition,
        resolution_at,
    };

    match placement.projection {
        codes::LAMBERT => vec![
            way("Lambert, true at the centre", conic("lcc"), Centre),
            way(
                "Lambert, true at the standard latitudes",
                conic("lcc"),
                Plane,
            ),
        ],
        // The standard latitude is in the header, but real geostationary images do not obey it.
        codes::MERCATOR => vec![
            way(
                "Mercator, true at the equator",
                format!("+proj=merc +lon_0={lon}"),
                Plane,
            ),
            way(
                "Mercator, true at the standard latitude",
                format!("+proj=merc +lat_ts={standard_1} +lon_0={lon}"),
                Plane,
            ),
            way(
                "Mercator, true at the centre",
                format!("+proj=merc +lon_0={lon}"),
                Centre,
            ),
        ],
        codes::STEREOGRAPHIC => vec![
            way(
                "stereographic about the standard longitude, true at the centre",
                polar(60.0, standard_1),
                Centre,
            ),
            way(
                "stereographic about the standard longitude, true at 60°",
                polar(60.0, standard_1),
                Plane,
            ),
            way(
                "stereographic about the centre longitude, true at the standard latitude",
                polar(standard_1, lon),
                Plane,
            ),
            way(
                "stereographic about the centre longitude, true at the centre",
                polar(60.0, lon),
                Centre,
            ),
            way(
                "oblique stereographic",
                format!("+proj=stere +lat_0={lat} +lon_0={lon}"),
                Plane,
            ),
        ],
        // The specification does not say which equal-area projection it means.
        _ => vec![
            way("Albers equal-area", conic("aea"), Plane),
            way(
                "Albers equal-area, true at the centre",
                conic("aea"),
                Centre,
            ),
            way(
                "azimuthal equal-area",
                format!("+proj=laea +lat_0={lat} +lon_0={lon}"),
                Plane,
            ),
            way(
                "cylindrical equal-area",
                format!("+proj=cea +lat_ts={standard_1} +lon_0={lon}"),
                Plane,
            ),
        ],
    }
}

impl Interpretation {
    /// None if the header's figures make no usable projection when read in this way.
    fn attempt(&self, placement: &ImagePlacement, centre: LatLon) -> Option<Attempt> {
        let definition = format!("{} +R={SPHERE_RADIUS_M}", self.definition);
        let projection = Projection::parse(&definition).ok()?;
        let centre_on_plane = projection.forward(centre)?;
        let scale = match self.resolution_at {
            ResolutionAt::Plane => 1.0,
            ResolutionAt::Centre => {
                scale_factor_at(&projection, placement.centre_lat, placement.centre_lon)?
            }
        };
        if !scale.is_normal() {
            return None;
        }

        let rows = placement.size.rows as f64;
        let columns = placement.size.columns as f64;
        let plane_from_local = Affine::translate(centre_on_plane.to_vec2())
            * Affine::scale_non_uniform(placement.across_m * scale, placement.down_m * scale)
            * Affine::translate((-columns / 2.0, -rows / 2.0));
        let georef = Georef::Plane {
            projection,
            plane_from_local,
        };
        let miss_deg = placement
            .scope
            .map(|scope| scope_miss_deg(&georef, scope, placement.size));
        Some(Attempt {
            name: self.name,
            georef,
            miss_deg,
        })
    }
}

/// Metres on the plane for each metre on the sphere, at a point.
///
/// It is measured along the meridian only, since the projections that need it are conformal or
/// nearly so.
fn scale_factor_at(projection: &Projection, lat: f64, lon: f64) -> Option<f64> {
    const STEP_DEG: f64 = 0.001;
    let lat = lat.clamp(-89.99, 89.99);
    let south = projection.forward(LatLon::new(lat - STEP_DEG, lon))?;
    let north = projection.forward(LatLon::new(lat + STEP_DEG, lon))?;
    let on_sphere_m = (2.0 * STEP_DEG).to_radians() * SPHERE_RADIUS_M;
    Some(north.distance(south) / on_sphere_m)
}

/// How far the image is from the header's scope, by whichever meaning of a scope fits best.
fn scope_miss_deg(georef: &Georef, scope: Scope, size: RasterSize) -> f64 {
    let at = |across, up| position_at(georef, size, across, up);
    let (Some(lower_left), Some(upper_right), Some(top_middle), Some(centre)) =
        (at(0.0, 0.0), at(1.0, 1.0), at(0.5, 1.0), at(0.5, 0.5))
    else {
        return 360.0;
    };
    let bounds = bounding_box_deg(georef, size, centre.lon);

    let as_two_corners = Scope {
        north: upper_right.lat,
        south: lower_left.lat,
        west: lower_left.lon,
        east: upper_right.lon,
    };
    let as_in_real_lambert_files = Scope {
        north: top_middle.lat,
        ..as_two_corners
    };
    let as_bounding_box = Scope {
        north: bounds.y1,
        south: bounds.y0,
        west: bounds.x0,
        east: bounds.x1,
    };
    let miss_deg = [as_in_real_lambert_files, as_two_corners, as_bounding_box]
        .into_iter()
        .map(|image_scope| greatest_difference_deg(image_scope, scope))
        .fold(f64::INFINITY, f64::min);

    // Round a pole, only the scope's outer latitude says anything. It may be that of the image's
    // corners, or that of the middle of an edge.
    if bounds.width() > POLAR_WIDTH_DEG {
        let is_northern = centre.lat > 0.0;
        let outer_lat = if is_northern {
            scope.south
        } else {
            scope.north
        };
        let corner_lat = if is_northern { bounds.y0 } else { bounds.y1 };
        let corner_miss_deg = (corner_lat - outer_lat).abs();
        let edge_miss_deg = (top_middle.lat - outer_lat).abs();
        return miss_deg.min(corner_miss_deg).min(edge_miss_deg);
    }
    miss_deg
}

/// The position at fractions of the way across and up the image, between its outer pixel centres.
fn position_at(georef: &Georef, size: RasterSize, across: f64, up: f64) -> Option<LatLon> {
    georef.to_earth(Point::new(
        0.5 + across * (size.columns as f64 - 1.0),
        0.5 + up * (size.rows as f64 - 1.0),
    ))
}

/// The longitudes (x) and latitudes (y) that a lattice of points over the image reaches.
///
/// Longitudes are kept within 180° of `centre_lon`, so that the date line does not split the box.
fn bounding_box_deg(georef: &Georef, size: RasterSize, centre_lon: f64) -> Rect {
    const STEPS: u8 = 16;
    let fraction = |step: u8| f64::from(step) / f64::from(STEPS);
    let mut points = Vec::new();
    for row in 0..=STEPS {
        for column in 0..=STEPS {
            if let Some(position) = position_at(georef, size, fraction(column), fraction(row)) {
                let lon = centre_lon + wrap_degrees(position.lon - centre_lon);
                points.push(Point::new(lon, position.lat));
            }
        }
    }
    clip::bounds_of(points).unwrap_or_default()
}

/// The greatest difference between the limits of two scopes.
fn greatest_difference_deg(first: Scope, second: Scope) -> f64 {
    let differences = [
        first.north - second.north,
        first.south - second.south,
        wrap_degrees(first.west - second.west),
        wrap_degrees(first.east - second.east),
    ];
    differences.into_iter().map(f64::abs).fold(0.0, f64::max)
}
