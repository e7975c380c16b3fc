//! The Scene tab: the scene graph, with counts, bounds and zoom rules, and switches for each node.

use eframe::egui::{Align, Layout, ScrollArea, Ui};

use crate::app::services::{Memo, Same};
use crate::app::state::{Actions, AppAction, InspectedFile, SharedState, Tab, Target};
use crate::app::widgets::{self, Fold, Unfolded};
use crate::render::LayerStyle;
use crate::scene::units::DisplayUnits;
use crate::scene::{Fact, Node, Product, Sizing};
use crate::workspace::{Action, DrawnLayer};

const INDENT_POINTS: f32 = 14.0;
const MOST_ATTRIBUTES: usize = 6;

/// One node of one product.
#[derive(Clone, PartialEq)]
struct NodeKey {
    product: Same<Product>,
    node: u32,
}

/// A node that is not folded away.
struct NodeRow<'a> {
    node: &'a Node,
    /// It is 0 for a top-level group.
    depth: u16,
}

/// The Scene tab's state.
#[derive(Default)]
pub struct SceneTab {
    unfolded: Unfolded<u32>,
    /// None describes the whole scene.
    selected: Option<u32>,
    facts: Memo<NodeKey, Vec<Fact>>,
}

impl SceneTab {
    pub fn show(
        &mut self,
        drawn: &DrawnLayer,
        state: &SharedState,
        actions: &mut Actions,
        ui: &mut Ui,
    ) {
        let Some(layer) = state.pane().layer(drawn.id) else {
            return;
        };
        let mut style = layer.style.clone();
        ui.horizontal(|ui| {
            ui.checkbox(&mut style.overrides.raw_levels, "Raw levels");
            ui.checkbox(
                &mut style.overrides.local_coordinates,
                "Own coordinates, no map",
            );
        });
        self.selected_node(drawn, state, actions, ui);
        ui.separator();
        self.tree(&drawn.layer.product.scene, &mut style, ui);
        if style != layer.style {
            actions.push(Action::SetStyle {
                layer: layer.id,
                style: Box::new(style),
            });
        }
    }

    fn selected_node(
        &mut self,
        drawn: &DrawnLayer,
        state: &SharedState,
        actions: &mut Actions,
        ui: &mut Ui,
    ) {
        let product = &drawn.layer.product;
        let key = NodeKey {
            product: Same::of(product),
            node: self.selected.unwrap_or(product.scene.id),
        };
        self.facts
            .get(&state.workers, key, |NodeKey { product, node }| {
                describe(&product, product.scene.find(node).unwrap_or(&product.scene))
            });
        widgets::fact_grid(ui, "node", self.facts.latest().into_iter().flatten());

        if let Some(node) = self.selected
            && let Some(entry) = &drawn.entry
            && ui.button("Show its bytes").clicked()
        {
            actions.push(AppAction::Inspect {
                file: InspectedFile::of_entry(entry),
                target: Target::Node { node, row: None },
            });
            actions.push(AppAction::ShowTab(Some(Tab::Bytes)));
        }
    }

    fn tree(&mut self, scene: &Node, style: &mut LayerStyle, ui: &mut Ui) {
        let mut rows = Vec::new();
        self.gather_rows(scene, 0, &mut rows);
        let row_height = ui.spacing().interact_size.y + 1.0;
        ScrollArea::vertical()
            .id_salt("scene")
            .auto_shrink(false)
            .show_rows(ui, row_height, rows.len(), |ui, in_sight| {
                for row in &rows[in_sight] {
                    ui.horizontal(|ui| self.row_ui(row, style, ui));
                }
            });
    }

