//! The window. Only this module knows egui.
//!
//! Each frame, a panel reads the [`SharedState`] and pushes [`AppAction`]s, which [`App`] carries
//! out before the next panel is laid out. A panel owns its own state, and cannot reach another's.
//!
//! Each part below may use only those above it. A test holds them to that.
//!
//! | Part | Its job |
//! |---|---|
//! | `widgets/` | Small pieces of interface that know nothing of the app |
//! | `services/` | Work on other threads: loading, watching, drawing, writing, file dialogs |
//! | `state/` | What every panel may read, and the actions that it may ask for |
//! | `commands` | The one table behind the menus, the keys and their help |
//! | `dialogs/`, `panels/` | What the user sees |
//! | `flows/` | Jobs of several steps: opening, saving, importing a palette, leaving |
//! | `dispatch`, and this file | The wiring |
//!
//! The window's thread reads no file after the settings, and draws no map. With nothing changing,
//! it asks for no frame.

mod commands;
mod dialogs;
mod dispatch;
mod flows;
mod panels;
mod services;
mod state;
mod widgets;

use std::path::PathBuf;
use std::time::Instant;

use commands::Keyboard;
use dialogs::Dialogs;
use eframe::egui::{self, CentralPanel, Context, Panel, Ui, ViewportCommand};
use flows::{Clipboard, FileFlow, Leaving, Opener, PaletteImporter};
use panels::{DetailsPanel, PaletteWindow, PaneArea, SidePanel, TimelineBar, WindowFrame};
use services::{Mailbox, Settings, Workers};
use state::{Actions, AppAction, Destination, PlanExtras, SharedState};
use widgets::theme;

use crate::panics::Panic;
use crate::workspace::store;

const LEAST_SIZE_POINTS: [f32; 2] = [720.0, 460.0];
const ADVICE: &str = "`wxlens render FILE -o picture.png` draws without one";

/// Why there is no window.
#[derive(Debug, thiserror::Error)]
pub enum WindowError {
    #[error("there is no display to open a window on; {ADVICE}")]
    NoDisplay,
    #[error("cannot open a window on this display ({0}); {ADVICE}")]
    CannotOpen(Box<eframe::Error>),
}

/// Opens the window on some paths, and returns when it has closed.
pub fn run(paths: Vec<PathBuf>) -> Result<(), WindowError> {
    if !has_display() {
        return Err(WindowError::NoDisplay);
    }
    let layout = Settings::read_or_default(store::settings_folder().as_deref()).window;
    let size = egui::Vec2::from(layout.size.map(f32::from)).max(LEAST_SIZE_POINTS.into());
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("wxlens")
        .with_icon(theme::icon())
        .with_inner_size(size)
        .with_clamp_size_to_monitor_size(true)
        .with_maximized(layout.maximised)
        .with_min_inner_size(LEAST_SIZE_POINTS);
    let options = eframe::NativeOptions {
        viewport,
        ..Default::default()
    };
    let create = |creation: &eframe::CreationContext<'_>| {
        let mut app = App::new(&creation.egui_ctx, store::settings_folder());
        app.perform(AppAction::Open(paths));
        Ok(Box::new(app) as Box<dyn eframe::App>)
    };
    eframe::run_native("wxlens", options, Box::new(create))
        .map_err(|error| WindowError::CannotOpen(Box::new(error)))
}

fn has_display() -> bool {
    let uses_variables = cfg!(all(unix, not(target_os = "macos")));
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    !uses_variables
        || ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"]
            .into_iter()
            .any(is_set)
}

/// Owns the parts of the window, and passes actions between them.
struct App {
    state: SharedState,
    /// What has been asked for, and not yet done.
    actions: Actions,
    worker_panics: Mailbox<Panic>,

    keyboard: Keyboard,
    side_panel: SidePanel,
    details: DetailsPanel,
    pane_area: PaneArea,
    timeline: TimelineBar,
    window_frame: WindowFrame,
    palette_window: PaletteWindow,
    dialogs: Dialogs,

    opener: Opener,
    palette_importer: PaletteImporter,
    files: FileFlow,
    clipboard: Clipboard,
    leaving: Leaving,

    /// Whether to print each frame's times, which `benches/window.py` reads.
    logs_frames: bool,
}

impl App {
    fn new(context: &Context, settings_folder: Option<PathBuf>) -> Self {
        theme::install(context);
        let worker_panics = Mailbox::new(context);
        let workers = Workers::new(context, worker_panics.sender());
        Self {
            actions: Actions::default(),
            worker_panics,
            keyboard: Keyboard::default(),
            side_panel: SidePanel::default(),
            details: DetailsPanel::default(),
            pane_area: PaneArea::default(),
            timeline: TimelineBar::default(),
            window_frame: WindowFrame::default(),
            palette_window: PaletteWindow::default(),
            dialogs: Dialogs::default(),
            opener: Opener::default(),
            palette_importer: PaletteImporter::new(&workers),
            files: FileFlow::new(&workers),
            clipboard: Clipboard::new(&workers),
            leaving: Leaving::default(),
            state: SharedState::new(workers, settings_folder.as_deref()),
            logs_frames: std::env::var_os("WXLENS_LOG_FRAMES").is_some(),
        }
    }

