//! The window. Only this module knows egui.

mod chooser;
mod choosing;
mod commands;
mod details;
mod dialogs;
mod document;
mod history;
mod inspector;
mod intake;
mod layers;
mod leaving;
mod loading;
mod menus;
mod palettes;
mod pane;
mod panes;
mod pictures;
mod products;
mod readout;
mod saving;
mod settings;
mod status;
mod style;
mod theme;
mod timeline;
mod watcher;
mod welcome;
mod widgets;
mod workers;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::Receiver;
use std::time::Instant;

use eframe::egui::{self, CentralPanel, Panel, ScrollArea, Ui};

use crate::render::RenderLayer;
use crate::workspace::{self, Catalog, Entry, LayerChoice, Library, Palettes, Pane, Workspace};
use workers::{Apply, Workers};

/// What a drag or a click on the map does.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Tool {
    #[default]
    Pan,
    Ruler,
    Pin,
}

struct App {
    workspace: Workspace,
    document: document::Document,
    catalog: Catalog,
    library: Arc<Library>,
    workers: Workers,
    finished: Receiver<Apply>,
    settings: settings::SettingsStore,
    loader: loading::Loader,
    history: history::History,
    /// One for each pane.
    views: Vec<pane::PaneView>,
    active_pane: usize,
    /// A place in the active pane. None is the top visible layer.
    chosen_layer: Option<usize>,
    cursor: Option<readout::Cursor>,
    tool: Tool,
    was_typing: bool,
    /// While a loop plays, the time at which its frame went up.
    playing_since: Option<f64>,
    product_filter: String,
    details: details::Details,
    inspector: inspector::Inspector,
    dialog: Option<dialogs::Dialog>,
    chooser: Option<chooser::Chooser>,
    /// None once the system has turned out to have no file dialog.
    system_dialog: Option<choosing::SystemDialog>,
    awaits_system_dialog: bool,
    writes: saving::Writes,
    departure: Option<leaving::Departure>,
    /// Everything has been asked, so a request to close the window is let through.
    may_quit: bool,
    gallery: palettes::Gallery,
    /// What went wrong outside any product, such as an export.
    mishaps: Vec<String>,
    /// The outcome of the last action, and whether it was a failure.
    status: Option<(String, bool)>,
    logs_frames: bool,
}

pub fn run(paths: Vec<PathBuf>) -> Result<(), String> {
    const ADVICE: &str = "`wxlens render FILE -o picture.png` draws without one";
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if cfg!(all(unix, not(target_os = "macos")))
        && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"]
            .into_iter()
            .any(is_set)
    {
        return Err(format!("there is no display to open a window on; {ADVICE}"));
    }
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("wxlens")
        .with_icon(theme::icon());
    let options = eframe::NativeOptions {
        viewport: viewport
            .with_inner_size([1400.0, 880.0])
            .with_min_inner_size([720.0, 460.0]),
        ..Default::default()
    };
    let create = |creation: &eframe::CreationContext<'_>| {
        let mut app = App::new(&creation.egui_ctx, workspace::settings_folder());
        app.open(paths);
        Ok(Box::new(app) as Box<dyn eframe::App>)
    };
    eframe::run_native("wxlens", options, Box::new(create))
        .map_err(|error| format!("cannot open a window on this display ({error}); {ADVICE}"))
}

impl App {
    fn new(context: &egui::Context, settings_folder: Option<PathBuf>) -> Self {
        theme::install(context);
        let (workers, finished) = Workers::new(context.clone());
        let (settings, mishap) = settings::SettingsStore::load(settings_folder.as_deref());
        let mut app = Self {
            workspace: Workspace {
                options: settings.values.look.clone(),
                ..Workspace::default()
            },
            document: document::Document::default(),
            catalog: Catalog::default(),
            library: Arc::new(Library::new(Palettes::new(settings_folder.as_deref()))),
            loader: loading::Loader::new(&workers),
            workers,
            finished,
            settings,
            history: history::History::default(),
            views: Vec::new(),
            active_pane: 0,
            chosen_layer: None,
            cursor: None,
            tool: Tool::default(),
            was_typing: false,
            playing_since: None,
            product_filter: String::new(),
            details: details::Details::default(),
            inspector: inspector::Inspector::default(),
            dialog: None,
            chooser: None,
            system_dialog: Some(Arc::new(choosing::ask_system)),
            awaits_system_dialog: false,
            writes: saving::Writes::default(),
            departure: None,
            may_quit: false,
            gallery: palettes::Gallery::default(),
            mishaps: Vec::new(),
            status: None,
            logs_frames: std::env::var_os("WXLENS_LOG_FRAMES").is_some(),
        };
        if let Some(words) = mishap {
            app.report(Err(words));
        }
        app
    }

    /// Says how an action ended. A failure also joins the list of problems.
    fn report(&mut self, outcome: Result<String, String>) {
        self.mishaps.extend(
            outcome
                .clone()
                .err()
                .filter(|words| !self.mishaps.contains(words)),
        );
        self.status = Some(outcome.map_or_else(|words| (words, true), |words| (words, false)));
    }

