//! Quitting, closing and replacing the workspace. Each first asks about whatever would be lost.

use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui::{Id, Modal, Ui};

use crate::app::services::{Contents, Purpose};
use crate::app::state::{Actions, AppAction, Destination};
use crate::app::widgets;
use crate::files;
use crate::palette::Palette;

/// What leaving now would lose.
pub struct UnfinishedWork {
    /// The palette in the editor, if the user has changed it.
    pub edited_palette: Option<Arc<Palette>>,
    pub has_unsaved_changes: bool,
    /// None if the workspace has never been saved.
    pub workspace_path: Option<PathBuf>,
    pub files_being_written: Vec<String>,
    /// A file is being chosen, or a workspace or a palette is being written.
    pub is_saving: bool,
}

/// One thing to ask about. They are asked in this order.
#[derive(Clone, Copy, PartialEq)]
enum Risk {
    Palette,
    Changes,
    Exports,
}

/// What the user says about a [`Risk`].
#[derive(Clone, Copy)]
enum RiskAnswer {
    Save,
    GiveUp,
    Stay,
}

const SAVE_OR_NOT: [(&str, RiskAnswer); 3] = [
    ("Save", RiskAnswer::Save),
    ("Don't save", RiskAnswer::GiveUp),
    ("Cancel", RiskAnswer::Stay),
];

/// A request to leave that waits for answers.
struct Departure {
    destination: Destination,
    given_up: Vec<Risk>,
    /// The question is put away while a save that it led to is under way.
    awaits_save: bool,
}

impl Departure {
    fn first_risk(&self, work: &UnfinishedWork) -> Option<Risk> {
        let is_real = |risk: &Risk| match risk {
            // The palette editor outlives a workspace.
            Risk::Palette => {
                matches!(self.destination, Destination::Quit) && work.edited_palette.is_some()
            }
            Risk::Changes => work.has_unsaved_changes,
            Risk::Exports => !work.files_being_written.is_empty(),
        };
        let risks = [Risk::Palette, Risk::Changes, Risk::Exports].into_iter();
        risks
            .filter(is_real)
            .find(|risk| !self.given_up.contains(risk))
    }

    fn question(&self, risk: Risk, work: &UnfinishedWork, ui: &mut Ui) -> Option<RiskAnswer> {
        let leaves = match self.destination {
            Destination::Quit => "quits",
            Destination::CloseAll => "closes everything",
            Destination::Workspace(_) => "opens the other workspace",
        };
        match risk {
            Risk::Palette => {
                let reason = format!("The edited palette will be lost when wxlens {leaves}.");
                widgets::question(ui, "Save the palette?", &reason, &SAVE_OR_NOT)
            }
            Risk::Changes => {
                let title = match &work.workspace_path {
                    Some(path) => format!("Save the changes to {}?", files::name_of(path)),
                    None => "Save this workspace?".to_owned(),
                };
                let reason = format!(
                    "Unsaved changes to the panes, layers and views will be lost when wxlens \
                     {leaves}."
                );
                widgets::question(ui, &title, &reason, &SAVE_OR_NOT)
            }
            Risk::Exports => {
                let files = work.files_being_written.join(", ");
                let reason = format!(
                    "As soon as {files} is written, wxlens {leaves}. \
                     A stopped export leaves no file."
                );
                let stop = match self.destination {
                    Destination::Quit => "Stop it and quit",
                    Destination::CloseAll => "Stop it and close",
                    Destination::Workspace(_) => "Stop it and open",
                };
                let answers = [
                    (stop, RiskAnswer::GiveUp),
                    ("Keep working", RiskAnswer::Stay),
                ];
                widgets::question(ui, "An export is still running", &reason, &answers)
            }
        }
    }
}

/// Holds back a request to leave until nothing would be lost that the user has not given up.
#[derive(Default)]
pub struct Leaving {
    departure: Option<Departure>,
    may_quit: bool,
}

impl Leaving {
    pub fn begin(&mut self, destination: Destination) {
        self.departure = Some(Departure {
            destination,
            given_up: Vec::new(),
            awaits_save: false,
        });
    }

    pub fn cancel(&mut self) {
        self.departure = None;
    }

    pub fn is_pending(&self) -> bool {
        self.departure.is_some()
    }

    /// Whether everything has been asked, so that a request to close the window can go through.
    pub fn may_quit(&self) -> bool {
        self.may_quit
    }

    /// Where to go, once there is nothing left to ask.
    pub fn take_if_safe(&mut self, work: &UnfinishedWork) -> Option<Destination> {
        let departure = self
            .departure
            .take_if(|departure| departure.first_risk(work).is_none())?;
        if matches!(departure.destination, Destination::Quit) {
            self.may_quit = true;
        }
        Some(departure.destination)
    }

    /// Shows the question about the first thing that would be lost.
    pub fn ask(&mut self, work: &UnfinishedWork, actions: &mut Actions, ui: &Ui) {
        let Some(departure) = &mut self.departure else {
            return;
        };
        if departure.awaits_save && work.is_saving {
            return;
        }
        departure.awaits_save = false;
        let Some(risk) = departure.first_risk(work) else {
            return;
        };

        let modal =
            Modal::new(Id::unique("leaving")).show(ui, |ui| departure.question(risk, work, ui));
        let answer = if modal.should_close() {
            Some(RiskAnswer::Stay)
        } else {
            modal.inner
        };
        match answer {
            None => {}
            Some(RiskAnswer::Stay) => self.cancel(),
            Some(RiskAnswer::GiveUp) => departure.given_up.push(risk),
            Some(RiskAnswer::Save) => {
                departure.awaits_save = true;
                actions.push(match (risk, &work.edited_palette) {
                    (Risk::Palette, Some(palette)) => AppAction::ChooseFiles(Purpose::Save(
                        Contents::Palette(Arc::clone(palette)),
                    )),
                    _ => AppAction::SaveWorkspace,
                });
            }
        }
    }
}
