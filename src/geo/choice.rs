//! The projection that a user asks for, as menus, the command line and workspaces name it.

use std::str::FromStr;

use super::{LatLon, Pole, Projection, ProjectionError};

/// A cone leaves a wedge out of a map that has the pole in its middle. So nearer the pole than
/// this, Lambert's cone is opened out flat, which makes it the polar stereographic projection.
const FLAT_CONE_LATITUDE_DEG: f64 = 66.0;

/// A kind of projection. It becomes a [`Projection`] once the centre of the map is known.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(from = "String", into = "String")]
pub enum ProjectionChoice {
    /// The projection in which the product was made.
    #[default]
    Native,
    LatLon,
    Mercator,
    Lambert,
    Stereographic,
    Azimuthal,
    Globe,
    /// A definition for [`Projection::parse`]. It brings its own centre.
    Custom(String),
}

/// A choice that the user can make by name.
pub struct NamedChoice {
    /// What the command line and workspaces call it.
    pub name: &'static str,
    /// What the window calls it.
    pub label: &'static str,
    pub choice: ProjectionChoice,
}

impl NamedChoice {
    const fn new(name: &'static str, label: &'static str, choice: ProjectionChoice) -> Self {
        Self {
            name,
            label,
            choice,
        }
    }
}

impl ProjectionChoice {
    /// Every choice but [`Self::Custom`].
    pub const NAMED: [NamedChoice; 7] = [
        NamedChoice::new("native", "Native", Self::Native),
        NamedChoice::new("latlon", "Latitude/longitude", Self::LatLon),
        NamedChoice::new("mercator", "Mercator", Self::Mercator),
        NamedChoice::new("lambert", "Lambert conformal", Self::Lambert),
        NamedChoice::new("stereographic", "Polar stereographic", Self::Stereographic),
        NamedChoice::new("azimuthal", "Azimuthal equidistant", Self::Azimuthal),
        NamedChoice::new("globe", "Globe", Self::Globe),
    ];

    /// The projection of this kind for a map centred on `centre`. `native` is the product's.
    pub fn resolve(
        &self,
        native: &Projection,
        centre: LatLon,
    ) -> Result<Projection, ProjectionError> {
        let centre = centre.on_earth().ok_or(ProjectionError::CentreOffEarth)?;
        Ok(match self {
            Self::Native => native.clone(),
            Self::LatLon => Projection::plate_carree(centre.lon),
            Self::Mercator => Projection::mercator(centre.lon),
            Self::Lambert if centre.lat.abs() < FLAT_CONE_LATITUDE_DEG => {
                Projection::lambert(centre)
            }
            Self::Lambert | Self::Stereographic => {
                let pole = if centre.lat < 0.0 {
                    Pole::South
                } else {
                    Pole::North
                };
                Projection::polar_stereographic(centre.lon, pole)
            }
            Self::Azimuthal => Projection::azimuthal(centre),
            Self::Globe => Projection::orthographic(centre),
            Self::Custom(definition) => Projection::parse(definition)?,
        })
    }
}

/// Any text that is not a name becomes a custom definition, without being checked.
impl From<String> for ProjectionChoice {
    fn from(text: String) -> Self {
        for named in Self::NAMED {
            if named.name.eq_ignore_ascii_case(text.trim()) {
                return named.choice;
            }
        }
        Self::Custom(text)
    }
}

impl From<ProjectionChoice> for String {
    fn from(choice: ProjectionChoice) -> Self {
        if let ProjectionChoice::Custom(definition) = choice {
            return definition;
        }
        ProjectionChoice::NAMED
            .into_iter()
            .find(|named| named.choice == choice)
            .map(|named| named.name.to_owned())
            .unwrap_or_default()
    }
}

/// Unlike the conversion from a `String`, this checks that a custom definition can be used.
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
