//! Undo and redo of panes and layers.
//!
//! Moving the map, the time or a swipe is not a step, and undo leaves each as it is.

use super::Selection;
use crate::workspace::{Layout, Pane, Workspace};

const MOST_STEPS: usize = 200;

/// The state that one step of undo restores.
#[derive(Clone)]
struct Snapshot {
    panes: Vec<Pane>,
    layout: Layout,
    selection: Selection,
}

impl Snapshot {
    fn of(workspace: &Workspace, selection: Selection) -> Self {
        Self {
            panes: workspace.panes.clone(),
            layout: workspace.layout.clone(),
            selection,
        }
    }

    /// The panes as they were, but each looking where it looks in `workspace`.
    ///
    /// A pane that has been closed, linked or set free since then gets its old view back.
    fn panes_with_views_of(&self, workspace: &Workspace) -> Vec<Pane> {
        let mut panes = self.panes.clone();
        for pane in &mut panes {
            let Some(present) = workspace.pane(pane.id) else {
                continue;
            };
            pane.swipe = present.swipe;
            if pane.linked == present.linked {
                pane.camera = present.camera;
                pane.time = present.time;
                pane.driver.clone_from(&present.driver);
            }
        }
        panes
    }

    fn differs_from(&self, workspace: &Workspace) -> bool {
        self.layout != workspace.layout || self.panes_with_views_of(workspace) != workspace.panes
    }

    fn restore(&self, workspace: &mut Workspace, selection: &mut Selection) {
        workspace.panes = self.panes_with_views_of(workspace);
        workspace.layout = self.layout.clone();
        *selection = self.selection;
    }
}

/// The states before and after the present one.
pub(super) struct History {
    past: Vec<Snapshot>,
    present: Snapshot,
    future: Vec<Snapshot>,
}

impl History {
    pub fn starting_at(workspace: &Workspace, selection: Selection) -> Self {
        Self {
            past: Vec::new(),
            present: Snapshot::of(workspace, selection),
            future: Vec::new(),
        }
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    /// Makes a step if the panes or layers have changed since the last call.
    pub fn record(&mut self, workspace: &Workspace, selection: Selection) {
        // The snapshot is renewed even without a step, so that it has the latest views.
        let previous = std::mem::replace(&mut self.present, Snapshot::of(workspace, selection));
        if previous.differs_from(workspace) {
            self.past.push(previous);
            if self.past.len() > MOST_STEPS {
                self.past.remove(0);
            }
            self.future.clear();
        }
    }

    /// Takes the workspace's panes as the present without a step, and changes every other step's.
    pub fn amend(&mut self, workspace: &Workspace, change: impl Fn(&mut Vec<Pane>)) {
        self.present.panes.clone_from(&workspace.panes);
        for snapshot in self.past.iter_mut().chain(&mut self.future) {
            change(&mut snapshot.panes);
        }
    }

    pub fn undo(&mut self, workspace: &mut Workspace, selection: &mut Selection) {
        self.record(workspace, *selection);
        if let Some(earlier) = self.past.pop() {
            earlier.restore(workspace, selection);
            self.future
                .push(std::mem::replace(&mut self.present, earlier));
        }
    }

    pub fn redo(&mut self, workspace: &mut Workspace, selection: &mut Selection) {
        self.record(workspace, *selection);
        if let Some(later) = self.future.pop() {
            later.restore(workspace, selection);
            self.past.push(std::mem::replace(&mut self.present, later));
        }
    }
}
