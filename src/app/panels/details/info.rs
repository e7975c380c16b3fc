//! The Info tab: where a product came from, and the facts of its header.

use eframe::egui::{ScrollArea, Ui};

use crate::app::widgets;
use crate::render::DisplayOptions;
use crate::scene::units::format_number;
use crate::scene::{Fact, FieldNode};
use crate::workspace::DrawnLayer;

const MOST_FACTS: usize = 2000;

pub fn show(drawn: &DrawnLayer, options: &DisplayOptions, ui: &mut Ui) {
    let summary = summary(drawn, options);
    let header_facts = drawn.layer.product.facts.iter().take(MOST_FACTS);
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        widgets::fact_grid(ui, "facts", summary.iter().chain(header_facts))
    });
}

fn summary(drawn: &DrawnLayer, options: &DisplayOptions) -> Vec<Fact> {
    let product = &drawn.layer.product;
    let mut facts = Vec::new();
    if let Some(entry) = &drawn.entry {
        facts.push(Fact::new("File", entry.origin.file_name()));
    }
    if let Some(time) = product.time_label(|time| options.format_time(time)) {
        facts.push(Fact::new("Time", time));
    }
    for notice in &product.notices {
        facts.push(Fact::new("Notice", notice));
    }
    for FieldNode { field, .. } in drawn.layer.fields() {
        facts.push(Fact::new(
            "Field",
            format!("{}, {} × {}", field.name, field.rows, field.columns),
        ));
    }
    if let Some(site) = product.site {
        facts.push(Fact::new(
            "Radar position",
            format!(
                "{:.3}, {} m",
                site.position,
                format_number(site.height_m, 1)
            ),
        ));
    }
    facts
}
