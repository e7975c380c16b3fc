//! The structure tree. Only the rows in sight are laid out.

use std::collections::HashSet;

use eframe::egui::text::LayoutJob;
use eframe::egui::{ScrollArea, TextFormat, TextStyle, Ui};

use crate::app::widgets;
use crate::formats::structure::{Part, Role, Structure};

const ROW_HEIGHT: f32 = 19.0;

#[derive(Default)]
pub struct Tree {
    expanded: HashSet<usize>,
    /// The parts that are not folded away, in order.
    rows: Vec<usize>,
    to_reveal: Option<usize>,
    in_sight: std::ops::Range<usize>,
}

fn words(Part { record, .. }: &Part, ui: &Ui) -> LayoutJob {
    let (visuals, mut job) = (ui.visuals(), LayoutJob::default());
    let format = |colour| TextFormat::simple(TextStyle::Body.resolve(ui.style()), colour);
    let (colour, value) = match record.role {
        Role::NotUnderstood => (visuals.warn_fg_color, String::new()),
        Role::Padding => (visuals.weak_text_color(), "padding".into()),
        _ => (visuals.text_color(), record.value().replace('\n', " ")),
    };
    job.append(&record.name, 0.0, format(colour));
    job.append(
        &value,
        8.0,
        format(if record.role == Role::Padding {
            colour
        } else {
            visuals.hyperlink_color
        }),
    );
    job
}

impl Tree {
    /// Opens the roots, and the product in a file of one.
    pub fn new(structure: &Structure) -> Self {
        let mut tree = Self::default();
        for (root, _) in structure.children(None).take(4) {
            let mut groups = structure
                .children(Some(root))
                .filter(|(_, part)| part.record.role == Role::Group)
                .map(|(index, _)| index);
            tree.expanded.extend(
                [
                    Some(root),
                    groups.next().filter(|_| groups.next().is_none()),
                ]
                .into_iter()
                .flatten(),
            );
        }
        tree.list(structure);
        tree
    }

    fn list(&mut self, structure: &Structure) {
        let next = |&index: &usize| {
            Some(if self.expanded.contains(&index) {
                index + 1
            } else {
                structure.parts.get(index)?.next
            })
        };
        self.rows = std::iter::successors(Some(0), next)
            .take_while(|&index| index < structure.parts.len())
            .collect();
    }

    pub fn reveal(&mut self, structure: &Structure, part: usize) {
        let Some(span) = structure.parts.get(part).map(|part| part.record.span) else {
            return;
        };
        self.expanded.extend(
            structure
                .path_to(span)
                .into_iter()
                .filter(|&above| above < part),
        );
        self.list(structure);
        self.to_reveal = self
            .rows
            .binary_search(&part)
            .ok()
            .filter(|row| !self.in_sight.contains(row));
    }

    /// Gives the part that was clicked.
    pub fn show(
        &mut self,
        structure: &Structure,
        chosen: Option<usize>,
        height: f32,
        ui: &mut Ui,
    ) -> Option<usize> {
        let (mut clicked, mut toggled) = (None, None);
        let mut area = ScrollArea::vertical()
            .id_salt("tree")
            .auto_shrink(false)
            .max_height(height);
        if let Some(row) = self.to_reveal.take() {
            area = area.vertical_scroll_offset((row as f32 * ROW_HEIGHT - height / 2.0).max(0.0));
        }
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing = [2.0, 0.0].into();
            ui.spacing_mut().interact_size.y = ROW_HEIGHT;
            ui.spacing_mut().button_padding.y = 0.0;
            area.show_rows(ui, ROW_HEIGHT, self.rows.len(), |ui, range| {
                self.in_sight =
                    range.start + usize::from(range.start > 0)..range.end.saturating_sub(2);
                for (&index, part) in self.rows[range]
                    .iter()
                    .filter_map(|index| Some((index, structure.parts.get(*index)?)))
                {
                    ui.horizontal(|ui| {
                        ui.add_space(part.depth as f32 * 11.0);
                        let is_folded = widgets::twisty(
                            ui,
                            (part.next > index + 1).then(|| self.expanded.contains(&index)),
                            &part.record.name,
                        );
                        let place =
                            format!("{} + {}", part.record.span.offset, part.record.span.length);
                        let row = widgets::row(ui, chosen == Some(index), words(part, ui), &place);
                        clicked = row.clicked().then_some(index).or(clicked);
                        toggled = (is_folded || row.double_clicked())
                            .then_some(index)
                            .or(toggled);
                    });
                }
            });
        });
        if let Some(index) = toggled {
            if !self.expanded.remove(&index) {
                self.expanded.insert(index);
            }
            self.list(structure);
        }
        clicked
    }
}
