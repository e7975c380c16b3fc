//! The keys of the browser's tree, while it has the keyboard.

use eframe::egui::{EventFilter, Id, Key, Modifiers, Ui};

use super::tree::{Node, NodeId};
use super::{Browser, fitting_series, row, show_action};
use crate::app::state::{Actions, SharedState};
use crate::app::widgets::Fold;
use crate::workspace::Action;

const KEYS: [Key; 10] = [
    Key::ArrowUp,
    Key::ArrowDown,
    Key::ArrowLeft,
    Key::ArrowRight,
    Key::PageUp,
    Key::PageDown,
    Key::Home,
    Key::End,
    Key::Enter,
    Key::Space,
];

/// What a key does.
enum Effect {
    MoveTo(NodeId),
    Activate(NodeId),
    Ask(Action),
}

impl Browser {
    pub(super) fn take_keys(
        &mut self,
        tree_id: Id,
        state: &SharedState,
        actions: &mut Actions,
        ui: &Ui,
    ) {
        // Otherwise an arrow would move the keyboard on to another widget.
        let filter = EventFilter {
            horizontal_arrows: true,
            vertical_arrows: true,
            ..EventFilter::default()
        };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(tree_id, filter));
        self.place_cursor();

        let page_rows = (ui.available_height() / row::HEIGHT) as usize;
        for key in KEYS {
            for _ in 0..ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)) {
                match self.effect_of(key, page_rows, state) {
                    Some(Effect::MoveTo(id)) => self.move_cursor(id),
                    Some(Effect::Activate(id)) => self.activate(&id, state, actions),
                    Some(Effect::Ask(action)) => actions.push(action),
                    None => {}
                }
            }
        }
    }

    fn move_cursor(&mut self, id: NodeId) {
        self.to_scroll_to = Some(id.clone());
        self.cursor = Some(id);
    }

    /// A cursor that is on no row starts on the product that is shown, or else on the first.
    fn place_cursor(&mut self) {
        let visible = self.visible_nodes();
        let find = |id: &Option<NodeId>| visible.iter().find(|node| Some(&node.id) == id.as_ref());
        if find(&self.cursor).is_some() {
            return;
        }
        let shown = if self.is_filtered() {
            None
        } else {
            find(&self.revealed)
        };
        let first_product = visible.iter().find(|node| node.leaf.is_some());
        if let Some(id) = shown
            .or(first_product)
            .or(visible.first())
            .map(|node| node.id.clone())
        {
            self.move_cursor(id);
        }
    }

    fn effect_of(&self, key: Key, page_rows: usize, state: &SharedState) -> Option<Effect> {
        let visible = self.visible_nodes();
        let index = visible
            .iter()
            .position(|node| Some(&node.id) == self.cursor.as_ref())?;
        let node = *visible.get(index)?;
        let last = visible.len() - 1;
        let to = match (key, self.fold_of(node)) {
            (Key::Enter | Key::Space, _)
            | (Key::ArrowRight, Fold::Folded)
            | (Key::ArrowLeft, Fold::Unfolded) => return Some(Effect::Activate(node.id.clone())),
            (Key::ArrowRight, Fold::Leaf) => return step_tilt(node, 1, state),
            (Key::ArrowLeft, _) => match step_tilt(node, -1, state) {
                Some(effect) => return Some(effect),
                None => visible
                    .iter()
                    .take(index)
                    .rposition(|above| above.depth < node.depth)?,
            },
            (Key::ArrowUp, _) => index.saturating_sub(1),
            (Key::PageUp, _) => index.saturating_sub(page_rows),
            (Key::PageDown, _) => index + page_rows,
            (Key::Home, _) => 0,
            (Key::End, _) => last,
            _ => index + 1,
        };
        Some(Effect::MoveTo(visible.get(to.min(last))?.id.clone()))
    }
}

/// Only on a product that is shown. None at either end of its tilts.
fn step_tilt(node: &Node, steps: isize, state: &SharedState) -> Option<Effect> {
    let tilts = &node.leaf.as_ref()?.series;
    let present = fitting_series(node, state).filter(|key| state.pane().draws_product(key))?;
    let index = tilts.iter().position(|tilt| tilt == present)?;
    let next = tilts.get(index.checked_add_signed(steps)?)?;
    Some(Effect::Ask(show_action(next, node)))
}
