//! The scene graph, with counts, bounds and zoom rules.

use std::collections::HashSet;
use std::sync::Arc;

use eframe::egui::{Align, Layout, ScrollArea, Ui};

use super::{Tab, fact_grid};
use crate::app::inspector::Wanted;
use crate::app::workers::{Memo, Same};
use crate::app::{App, widgets};
use crate::render::{LayerStyle, RenderLayer};
use crate::scene::{Fact, Node, Product, Sizing};
use crate::workspace::Entry;

#[derive(Default)]
pub struct SceneTree {
    expanded: HashSet<u32>,
    chosen: u32,
    facts: Memo<(Same<Product>, u32), Vec<Fact>>,
}

fn describe(product: &Product, node: &Node) -> Vec<Fact> {
    let mut facts = vec![
        Fact::new("Kind", format!("{:?}", node.kind())),
        Fact::new(
            "Bytes read",
            format!("{} from {}", node.span.length, node.span),
        ),
    ];
    let leaves = || node.descendants().filter(|node| node.children().is_empty());
    facts.push(Fact::new("Leaves", leaves().count().to_string()));
    facts.extend(node.local_bounds(&product.tables).map(|b| {
        Fact::new(
            "Own bounds",
            format!("x {:.1} to {:.1}, y {:.1} to {:.1}", b.x0, b.x1, b.y0, b.y1),
        )
    }));
    facts.push(Fact::new(
        "Frame",
        if leaves().any(|leaf| leaf.coordinate_system.georef().is_some()) {
            "on the earth"
        } else {
            "on a page"
        },
    ));
    let [first, last] = [f32::min, f32::max].map(|pick| {
        leaves()
            .map(|leaf| leaf.zoom.from)
            .reduce(pick)
            .unwrap_or(0.0)
    });
    let from = |zoom: f32| {
        if zoom > 0.0 {
            format!("from {zoom:.1}× zoom")
        } else {
            "at any zoom".into()
        }
    };
    facts.push(Fact::new(
        "Shows",
        if first == last {
            from(first)
        } else {
            format!("some {}, all {}", from(first), from(last))
        },
    ));
    let sizing = |leaf: &Node| match leaf.zoom.sizing {
        Sizing::Fixed => "fixed on the screen",
        Sizing::Grows => "grows with the zoom",
        Sizing::WithPage => "part of the page",
    };
    facts.extend(leaves().next().map(|leaf| Fact::new("Size", sizing(leaf))));
    facts.extend(product.attributes_of(node, None).into_iter().take(6));
    facts
}

fn flatten<'a>(
    node: &'a Node,
    depth: u16,
    expanded: &HashSet<u32>,
    rows: &mut Vec<(&'a Node, u16)>,
) {
    for child in node.children() {
        rows.push((child, depth));
        if !child.children().is_empty() && expanded.contains(&child.id) {
            flatten(child, depth + 1, expanded, rows);
        }
    }
}

impl App {
    pub(super) fn scene_tab(&mut self, layer: &RenderLayer, entry: Option<&Entry>, ui: &mut Ui) {
        let (product, slot, tree) = (&layer.product, self.chosen_slot(), &mut self.details.scene);
        let Some((choice, entry)) = slot
            .and_then(|slot| {
                self.workspace
                    .panes
                    .get_mut(self.active_pane)?
                    .layers
                    .get_mut(slot)
            })
            .zip(entry)
        else {
            return;
        };
        let style = &mut choice.style;
        ui.horizontal(|ui| {
            ui.checkbox(&mut style.overrides.raw_levels, "Raw levels");
            ui.checkbox(
                &mut style.overrides.local_coordinates,
                "Own coordinates, no map",
            );
        });
        let work = |(product, id): (Same<Product>, u32)| {
            describe(
                &product.0,
                product.0.scene.find(id).unwrap_or(&product.0.scene),
            )
        };
        tree.facts.get(
            &self.workers,
            (Same(Arc::clone(product)), tree.chosen),
            work,
        );
        fact_grid(
            ui,
            "node",
            tree.facts
                .value()
                .into_iter()
                .flatten()
                .map(|fact| (&*fact.name, fact.value.as_str())),
        );
        if tree.chosen > 0 && ui.button("Show its bytes").clicked() {
            self.inspector.want(
                entry.into(),
                Wanted::Node {
                    node: tree.chosen,
                    row: None,
                },
            );
            self.details.tab = Some(Tab::Bytes);
        }
        ui.separator();
        let mut rows = Vec::new();
        flatten(&product.scene, 0, &tree.expanded, &mut rows);
        let row_height = ui.spacing().interact_size.y + 1.0;
        let area = ScrollArea::vertical().id_salt("scene").auto_shrink(false);
        area.show_rows(ui, row_height, rows.len(), |ui, range| {
            for &(node, depth) in &rows[range] {
                ui.horizontal(|ui| tree.row(node, depth, style, ui));
            }
        });
    }
}

impl SceneTree {
    fn row(&mut self, node: &Node, depth: u16, style: &mut LayerStyle, ui: &mut Ui) {
        let name = node.label();
        ui.add_space(f32::from(depth) * 14.0);
        let is_open = (!node.children().is_empty()).then(|| self.expanded.contains(&node.id));
        if widgets::twisty(ui, is_open, &name) && !self.expanded.remove(&node.id) {
            self.expanded.insert(node.id);
        }
        let is_group = depth == 0;
        let mut is_shown = if is_group {
            style.shows_group(node)
        } else {
            !style.overrides.hidden_nodes.contains(&node.id)
        };
        if widgets::named(ui.checkbox(&mut is_shown, ""), &format!("Draw node {name}")).changed() {
            if is_group {
                style.groups.insert(node.name().to_owned(), is_shown);
            } else if !style.overrides.hidden_nodes.remove(&node.id) {
                style.overrides.hidden_nodes.insert(node.id);
            }
        }
        let tail = match node.children().len() {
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
                style.overrides.solo_node = (!is_solo).then_some(node.id);
            }
            let row = |ui: &mut Ui| widgets::row(ui, self.chosen == node.id, &name, &tail);
            if ui
                .with_layout(Layout::left_to_right(Align::Center), row)
                .inner
                .clicked()
            {
                self.chosen = node.id;
            }
        });
    }
}
