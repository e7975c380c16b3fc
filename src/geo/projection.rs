//! One projection type over two engines: proj4rs, built in, and PROJ behind the `proj` feature.

use std::fmt;
use std::str::FromStr;
use std::sync::{Arc, OnceLock};

use kurbo::Point;
use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;

use super::{LatLon, ProjectionError};

/// Beyond this a projection is running off to infinity, as Mercator does at the poles.
const PLANE_REACH_M: f64 = 6.0e7;
const EQUATORIAL_RADIUS_M: f64 = 6_378_137.0;

/// A map projection between the earth and a plane in metres, y up.
#[derive(Clone)]
pub struct Projection(Arc<Inner>);

struct Inner {
    definition: String,
    /// Set up on first use: most decoded products are never projected.
    engine: OnceLock<Result<Engine, ProjectionError>>,
}

enum Engine {
    BuiltIn(Box<BuiltIn>),
    #[cfg(feature = "proj")]
    External {
        metres_per_unit: f64,
    },
}

struct BuiltIn {
    plane: Proj,
    geographic: Proj,
    metres_per_unit: f64,
}

impl Projection {
    /// A PROJ string, or with the `proj` feature any EPSG code or WKT.
    pub fn parse(definition: &str) -> Result<Self, ProjectionError> {
        let projection = Self::deferred(definition.trim().to_owned());
        projection.engine().as_ref().map_err(Clone::clone)?;
        Ok(projection)
    }

    fn deferred(definition: String) -> Self {
        Self(Arc::new(Inner {
            definition,
            engine: OnceLock::new(),
        }))
    }

    /// Distance and bearing from `centre` are true: a radar's own map.
    pub fn azimuthal(centre: LatLon) -> Self {
        Self::deferred(format!(
            "+proj=aeqd +lat_0={} +lon_0={} +ellps=WGS84",
            centre.lat, centre.lon
        ))
    }

    pub fn plate_carree(central_lon: f64) -> Self {
        Self::deferred(format!(
            "+proj=eqc +lon_0={:.3} +R={EQUATORIAL_RADIUS_M}",
            super::wrap_degrees(central_lon)
        ))
    }

    /// True at 60 degrees, on the sphere that the US weather services use for their grids.
    pub fn polar_stereographic(vertical_lon: f64, southern: bool) -> Self {
        let sign = if southern { "-" } else { "" };
        Self::deferred(format!(
            "+proj=stere +lat_0={sign}90 +lat_ts={sign}60 +lon_0={vertical_lon} +R=6371200"
        ))
    }

    /// True at the equator.
    pub fn mercator(central_lon: f64) -> Self {
        Self::deferred(format!(
            "+proj=merc +lon_0={central_lon} +R={EQUATORIAL_RADIUS_M}"
        ))
    }

    pub fn definition(&self) -> &str {
        &self.0.definition
    }

    fn engine(&self) -> &Result<Engine, ProjectionError> {
        self.0.engine.get_or_init(|| {
            let built_in =
                BuiltIn::new(self.definition()).map(|engine| Engine::BuiltIn(Box::new(engine)));
            #[cfg(feature = "proj")]
            return built_in.or_else(|_| external::open(self.definition()));
            #[cfg(not(feature = "proj"))]
            built_in
        })
    }

    pub fn forward(&self, position: LatLon) -> Option<Point> {
        let LatLon { lat, lon } = position.on_earth()?;
        let (x, y, scale) = match self.engine().as_ref().ok()? {
            Engine::BuiltIn(engine) => {
                let (x, y) = transform_xy(
                    &engine.geographic,
                    &engine.plane,
                    lon.to_radians(),
                    lat.to_radians(),
                )
                .ok()?;
                (x, y, engine.metres_per_unit)
            }
            #[cfg(feature = "proj")]
            Engine::External { metres_per_unit } => {
                let (x, y) = external::convert(self.definition(), (lon, lat), false)?;
                (x, y, *metres_per_unit)
            }
        };
        let point = Point::new(x * scale, y * scale);
        (point.x.abs() < PLANE_REACH_M && point.y.abs() < PLANE_REACH_M).then_some(point)
    }

