//! The dialog that takes a projection as a PROJ string.

use eframe::egui::Ui;

use super::{Dialog, DialogState};
use crate::app::state::{Actions, SharedState};
use crate::app::widgets;
use crate::geo::{ProjectionChoice, ProjectionError};
use crate::workspace::Action;

const EXAMPLE: &str = "+proj=moll +lon_0=0";

/// It stays open, with the reason, while the string cannot be used.
pub struct CustomProjection {
    definition: String,
    error: Option<ProjectionError>,
}

impl CustomProjection {
    pub fn new(state: &SharedState) -> Self {
        let definition = match &state.pane().projection {
            ProjectionChoice::Custom(present) => present.clone(),
            _ => EXAMPLE.to_owned(),
        };
        Self {
            definition,
            error: None,
        }
    }
}

impl Dialog for CustomProjection {
    fn show(&mut self, _: &SharedState, actions: &mut Actions, ui: &mut Ui) -> DialogState {
        widgets::heading(ui, "Custom projection");
        let line = widgets::prompt(ui, &mut self.definition, "A PROJ string");
        if ui.button("Use").clicked() || line.is_entered {
            match self.definition.parse() {
                Ok(choice) => {
                    actions.push(Action::SetProjection(choice));
                    return DialogState::Done;
                }
                Err(error) => self.error = Some(error),
            }
        }
        if let Some(error) = &self.error {
            widgets::warning(ui, error);
        }
        DialogState::StillOpen
    }
}
