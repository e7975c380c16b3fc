//! Contours are slow to compute and change only with a large pan or zoom, so they are kept from one
//! picture to the next.

use std::sync::Arc;

use kurbo::Point;

use super::View;
use crate::geo::clip;
use crate::scene::contour::{self, ContourWindow};
use crate::scene::units::Linear;
use crate::scene::{Field, Line, Node};

/// All that the contours of a field depend on, besides the field.
#[derive(Clone, Copy, PartialEq)]
pub struct ContourSettings {
    /// The conversion to the unit that is displayed.
    pub displayed_from_value: Linear,
    /// In the displayed unit. With none, a round interval is chosen.
    pub interval: Option<f64>,
    /// None is the whole field.
    pub window: Option<ContourWindow>,
}

/// The cells of a field that a view shows. None if it shows all, or goes off the earth.
pub fn window_in_view(field: &Field, node: &Node, view: &View) -> Option<ContourWindow> {
    const SHARES: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];

    let mut samples = Vec::new();
    for y in SHARES.map(|share| share * view.size.height) {
        for x in SHARES.map(|share| share * view.size.width) {
            samples.push(view.local_from_screen(&node.coordinate_system, Point::new(x, y))?);
        }
    }
    ContourWindow::over(field, clip::bounds_of(samples)?)
}

/// The contours of one field, with what they were computed from.
struct CachedContours {
    field: Arc<Field>,
    settings: ContourSettings,
    lines: Arc<Vec<Line>>,
}

/// The contours that one picture uses.
#[derive(Default)]
pub struct ContourCache {
    entries: Vec<CachedContours>,
}

impl ContourCache {
    /// Adds the contours of a field and returns them. They are computed only if the cache of the
    /// previous picture lacks them.
    pub fn add(
        &mut self,
        field: &Arc<Field>,
        settings: ContourSettings,
        previous: &Self,
    ) -> Arc<Vec<Line>> {
        let cached = previous
            .entries
            .iter()
            .find(|entry| Arc::ptr_eq(&entry.field, field) && entry.settings == settings);
        let lines = match cached {
            Some(entry) => Arc::clone(&entry.lines),
            None => {
                let mut lines = contour::contours(
                    field,
                    settings.displayed_from_value,
                    settings.interval,
                    settings.window,
                );
                contour::round_corners(&mut lines);
                Arc::new(lines)
            }
        };
        self.entries.push(CachedContours {
            field: Arc::clone(field),
            settings,
            lines: Arc::clone(&lines),
        });
        lines
    }
}
