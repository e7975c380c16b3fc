//! The product browser: a folding tree of sites, dates and products, under a filter.
//!
//! `tree` builds the nodes, again only when the catalog or the filter changes. `row` lays one out,
//! and only those in sight are. `keys` moves through them. A click leaves the keyboard with the
//! map, so that the arrows go on stepping the time and the tilt.

mod keys;
mod row;
mod tree;

use eframe::egui::{Id, Key, Modifiers, ScrollArea, Sense, TextEdit, Ui};
use row::{Row, RowEvent};
use tree::{Node, NodeId};

use crate::app::state::{Actions, SharedState};
use crate::app::widgets::{self, Fold};
use crate::workspace::{Action, Revision, SeriesKey, Stacking, Words};

/// A site with no more rows than this unfolds together with its dates.
const FEW_ROWS: usize = 12;

/// What the tree was built from.
#[derive(Default, PartialEq)]
struct TreeKey {
    revision: Revision,
    filter: Words,
    local_time: bool,
}

/// The browser's state.
#[derive(Default)]
pub struct Browser {
    filter: String,
    wants_filter_focus: bool,
    built_from: TreeKey,
    nodes: Vec<Node>,
    /// With no filter, everything else is folded.
    unfolded: Vec<NodeId>,
    /// With a filter, everything else is unfolded.
    folded_matches: Vec<NodeId>,
    /// The row that the keyboard is on.
    cursor: Option<NodeId>,
    /// The node of what the selected pane showed when that last changed.
    revealed: Option<NodeId>,
    to_scroll_to: Option<NodeId>,
    /// Until the user takes up the browser, the shown product stays in sight as more files load.
    has_been_used: bool,
}

impl Browser {
    pub fn focus_filter(&mut self) {
        self.wants_filter_focus = true;
    }

    pub fn show(&mut self, state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
        let tree_id = ui.scope_id().with("product tree");
        ui.add_space(4.0);
        self.filter_field(tree_id, state, actions, ui);
        self.refresh(state);
        self.reveal_shown(state);

        let tree = ui.interact(
            ui.available_rect_before_wrap(),
            tree_id,
            Sense::focusable_noninteractive(),
        );
        let has_keyboard = widgets::named(tree, "Products").has_focus();
        let is_handled = ui.input(|input| input.pointer.any_down() || input.is_scrolling());
        self.has_been_used |=
            has_keyboard || (is_handled && ui.rect_contains_pointer(ui.max_rect()));
        if has_keyboard {
            self.take_keys(tree_id, state, actions, ui);
        }
        if self.nodes.is_empty() && self.is_filtered() {
            ui.weak("No product has all those words");
        }
        self.rows(has_keyboard, state, actions, ui);
    }

