//! Contours are slow to compute and do not depend on the view, so they are kept from one picture
//! to the next.

use std::sync::Arc;

use crate::scene::units::Linear;
use crate::scene::{Field, Line, contour};

/// All that the contours of a field depend on, besides the field.
#[derive(Clone, Copy, PartialEq)]
pub struct ContourSettings {
    /// The conversion to the unit that is displayed.
    pub displayed_from_value: Linear,
    /// In the displayed unit. With none, a round interval is chosen.
    pub interval: Option<f64>,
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
            None => Arc::new(contour::contours(
                field,
                settings.displayed_from_value,
                settings.interval,
            )),
        };
        self.entries.push(CachedContours {
            field: Arc::clone(field),
            settings,
            lines: Arc::clone(&lines),
        });
        lines
    }
}
