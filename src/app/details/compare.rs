//! Two layers against each other: on the map, as a scatter plot, and header by header.

use std::sync::Arc;

use eframe::egui::{Grid, Label, ScrollArea, Ui};
use egui_plot::{Line, Points};

use super::chart;
use crate::app::style::shown_unit;
use crate::app::workers::Memo;
use crate::app::{App, widgets};
use crate::scene::comparison::{Comparison, compare};
use crate::scene::{Field, Quantity};
use crate::workspace::{Compare, Entry};

#[derive(Default)]
pub struct Comparer {
    pub files: Memo<[Arc<Entry>; 2], Result<Comparison, String>>,
}

impl App {
    pub(super) fn compare_tab(&mut self, ui: &mut Ui) {
        widgets::heading(ui, "The top two layers");
        ui.horizontal(|ui| {
            let modes = [
                (Compare::Off, "Overlay"),
                (Compare::Swipe, "Swipe"),
                (Compare::Blink, "Blink"),
                (Compare::Difference, "Difference"),
            ];
            modes.into_iter().for_each(|(mode, label)| {
                _ = ui.selectable_value(&mut self.pane_mut().compare, mode, label)
            });
        });
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            self.scatter(ui);
            self.file_differences(ui);
        });
    }

    fn scatter(&self, ui: &mut Ui) -> Option<()> {
        let difference = self.picture()?.prepared.difference.as_ref()?;
        let look = &self.workspace.options;
        let field: &Field = difference.product.fields().next()?;

        ui.label(&difference.product.name);
        ui.strong(difference.summary(&look.units));
        let (unit, convert) = shown_unit(&field.unit, Quantity::Other, look);
        let points: Vec<[f64; 2]> = difference
            .pairs
            .iter()
            .map(|&[first, second]| [convert.apply(second), convert.apply(first)])
            .collect();
        let ends = [f64::min, f64::max]
            .map(|pick| [points.iter().flatten().copied().reduce(pick).unwrap_or(0.0); 2]);
        let plot = chart::frame(
            "scatter",
            &format!("Lower layer ({unit})"),
            &format!("Upper layer ({unit})"),
        )
        .height(300.0)
        .data_aspect(1.0);
        let drawn = plot.show(ui, |canvas| {
            canvas.points(
                Points::new("", points)
                    .radius(1.2_f32)
                    .color(chart::ink(1, look).gamma_multiply(0.5)),
            );
            canvas.line(Line::new("Equal", ends.to_vec()).color(chart::ink(0, look)));
        });
        widgets::named(drawn.response, "Scatter plot");
        Some(())
    }

    /// The active pane's top two layers, or else its one and the next pane's.
    fn pair(&self) -> Option<[Arc<Entry>; 2]> {
        let others = self
            .workspace
            .panes
            .iter()
            .enumerate()
            .filter(|(index, _)| *index != self.active_pane)
            .map(|(_, pane)| pane);
        let mut entries = [self.pane()].into_iter().chain(others).flat_map(|pane| {
            let time = self.workspace.time(pane, &self.catalog);
            pane.visible().rev().filter_map(move |(_, layer)| {
                Some(Arc::clone(
                    self.workspace
                        .match_frame(layer, time, &self.catalog)?
                        .entry,
                ))
            })
        });
        Some([entries.next()?, entries.next()?])
    }

    fn file_differences(&mut self, ui: &mut Ui) {
        let Some(pair) = self.pair() else {
            return drop(
                ui.weak("Overlay a second product with + in the list, or open a second pane."),
            );
        };
        let names = pair.each_ref().map(|entry| entry.origin.short_name());
        let library = Arc::clone(&self.library);
        let work = move |pair: [Arc<Entry>; 2]| {
            let [first, second] =
                pair.map(|entry| library.product(&entry).map_err(|error| error.to_string()));
            Ok(compare(&*first?, &*second?))
        };
        widgets::heading(ui, "What differs between the files");
        match self.details.compare.files.get(&self.workers, pair, work) {
            None => _ = ui.weak("Comparing…"),
            Some(Err(why)) => widgets::warning(ui, why),
            Some(Ok(comparison)) if comparison.is_same() => {
                _ = ui.label("Nothing: headers and contents agree")
            }
            Some(Ok(comparison)) => {
                comparison
                    .contents
                    .iter()
                    .for_each(|words| _ = ui.label(words));
                let width = (ui.available_width() - 24.0) / 3.0;
                Grid::new("changes")
                    .striped(true)
                    .min_col_width(width)
                    .max_col_width(width)
                    .show(ui, |ui| {
                        let rows =
                            comparison.headers.iter().take(1000).map(|change| {
                                [change.name.as_str(), &change.first, &change.second]
                            });
                        for row in [["", &names[0], &names[1]]].into_iter().chain(rows) {
                            row.into_iter()
                                .for_each(|words| _ = ui.add(Label::new(words).wrap()));
                            ui.end_row();
                        }
                    });
            }
        }
    }
}
