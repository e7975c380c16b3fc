//! Everything that went wrong, each with a way to its bytes.

use eframe::egui::{Button, ScrollArea, Ui};

use super::Tab;
use crate::app::inspector::{Subject, Wanted};
use crate::app::{App, widgets};
use crate::scene::Span;

const MOST_LISTED: usize = 300;

impl App {
    /// Those that have no bytes: failed actions, missing layers, and palettes that had to be guessed at.
    fn notes(&self) -> Vec<&String> {
        let pictures = self.pictures().filter(|_| self.loader.progress().is_none());
        let of_pictures = pictures.flat_map(|picture| {
            picture
                .prepared
                .notes
                .iter()
                .chain(&picture.prepared.request.messages)
        });
        let mut seen = std::collections::HashSet::new();
        self.mishaps
            .iter()
            .chain(of_pictures)
            .filter(|words| seen.insert(*words))
            .collect()
    }

    pub(in crate::app) fn problem_count(&self) -> usize {
        self.notes().len()
            + self.catalog.failures.len()
            + self
                .catalog
                .entries()
                .map(|(_, entry)| entry.warnings.len())
                .sum::<usize>()
    }

    pub(super) fn problems_tab(&mut self, ui: &mut Ui) {
        let count = self.problem_count();
        widgets::heading(
            ui,
            if count == 0 {
                "No problems"
            } else {
                "Click a problem to see its bytes"
            },
        );
        if !self.mishaps.is_empty() && ui.button("Dismiss messages").clicked() {
            self.mishaps.clear();
        }
        let failures = self.catalog.failures.iter().map(|failure| {
            (
                Subject::from(failure),
                failure.error.span,
                &failure.error.message,
            )
        });
        let warnings = self.catalog.entries().flat_map(|(_, entry)| {
            entry.warnings.iter().map(|warning| {
                (
                    Subject::from(&**entry),
                    Some(warning.span),
                    &warning.message,
                )
            })
        });
        let mut chosen: Option<(Subject, Span, String)> = None;
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            self.notes()
                .into_iter()
                .for_each(|words| widgets::warning(ui, words));
            for (subject, span, message) in failures.chain(warnings).take(MOST_LISTED) {
                let file = subject.origin.file_name();
                let place = span.map(|span| format!(", {span}")).unwrap_or_default();
                let words = format!("{}{place}: {message}", subject.origin.short_name());
                if ui
                    .add(Button::new(words).wrap().frame_when_inactive(false))
                    .on_hover_text(file)
                    .clicked()
                {
                    chosen = Some((subject, span.unwrap_or_default(), message.clone()));
                }
            }
            if count > MOST_LISTED {
                ui.weak(format!(
                    "The first {MOST_LISTED} of {count}. `wxlens check` lists them all."
                ));
            }
        });
        if let Some((subject, span, message)) = chosen {
            self.inspector
                .want(subject.clone(), Wanted::Problem { message, span });
            (self.inspector.visited, self.details.tab) = (Some(subject), Some(Tab::Bytes));
        }
    }
}