    fn gather_rows<'a>(&self, parent: &'a Node, depth: u16, rows: &mut Vec<NodeRow<'a>>) {
        for node in parent.children() {
            rows.push(NodeRow { node, depth });
            if !node.children().is_empty() && self.unfolded.contains(&node.id) {
                self.gather_rows(node, depth + 1, rows);
            }
        }
    }

    fn row_ui(&mut self, row: &NodeRow<'_>, style: &mut LayerStyle, ui: &mut Ui) {
        let node = row.node;
        let name = node.label();
        ui.add_space(f32::from(row.depth) * INDENT_POINTS);
        let fold = if node.children().is_empty() {
            Fold::Leaf
        } else {
            self.unfolded.fold_of(&node.id)
        };
        if widgets::fold_button(ui, fold, &name) {
            self.unfolded.toggle(node.id);
        }
        draw_box(row, &name, style, ui);

        let detail = match node.children().len() {
            0 if node.zoom.from > 0.0 => format!("from {:.1}×", node.zoom.from),
            0 => String::new(),
            count => count.to_string(),
        };
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let is_solo = style.overrides.solo_node == Some(node.id);
            if widgets::named(
                ui.selectable_label(is_solo, "solo"),
                &format!("Solo node {name}"),
            )
            .clicked()
            {
                style.overrides.solo_node = if is_solo { None } else { Some(node.id) };
            }
            let button = ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                widgets::row(ui, self.selected == Some(node.id), &name, &detail)
            });
            if button.inner.clicked() {
                self.selected = Some(node.id);
            }
        });
    }
}

/// A top-level group is switched by its name, which is saved. Any other node only until wxlens
/// quits.
fn draw_box(row: &NodeRow<'_>, name: &str, style: &mut LayerStyle, ui: &mut Ui) {
    let node = row.node;
    let is_top_level = row.depth == 0;
    let mut is_shown = if is_top_level {
        style.shows_group(node)
    } else {
        !style.overrides.hidden_nodes.contains(&node.id)
    };
    if !widgets::named(ui.checkbox(&mut is_shown, ""), &format!("Draw node {name}")).changed() {
        return;
    }
    if is_top_level {
        style.groups.insert(node.name().to_owned(), is_shown);
    } else if is_shown {
        style.overrides.hidden_nodes.remove(&node.id);
    } else {
        style.overrides.hidden_nodes.insert(node.id);
    }
}

fn describe(product: &Product, node: &Node) -> Vec<Fact> {
    let leaves: Vec<&Node> = node
        .descendants()
        .filter(|node| node.children().is_empty())
        .collect();
    let mut facts = vec![Fact::new("Kind", format!("{:?}", node.kind()))];
    // A derived product was read from no bytes.
    if product.span.length > 0 {
        facts.push(Fact::new(
            "Bytes read",
            format!("{} from {}", node.span.length, node.span),
        ));
    }
    facts.push(Fact::new("Leaves", leaves.len().to_string()));
    if let Some(bounds) = node.local_bounds(&product.tables) {
        facts.push(Fact::new(
            "Own bounds",
            format!(
                "x {:.1} to {:.1}, y {:.1} to {:.1}",
                bounds.x0, bounds.x1, bounds.y0, bounds.y1
            ),
        ));
    }
    let is_on_earth = leaves
        .iter()
        .any(|leaf| leaf.coordinate_system.georef().is_some());
    facts.push(Fact::new(
        "Coordinates",
        if is_on_earth {
            "on the earth"
        } else {
            "on a page"
        },
    ));
    facts.push(Fact::new("Shows", describe_zoom_rules(&leaves)));
    if let Some(leaf) = leaves.first() {
        let sizing = match leaf.zoom.sizing {
            Sizing::Fixed => "fixed on the screen",
            Sizing::Grows => "grows with the zoom",
            Sizing::WithPage => "part of the page",
        };
        facts.push(Fact::new("Size", sizing));
    }
    facts.extend(
        product
            .attributes_of(node, None, &DisplayUnits::as_stored())
            .into_iter()
            .take(MOST_ATTRIBUTES),
    );
    facts
}

fn describe_zoom_rules(leaves: &[&Node]) -> String {
    let describe = |zoom: f32| {
        if zoom > 0.0 {
            format!("from {zoom:.1}× zoom")
        } else {
            "at any zoom".to_owned()
        }
    };
    let thresholds = || leaves.iter().map(|leaf| leaf.zoom.from);
    let least = thresholds().reduce(f32::min).unwrap_or(0.0);
    let greatest = thresholds().reduce(f32::max).unwrap_or(0.0);
    if least == greatest {
        describe(least)
    } else {
        format!("some {}, all {}", describe(least), describe(greatest))
    }
}
