//! Projections by the PROJ library, which also knows EPSG codes and WKT.

use std::cell::RefCell;
use std::collections::HashMap;

use kurbo::Point;
use proj::{Proj, ProjCreateError};

use crate::geo::{LatLon, METRES_PER_DEGREE, ProjectionError};

/// Longitude and latitude on WGS84, in degrees.
const GEOGRAPHIC: &str = "EPSG:4326";

thread_local! {
    /// PROJ's objects cannot be shared between threads, so each thread makes its own for each
    /// definition. None records that they could not be made.
    static TRANSFORMS: RefCell<HashMap<String, Option<Transforms>>> = RefCell::default();
}

/// A definition that PROJ has accepted.
pub struct External {
    definition: String,
    /// The size of one unit of the plane.
    metres_per_unit: f64,
}

impl External {
    pub fn new(definition: &str) -> Result<Self, ProjectionError> {
        let transforms = Transforms::new(definition)
            .map_err(|error| ProjectionError::rejected(definition, error))?;
        let metres_per_unit = if transforms.plane_is_in_degrees() {
            METRES_PER_DEGREE
        } else {
            1.0
        };
        Ok(Self {
            definition: definition.to_owned(),
            metres_per_unit,
        })
    }

    pub fn forward(&self, position: LatLon) -> Option<Point> {
        let lon_lat = (position.lon, position.lat);
        let (x, y) = self.with_transforms(|transforms| transforms.forward.convert(lon_lat).ok())?;
        Some(Point::new(
            x * self.metres_per_unit,
            y * self.metres_per_unit,
        ))
    }

    pub fn inverse(&self, point: Point) -> Option<LatLon> {
        let xy = (
            point.x / self.metres_per_unit,
            point.y / self.metres_per_unit,
        );
        let (lon, lat) = self.with_transforms(|transforms| transforms.inverse.convert(xy).ok())?;
        LatLon::checked(lat, lon)
    }

    /// Calls `convert` with this thread's transforms, which are made if it has none yet.
    fn with_transforms(
        &self,
        convert: impl FnOnce(&Transforms) -> Option<(f64, f64)>,
    ) -> Option<(f64, f64)> {
        let definition = self.definition.as_str();
        TRANSFORMS.with_borrow_mut(|by_definition| {
            if !by_definition.contains_key(definition) {
                by_definition.insert(definition.to_owned(), Transforms::new(definition).ok());
            }
            convert(by_definition.get(definition)?.as_ref()?)
        })
    }
}

/// PROJ's objects for going from the earth to one plane, and back.
struct Transforms {
    forward: Proj,
    inverse: Proj,
}

impl Transforms {
    fn new(definition: &str) -> Result<Self, ProjCreateError> {
        Ok(Self {
            forward: Proj::new_known_crs(GEOGRAPHIC, definition, None)?,
            inverse: Proj::new_known_crs(definition, GEOGRAPHIC, None)?,
        })
    }

    /// The plane is taken to be in degrees if 10°N 10°E comes out with much the same numbers.
    fn plane_is_in_degrees(&self) -> bool {
        self.forward
            .convert((10.0_f64, 10.0))
            .is_ok_and(|(x, y)| (x - 10.0).abs() < 20.0 && (y - 10.0).abs() < 2.0)
    }
}
