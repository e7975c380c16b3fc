//! Widgets for values and their colours.

use eframe::egui::{self, DragValue, Response, Sense, Ui, vec2};

use super::{convert, named};
use crate::palette::Palette;
use crate::render::DisplayOptions;
use crate::scene::units::{Linear, pretty_unit};
use crate::scene::{Colour, Quantity};

const STRIP_WIDTH: u16 = 150;
const STRIP_HEIGHT: f32 = 16.0;
/// Dragging this many points moves a value across its whole range.
const DRAG_POINTS: f64 = 200.0;

/// The unit in which the user sees a product's values.
pub struct ShownUnit {
    pub name: String,
    pub shown_from_stored: Linear,
}

impl ShownUnit {
    pub fn of(stored_unit: &str, quantity: Quantity, options: &DisplayOptions) -> Self {
        let (unit, shown_from_stored) = options.units.for_quantity(stored_unit, quantity);
        Self {
            name: pretty_unit(unit).to_owned(),
            shown_from_stored,
        }
    }

    pub fn shown(&self, stored: f64) -> f64 {
        self.shown_from_stored.apply(stored)
    }

    /// Edits a stored value in this unit. `span` is the width of its range. Gives true on a change.
    pub fn value_box(&self, ui: &mut Ui, name: &str, stored: &mut f64, span: f64) -> bool {
        let mut shown = self.shown(*stored);
        let field = DragValue::new(&mut shown)
            .speed((span * self.shown_from_stored.scale).abs() / DRAG_POINTS)
            .range(-1e9..=1e9)
            .max_decimals(2)
            .suffix(format!(" {}", self.name));
        let is_changed = named(ui.add(field), name).changed();
        if is_changed {
            *stored = self.shown_from_stored.undo(shown);
        }
        is_changed
    }
}

/// Gives true on a change.
pub fn colour_button(ui: &mut Ui, colour: &mut Colour, name: &str) -> bool {
    // It edits a copy, because egui rounds a translucent colour each time that it shows it.
    let mut shown = colour.0;
    let is_changed = named(ui.color_edit_button_srgba_unmultiplied(&mut shown), name).changed();
    if is_changed {
        colour.0 = shown;
    }
    is_changed
}

/// The palette from end to end, to be clicked.
pub fn palette_strip(ui: &mut Ui, palette: &Palette) -> Response {
    let (rect, response) =
        ui.allocate_exact_size(vec2(STRIP_WIDTH.into(), STRIP_HEIGHT), Sense::click());
    let [low, high] = palette.extent();
    // Solid bands get equal widths, however uneven their values are.
    let is_banded = palette
        .stops
        .iter()
        .all(|stop| stop.end == Some(stop.colour));
    let mut mesh = egui::Mesh::default();
    for x in 0..STRIP_WIDTH {
        let share = f64::from(x) / f64::from(STRIP_WIDTH);
        let colour = if is_banded {
            palette
                .stops
                .get((share * palette.stops.len() as f64) as usize)
                .map(|stop| stop.colour)
        } else {
            palette.colour_at(low + (high - low) * share)
        };
        let column =
            egui::Rect::from_min_size(rect.min + vec2(x.into(), 0.0), vec2(1.0, STRIP_HEIGHT));
        mesh.add_colored_rect(column, convert::colour(colour.unwrap_or_default()));
    }
    ui.painter().add(mesh);
    ui.painter().rect_stroke(
        rect,
        0.0,
        ui.style().interact(&response).bg_stroke,
        egui::StrokeKind::Outside,
    );
    response.widget_info(|| {
        egui::WidgetInfo::labeled(
            egui::Role::Button,
            true,
            format!("Colours of {}", palette.name),
        )
    });
    response
}
