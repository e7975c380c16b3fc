//! The projection that a user asks for, as menus, the command line and workspaces name it.

use std::str::FromStr;

use super::{LatLon, Projection, ProjectionError};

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

impl ProjectionChoice {
    /// The columns are the name on the command line, the label in the window, and the choice.
    pub const NAMED: [(&str, &str, Self); 7] = [
        ("native", "Native", Self::Native),
        ("latlon", "Latitude/longitude", Self::LatLon),
        ("mercator", "Mercator", Self::Mercator),
        ("lambert", "Lambert conformal", Self::Lambert),
        ("stereographic", "Polar stereographic", Self::Stereographic),
        ("azimuthal", "Azimuthal equidistant", Self::Azimuthal),
        ("globe", "Globe", Self::Globe),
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
            Self::Lambert => Projection::lambert(centre),
            Self::Stereographic => {
                let southern = centre.lat < 0.0;
                Projection::polar_stereographic(centre.lon, southern)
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
        for (name, _, choice) in Self::NAMED {
            if name.eq_ignore_ascii_case(text.trim()) {
                return choice;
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
            .find(|(.., named)| *named == choice)
            .map(|(name, ..)| name.to_owned())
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