    /// None off the map. Inverse formulas wrap round, so the answer is checked by going forward again.
    pub fn inverse(&self, point: Point) -> Option<LatLon> {
        self.inverse_unchecked(point).filter(|&position| {
            self.forward(position)
                .is_some_and(|back| back.distance(point) < 100.0)
        })
    }

    pub fn inverse_unchecked(&self, point: Point) -> Option<LatLon> {
        if !(point.x.abs() < PLANE_REACH_M && point.y.abs() < PLANE_REACH_M) {
            return None;
        }
        match self.engine().as_ref().ok()? {
            Engine::BuiltIn(engine) => {
                let (x, y) = (
                    point.x / engine.metres_per_unit,
                    point.y / engine.metres_per_unit,
                );
                let (lon, lat) = transform_xy(&engine.plane, &engine.geographic, x, y).ok()?;
                LatLon::checked(lat.to_degrees(), lon.to_degrees())
            }
            #[cfg(feature = "proj")]
            Engine::External { metres_per_unit } => {
                let (lon, lat) = external::convert(
                    self.definition(),
                    (point.x / metres_per_unit, point.y / metres_per_unit),
                    true,
                )?;
                LatLon::checked(lat, lon)
            }
        }
    }

    /// Plane metres for each metre on the ground, along the meridian at `position`.
    pub fn scale_at(&self, position: LatLon) -> Option<f64> {
        let towards_equator = if position.lat > 0.0 { 180.0 } else { 0.0 };
        let step =
            self.forward(position.travel(towards_equator, 100.0))? - self.forward(position)?;
        Some(step.length() / 100.0).filter(|scale| (1e-3..1e3).contains(scale))
    }
}

impl BuiltIn {
    fn new(definition: &str) -> Result<Self, ProjectionError> {
        if !definition.contains("proj=") {
            return Err(ProjectionError::Unrecognised {
                definition: definition.to_owned(),
            });
        }
        let describe = |error: proj4rs::errors::Error| ProjectionError::rejected(definition, error);
        let plane = Proj::from_proj_string(definition).map_err(describe)?;
        if plane.is_geocent() || !plane.has_inverse() || !plane.has_forward() {
            return Err(ProjectionError::NotInvertible {
                definition: definition.to_owned(),
            });
        }
        // With no datum named, latitudes and longitudes pass through unshifted.
        let geographic = Proj::from_proj_string("+proj=longlat +ellps=WGS84").map_err(describe)?;
        let metres_per_unit = if plane.is_latlong() {
            EQUATORIAL_RADIUS_M
        } else {
            plane.to_meter()
        };
        Ok(Self {
            plane,
            geographic,
            metres_per_unit,
        })
    }
}

#[cfg(feature = "proj")]
mod external {
    use std::cell::RefCell;
    use std::collections::HashMap;

    use super::{Engine, ProjectionError};

    thread_local! {
        /// PROJ's objects cannot cross threads, so each thread makes its own pair.
        static PAIRS: RefCell<HashMap<String, Option<[proj::Proj; 2]>>> = RefCell::default();
    }

    fn pair(definition: &str) -> Result<[proj::Proj; 2], proj::ProjCreateError> {
        Ok([
            proj::Proj::new_known_crs("EPSG:4326", definition, None)?,
            proj::Proj::new_known_crs(definition, "EPSG:4326", None)?,
        ])
    }

