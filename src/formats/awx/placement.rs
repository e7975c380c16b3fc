//! Where an image lies on the earth.

use kurbo::{Affine, Point, Rect, Vec2};

use super::{HUNDREDTHS_OF_DEGREE, LONGITUDE, codes, longitude, word};
use crate::formats::meaning::Meaning::*;
use crate::formats::reader::Width::*;
use crate::formats::{Reader, Result};
use crate::geo::{Georef, LatLon, METRES_PER_DEGREE, Mesh, Projection, clip, wrap_degrees};
use crate::scene::{CoordinateSystem, Geometry, Product, Span};

/// Real files fit this sphere, and neither the mean radius nor the ellipsoid.
const SPHERE: &str = "+R=6378137";
/// How good real scopes are.
const SCOPE_ROUNDING_DEG: f64 = 0.03;
const SCOPE_TOLERANCE_DEG: f64 = 0.15;

/// In hundredths of a kilometre. No imager is finer, yet real latitude/longitude images say 5 for 0.05°.
pub const FINEST_RESOLUTION: i64 = 25;

/// What an image's header says of its place.
pub struct Placement {
    pub span: Span,
    pub projection: i64,
    pub shape: [usize; 2],
    /// North, south, west and east.
    pub scope: Option<[f64; 4]>,
    pub centre: [f64; 2],
    pub standard: [f64; 2],
    pub step_m: [f64; 2],
    /// The satellite's pixel and line at the upper left corner.
    pub origin: [f64; 2],
    /// Image pixels for each of the satellite's infrared pixels.
    pub satellite_units: f64,
}

