//! How the panes share a rectangle: a tree of splits whose leaves are the panes in order.

use kurbo::Rect;
use serde::{Deserialize, Serialize};

/// The gap between panes, in points.
const GAP: f64 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Direction {
    SideBySide,
    Stacked,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Split {
    pub direction: Direction,
    /// The first side's share of the room.
    pub share: f64,
    #[serde(default, skip_serializing_if = "Layout::is_single")]
    pub first: Layout,
    #[serde(default, skip_serializing_if = "Layout::is_single")]
    pub second: Layout,
}

/// None is one pane.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Layout(Option<Box<Split>>);

impl Split {
    pub fn sides(&self, area: Rect) -> [Rect; 2] {
        let share = if self.share.is_finite() {
            self.share.clamp(0.05, 0.95)
        } else {
            0.5
        };
        let x = (area.x0 + share * area.width()).round();
        let y = (area.y0 + share * area.height()).round();
        match self.direction {
            Direction::SideBySide => [
                Rect {
                    x1: x - GAP / 2.0,
                    ..area
                },
                Rect {
                    x0: x + GAP / 2.0,
                    ..area
                },
            ],
            Direction::Stacked => [
                Rect {
                    y1: y - GAP / 2.0,
                    ..area
                },
                Rect {
                    y0: y + GAP / 2.0,
                    ..area
                },
            ],
        }
    }
}

impl Layout {
    /// Rows of equal panes, as nearly square as may be, but up to three side by side.
    pub fn grid(panes: usize) -> Self {
        let columns = if panes <= 3 {
            panes.max(1)
        } else {
            (panes as f64).sqrt().ceil() as usize
        };
        let row = |first: usize| {
            Self::evenly(
                Direction::SideBySide,
                vec![Self(None); columns.min(panes - first)],
            )
        };
        Self::evenly(
            Direction::Stacked,
            (0..panes).step_by(columns).map(row).collect(),
        )
    }

    fn evenly(direction: Direction, parts: Vec<Self>) -> Self {
        let join = |(second, count): (Self, f64), (first, _)| {
            (
                Self(Some(Box::new(Split {
                    direction,
                    share: 1.0 / (count + 1.0),
                    first,
                    second,
                }))),
                count + 1.0,
            )
        };
        parts
            .into_iter()
            .rev()
            .map(|part| (part, 1.0))
            .reduce(join)
            .unwrap_or_default()
            .0
    }

    pub fn is_single(&self) -> bool {
        self.0.is_none()
    }

    pub fn panes(&self) -> usize {
        self.0
            .as_ref()
            .map_or(1, |split| split.first.panes() + split.second.panes())
    }

    pub fn rects(&self, area: Rect) -> Vec<Rect> {
        let Some(split) = &self.0 else {
            return vec![area];
        };
        let [first, second] = split.sides(area);
        [split.first.rects(first), split.second.rects(second)].concat()
    }

    /// Visits each split with the area that it divides.
    pub fn each_split(&mut self, area: Rect, visit: &mut impl FnMut(&mut Split, Rect)) {
        if let Some(split) = &mut self.0 {
            visit(split, area);
            let [first, second] = split.sides(area);
            split.first.each_split(first, visit);
            split.second.each_split(second, visit);
        }
    }

    /// Makes room for a new pane after this one.
    pub fn split(&mut self, pane: usize, direction: Direction) {
        match &mut self.0 {
            None => *self = Self::evenly(direction, vec![Self(None); 2]),
            Some(split) => match pane.checked_sub(split.first.panes()) {
                None => split.first.split(pane, direction),
                Some(pane) => split.second.split(pane, direction),
            },
        }
    }

    pub fn close(&mut self, pane: usize) {
        let Some(split) = &mut self.0 else { return };
        match pane.checked_sub(split.first.panes()) {
            None if split.first.is_single() => *self = std::mem::take(&mut split.second),
            Some(_) if split.second.is_single() => *self = std::mem::take(&mut split.first),
            None => split.first.close(pane),
            Some(pane) => split.second.close(pane),
        }
    }
}
