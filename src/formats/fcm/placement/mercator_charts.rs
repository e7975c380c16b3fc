//! The tropical charts that are Mercator although their map block describes a stereographic map.

use super::ProjectedMap;
use crate::geo::{LatLon, Projection};

/// Charts that share one Mercator map. Angles are in degrees north and east.
pub struct MercatorFamily {
    /// The WMO heading and the AFOS code of each chart.
    charts: &'static [(&'static str, &'static str)],
    central_lon: f64,
    south: f64,
    west: f64,
    north: f64,
    east: f64,
}

const FAMILIES: &[MercatorFamily] = &[
    MercatorFamily {
        charts: &[
            ("PWAA00", "LWB"),
            ("PWAA20", "LWD"),
            ("PWAA65", "LWM"),
            ("PWAA85", "LWA"),
        ],
        central_lon: -80.0,
        south: -3.4581,
        west: -121.0959,
        north: 45.0,
        east: -38.9041,
    },
    MercatorFamily {
        charts: &[("PWDA00", "LWL"), ("PWDA65", "LWS")],
        central_lon: -120.0,
        south: -4.3808,
        west: -160.0,
        north: 45.5722,
        east: -75.0,
    },
    MercatorFamily {
        charts: &[("PYNA98", "TSA")],
        central_lon: -80.0,
        south: -21.7022,
        west: -155.0,
        north: 51.1567,
        east: -30.0,
    },
    MercatorFamily {
        charts: &[
            ("PWEA88", "RC0"),
            ("PWEC88", "RC2"),
            ("PWEE88", "RC4"),
            ("PWEG88", "RC6"),
        ],
        central_lon: -75.0,
        south: -30.0,
        west: -160.0,
        north: 59.0,
        east: 0.0,
    },
    MercatorFamily {
        charts: &[("PWBA88", "LP0")],
        central_lon: -115.0,
        south: -30.0,
        west: -160.0,
        north: 59.0,
        east: 0.0,
    },
];

/// The first family that has a chart with this heading or this AFOS code.
pub fn find(heading: &str, afos_code: &str) -> Option<&'static MercatorFamily> {
    for family in FAMILIES {
        for &(listed_heading, listed_code) in family.charts {
            if listed_heading == heading || listed_code == afos_code {
                return Some(family);
            }
        }
    }
    None
}

impl MercatorFamily {
    pub fn map(&self) -> Option<ProjectedMap> {
        ProjectedMap::between_corners(
            Projection::mercator(self.central_lon),
            LatLon::new(self.south, self.west),
            LatLon::new(self.north, self.east),
        )
    }
}