    /// Down goes on into the tree, and Enter shows the first product that is left.
    fn filter_field(
        &mut self,
        tree_id: Id,
        state: &SharedState,
        actions: &mut Actions,
        ui: &mut Ui,
    ) {
        let field = TextEdit::singleline(&mut self.filter)
            .hint_text("Filter: town, site, N0Q, ZDR, 0.5…")
            .desired_width(f32::INFINITY);
        let field = widgets::named(ui.add(field), "Filter products");
        if std::mem::take(&mut self.wants_filter_focus) {
            field.request_focus();
        }
        if field.has_focus()
            && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::ArrowDown))
        {
            ui.memory_mut(|memory| memory.request_focus(tree_id));
        }
        if field.lost_focus()
            && ui.input(|input| input.key_pressed(Key::Enter))
            && !self.filter.is_empty()
        {
            self.refresh(state);
            if let Some(node) = self.nodes.iter().find(|node| node.leaf.is_some())
                && let Some(series) = fitting_series(node, state)
            {
                actions.push(show_action(series, node));
            }
        }
    }

    fn is_filtered(&self) -> bool {
        !self.built_from.filter.is_empty()
    }

    fn refresh(&mut self, state: &SharedState) {
        let key = TreeKey {
            revision: state.catalog.revision(),
            filter: Words::of_query(&self.filter),
            local_time: state.options().local_time,
        };
        if key == self.built_from {
            return;
        }
        self.nodes = tree::build(&state.catalog, &key.filter, state.options());
        if key.filter != self.built_from.filter {
            self.folded_matches.clear();
            self.cursor = None;
            self.to_scroll_to = if key.filter.is_empty() {
                self.revealed.clone()
            } else {
                self.nodes.first().map(|node| node.id.clone())
            };
        }
        if !self.has_been_used && key.filter.is_empty() {
            self.to_scroll_to.clone_from(&self.revealed);
        }
        self.built_from = key;
    }

    /// Unfolds the way to the selected pane's product when that changes. Nothing folds by itself
    /// once the browser is in use, since the rows would move under the pointer.
    fn reveal_shown(&mut self, state: &SharedState) {
        let pane = state.pane();
        let shown = pane.main_layer(&state.catalog).and_then(|layer| {
            let frame = state
                .workspace()
                .present_frame(layer, pane, &state.catalog)?;
            Some(NodeId::of_frame(layer.series()?, frame, state.options()))
        });
        let Some(shown) = shown.filter(|shown| Some(shown) != self.revealed.as_ref()) else {
            return;
        };
        // Each batch of a loading folder may bring a newer day.
        if !self.has_been_used && state.loader.progress().is_some() {
            self.unfolded.clear();
        }
        for day in [None, shown.day] {
            let above = NodeId {
                day,
                product: None,
                ..shown.clone()
            };
            if !self.unfolded.contains(&above) {
                self.unfolded.push(above);
            }
        }
        self.to_scroll_to = Some(shown.clone());
        self.revealed = Some(shown);
    }

    fn fold_of(&self, node: &Node) -> Fold {
        let is_unfolded = if self.is_filtered() {
            !self.folded_matches.contains(&node.id)
        } else {
            self.unfolded.contains(&node.id)
        };
        match node.leaf {
            Some(_) => Fold::Leaf,
            None if is_unfolded => Fold::Unfolded,
            None => Fold::Folded,
        }
    }

    fn toggle_fold(&mut self, id: &NodeId) {
        let is_filtered = self.is_filtered();
        let exceptions = if is_filtered {
            &mut self.folded_matches
        } else {
            &mut self.unfolded
        };
        if exceptions.contains(id) {
            return exceptions.retain(|other| other != id);
        }
        exceptions.push(id.clone());
        let below: Vec<&Node> = self
            .nodes
            .iter()
            .filter(|node| id.holds(&node.id) && node.id != *id)
            .collect();
        let days = below.iter().filter(|node| node.leaf.is_none());
        if !is_filtered && (below.len() <= FEW_ROWS || days.clone().count() == 1) {
            exceptions.extend(days.map(|day| day.id.clone()));
        }
    }

    /// The nodes that no folded one hides.
    fn visible_nodes(&self) -> Vec<&Node> {
        let mut visible = Vec::new();
        let mut folded_depth = None;
        for node in &self.nodes {
            if folded_depth.is_none_or(|depth| node.depth <= depth) {
                folded_depth = (self.fold_of(node) == Fold::Folded).then_some(node.depth);
                visible.push(node);
            }
        }
        visible
    }

    fn rows(
        &mut self,
        has_keyboard: bool,
        state: &SharedState,
        actions: &mut Actions,
        ui: &mut Ui,
    ) {
        let to_scroll_to = self.to_scroll_to.take();
        let visible = self.visible_nodes();
        let mut clicked = None;
        ui.spacing_mut().item_spacing.y = 0.0;
        let area = ScrollArea::vertical()
            .id_salt("products")
            .auto_shrink(false)
            .animated(false);
        area.show_rows(ui, row::HEIGHT, visible.len(), |ui, in_sight| {
            if let Some(index) = visible
                .iter()
                .position(|node| Some(&node.id) == to_scroll_to.as_ref())
            {
                row::scroll_to(index, in_sight.start, ui);
            }
            for node in visible.get(in_sight).unwrap_or_default() {
                let row = Row {
                    node,
                    fold: self.fold_of(node),
                    has_cursor: has_keyboard && self.cursor.as_ref() == Some(&node.id),
                    holds_shown: self
                        .revealed
                        .as_ref()
                        .is_some_and(|shown| node.id.holds(shown)),
                };
                match row.show(state, ui) {
                    Some(RowEvent::Clicked) => clicked = Some(node.id.clone()),
                    Some(RowEvent::Asked(action)) => actions.push(action),
                    None => {}
                }
            }
        });
        if let Some(id) = clicked {
            self.activate(&id, state, actions);
            self.cursor = Some(id);
        }
    }

    /// Folds or unfolds a site or a date, shows a picture, or ticks or unticks an overlay.
    fn activate(&mut self, id: &NodeId, state: &SharedState, actions: &mut Actions) {
        let Some(node) = self.nodes.iter().find(|node| node.id == *id) else {
            return;
        };
        let (Some(leaf), Some(series)) = (&node.leaf, fitting_series(node, state)) else {
            return self.toggle_fold(id);
        };
        if leaf.stacking == Stacking::Lines && state.pane().draws_product(series) {
            actions.push(Action::RemoveProduct(series.clone()));
        } else {
            actions.push(show_action(series, node));
        }
    }
}

/// The tilt that a click on a product gives. None for a site or a date.
fn fitting_series<'a>(node: &'a Node, state: &SharedState) -> Option<&'a SeriesKey> {
    let tilts = &node.leaf.as_ref()?.series;
    state
        .workspace()
        .fitting_series(state.pane(), tilts, node.id.day, &state.catalog)
}

fn show_action(series: &SeriesKey, node: &Node) -> Action {
    match node.id.day {
        Some(day) => Action::ShowOn(series.clone(), day),
        None => Action::Show(series.clone()),
    }
}
