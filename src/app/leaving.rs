//! Quitting, closing and replacing the workspace. Each first asks about whatever would be lost.

use eframe::egui::{Context, Id, Modal, Ui, ViewportCommand};

use super::choosing::Purpose;
use super::loading::Opening;
use super::saving::Contents;
use super::{App, widgets};
use crate::files;

/// What takes the place of the open workspace.
pub(super) enum Destination {
    Quit,
    CloseAll,
    Workspace(Box<Opening>),
}

/// Something that leaving would lose.
#[derive(Clone, Copy, PartialEq)]
enum AtRisk {
    Palette,
    Changes,
    Exports,
}

#[derive(Clone, Copy)]
enum Reply {
    Save,
    GiveUp,
    Stay,
}

/// A request to leave that waits for answers.
pub(super) struct Departure {
    destination: Destination,
    given_up: Vec<AtRisk>,
    /// The question is put away while a save that it led to is under way.
    is_saving: bool,
}

impl App {
    pub(super) fn leave(&mut self, destination: Destination) {
        self.dialog = None;
        self.chooser = None;
        self.writes.to_confirm = None;
        self.departure = Some(Departure {
            destination,
            given_up: Vec::new(),
            is_saving: false,
        });
        self.depart_if_safe();
    }

    /// Holds the window open while there is something to ask.
    pub(super) fn take_close_request(&mut self, context: &Context) {
        if self.may_quit || !context.input(|input| input.viewport().close_requested()) {
            return;
        }
        self.leave(Destination::Quit);
        if !self.may_quit {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            context.send_viewport_cmd(ViewportCommand::Minimized(false));
        }
    }

    fn first_risk(&self, departure: &Departure) -> Option<AtRisk> {
        let holds = |risk: &AtRisk| match risk {
            // The editor outlives a workspace.
            AtRisk::Palette => {
                matches!(departure.destination, Destination::Quit)
                    && self.gallery.unsaved().is_some()
            }
            AtRisk::Changes => self.document.has_unsaved_changes(&self.workspace),
            AtRisk::Exports => !self.writes.file_names().is_empty(),
        };
        [AtRisk::Palette, AtRisk::Changes, AtRisk::Exports]
            .into_iter()
            .filter(|risk| !departure.given_up.contains(risk))
            .find(holds)
    }

    fn depart_if_safe(&mut self) {
        let is_safe = self
            .departure
            .as_ref()
            .is_some_and(|departure| self.first_risk(departure).is_none());
        let Some(departure) = self.departure.take_if(|_| is_safe) else {
            return;
        };
        self.writes.stop_all();
        match departure.destination {
            Destination::Quit => {
                self.may_quit = true;
                self.workers
                    .context
                    .send_viewport_cmd(ViewportCommand::Close);
            }
            Destination::CloseAll => self.close_all(),
            Destination::Workspace(opening) => self.finish_opening(*opening),
        }
    }

    fn ask_about(&self, risk: AtRisk, destination: &Destination, ui: &mut Ui) -> Option<Reply> {
        let save_or_not = [
            ("Save", Reply::Save),
            ("Don't save", Reply::GiveUp),
            ("Cancel", Reply::Stay),
        ];
        let next = match destination {
            Destination::Quit => "quits",
            Destination::CloseAll => "closes everything",
            Destination::Workspace(_) => "opens the other workspace",
        };
        match risk {
            AtRisk::Palette => {
                let why = format!("The edited palette will be lost when wxlens {next}.");
                widgets::question(ui, "Save the palette?", &why, &save_or_not)
            }
            AtRisk::Changes => {
                let title = match &self.document.file {
                    Some(file) => format!("Save the changes to {}?", files::name_of(&file.path)),
                    None => "Save this workspace?".into(),
                };
                let why = format!(
                    "Unsaved changes to the panes, layers and views will be lost when wxlens {next}."
                );
                widgets::question(ui, &title, &why, &save_or_not)
            }
            AtRisk::Exports => {
                let files = self.writes.file_names().join(", ");
                let why = format!(
                    "As soon as {files} is written, wxlens {next}. A stopped export leaves no file."
                );
                let stop = match destination {
                    Destination::Quit => "Stop it and quit",
                    Destination::CloseAll => "Stop it and close",
                    Destination::Workspace(_) => "Stop it and open",
                };
                let answers = [(stop, Reply::GiveUp), ("Keep working", Reply::Stay)];
                widgets::question(ui, "An export is still running", &why, &answers)
            }
        }
    }

    pub(super) fn leaving_question(&mut self, ui: &Ui) {
        self.depart_if_safe();
        let Some(mut departure) = self.departure.take() else {
            return;
        };
        departure.is_saving &= self.is_choosing() || self.writes.is_saving();
        let mut reply = None;
        if !departure.is_saving
            && let Some(risk) = self.first_risk(&departure)
        {
            let modal = Modal::new(Id::unique("leaving"))
                .show(ui, |ui| self.ask_about(risk, &departure.destination, ui));
            reply = if modal.should_close() {
                Some(Reply::Stay)
            } else {
                modal.inner
            }
            .map(|reply| (risk, reply));
        }
        match reply {
            Some((_, Reply::Stay)) => return,
            Some((risk, Reply::GiveUp)) => departure.given_up.push(risk),
            Some((_, Reply::Save)) => departure.is_saving = true,
            None => {}
        }
        self.departure = Some(departure);
        match (reply, self.gallery.unsaved()) {
            (Some((AtRisk::Palette, Reply::Save)), Some(palette)) => {
                self.choose(Purpose::Save(Contents::Palette(palette)))
            }
            (Some((_, Reply::Save)), _) => self.save_workspace(),
            _ => self.depart_if_safe(),
        }
    }
}
