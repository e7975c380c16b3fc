//! The Problems tab: everything that went wrong, each with a way to its bytes.

use eframe::egui::{Button, ScrollArea, Ui};

use crate::app::state::{Actions, AppAction, InspectedFile, SharedState, Target};
use crate::app::widgets;
use crate::scene::Span;
use crate::workspace::Catalog;

const MOST_LISTED: usize = 300;

/// A failure or a warning in a file.
struct FileProblem<'a> {
    file: InspectedFile,
    /// None where the file could not even be read.
    span: Option<Span>,
    message: &'a str,
}

/// The failures, then the warnings by source and product.
fn file_problems(catalog: &Catalog) -> impl Iterator<Item = FileProblem<'_>> {
    let failures = catalog.failures.iter().map(|failure| FileProblem {
        file: InspectedFile::of_failure(failure),
        span: failure.error.span,
        message: &failure.error.message,
    });
    let entries = catalog
        .series_by_name()
        .into_iter()
        .flat_map(|key| catalog.frames(key));
    let warnings = entries.flat_map(|entry| {
        entry.warnings.iter().map(|warning| FileProblem {
            file: InspectedFile::of_entry(entry),
            span: Some(warning.span),
            message: &warning.message,
        })
    });
    failures.chain(warnings)
}

pub fn show(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    let count = state.problem_count();
    widgets::heading(
        ui,
        if count == 0 {
            "No problems"
        } else {
            "Click a problem to see its bytes"
        },
    );
    if !state.messages.errors().is_empty() && ui.button("Dismiss messages").clicked() {
        actions.push(AppAction::DismissErrors);
    }
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        for problem in state.general_problems() {
            widgets::warning(ui, problem);
        }
        for problem in file_problems(&state.catalog).take(MOST_LISTED) {
            problem_button(problem, actions, ui);
        }
        if count > MOST_LISTED {
            ui.weak(format!(
                "The first {MOST_LISTED} of {count}. `wxlens check` lists them all."
            ));
        }
    });
}

fn problem_button(problem: FileProblem<'_>, actions: &mut Actions, ui: &mut Ui) {
    let FileProblem {
        file,
        span,
        message,
    } = problem;
    let name = file.origin.short_name();
    let label = match span {
        Some(span) => format!("{name}, {span}: {message}"),
        None => format!("{name}: {message}"),
    };
    let button = Button::new(label).wrap().frame_when_inactive(false);
    if ui
        .add(button)
        .on_hover_text(file.origin.file_name())
        .clicked()
    {
        let target = Target::Problem {
            message: message.to_owned(),
            span: span.unwrap_or_default(),
        };
        actions.push(AppAction::InspectProblem { file, target });
    }
}
