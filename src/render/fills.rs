//! The insides of a map layer's areas, as one sheet of colour.
//!
//! The areas of an outlook lie inside one another. Each seen through the next, they would turn to
//! mud and match no key. So where they are equally translucent, they are painted solid from the
//! largest down, and the whole sheet is then made translucent.

use super::drawing::Drawing;

/// Filled figures, and the opacity with which they are laid on the map together.
pub struct FillSheet {
    pub drawing: Drawing,
    pub opacity: f32,
}

impl FillSheet {
    /// None if there is nothing to draw.
    pub fn new(mut drawing: Drawing) -> Option<Self> {
        let figures = &mut drawing.figures;
        let opacity = figures.first()?.colour.opacity();
        if figures
            .iter()
            .any(|figure| figure.colour.opacity() != opacity)
        {
            return Some(Self {
                drawing,
                opacity: 1.0,
            });
        }
        for figure in figures.iter_mut() {
            figure.colour = figure.colour.opaque();
        }
        // The sort is stable, so of two areas that fill the pane the later stays on top.
        figures.sort_by_cached_key(|figure| -(figure.path.control_box().area() as i64));
        Some(Self {
            drawing,
            opacity: opacity as f32,
        })
    }
}