/// A way to read the header: its name, the projection, and whether the resolution is true at the image's centre.
type Reading = (&'static str, String, bool);

pub fn place(
    product: &mut Product,
    placement: &Placement,
    mut mesh: Reader<'_>,
) -> (Geometry, CoordinateSystem) {
    let [rows, columns] = placement.shape;
    let mesh = (!mesh.is_empty())
        .then(|| mesh.section("Positioning block", |mesh| read_mesh(mesh, placement)));
    let mesh = mesh.and_then(|mesh| product.tolerate(mesh).ok()??);
    let located = match placement.projection {
        4 => by_scope(product, placement).or_else(|| by_centre(product, placement)),
        1..=3 | 5 => projected(product, placement).map(|georef| (Geometry::image(rows), georef)),
        _ => None,
    };
    if let (Some((geometry, georef)), Some(mesh)) = (&located, &mesh) {
        check_against_mesh(product, placement, geometry, georef, mesh);
    }
    let image = Rect::new(0.0, 0.0, columns as f64, rows as f64);
    let by_mesh = || {
        Some((
            Geometry::image(rows),
            Georef::Mesh(mesh?.extended_past(image)),
        ))
    };
    let Some((geometry, georef)) = located.or_else(by_mesh) else {
        let why = match placement.projection {
            1..=5 => format!(
                "the figures for its {} projection are impossible",
                Codes(codes::PROJECTIONS).describe(placement.projection)
            ),
            _ => "it has no known projection and no usable positioning block".into(),
        };
        product.warn(
            placement.span,
            format!("the image cannot be located, and is shown on a page: {why}"),
        );
        return (Geometry::image(rows), CoordinateSystem::Page);
    };
    (geometry, georef.into())
}

/// Warns if most crossings of the positioning block lie elsewhere than the header puts them.
fn check_against_mesh(
    product: &mut Product,
    placement: &Placement,
    geometry: &Geometry,
    georef: &Georef,
    mesh: &Mesh,
) {
    const TOLERANCE_PIXELS: f64 = 3.0;
    let Geometry::Grid { corner, step } = geometry else {
        return;
    };
    let miss_pixels = |(in_block, position): (Point, LatLon)| {
        let from_corner = georef.to_local(position)? - *corner;
        Some(in_block.distance(Point::new(
            from_corner.x / step.x,
            placement.shape[0] as f64 - from_corner.y / step.y,
        )))
    };
    let mut misses: Vec<f64> = mesh.known_points().filter_map(miss_pixels).collect();
    misses.sort_by(f64::total_cmp);
    if let Some(median) = misses
        .get(misses.len() / 2)
        .filter(|median| **median > TOLERANCE_PIXELS)
    {
        product.warn(
            placement.span,
            format!("the positioning block is {median:.0} pixels off the header's projection, which is followed"),
        );
    }
}

fn by_scope(product: &mut Product, placement: &Placement) -> Option<(Geometry, Georef)> {
    let [rows, columns] = placement.shape;
    let scope @ [north, south, west, east] = placement.scope?;
    let located = degree_grid(scope, rows, columns)?;
    let width_deg = if east < west {
        east + 360.0 - west
    } else {
        east - west
    };
    let [lat, lon] = placement.centre;
    let miss_deg = (north.midpoint(south) - lat)
        .abs()
        .max(wrap_degrees(west + width_deg / 2.0 - lon).abs());
    let has_centre = placement.centre != [0.0, 0.0] && lat.abs() <= 90.0;
    if has_centre && miss_deg > SCOPE_TOLERANCE_DEG + width_deg / columns as f64 {
        product.warn(
            placement.span,
            format!("the header's centre is {miss_deg:.2}° from the middle of its scope, which is followed"),
        );
    }
    Some(located)
}

/// A latitude/longitude grid whose outer cell centres are the scope.
pub fn degree_grid(
    [north, south, west, east]: [f64; 4],
    rows: usize,
    columns: usize,
) -> Option<(Geometry, Georef)> {
    let east = if east < west { east + 360.0 } else { east };
    let across = (east - west) / (columns.max(2) - 1) as f64;
    let down = (south - north) / (rows.max(2) - 1) as f64;
    let step = Vec2::new(
        if columns == 1 { down.abs() } else { across },
        if rows == 1 { -across } else { down },
    );
    let corner = Point::new(west, north) - step / 2.0;
    let is_sound = north.abs().max(south.abs()) <= 90.0
        && east - west <= 360.0
        && step.x > 0.0
        && step.y != 0.0;
    is_sound.then_some((
        Geometry::Grid { corner, step },
        Georef::Degrees {
            west: corner.x - (360.0 - step.x * columns as f64).max(0.0) / 2.0,
        },
    ))
}

fn by_centre(product: &mut Product, placement: &Placement) -> Option<(Geometry, Georef)> {
    let [rows, columns] = placement.shape;
    let [lat, lon] = placement.centre;
    let step_deg = |metres: f64| {
        if metres < 10.0 * FINEST_RESOLUTION as f64 {
            metres / 1e3
        } else {
            metres / 1e5
        }
    };
    let [across_deg, down_deg] = placement.step_m.map(step_deg);
    let half_width = across_deg * (columns as f64 - 1.0) / 2.0;
    let half_height = down_deg * (rows as f64 - 1.0) / 2.0;
    let located = degree_grid(
        [
            lat + half_height,
            lat - half_height,
            lon - half_width,
            lon + half_width,
        ],
        rows,
        columns,
    )
    .filter(|_| placement.scope.is_none())?;
    product.warn(placement.span, format!("the header gives no scope, so the image is placed by its centre, with its resolution taken as {across_deg}°"));
    Some(located)
}

/// The likeliest comes first.
fn readings(placement: &Placement) -> Vec<Reading> {
    let ([lat, lon], [first, second]) = (placement.centre, placement.standard);
    let pole = 90_f64.copysign(lat);
    let polar = |true_lat: f64, lon: f64| {
        format!(
            "+proj=stere +lat_0={pole} +lat_ts={} +lon_0={lon}",
            true_lat.abs().copysign(lat)
        )
    };
    let lambert = format!("+proj=lcc +lat_1={first} +lat_2={second} +lat_0={lat} +lon_0={lon}");
    let albers = format!("+proj=aea +lat_1={first} +lat_2={second} +lat_0={lat} +lon_0={lon}");
    match placement.projection {
        1 => vec![
            ("Lambert, true at the centre", lambert.clone(), true),
            ("Lambert, true at the standard latitudes", lambert, false),
        ],
        // The standard latitude is in the header, but real geostationary images do not obey it.
        2 => vec![
            (
                "Mercator, true at the equator",
                format!("+proj=merc +lon_0={lon}"),
                false,
            ),
            (
                "Mercator, true at the standard latitude",
                format!("+proj=merc +lat_ts={first} +lon_0={lon}"),
                false,
            ),
            (
                "Mercator, true at the centre",
                format!("+proj=merc +lon_0={lon}"),
                true,
            ),
        ],
        3 => vec![
            (
                "stereographic about the standard longitude, true at the centre",
                polar(60.0, first),
                true,
            ),
            (
                "stereographic about the standard longitude, true at 60°",
                polar(60.0, first),
                false,
            ),
            (
                "stereographic about the centre longitude, true at the standard latitude",
                polar(first, lon),
                false,
            ),
            (
                "stereographic about the centre longitude, true at the centre",
                polar(60.0, lon),
                true,
            ),
            (
                "oblique stereographic",
                format!("+proj=stere +lat_0={lat} +lon_0={lon}"),
                false,
            ),
        ],
        _ => vec![
            ("Albers equal-area", albers.clone(), false),
            ("Albers equal-area, true at the centre", albers, true),
            (
                "azimuthal equal-area",
                format!("+proj=laea +lat_0={lat} +lon_0={lon}"),
                false,
            ),
            (
                "cylindrical equal-area",
                format!("+proj=cea +lat_ts={first} +lon_0={lon}"),
                false,
            ),
        ],
    }
}

fn projected(product: &mut Product, placement: &Placement) -> Option<Georef> {
    let [rows, columns] = placement.shape.map(|cells| cells as f64);
    let [lat, lon] = placement.centre;
    let [across_m, down_m] = placement.step_m;
    let centre = LatLon::checked(lat, lon).filter(|_| across_m > 0.0 && down_m > 0.0)?;
    let georef = |(name, definition, true_at_centre): Reading| {
        let projection = Projection::parse(&format!("{definition} {SPHERE}")).ok()?;
        let middle = projection.forward(centre)?;
        // The projections that need it are conformal or nearly so, and the sphere's degree is the measure.
        let [south, north] = [-0.001, 0.001]
            .map(|step| projection.forward(LatLon::new(lat.clamp(-89.99, 89.99) + step, lon)));
        let scale = if true_at_centre {
            north?.distance(south?) / (0.002_f64.to_radians() * 6_378_137.0)
        } else {
            1.0
        };
        let plane_from_own = Affine::translate(middle.to_vec2())
            * Affine::scale_non_uniform(across_m * scale, down_m * scale)
            * Affine::translate((-columns / 2.0, -rows / 2.0));
        let georef = Georef::Plane {
            projection,
            plane_from_own,
        };
        let miss_deg = placement
            .scope
            .map(|scope| scope_miss_deg(&georef, scope, rows, columns));
        scale.is_normal().then_some((name, georef, miss_deg))
    };
    let candidates: Vec<_> = readings(placement).into_iter().filter_map(georef).collect();
    let tolerance_deg = SCOPE_TOLERANCE_DEG + across_m / METRES_PER_DEGREE;
    let least_miss = candidates
        .iter()
        .filter_map(|(.., miss_deg)| *miss_deg)
        .fold(f64::INFINITY, f64::min);
    // A later reading is taken only if the scope confirms it, and fits it better than the scope's own rounding.
    let is_best =
        |miss_deg: f64| least_miss <= tolerance_deg && miss_deg <= least_miss + SCOPE_ROUNDING_DEG;
    let best = candidates
        .iter()
        .position(|(.., miss_deg)| miss_deg.is_some_and(is_best))
        .unwrap_or(0);
    let (name, georef, miss_deg) = candidates.into_iter().nth(best)?;
    product.fact("Placed as", name);
    match miss_deg {
        Some(miss) if least_miss > tolerance_deg => {
            product.warn(placement.span, format!("no reading of the projection agrees with the header's scope; the usual one ({name}) misses by {miss:.2}°, so the image may be misplaced"));
        }
        None if placement.projection > 2 => product.warn(
            placement.span,
            format!(
                "the header has no scope to check the projection against; it is taken as {name}"
            ),
        ),
        _ => {}
    }
    Some(georef)
}

/// How far the scope is from the image's, taken as real Lambert files give it, as two corners, or as a bounding box.
fn scope_miss_deg(
    georef: &Georef,
    [north, south, west, east]: [f64; 4],
    rows: f64,
    columns: f64,
) -> f64 {
    let at = |across: f64, up: f64| {
        georef.to_earth(Point::new(
            0.5 + across * (columns - 1.0),
            0.5 + up * (rows - 1.0),
        ))
    };
    let miss = |[n, s, w, e]: [f64; 4]| {
        [
            n - north,
            s - south,
            wrap_degrees(w - west),
            wrap_degrees(e - east),
        ]
        .into_iter()
        .fold(0.0, |worst: f64, miss| worst.max(miss.abs()))
    };
    let (Some(lower_left), Some(upper_right), Some(top), Some(centre)) =
        (at(0.0, 0.0), at(1.0, 1.0), at(0.5, 1.0), at(0.5, 0.5))
    else {
        return 360.0;
    };
    let lattice = (0..=16).flat_map(|row| {
        (0..=16).filter_map(move |column| at(f64::from(column) / 16.0, f64::from(row) / 16.0))
    });
    let bounds = clip::bounds_of(
        lattice
            .map(|place| Point::new(centre.lon + wrap_degrees(place.lon - centre.lon), place.lat)),
    )
    .unwrap_or_default();
    let conventions = [
        [top.lat, lower_left.lat, lower_left.lon, upper_right.lon],
        [
            upper_right.lat,
            lower_left.lat,
            lower_left.lon,
            upper_right.lon,
        ],
        [bounds.y1, bounds.y0, bounds.x0, bounds.x1],
    ];
    // Round a pole, only the outer latitude says anything: that of the corners, or of the middle of an edge.
    let (outer_lat, corner_lat) = if centre.lat > 0.0 {
        (south, bounds.y0)
    } else {
        (north, bounds.y1)
    };
    let is_polar = bounds.width() > 300.0;
    let polar = [corner_lat, top.lat].map(|lat| {
        if is_polar {
            (lat - outer_lat).abs()
        } else {
            f64::INFINITY
        }
    });
    conventions
        .into_iter()
        .map(miss)
        .chain(polar)
        .fold(f64::INFINITY, f64::min)
}

/// Table 1.10: where the crossings of a graticule fall in the image.
fn read_mesh(reader: &mut Reader<'_>, placement: &Placement) -> Result<Option<Mesh>> {
    let [system, _, step, lat, lon, columns, rows, _] = reader.numbers([
        word(
            "Coordinates",
            Codes(&[(0, "of the image"), (1, "of the satellite")]),
        ),
        word(
            "Source",
            Codes(&[
                (0, "computed with the product"),
                (1, "broadcast or pre-processed"),
            ]),
        ),
        word("Spacing", HUNDREDTHS_OF_DEGREE),
        word("First latitude", HUNDREDTHS_OF_DEGREE),
        word("First longitude", LONGITUDE),
        ("Points across", U16, Plain),
        ("Points down", U16, Plain),
        word("Reserved", Spare),
    ])?;
    let [height, _] = placement.shape;
    let crossing = |reader: &mut Reader<'_>| {
        let (line, pixel) = (
            f64::from(reader.i16("Line")?),
            f64::from(reader.i16("Pixel")?),
        );
        let [first_pixel, first_line] = placement.origin;
        let (x, y) = if system == 1 {
            (
                (pixel - first_pixel) * placement.satellite_units,
                (line - first_line) * placement.satellite_units,
            )
        } else {
            (pixel, line)
        };
        Ok((line >= 0.0 && pixel >= 0.0).then(|| Point::new(x + 0.5, height as f64 - y - 0.5)))
    };
    let crossings = (0..rows * columns)
        .map(|index| reader.section(format_args!("Point {index}"), crossing))
        .collect::<Result<_>>()?;
    let north_west = LatLon::checked(lat as f64 / 100.0, longitude(lon));
    Ok(north_west
        .map(|north_west| Mesh {
            north_west,
            step_deg: step as f64 / 100.0,
            columns: columns as usize,
            crossings,
        })
        .filter(Mesh::locates_anything))
}
