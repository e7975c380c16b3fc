//! What one radar product says about the storm cells of its scan.
//!
//! No product says everything, so `derive::storms` joins the surveys of one scan.

use super::TableRowIndex;
use crate::geo::LatLon;
use crate::geo::places::Waypoint;

/// One thing that can be said of a storm. They are in the order of a storm's card.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Aspect {
    Vortex,
    Mesocyclone,
    Hail,
    Reflectivity,
    Top,
    Vil,
    Motion,
}

impl Aspect {
    pub const ALL: [Self; 7] = [
        Self::Vortex,
        Self::Mesocyclone,
        Self::Hail,
        Self::Reflectivity,
        Self::Top,
        Self::Vil,
        Self::Motion,
    ];

    pub fn label(self) -> &'static str {
        match self {
            Self::Vortex => "TVS",
            Self::Mesocyclone => "Mesocyclone",
            Self::Hail => "Hail",
            Self::Reflectivity => "Maximum",
            Self::Top => "Top",
            Self::Vil => "VIL",
            Self::Motion => "Motion",
        }
    }

    /// Whether it is something that a storm either has or has not.
    pub fn is_hazard(self) -> bool {
        matches!(self, Self::Vortex | Self::Mesocyclone | Self::Hail)
    }
}

/// What a product has found out about one aspect of a storm.
#[derive(Clone, Debug, PartialEq)]
pub enum Finding {
    /// The radar looked for the hazard, and found none.
    Absent,
    /// The radar could not tell, for this reason.
    Unknown(&'static str),
    /// It found only things too weak to count as the hazard. There is a line for each.
    Weak(Vec<String>),
    /// A line for each thing found, in the product's units.
    Found(Vec<String>),
}

/// A mesocyclone or a TVS.
#[derive(Clone, Copy, Debug)]
pub struct Circulation {
    pub kind: Aspect,
    pub position: LatLon,
}

/// How one aspect has changed through the last scans.
#[derive(Clone, Debug)]
pub struct Trend {
    pub aspect: Aspect,
    /// Seconds since 1970 and a value, from the oldest.
    pub points: Vec<[f64; 2]>,
}

/// One storm cell, as one product sees it.
#[derive(Clone, Debug, Default)]
pub struct Storm {
    /// A letter and a digit, which the radar uses again for later storms.
    pub identifier: String,
    /// None where the product places only the circulations within the storm.
    pub centre: Option<LatLon>,
    pub circulations: Vec<Circulation>,
    pub maximum_dbz: Option<f64>,
    pub findings: Vec<(Aspect, Finding)>,
    /// Where its centre is expected, in minutes after the scan.
    pub forecasts: Vec<Waypoint>,
    pub trends: Vec<Trend>,
    /// The subject of the product's plots of this storm, if it has any.
    pub plot_subject: Option<String>,
    /// The rows that tell of it. Its shapes are linked to these.
    pub rows: Vec<TableRowIndex>,
}

/// How fully a product treats its aspects. The first is the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Depth {
    Full,
    /// The product comes from an older algorithm, or only sums other products up.
    Summary,
}

/// All the storms of one product.
#[derive(Clone, Debug)]
pub struct StormSurvey {
    pub depth: Depth,
    /// The hazard of which it lists every case, so that a storm that it omits has none.
    pub complete_for: Option<Aspect>,
    pub storms: Vec<Storm>,
}