    pub fn open(definition: &str) -> Result<Engine, ProjectionError> {
        let [forward, _] =
            pair(definition).map_err(|error| ProjectionError::rejected(definition, error))?;
        let in_degrees = forward
            .convert((10.0_f64, 10.0))
            .is_ok_and(|(x, y)| (x - 10.0).abs() < 20.0 && (y - 10.0).abs() < 2.0);
        Ok(Engine::External {
            metres_per_unit: if in_degrees {
                crate::geo::METRES_PER_DEGREE
            } else {
                1.0
            },
        })
    }

    pub fn convert(definition: &str, point: (f64, f64), inverse: bool) -> Option<(f64, f64)> {
        PAIRS.with_borrow_mut(|pairs| {
            if !pairs.contains_key(definition) {
                pairs.insert(definition.to_owned(), pair(definition).ok());
            }
            pairs.get(definition)?.as_ref()?[usize::from(inverse)]
                .convert(point)
                .ok()
        })
    }
}

impl PartialEq for Projection {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.definition() == other.definition()
    }
}

impl fmt::Debug for Projection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.definition())
    }
}

/// What a user asks for; the named ones take their centre from what is shown.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(from = "String", into = "String")]
pub enum ProjectionChoice {
    #[default]
    Native,
    LatLon,
    Mercator,
    Lambert,
    Stereographic,
    Azimuthal,
    Globe,
    Custom(String),
}

impl ProjectionChoice {
    /// The command-line name, the name in the window, and the choice.
    pub const NAMED: [(&str, &str, Self); 7] = [
        ("native", "Native", Self::Native),
        ("latlon", "Latitude/longitude", Self::LatLon),
        ("mercator", "Mercator", Self::Mercator),
        ("lambert", "Lambert conformal", Self::Lambert),
        ("stereographic", "Polar stereographic", Self::Stereographic),
        ("azimuthal", "Azimuthal equidistant", Self::Azimuthal),
        ("globe", "Globe", Self::Globe),
    ];

    pub fn resolve(
        &self,
        native: &Projection,
        centre: LatLon,
    ) -> Result<Projection, ProjectionError> {
        let centre = centre.on_earth().ok_or(ProjectionError::CentreOffEarth)?;
        let LatLon { lat, lon } = centre;
        Ok(match self {
            Self::Native => native.clone(),
            Self::LatLon => Projection::plate_carree(lon),
            Self::Mercator => Projection::mercator(lon),
            Self::Lambert => {
                // A cone needs a parallel away from both the equator and the pole.
                let parallel = lat.abs().clamp(15.0, 60.0).copysign(lat);
                Projection::deferred(format!(
                    "+proj=lcc +lat_1={parallel} +lat_2={parallel} +lat_0={parallel} +lon_0={lon} +ellps=WGS84"
                ))
            }
            Self::Stereographic => Projection::polar_stereographic(lon, lat < 0.0),
            Self::Azimuthal => Projection::azimuthal(centre),
            Self::Globe => {
                Projection::deferred(format!("+proj=ortho +lat_0={lat} +lon_0={lon} +R=6371000"))
            }
            Self::Custom(definition) => Projection::parse(definition)?,
        })
    }
}

impl From<String> for ProjectionChoice {
    fn from(text: String) -> Self {
        let named = Self::NAMED
            .into_iter()
            .find(|(name, ..)| name.eq_ignore_ascii_case(text.trim()));
        named.map_or(Self::Custom(text), |(.., choice)| choice)
    }
}

impl From<ProjectionChoice> for String {
    fn from(choice: ProjectionChoice) -> Self {
        match choice {
            ProjectionChoice::Custom(definition) => definition,
            named => ProjectionChoice::NAMED
                .into_iter()
                .filter(|(.., choice)| *choice == named)
                .map(|(name, ..)| name)
                .collect(),
        }
    }
}

impl FromStr for ProjectionChoice {
    type Err = ProjectionError;

    fn from_str(text: &str) -> Result<Self, ProjectionError> {
        let choice = Self::from(text.to_owned());
        if let Self::Custom(definition) = &choice {
            Projection::parse(definition)?;
        }
        Ok(choice)
    }
}
