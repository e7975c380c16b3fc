//! What the system draws round the window: its title, and its size.

use eframe::egui::{Ui, ViewportCommand};

use crate::app::state::{Actions, AppAction, SharedState};
use crate::files;
use crate::text::for_terminal;

/// The title that the system was last given.
#[derive(Default)]
pub struct WindowFrame {
    pub title: String,
}

impl WindowFrame {
    pub fn update(&mut self, state: &SharedState, actions: &mut Actions, ui: &Ui) {
        let mut parts: Vec<String> = state.describe_pane(state.pane()).into_iter().collect();
        parts.extend(state.document.file().map(|file| files::name_of(&file.path)));
        parts.push("wxlens".to_owned());
        // A name from a file may hold a NUL, which X11 does not take.
        let title = for_terminal(&parts.join(" - "));
        if title != self.title {
            ui.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }

        let mut layout = state.settings.values.window;
        let viewport = ui.input(|input| input.viewport().clone());
        layout.maximised = viewport.maximized == Some(true);
        if ![viewport.maximized, viewport.minimized, viewport.fullscreen].contains(&Some(true)) {
            let size = ui.viewport_rect().size() * ui.zoom_factor();
            layout.size = [size.x, size.y].map(|side| side.round() as u16);
        }
        if layout != state.settings.values.window {
            actions.push(AppAction::RememberLayout(layout));
        }
    }
}
