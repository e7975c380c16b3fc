//! The dialog that takes the view to a town, a radar or a position.

use eframe::egui::Ui;

use super::{Dialog, DialogState};
use crate::app::state::{Actions, SharedState};
use crate::app::widgets;
use crate::geo::{LatLon, places};
use crate::text::capitalised;
use crate::workspace::Action;

/// How much ground is shown round the place, at most.
const WIDEST_KM: f64 = 600.0;
const MOST_SUGGESTIONS: usize = 8;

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
    for place in places::search(query).take(MOST_SUGGESTIONS) {
        found.push(Suggestion {
            label: format!("{}, {}", place.name, place.region),
            position: place.position,
        });
    }
    found
}

/// Enter takes the first suggestion, and a click any other.
#[derive(Default)]
pub struct GoTo {
    query: String,
}

impl Dialog for GoTo {
    fn show(&mut self, _: &SharedState, actions: &mut Actions, ui: &mut Ui) -> DialogState {
        widgets::heading(ui, "Go to");
        let line = widgets::prompt(ui, &mut self.query, "A town, a radar, or 38.8N 90.5W");
        let found = suggestions(&self.query);
        if found.is_empty() && !self.query.is_empty() {
            let has_digits = self.query.contains(|digit: char| digit.is_ascii_digit());
            match LatLon::parse(&self.query) {
                Err(error) if has_digits => ui.weak(capitalised(&error.to_string())),
                _ => ui.weak("No such place is on the built-in map"),
            };
        }

        let mut chosen = if line.is_entered { found.first() } else { None };
        for suggestion in &found {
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
