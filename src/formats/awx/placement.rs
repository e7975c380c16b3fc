//! Decides where an image lies on the earth.
//!
//! The header's projection comes first. A latitude/longitude image is placed here, and the other
//! projections in [`projection`]. Failing that, the image is placed by its positioning block, and
//! failing that it is shown on a page. Figures that disagree with the choice give a warning.

use kurbo::{Point, Rect};

use super::cells::RasterSize;
use super::degree_grid::{self, EarthLocation, RasterLocation, Scope};
use super::{codes, positioning, projection};
use crate::formats::Reader;
use crate::formats::meaning::Meaning;
use crate::geo::{Georef, Mesh, wrap_degrees};
use crate::scene::{Geometry, Product, Span};

/// How far an image may be from its scope without a warning, beyond the size of one pixel.
pub const SCOPE_TOLERANCE_DEG: f64 = 0.15;

/// How far the positioning block may be from the projection without a warning.
const MESH_TOLERANCE_PIXELS: f64 = 3.0;

/// The finest resolution that any imager has, in hundredths of a kilometre.
///
/// A smaller number is in another unit: real latitude/longitude images say 5 for 0.05°.
pub const FINEST_RESOLUTION: i64 = 25;

/// What an image's header says about where it lies.
pub struct ImagePlacement {
    /// The header's bytes, which warnings point to.
    pub span: Span,
    /// One of [`codes::PROJECTIONS`].
    pub projection: i64,
    pub size: RasterSize,
    /// The area that the image covers, between pixel centres.
    pub scope: Option<Scope>,
    /// The latitude of the middle of the image, in degrees.
    pub centre_lat: f64,
    /// The longitude of the middle of the image, in degrees.
    pub centre_lon: f64,
    /// The first standard latitude or, for a stereographic image, the standard longitude.
    pub standard_1_deg: f64,
    /// The second standard latitude.
    pub standard_2_deg: f64,
    /// The width of a pixel.
    pub across_m: f64,
    /// The height of a pixel.
    pub down_m: f64,
    /// The satellite's scan line at the upper left corner of an unprojected image.
    pub first_line: f64,
    /// The satellite's pixel at that corner.
    pub first_pixel: f64,
    /// How many of the image's pixels there are to each of the satellite's infrared pixels.
    pub pixels_per_satellite_pixel: f64,
}

impl ImagePlacement {
    /// Places the image. `positioning_block` is empty if the file has none.
    pub fn locate(&self, product: &mut Product, positioning_block: Reader<'_>) -> RasterLocation {
        let mesh = positioning::read(positioning_block, product, self);
        if let Some(location) = self.locate_by_header(product) {
            if let Some(mesh) = &mesh {
                self.check_against_mesh(product, &location, mesh);
            }
            return location.into();
        }
        if let Some(mesh) = mesh {
            let image = Rect::new(0.0, 0.0, self.size.columns as f64, self.size.rows as f64);
            let georef = Georef::Mesh(mesh.extended_past(image));
            return self.in_pixels(georef).into();
        }

        let reason = match self.projection {
            codes::LAMBERT..=codes::EQUAL_AREA => {
                let name = Meaning::Codes(codes::PROJECTIONS).describe(self.projection);
                format!("the figures for its {name} projection are impossible")
            }
            _ => "it has no known projection and no usable positioning block".into(),
        };
        product.warn(
            self.span,
            format!("the image cannot be located, and is shown on a page: {reason}"),
        );
        RasterLocation::on_page(self.size)
    }

    fn locate_by_header(&self, product: &mut Product) -> Option<EarthLocation> {
        match self.projection {
            codes::LATITUDE_LONGITUDE => match self.scope {
                Some(scope) => self.locate_by_scope(product, scope),
                None => self.locate_by_centre(product),
            },
            codes::LAMBERT | codes::MERCATOR | codes::STEREOGRAPHIC | codes::EQUAL_AREA => {
                let georef = projection::choose_georef(product, self)?;
                Some(self.in_pixels(georef))
            }
            _ => None,
        }
    }