    /// An undo may have closed the active pane.
    fn active_index(&self) -> usize {
        self.active_pane.min(self.workspace.panes.len() - 1)
    }

    fn pane(&self) -> &Pane {
        &self.workspace.panes[self.active_index()]
    }

    fn pane_mut(&mut self) -> &mut Pane {
        self.active_pane = self.active_index();
        &mut self.workspace.panes[self.active_pane]
    }

    fn activate(&mut self, pane: usize) {
        if pane != self.active_pane {
            (self.active_pane, self.chosen_layer) = (pane, None);
        }
    }

    fn chosen_slot(&self) -> Option<usize> {
        let pane = self.pane();
        let top = || {
            pane.visible()
                .next_back()
                .map(|(slot, _)| slot)
                .or(pane.layers.len().checked_sub(1))
        };
        self.chosen_layer
            .filter(|slot| *slot < pane.layers.len())
            .or_else(top)
    }

    fn choice_mut(&mut self) -> Option<&mut LayerChoice> {
        let slot = self.chosen_slot()?;
        self.pane_mut().layers.get_mut(slot)
    }

    /// A pane's newest picture.
    fn picture_of(&self, pane: usize) -> Option<&Arc<pane::Picture>> {
        self.views.get(pane)?.picture.value()
    }

    fn picture(&self) -> Option<&Arc<pane::Picture>> {
        self.picture_of(self.active_pane)
    }

    fn pictures(&self) -> impl Iterator<Item = &Arc<pane::Picture>> {
        self.views.iter().filter_map(|view| view.picture.value())
    }

    /// The chosen layer as it was last drawn, or else the top one. A difference has no entry.
    fn shown(&self) -> Option<(RenderLayer, Option<Arc<Entry>>)> {
        let (prepared, slot) = (&self.picture()?.prepared, self.chosen_slot());
        let chosen = prepared
            .sources
            .iter()
            .position(|source| source.as_ref().map(|source| source.0) == slot);
        let index = chosen.or(prepared.sources.len().checked_sub(1))?;
        Some((
            prepared.request.layers.get(index)?.clone(),
            prepared.sources.get(index)?.clone().map(|source| source.1),
        ))
    }

    fn show(&mut self, ui: &mut Ui) {
        while let Ok(apply) = self.finished.try_recv() {
            apply(self);
        }
        let dropped: Vec<PathBuf> = ui.input(|input| {
            input
                .raw
                .dropped_files
                .iter()
                .map(|file| file.path().to_owned())
                .collect()
        });
        self.open(dropped);
        self.take_shortcuts(ui);
        self.play(ui);
        theme::follow(ui, self.workspace.options.theme);

        Panel::top("menus").show(ui, |ui| self.menu_bar(ui));
        Panel::bottom("status").show(ui, |ui| self.status_bar(ui));
        let is_empty = self.catalog.series.is_empty() && self.workspace.layers().next().is_none();
        if self.settings.values.side_panel && !is_empty {
            Panel::left("side")
                .default_size(290.0)
                .size_range(250.0..=520.0)
                .show(ui, |ui| {
                    self.product_list(ui);
                    ui.separator();
                    ScrollArea::vertical()
                        .id_salt("layers")
                        .auto_shrink(false)
                        .show(ui, |ui| self.layer_list(ui));
                });
        }
        self.details_panel(ui);
        if self.workspace.frames(self.pane(), &self.catalog).0.len() > 1 {
            Panel::bottom("timeline").show(ui, |ui| self.timeline_bar(ui));
        }
        CentralPanel::no_frame().show(ui, |ui| {
            if is_empty {
                self.welcome(ui)
            } else {
                self.pane_area(ui)
            }
        });
        self.palette_window(ui);
        self.dialog_window(ui);
        self.chooser_window(ui);
        self.replace_question(ui);
        self.failure_notice(ui);
        self.leaving_question(ui);

        if !ui.input(|input| input.pointer.any_down()) {
            self.history.record(&self.workspace);
            self.keep_settings();
        }
        self.loader.watcher.follow(&self.workspace);
    }
}

impl eframe::App for App {
    /// Unlike `ui`, this also runs while the window is minimised.
    fn logic(&mut self, context: &egui::Context, _: &mut eframe::Frame) {
        self.take_close_request(context);
    }

    fn ui(&mut self, ui: &mut Ui, frame: &mut eframe::Frame) {
        let started = Instant::now();
        self.show(ui);
        // What `benches/window.py` reads: the layout's time, the last frame's with painting, and the pictures shown.
        if self.logs_frames {
            let pictures = self
                .pictures()
                .filter(|picture| !picture.prepared.sources.is_empty());
            eprintln!(
                "frame {} {} {}",
                started.elapsed().as_secs_f32(),
                frame.info().cpu_usage.unwrap_or(0.0),
                pictures.count()
            );
        }
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        self.writes.stop_all();
        self.settings.finish();
    }
}

#[cfg(test)]
mod tests;
