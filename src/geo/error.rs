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

/// Why a text is not a position of the form `LAT,LON`.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ParseLatLonError {
    #[error("expected LAT,LON in degrees, such as 38.8,-90.5")]
    MissingComma,
    #[error("{0:?} is not a number")]
    NotANumber(String),
    #[error("latitude runs from -90 to 90, and longitude from -360 to 360")]
    OutOfRange,
}
