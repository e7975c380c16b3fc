//! How the panes share a rectangle: a tree of splits whose leaves are the panes in order.

use kurbo::Rect;
use serde::{Deserialize, Serialize};

const GAP_POINTS: f64 = 2.0;
/// Neither side of a split gets less of the room than this.
const LEAST_SHARE: f64 = 0.05;
/// Up to this many panes stand in one row.
const MOST_IN_ONE_ROW: usize = 3;

/// How the two sides of a split lie.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Direction {
    SideBySide,
    Stacked,
}

/// One division of a rectangle in two.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Split {
    direction: Direction,
    /// The first side's share of the room.
    share: f64,
    #[serde(default, skip_serializing_if = "Layout::is_single")]
    first: Layout,
    #[serde(default, skip_serializing_if = "Layout::is_single")]
    second: Layout,
}

impl Split {
    fn sides(&self, area: Rect) -> [Rect; 2] {
        let share = if self.share.is_finite() {
            self.share.clamp(LEAST_SHARE, 1.0 - LEAST_SHARE)
        } else {
            0.5
        };
        let half_gap = GAP_POINTS / 2.0;
        match self.direction {
            Direction::SideBySide => {
                let x = (area.x0 + share * area.width()).round();
                [
                    Rect {
                        x1: x - half_gap,
                        ..area
                    },
                    Rect {
                        x0: x + half_gap,
                        ..area
                    },
                ]
            }
            Direction::Stacked => {
                let y = (area.y0 + share * area.height()).round();
                [
                    Rect {
                        y1: y - half_gap,
                        ..area
                    },
                    Rect {
                        y0: y + half_gap,
                        ..area
                    },
                ]
            }
        }
    }
}

/// The line between the two sides of a split, which the user can drag.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Divider {
    pub direction: Direction,
    pub gap: Rect,
    /// Both sides together.
    pub whole: Rect,
}

/// A single pane, or a split into two layouts.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Layout(Option<Box<Split>>);

impl Layout {
    /// Rows of equal panes, as nearly square as may be.
    pub fn grid(pane_count: usize) -> Self {
        let columns = if pane_count <= MOST_IN_ONE_ROW {
            pane_count.max(1)
        } else {
            (pane_count as f64).sqrt().ceil() as usize
        };
        let mut rows = Vec::new();
        for first_pane in (0..pane_count).step_by(columns) {
            let in_row = columns.min(pane_count - first_pane);
            rows.push(Self::evenly(
                Direction::SideBySide,
                vec![Self::default(); in_row],
            ));
        }
        Self::evenly(Direction::Stacked, rows)
    }

    /// A chain of splits that gives each part the same room.
    fn evenly(direction: Direction, mut parts: Vec<Self>) -> Self {
        let mut joined = parts.pop().unwrap_or_default();
        let mut joined_count = 1.0;
        while let Some(first) = parts.pop() {
            joined_count += 1.0;
            let split = Split {
                direction,
                share: 1.0 / joined_count,
                first,
                second: joined,
            };
            joined = Self(Some(Box::new(split)));
        }
        joined
    }

    pub fn is_single(&self) -> bool {
        self.0.is_none()
    }

    pub fn pane_count(&self) -> usize {
        match &self.0 {
            None => 1,
            Some(split) => split.first.pane_count() + split.second.pane_count(),
        }
    }

    /// The rectangle of each pane, in order.
    pub fn rects(&self, area: Rect) -> Vec<Rect> {
        let Some(split) = &self.0 else {
            return vec![area];
        };
        let [first, second] = split.sides(area);
        [split.first.rects(first), split.second.rects(second)].concat()
    }

    /// Every divider. The one at index `n` is the one that follows pane `n`.
    pub fn dividers(&self, area: Rect) -> Vec<Divider> {
        let Some(split) = &self.0 else {
            return Vec::new();
        };
        let [first, second] = split.sides(area);
        let mut dividers = split.first.dividers(first);
        dividers.push(Divider {
            direction: split.direction,
            gap: Rect::from_points((first.x1, first.y1), second.origin()),
            whole: area,
        });
        dividers.extend(split.second.dividers(second));
        dividers
    }

    /// Gives this share of its room to the first side of the divider that follows a pane.
    pub fn move_divider(&mut self, pane_index: usize, share: f64) {
        let Some(split) = &mut self.0 else { return };
        let first_count = split.first.pane_count();
        if pane_index + 1 == first_count {
            split.share = share;
        } else if pane_index < first_count {
            split.first.move_divider(pane_index, share);
        } else {
            split.second.move_divider(pane_index - first_count, share);
        }
    }

    /// Makes room for a new pane after this one.
    pub fn split(&mut self, pane_index: usize, direction: Direction) {
        let Some(split) = &mut self.0 else {
            *self = Self::evenly(direction, vec![Self::default(); 2]);
            return;
        };
        let first_count = split.first.pane_count();
        if pane_index < first_count {
            split.first.split(pane_index, direction);
        } else {
            split.second.split(pane_index - first_count, direction);
        }
    }

    /// Gives a pane's room to the other side of its split.
    pub fn close(&mut self, pane_index: usize) {
        let Some(split) = &mut self.0 else { return };
        let first_count = split.first.pane_count();
        if pane_index < first_count {
            if split.first.is_single() {
                *self = std::mem::take(&mut split.second);
            } else {
                split.first.close(pane_index);
            }
        } else if split.second.is_single() {
            *self = std::mem::take(&mut split.first);
        } else {
            split.second.close(pane_index - first_count);
        }
    }
}
