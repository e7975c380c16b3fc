//! Why a projection or a position that a user gave cannot be used.

use super::ProjectionChoice;

/// Why a projection could not be set up.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ProjectionError {
    /// The text is neither the name of a projection nor a PROJ string.
    #[error(
        "{definition:?} is not one of {names} or a PROJ string; \
         EPSG codes and WKT need a build with the `proj` feature",
        names = projection_names()
    )]
    Unrecognised { definition: String },
    /// The projection library refused the definition. `reason` is that library's message.
    #[error("cannot use the projection {definition:?}: {reason}")]
    Rejected { definition: String, reason: String },
    /// Drawing needs formulas both from the earth to a plane and back, and one is missing.
    #[error("the projection {definition:?} does not make a map that can be read backwards")]
    NotInvertible { definition: String },
    /// The latitude or the longitude of the centre is out of range.
    #[error("the projection's centre is not on the earth")]
    CentreOffEarth,
}

impl ProjectionError {
    pub(super) fn rejected(definition: &str, reason: impl std::fmt::Display) -> Self {
        Self::Rejected {
            definition: definition.to_owned(),
            reason: reason.to_string(),
        }
    }
}

fn projection_names() -> String {
    ProjectionChoice::NAMED.map(|named| named.name).join(", ")
}

/// Why a text is not a position.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ParseLatLonError {
    #[error("expected a latitude and a longitude, such as 38.8,-90.5 or \"38.8N 90.5W\"")]
    NotTwoAngles,
    #[error("{0:?} is not an angle such as -90.5, 90.5W or 90°30'W")]
    NotAnAngle(String),
    #[error("{0:?} has minutes or seconds of 60 or more")]
    PastSixty(String),
    #[error("one angle must be north or south, and the other east or west")]
    AxesUnclear,
    #[error("{0:?} has a minus, but a letter for north or east")]
    SignAgainstLetter(String),
    #[error("the latitude {0} is past 90, as if it had changed places with the longitude")]
    Swapped(f64),
    #[error("the latitude {0} is not between -90 and 90")]
    LatitudeOutOfRange(f64),
    #[error("the longitude {0} is not between -360 and 360")]
    LongitudeOutOfRange(f64),
}
