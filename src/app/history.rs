//! Undo and redo of panes and layers. Moving the map or the time is not a step.

use crate::workspace::{Camera, Layout, Pane, Workspace};

const MOST_STEPS: usize = 200;

type Step = (Vec<Pane>, Layout);

#[derive(Default)]
pub struct History {
    past: Vec<Step>,
    present: Option<Step>,
    future: Vec<Step>,
}

impl History {
    pub fn record(&mut self, workspace: &Workspace) {
        let still = |pane: &Pane| Pane {
            camera: Camera::default(),
            time: None,
            swipe: 0.5,
            ..pane.clone()
        };
        let step = (
            workspace.panes.iter().map(still).collect(),
            workspace.layout.clone(),
        );
        if self.present.as_ref() != Some(&step) {
            self.past.extend(self.present.replace(step));
            self.past
                .drain(..self.past.len().saturating_sub(MOST_STEPS));
            self.future.clear();
        }
    }

    pub fn can_step(&self, backwards: bool) -> bool {
        !if backwards { &self.past } else { &self.future }.is_empty()
    }

    pub fn step(&mut self, workspace: &mut Workspace, backwards: bool) {
        self.record(workspace);
        let (from, to) = if backwards {
            (&mut self.past, &mut self.future)
        } else {
            (&mut self.future, &mut self.past)
        };
        let Some((mut panes, layout)) = from.pop() else {
            return;
        };
        to.extend(self.present.replace((panes.clone(), layout.clone())));
        for (pane, now) in panes.iter_mut().zip(&workspace.panes) {
            (pane.camera, pane.time, pane.swipe) = (now.camera, now.time, now.swipe);
        }
        (workspace.panes, workspace.layout) = (panes, layout);
    }
}
