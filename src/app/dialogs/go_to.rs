//! The dialog that takes the view to a town, an airport, a radar or a position.

use eframe::egui::Ui;

use super::{Dialog, DialogState};
use crate::app::services::Memo;
use crate::app::state::{Actions, SharedState};
use crate::app::widgets;
use crate::geo::{LatLon, places};
use crate::text::capitalised;
use crate::workspace::Action;

/// How much ground is shown round the place, at most.
const WIDEST_KM: f64 = 200.0;
const MOST_SUGGESTIONS: usize = 10;
const PROMPT: &str = "Moore, OK; an airport; a radar; or 38.8N 90.5W";

/// A place that the query may mean.
struct Suggestion {
    label: String,
    position: LatLon,
}

fn suggestions(query: &str) -> Vec<Suggestion> {
    let mut found = Vec::new();
    if let Ok(position) = LatLon::parse(query) {
        found.push(Suggestion {
            label: position.to_string(),
            position,
        });
    }
    for place in places::search(query).iter().take(MOST_SUGGESTIONS) {
        found.push(Suggestion {
            label: place.label(),
            position: place.position(),
        });
    }
    found
}

/// Enter takes the first suggestion, and a click any other.
#[derive(Default)]
pub struct GoTo {
    query: String,
    /// A search reads every name in the world, so a worker makes it.
    suggestions: Memo<String, Vec<Suggestion>>,
    /// Enter was pressed, and the search may not have ended yet.
    is_entered: bool,
}

impl Dialog for GoTo {
    fn show(&mut self, state: &SharedState, actions: &mut Actions, ui: &mut Ui) -> DialogState {
        widgets::heading(ui, "Go to");
        let line = widgets::prompt(ui, &mut self.query, PROMPT);
        self.is_entered |= line.is_entered;
        let search = |query: String| suggestions(&query);
        let found = self
            .suggestions
            .get(&state.workers, self.query.clone(), search);
        let is_current = found.is_some();
        // The last list stays until the next is ready, so that the dialog does not flicker.
        let found = self.suggestions.latest().map_or(&[][..], Vec::as_slice);
        if is_current && found.is_empty() && !self.query.is_empty() {
            let has_digits = self.query.contains(|digit: char| digit.is_ascii_digit());
            match LatLon::parse(&self.query) {
                Err(error) if has_digits => ui.weak(capitalised(&error.to_string())),
                _ => ui.weak("No such place is on the built-in map"),
            };
        }

        let mut chosen = None;
        if is_current && std::mem::take(&mut self.is_entered) {
            chosen = found.first();
        }
        for suggestion in found {
            if ui.selectable_label(false, &suggestion.label).clicked() {
                chosen = Some(suggestion);
            }
        }
        let Some(chosen) = chosen else {
            return DialogState::StillOpen;
        };
        actions.push(Action::GoTo {
            place: chosen.position,
            widest_km: WIDEST_KM,
        });
        DialogState::Done
    }
}
