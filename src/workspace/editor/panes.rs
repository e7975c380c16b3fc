//! Adding, closing and linking panes.

use super::Editor;
use crate::workspace::{Camera, Catalog, Compare, Direction, Layer, PaneId, Stacking, Viewports};

impl Editor {
    /// With fewer panes the selected one stays. New panes take the series that are not in sight.
    pub(super) fn set_pane_count(&mut self, count: usize, catalog: &Catalog) {
        self.keeping_time(catalog, |editor| editor.lay_out_panes(count, catalog));
        self.fill_new_panes(catalog);
    }

    fn lay_out_panes(&mut self, count: usize, catalog: &Catalog) {
        let selected_index = self.pane_index();
        if selected_index >= count {
            self.workspace
                .panes
                .swap(count.saturating_sub(1), selected_index);
        }
        let new_panes = count.saturating_sub(self.workspace.panes.len());
        let covering = self.take_covering_images(new_panes, catalog);
        self.workspace.set_pane_count(count);
        for (pane, layer) in self.workspace.panes.iter_mut().skip(1).zip(covering) {
            pane.layers.push(layer);
        }
    }

    /// Takes from a lone pane the opaque images that lie over its bottom layer.
    ///
    /// Channels that were opened together were stacked for want of panes, and hide each other.
    fn take_covering_images(&mut self, most: usize, catalog: &Catalog) -> Vec<Layer> {
        let [pane] = self.workspace.panes.as_mut_slice() else {
            return Vec::new();
        };
        if pane.shown_comparison() != Compare::Off || pane.layers.is_empty() {
            return Vec::new();
        }
        let is_opaque_image = |layer: &mut Layer| {
            layer.stacking(catalog) == Some(Stacking::Image) && layer.style.opacity == 1.0
        };
        pane.layers
            .extract_if(1.., is_opaque_image)
            .take(most)
            .collect()
    }

    pub(super) fn split_pane(&mut self, direction: Direction, catalog: &Catalog) {
        self.workspace.split_pane(self.selection.pane, direction);
        self.fill_new_panes(catalog);
    }

    /// The pane before it becomes the selected one.
    pub(super) fn close_pane(&mut self) {
        let index = self.pane_index();
        self.workspace.close_pane(self.selection.pane);
        if let Some(neighbour) = self.workspace.panes.get(index.saturating_sub(1)) {
            self.select_pane(neighbour.id);
        }
    }

    pub(super) fn move_divider(&mut self, after: PaneId, share: f64) {
        if let Some(index) = self.workspace.pane_index(after) {
            self.workspace.layout.move_divider(index, share);
        }
    }

    /// A pane that is set free stays where and when it was.
    pub(super) fn toggle_link(&mut self, catalog: &Catalog, viewports: &Viewports) {
        let pane = self.pane();
        let view = viewports
            .get(&pane.id)
            .map(|viewport| self.workspace.view(pane, viewport));
        let camera = view
            .as_ref()
            .and_then(Camera::of_map)
            .unwrap_or(pane.camera);
        let time = self.workspace.time(pane, catalog);
        let driver = self.workspace.driver(pane, catalog);
        let own_driver = driver
            .filter(|key| pane.all_series().any(|own| own == *key))
            .cloned();

        let pane = self.pane_mut();
        if pane.linked {
            pane.linked = false;
            pane.camera = camera;
            pane.time = time;
            pane.driver = own_driver;
        } else {
            pane.linked = true;
            pane.camera = Camera::default();
            pane.time = None;
            pane.driver = None;
        }
    }
}
