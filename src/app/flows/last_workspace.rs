//! Keeping a workspace that was never saved, so that the welcome view can offer it again.

use crate::app::state::SharedState;
use crate::output::Output;

/// It is written on this thread, since the window may be about to close.
pub fn keep_unsaved_workspace(state: &mut SharedState) {
    if state.document.file().is_none()
        && let Some(path) = state.settings.unsaved_workspace_path()
        && let Some(description) = state.describe_pane(state.pane())
    {
        match state.workspace().save(&Output::replacing(&path)) {
            Ok(()) => state.settings.set_last_workspace(&path, description),
            Err(error) => log::warn!("{error}"),
        }
    }
}
