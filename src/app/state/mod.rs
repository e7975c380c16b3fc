//! What every panel may read, and the actions that it may ask for.
//!
//! Panels get the [`SharedState`] by shared reference, so the compiler keeps them from changing it.
//! Its methods that take `&mut self` are for the flows and the wiring.

mod action;
mod drawing;
mod inspection;
mod playing;
mod problems;
mod readout;
mod snapshots;
mod storms;

use std::path::Path;
use std::sync::Arc;

pub use action::{Actions, AppAction, Destination, DialogKind};
pub use drawing::{DraftPalette, InspectedPart, PlanExtras};
pub use inspection::{CellAddress, InspectedFile, Target};
pub use readout::{Cursor, cell_at};
pub use storms::{PickedStorm, PointedStorm, STORM_VIEW_KM, ScanStorm};

pub use super::services::Tab;
use super::services::{
    Document, Loader, Messages, NoticeKind, PanePicture, PanePictures, Playback, SettingsStore,
    Workers,
};
use crate::render::{DisplayOptions, View};
use crate::workspace::{
    Action, Catalog, DrawnLayer, Editor, Loop, Pane, Picked, Refusal, Resources, Workspace,
};

/// What a drag or a click on the map does.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tool {
    #[default]
    Pan,
    Ruler,
    Pin,
}

/// The state that more than one panel depends on.
pub struct SharedState {
    pub editor: Editor,
    pub document: Document,
    pub catalog: Catalog,
    pub resources: Arc<Resources>,
    /// Counts the times that palettes were read afresh.
    pub palette_revision: usize,
    pub settings: SettingsStore,

    pub workers: Workers,
    pub loader: Loader,
    pub pictures: PanePictures,
    pub messages: Messages,
    pub playback: Playback,

    pub tool: Tool,
    /// None while the details panel is folded away.
    pub tab: Option<Tab>,
    /// None while the pointer is over no pane.
    pub cursor: Option<Cursor>,
    pub picked: Picked,
    pub storms: storms::Storms,
}

impl SharedState {
    pub fn new(workers: Workers, settings_folder: Option<&Path>) -> Self {
        let mut messages = Messages::default();
        let mut settings = SettingsStore::default();
        if let Some(folder) = settings_folder
            && let Err(error) = settings.load(folder)
        {
            messages.error(error);
        }
        Self {
            editor: Editor::new(Workspace {
                options: settings.values.options.clone(),
                ..Workspace::default()
            }),
            document: Document::default(),
            catalog: Catalog::default(),
            resources: Arc::new(Resources::new(settings_folder)),
            palette_revision: 0,
            tab: settings.values.window.tab,
            settings,
            loader: Loader::new(&workers),
            workers,
            pictures: PanePictures::default(),
            messages,
            playback: Playback::default(),
            tool: Tool::default(),
            cursor: None,
            picked: Picked::default(),
            storms: storms::Storms::default(),
        }
    }

    pub fn workspace(&self) -> &Workspace {
        self.editor.workspace()
    }

    pub fn options(&self) -> &DisplayOptions {
        &self.workspace().options
    }

    /// The selected pane.
    pub fn pane(&self) -> &Pane {
        self.editor.pane()
    }

    /// Whether there is nothing to list or draw.
    pub fn is_empty(&self) -> bool {
        !self.catalog.has_products() && !self.workspace().has_layers()
    }

    /// The frames that drive the selected pane.
    pub fn present_loop(&self) -> Loop<'_> {
        self.workspace().loop_of(self.pane(), &self.catalog)
    }

    pub fn has_loop(&self) -> bool {
        self.present_loop().frames.len() > 1
    }

    /// A pane's view as it should be now, which its picture may not have caught up with.
    pub fn view(&self, pane: &Pane) -> Option<View> {
        Some(
            self.workspace()
                .view(pane, &self.pictures.viewport(pane.id)?),
        )
    }

    /// The newest picture of each pane that has one, in the order of the panes.
    pub fn all_pictures(&self) -> impl Iterator<Item = &PanePicture> {
        self.workspace()
            .panes
            .iter()
            .filter_map(|pane| self.pictures.picture(pane.id))
    }

    /// The selected layer as it was last drawn. None if it was not, as when it is hidden.
    pub fn selected_drawn_layer(&self) -> Option<&DrawnLayer> {
        let selected = self.editor.layer()?.id;
        let picture = self.pictures.picture(self.pane().id)?;
        picture
            .prepared
            .layers
            .iter()
            .find(|drawn| drawn.id == selected)
    }

    /// The action that takes up a tool, or puts it down if it is in use.
    pub fn toggle_tool(&self, tool: Tool) -> AppAction {
        AppAction::SetTool(if self.tool == tool { Tool::Pan } else { tool })
    }

    /// The action that opens a tab, or folds the details panel away if that tab is open.
    pub fn toggle_tab(&self, tab: Tab) -> AppAction {
        AppAction::ShowTab(if self.tab == Some(tab) {
            None
        } else {
            Some(tab)
        })
    }

    /// Applies an action to the workspace, and tells the user what they may not expect of it.
    pub fn edit(&mut self, action: Action) {
        let only_looks = matches!(
            action,
            Action::SelectPane(_)
                | Action::SelectLayer(_)
                | Action::MoveView { .. }
                | Action::Zoom(_)
        );
        if !only_looks {
            self.messages.clear(NoticeKind::Remark);
        }
        match self
            .editor
            .apply(action, &self.catalog, &self.pictures.viewports())
        {
            Ok(None) => {}
            Ok(Some(remark)) => self.messages.remark(&remark),
            Err(refusal @ Refusal::TooManyLayers) => self.messages.error(refusal),
            Err(refusal) => self.messages.refusal(refusal),
        }
    }

    /// What a pane mainly shows, with its time. None for an empty pane.
    pub fn describe_pane(&self, pane: &Pane) -> Option<String> {
        let layer = pane.main_layer(&self.catalog)?;
        if let Some(picture) = self.pictures.picture(pane.id)
            && let Some(drawn) = picture
                .prepared
                .layers
                .iter()
                .find(|drawn| drawn.id == layer.id)
            && let Some(time) = drawn.layer.time_label(self.options())
        {
            return Some(format!("{}, {time}", layer.title()));
        }
        Some(layer.title())
    }

    /// Ends a step of undo, and saves the settings if they have changed.
    pub fn end_gesture(&mut self) {
        self.editor.end_undo_step();
        // The problems will not be there after a restart.
        self.settings.values.window.tab = self.tab.filter(|tab| *tab != Tab::Problems);
        self.settings
            .adopt_changed_options(&self.editor.workspace().options);
        if let Some(error) = self.settings.save_changes(&self.workers) {
            self.messages.error(error);
        }
    }

    /// Puts another workspace in place of the open one, with no history.
    pub fn replace_workspace(&mut self, workspace: Workspace) {
        self.settings.ignore_options(&workspace.options);
        self.editor = Editor::new(workspace);
    }

    /// Goes back to how the window starts, but for the settings and the tool.
    pub fn close_all(&mut self) {
        self.loader.reset();
        self.replace_workspace(Workspace {
            options: self.settings.values.options.clone(),
            ..Workspace::default()
        });
        self.document = Document::default();
        self.catalog = Catalog::default();
        self.pictures = PanePictures::default();
        self.messages.dismiss_errors();
        self.messages.clear_notices();
        self.playback.pause();
        self.tab = self.tab.filter(|tab| *tab != Tab::Problems);
        self.storms = storms::Storms::default();
        self.cursor = None;
        self.picked = Picked::default();
    }
}
