//! The structure tree. Only the rows in sight are laid out, since a file may have millions.

use std::ops::Range;

use eframe::egui::text::LayoutJob;
use eframe::egui::{ScrollArea, TextFormat, TextStyle, Ui, vec2};

use crate::app::widgets::{self, Fold, Unfolded};
use crate::formats::structure::{Part, Role, Structure};

const ROW_HEIGHT: f32 = 19.0;
const INDENT_POINTS: f32 = 11.0;
/// This many roots, one for each stream, are unfolded at first.
const UNFOLDED_ROOTS: usize = 4;

/// What the user did to a row in this frame. Each is the index of a part.
#[derive(Default)]
struct RowClicks {
    selected: Option<usize>,
    toggled: Option<usize>,
}

/// The tree's state. A part is known by its index in the structure.
#[derive(Default)]
pub struct StructureTree {
    unfolded: Unfolded<usize>,
    /// The parts that are not folded away, in order.
    rows: Vec<usize>,
    row_to_reveal: Option<usize>,
    rows_in_sight: Range<usize>,
}

impl StructureTree {
    /// Unfolds the roots, and the product in a file that has only one.
    pub fn new(structure: &Structure) -> Self {
        let mut tree = Self::default();
        for (root, _) in structure.children(None).take(UNFOLDED_ROOTS) {
            tree.unfolded.unfold(root);
            let mut groups = structure
                .children(Some(root))
                .filter(|(_, part)| part.record.role == Role::Group);
            if let (Some((only, _)), None) = (groups.next(), groups.next()) {
                tree.unfolded.unfold(only);
            }
        }
        tree.list_rows(structure);
        tree
    }

    /// The parts are stored parent first, so a folded one is passed by going to its `next`.
    fn list_rows(&mut self, structure: &Structure) {
        self.rows.clear();
        let mut index = 0;
        while let Some(part) = structure.parts.get(index) {
            self.rows.push(index);
            index = if self.unfolded.contains(&index) {
                index + 1
            } else {
                part.next
            };
        }
    }

    /// Unfolds the parts above this one, and scrolls to it unless it is in sight.
    pub fn reveal(&mut self, structure: &Structure, index: usize) {
        let Some(part) = structure.parts.get(index) else {
            return;
        };
        for ancestor in structure.path_to(part.record.span) {
            if ancestor < index {
                self.unfolded.unfold(ancestor);
            }
        }
        self.list_rows(structure);
        self.row_to_reveal = self
            .rows
            .binary_search(&index)
            .ok()
            .filter(|row| !self.rows_in_sight.contains(row));
    }

    /// Gives the part that was clicked.
    pub fn show(
        &mut self,
        structure: &Structure,
        selected: Option<usize>,
        height: f32,
        ui: &mut Ui,
    ) -> Option<usize> {
        let mut area = ScrollArea::vertical()
            .id_salt("tree")
            .auto_shrink(false)
            .max_height(height);
        if let Some(row) = self.row_to_reveal.take() {
            area = area.vertical_scroll_offset((row as f32 * ROW_HEIGHT - height / 2.0).max(0.0));
        }
        let mut clicks = RowClicks::default();
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing = vec2(2.0, 0.0);
            ui.spacing_mut().interact_size.y = ROW_HEIGHT;
            ui.spacing_mut().button_padding.y = 0.0;
            area.show_rows(ui, ROW_HEIGHT, self.rows.len(), |ui, laid_out| {
                // The rows at either end may be partly out of sight.
                let first_whole = if laid_out.start > 0 {
                    laid_out.start + 1
                } else {
                    0
                };
                self.rows_in_sight = first_whole..laid_out.end.saturating_sub(2);
                for &index in &self.rows[laid_out] {
                    if let Some(part) = structure.parts.get(index) {
                        ui.horizontal(|ui| self.row_ui(index, part, selected, &mut clicks, ui));
                    }
                }
            });
        });
        if let Some(index) = clicks.toggled {
            self.unfolded.toggle(index);
            self.list_rows(structure);
        }
        clicks.selected
    }

    fn row_ui(
        &self,
        index: usize,
        part: &Part,
        selected: Option<usize>,
        clicks: &mut RowClicks,
        ui: &mut Ui,
    ) {
        ui.add_space(part.depth as f32 * INDENT_POINTS);
        let has_children = part.next > index + 1;
        let fold = if has_children {
            self.unfolded.fold_of(&index)
        } else {
            Fold::Leaf
        };
        let is_fold_clicked = widgets::fold_button(ui, fold, &part.record.name);

        let span = part.record.span;
        let row = widgets::row(
            ui,
            selected == Some(index),
            name_and_value(part, ui),
            &format!("{} + {}", span.offset, span.length),
        );
        if row.clicked() {
            clicks.selected = Some(index);
        }
        if is_fold_clicked || row.double_clicked() {
            clicks.toggled = Some(index);
        }
    }
}

fn name_and_value(part: &Part, ui: &Ui) -> LayoutJob {
    let record = &part.record;
    let visuals = ui.visuals();
    let in_colour = |colour| TextFormat::simple(TextStyle::Body.resolve(ui.style()), colour);
    let mut job = LayoutJob::default();
    match record.role {
        Role::NotUnderstood => job.append(&record.name, 0.0, in_colour(visuals.warn_fg_color)),
        Role::Padding => {
            job.append(&record.name, 0.0, in_colour(visuals.weak_text_color()));
            job.append("padding", 8.0, in_colour(visuals.weak_text_color()));
        }
        _ => {
            job.append(&record.name, 0.0, in_colour(visuals.text_color()));
            job.append(
                &record.value().replace('\n', " "),
                8.0,
                in_colour(visuals.hyperlink_color),
            );
        }
    }
    job
}