    /// The location for a `georef` whose local coordinates are pixels from the lower left corner.
    fn in_pixels(&self, georef: Georef) -> EarthLocation {
        EarthLocation {
            geometry: Geometry::image(self.size.rows),
            georef,
        }
    }

    /// Places a latitude/longitude image by its scope, and warns if its centre is elsewhere.
    fn locate_by_scope(&self, product: &mut Product, scope: Scope) -> Option<EarthLocation> {
        let location = degree_grid::locate(scope, self.size)?;

        let width_deg = scope.width_deg();
        let lat_miss_deg = scope.north.midpoint(scope.south) - self.centre_lat;
        let lon_miss_deg = wrap_degrees(scope.west + width_deg / 2.0 - self.centre_lon);
        let miss_deg = lat_miss_deg.abs().max(lon_miss_deg.abs());
        let pixel_deg = width_deg / self.size.columns as f64;
        let is_centre_blank = self.centre_lat == 0.0 && self.centre_lon == 0.0;
        let has_centre = !is_centre_blank && self.centre_lat.abs() <= 90.0;
        if has_centre && miss_deg > SCOPE_TOLERANCE_DEG + pixel_deg {
            let message = format!(
                "the header's centre is {miss_deg:.2}° from the middle of its scope, \
                 which is followed"
            );
            product.warn(self.span, message);
        }
        Some(location)
    }

    /// Places a latitude/longitude image that has no scope, by its centre and its resolution.
    fn locate_by_centre(&self, product: &mut Product) -> Option<EarthLocation> {
        let across_deg = resolution_deg(self.across_m);
        let down_deg = resolution_deg(self.down_m);
        let half_width_deg = across_deg * (self.size.columns as f64 - 1.0) / 2.0;
        let half_height_deg = down_deg * (self.size.rows as f64 - 1.0) / 2.0;
        let scope = Scope {
            north: self.centre_lat + half_height_deg,
            south: self.centre_lat - half_height_deg,
            west: self.centre_lon - half_width_deg,
            east: self.centre_lon + half_width_deg,
        };
        let location = degree_grid::locate(scope, self.size)?;
        let message = format!(
            "the header gives no scope, so the image is placed by its centre, \
             with its resolution taken as {across_deg}°"
        );
        product.warn(self.span, message);
        Some(location)
    }

    /// Warns if most crossings of the positioning block lie elsewhere than the header puts them.
    fn check_against_mesh(&self, product: &mut Product, location: &EarthLocation, mesh: &Mesh) {
        let Geometry::Grid { corner, step } = location.geometry else {
            return;
        };
        let mut misses_pixels = Vec::new();
        for (by_block, position) in mesh.known_points() {
            let Some(local) = location.georef.to_local(position) else {
                continue;
            };
            // Both points are in pixels from the lower left corner.
            let from_corner = local - corner;
            let by_header = Point::new(
                from_corner.x / step.x,
                self.size.rows as f64 - from_corner.y / step.y,
            );
            misses_pixels.push(by_block.distance(by_header));
        }
        misses_pixels.sort_by(f64::total_cmp);
        if let Some(&median) = misses_pixels.get(misses_pixels.len() / 2)
            && median > MESH_TOLERANCE_PIXELS
        {
            let message = format!(
                "the positioning block is {median:.0} pixels off the header's projection, \
                 which is followed"
            );
            product.warn(self.span, message);
        }
    }
}

/// The resolution of a latitude/longitude image in degrees, at 100 km to the degree.
fn resolution_deg(stated_m: f64) -> f64 {
    let finest_m = 10.0 * FINEST_RESOLUTION as f64;
    if stated_m < finest_m {
        // The header's number was in hundredths of a degree, not of a kilometre.
        stated_m / 1e3
    } else {
        stated_m / 1e5
    }
}
