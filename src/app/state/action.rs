//! What a panel, a dialog or a key can ask the window to do.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;

use super::{Cursor, InspectedFile, PickedStorm, Tab, Target, Tool};
use crate::app::services::{
    ExportChoices, NoticeKind, Opening, PictureRequest, Purpose, WindowLayout,
};
use crate::export::Parts;
use crate::palette::Palette;
use crate::workspace::{Action, Picked};

/// The small dialogs that a command can open.
#[derive(Clone, Copy)]
pub enum DialogKind {
    Search,
    GoTo,
    CustomProjection,
    ExportPicture,
    ExportLoop,
    Shortcuts,
    About,
}

/// What takes the place of the open workspace.
pub enum Destination {
    Quit,
    CloseAll,
    Workspace(Box<Opening>),
}

/// One request to the window. `dispatch.rs` carries them out.
pub enum AppAction {
    /// Changes the workspace, or what is selected in it.
    Edit(Action),
    TogglePlayback,
    SetTool(Tool),
    MoveCursor(Option<Cursor>),
    Pick(Picked),
    PickStorm(Option<PickedStorm>),
    /// Clears the ruler, the pin and whatever is picked or inspected.
    ClearMarks,

    /// None folds the details panel away.
    ShowTab(Option<Tab>),
    ToggleSidePanel,
    /// Gives the keyboard to the filter of the product browser.
    FocusBrowser,
    RememberLayout(WindowLayout),
    RememberExport(ExportChoices),
    ShowDialog(DialogKind),
    ShowPalettes,
    /// Has the inspector select something, when it next shows this file.
    Inspect {
        file: InspectedFile,
        target: Target,
    },
    /// Shows the inspector on a problem, in a file that need not be any layer's.
    InspectProblem {
        file: InspectedFile,
        target: Target,
    },
    /// Shows a result for a few seconds.
    Inform(String),
    DismissNotice(NoticeKind),
    DismissErrors,

    /// Opens products, folders, a workspace or a palette.
    Open(Vec<PathBuf>),
    CancelLoading,
    ChooseFiles(Purpose),
    SaveWorkspace,
    /// Exports the selected layer's product.
    ExportData {
        extension: &'static str,
        parts: Parts,
    },
    CopyPicture(PictureRequest),
    /// Gives the selected layer the palette in a file.
    ImportPalette(PathBuf),
    /// Keeps an edited palette in the user's folder, and gives it to the layer it was made for.
    ApplyPalette(Arc<Palette>),
    PaletteSaved(PathBuf),

    /// Leaves the open workspace, after asking about whatever would be lost.
    Leave(Destination),
    CancelLeaving,
}

impl From<Action> for AppAction {
    fn from(action: Action) -> Self {
        Self::Edit(action)
    }
}

/// The actions that have been asked for, in order.
#[derive(Default)]
pub struct Actions(VecDeque<AppAction>);

impl Actions {
    pub fn push(&mut self, action: impl Into<AppAction>) {
        self.0.push_back(action.into());
    }

    pub fn take_next(&mut self) -> Option<AppAction> {
        self.0.pop_front()
    }
}
