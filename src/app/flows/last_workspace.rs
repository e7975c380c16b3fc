//! Keeping a workspace that was never saved, so that the welcome view can offer it again.

use crate::app::state::SharedState;
use crate::output::Output;

/// It is written on this thread, since the window may be about to close.
pub fn keep_unsaved_workspace(state: &mut SharedState) {
    if state.document.file().is_none()
        && let Some(path) = state.settings.unsaved_workspace_path()
        && let Some(description) = description_of(state)
    {
        match state.workspace().save(&Output::replacing(&path)) {
            Ok(()) => state.settings.set_last_workspace(&path, description),
            Err(error) => log::warn!("{error}"),
        }
    }
}

/// That of the selected pane, or else of any other. None if all are empty.
fn description_of(state: &SharedState) -> Option<String> {
    let mut panes = [state.pane()].into_iter().chain(&state.workspace().panes);
    panes.find_map(|pane| state.describe_pane(pane))
}
