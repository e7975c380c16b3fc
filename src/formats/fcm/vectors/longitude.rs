//! Recovers a longitude that is stored in 15 bits.
//!
//! Fifteen bits of hundredths of a degree reach only 163.83° each way. Near the date line, one
//! stored number therefore stands for two longitudes, which are about 32° apart. The one nearer to
//! the line's previous point is taken.

use kurbo::Rect;

use super::path::Beam;
use crate::geo::wrap_degrees;

/// What the missing sixteenth bit is worth, in hundredths of a degree.
const FIFTEEN_BIT_RANGE: i32 = 0x8000;
const HALF_TURN_HUNDREDTHS: i32 = 18_000;
/// A step of more longitude than this says little about which way the line was going.
const MAX_ORDINARY_STEP_DEG: f64 = 25.0;
/// A line that is west of this longitude may be about to count on past 180° west.
const NEAR_DATE_LINE_LON: f64 = -160.0;

/// A stored point, and what is known of the line that leads to it.
pub struct AmbiguousPoint {
    /// The 15-bit longitude, in hundredths of a degree west.
    pub stored_west: i32,
    pub lat: f64,
    /// The longitude of the previous point, in degrees east.
    pub previous_lon: f64,
    /// The beam on the way from the previous point.
    pub beam: Beam,
    /// The chart's area in degrees, if it is known.
    pub chart_area: Option<Rect>,
}

/// The longitude that was chosen.
pub struct Resolved {
    /// In hundredths of a degree west.
    pub west: i32,
    /// Why the choice may be wrong, as the end of a sentence.
    pub doubt: Option<&'static str>,
}

/// The angle between a longitude in degrees east and one in hundredths of a degree west.
fn degrees_between(lon: f64, west: i32) -> f64 {
    wrap_degrees(-f64::from(west) / 100.0 - lon).abs()
}

impl AmbiguousPoint {
    pub fn resolve(&self) -> Resolved {
        let stored = self.stored_west;
        let Some(alternative) = self.alternative() else {
            return Resolved {
                west: stored,
                doubt: None,
            };
        };
        let (nearer, farther) = if self.step_deg(alternative) < self.step_deg(stored) {
            (alternative, stored)
        } else {
            (stored, alternative)
        };
        let is_jump = self.beam == Beam::Off || self.step_deg(nearer) > MAX_ORDINARY_STEP_DEG;
        let doubt = if !self.is_on_chart(farther) {
            None
        } else if !self.is_on_chart(nearer) {
            Some("only the other is on the chart")
        } else if nearer != stored && is_jump {
            Some("the line jumps there, so it may be 32° out")
        } else {
            None
        };
        Resolved {
            west: nearer,
            doubt,
        }
    }

    /// The other longitude that has the same 15 bits, if a writer could have meant it.
    fn alternative(&self) -> Option<i32> {
        let west = if self.stored_west < 0 {
            self.stored_west + FIFTEEN_BIT_RANGE
        } else {
            self.stored_west - FIFTEEN_BIT_RANGE
        };
        if west.abs() <= HALF_TURN_HUNDREDTHS {
            return Some(west);
        }
        // Some writers count on past 180° west.
        let continues_westward = west > 0
            && self.previous_lon < NEAR_DATE_LINE_LON
            && self.step_deg(west) <= MAX_ORDINARY_STEP_DEG;
        continues_westward.then_some(west)
    }

    fn step_deg(&self, west: i32) -> f64 {
        degrees_between(self.previous_lon, west)
    }

    fn is_on_chart(&self, west: i32) -> bool {
        let Some(area) = self.chart_area else {
            return true;
        };
        (area.y0..=area.y1).contains(&self.lat)
            && degrees_between(area.center().x, west) <= area.width() / 2.0
    }
}