    fn show(&mut self, ui: &mut Ui) {
        self.take_results();
        self.take_input(ui);
        self.state.play(ui);
        theme::follow(ui, self.state.options().theme);

        self.show_panels(ui);
        self.show_windows(ui);
        self.window_frame.update(&self.state, &mut self.actions, ui);
        self.dispatch();

        // A drag is one step of undo, and one write of the settings.
        if !ui.input(|input| input.pointer.any_down()) {
            self.state.end_gesture();
        }
        self.state.loader.watch(self.state.editor.workspace());
    }

    /// Takes in what the workers have finished since the last frame.
    fn take_results(&mut self) {
        while let Some(panic) = self.worker_panics.take() {
            self.state.messages.error(panic);
        }
        // One at a time, since a workspace that opens makes the events after it stale.
        while let Some(event) = self.state.loader.next_event() {
            self.opener
                .handle(event, &mut self.state, &mut self.actions);
            self.dispatch();
        }
        self.files.take_results(&mut self.state, &mut self.actions);
        self.palette_importer.take_results(&mut self.state);
        self.clipboard.take_results(&mut self.state);
        self.dispatch();
    }

    fn take_input(&mut self, ui: &Ui) {
        let dropped: Vec<PathBuf> = ui.input(|input| {
            input
                .raw
                .dropped_files
                .iter()
                .map(|file| file.path().to_owned())
                .collect()
        });
        if !dropped.is_empty() {
            self.actions.push(AppAction::Open(dropped));
        }
        let is_asking =
            self.dialogs.is_open() || self.files.shows_dialog() || self.leaving.is_pending();
        let typing = self.keyboard.update_typing(ui);
        if !is_asking {
            commands::take_shortcuts(typing, &self.state, &mut self.actions, ui);
        }
        self.dispatch();
    }

    fn show_panels(&mut self, ui: &mut Ui) {
        Panel::top("menus").show(ui, |ui| {
            panels::menu_bar::show(&self.state, &mut self.actions, ui)
        });
        Panel::bottom("status").show(ui, |ui| {
            panels::status_bar::show(&self.state, &mut self.actions, ui)
        });
        self.dispatch();

        if self.state.settings.values.side_panel && !self.state.is_empty() {
            self.side_panel.show(&self.state, &mut self.actions, ui);
            self.dispatch();
        }
        self.details.show(&self.state, &mut self.actions, ui);
        self.dispatch();
        // It stays for a single frame too, so that switching products does not resize the panes.
        if !self.state.is_empty() {
            Panel::bottom("timeline").show(ui, |ui| {
                self.timeline.show(&self.state, &mut self.actions, ui)
            });
            self.dispatch();
        }
        let middle = ui.available_rect_before_wrap();
        CentralPanel::no_frame().show(ui, |ui| {
            if self.state.is_empty() {
                panels::welcome::show(&self.state, &mut self.actions, ui);
            } else {
                self.show_panes(ui);
            }
        });
        self.dispatch();

        if let Some(seconds) = self.state.messages.expire(ui.input(|input| input.time)) {
            ui.request_repaint_after_secs(seconds as f32);
        }
        let being_written = self.files.files_being_written();
        panels::notices::show(&self.state, &being_written, middle, &mut self.actions, ui);
        self.dispatch();
    }

    /// The pointer's actions are carried out before the panes are painted, so a drag has no lag.
    fn show_panes(&mut self, ui: &mut Ui) {
        self.state
            .pictures
            .place(&self.pane_area.lay_out(self.state.workspace(), ui));
        self.pane_area
            .take_input(&self.state, &mut self.actions, ui);
        self.dispatch();
        self.state.refresh_storms();

        let extras = PlanExtras {
            inspected: self.details.inspected_part(&self.state),
            draft_palette: self.palette_window.draft(),
        };
        self.state.refresh_pictures(&extras, ui);
        self.pane_area.paint(&self.state, ui);
        self.pane_area
            .show_headers(&self.state, &mut self.actions, ui);
    }

    fn show_windows(&mut self, ui: &Ui) {
        self.palette_window.show(&self.state, &mut self.actions, ui);
        self.dialogs.show(&self.state, &mut self.actions, ui);
        self.dispatch();
        self.files
            .show_dialogs(&mut self.state, &mut self.actions, ui);
        self.dispatch();
        if self.leaving.is_pending() {
            self.leave_if_safe();
            self.leaving
                .ask(&self.unfinished_work(), &mut self.actions, ui);
            self.dispatch();
            self.leave_if_safe();
        }
    }
}

impl eframe::App for App {
    /// Holds the window open while there is something to ask.
    /// Unlike `ui`, this also runs while the window is minimised.
    fn logic(&mut self, context: &Context, _: &mut eframe::Frame) {
        if self.leaving.may_quit() || !context.input(|input| input.viewport().close_requested()) {
            return;
        }
        self.perform(AppAction::Leave(Destination::Quit));
        if !self.leaving.may_quit() {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            context.send_viewport_cmd(ViewportCommand::Minimized(false));
        }
    }

    fn ui(&mut self, ui: &mut Ui, frame: &mut eframe::Frame) {
        let started = Instant::now();
        self.show(ui);
        if self.logs_frames {
            let layout_seconds = started.elapsed().as_secs_f32();
            let last_frame_seconds = frame.info().cpu_usage.unwrap_or(0.0);
            let panes_drawn = self
                .state
                .all_pictures()
                .filter(|picture| !picture.prepared.layers.is_empty())
                .count();
            eprintln!("frame {layout_seconds} {last_frame_seconds} {panes_drawn}");
        }
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        self.files.stop_writes();
        self.state.settings.finish();
    }
}

#[cfg(test)]
mod tests;
