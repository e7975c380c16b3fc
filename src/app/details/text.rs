//! A product's text pages.

use eframe::egui::text::LayoutJob;
use eframe::egui::{Label, ScrollArea, TextFormat, TextStyle, Ui};

use crate::app::widgets;
use crate::export::text_of;
use crate::scene::{Product, TextPage};

#[derive(Default)]
pub struct Pages {
    page: usize,
    query: String,
    /// The page and line of the last match that was gone to.
    found: Option<(usize, usize)>,
}

/// The line with each match of `query`, which is in lower case, marked.
fn marked(line: &str, query: &str, ui: &Ui) -> LayoutJob {
    let plain = TextFormat::simple(
        TextStyle::Monospace.resolve(ui.style()),
        ui.visuals().text_color(),
    );
    let bright = TextFormat {
        background: ui.visuals().selection.bg_fill,
        color: ui.visuals().strong_text_color(),
        ..plain.clone()
    };
    let (mut job, mut done) = (LayoutJob::default(), 0);
    for (start, _) in line
        .to_ascii_lowercase()
        .match_indices(query)
        .filter(|_| !query.is_empty())
    {
        job.append(&line[done..start], 0.0, plain.clone());
        done = start + query.len();
        job.append(&line[start..done], 0.0, bright.clone());
    }
    job.append(&line[done..], 0.0, plain);
    job
}

impl Pages {
    pub fn show(&mut self, product: &Product, ui: &mut Ui) {
        let legend = (!product.legend.is_empty()).then(|| TextPage {
            title: "Legend".into(),
            text: product.legend.join("\n"),
        });
        let pages: Vec<&TextPage> = product.pages.iter().chain(&legend).collect();
        let Some(last) = pages.len().checked_sub(1) else {
            return drop(ui.weak("This product has no text"));
        };
        let (mut is_sought, mut goes_on) = (false, false);
        ui.horizontal(|ui| {
            if widgets::sign_button(ui, "←", "Previous page").clicked() {
                self.page = self.page.min(last).checked_sub(1).unwrap_or(last);
            }
            if widgets::sign_button(ui, "→", "Next page").clicked() {
                self.page = if self.page < last { self.page + 1 } else { 0 };
            }
            if ui.button("Copy page").clicked() {
                ui.copy_text(pages[self.page.min(last)].text.clone());
            }
            if ui.button("Copy all").clicked() {
                ui.copy_text(text_of(product));
            }
            let (field, is_entered) = widgets::text_line(
                ui,
                &mut self.query,
                "Search; Enter for the next",
                f32::INFINITY,
            );
            (is_sought, goes_on) = (field.changed() || is_entered, is_entered);
            widgets::named(field, "Search the text");
        });
        let query = self.query.to_ascii_lowercase();
        if is_sought {
            let lines = pages.iter().enumerate().flat_map(|(page, text)| {
                text.text
                    .lines()
                    .enumerate()
                    .map(move |(line, words)| ((page, line), words))
            });
            let mut matches = lines
                .filter(|(_, words)| {
                    !query.is_empty() && words.to_ascii_lowercase().contains(&query)
                })
                .map(|(place, _)| place);
            self.found = matches
                .clone()
                .find(|place| goes_on && Some(*place) > self.found)
                .or_else(|| matches.next());
            self.page = self.found.map_or(self.page, |(page, _)| page);
        }
        let page = pages[self.page.min(last)];
        let absent = if self.found.is_none() && !query.is_empty() {
            " (no match)"
        } else {
            ""
        };
        ui.weak(format!(
            "Page {} of {}: {}{absent}",
            self.page.min(last) + 1,
            last + 1,
            page.title
        ));
        let (lines, height): (Vec<&str>, f32) = (
            page.text.lines().collect(),
            ui.text_style_height(&TextStyle::Monospace),
        );
        ui.spacing_mut().item_spacing.y = 0.0;
        let mut area = ScrollArea::both().id_salt("page").auto_shrink(false);
        if let Some((_, line)) = self.found.filter(|_| is_sought) {
            area = area.vertical_scroll_offset(line.saturating_sub(5) as f32 * height);
        }
        area.show_rows(ui, height, lines.len(), |ui, range| {
            lines[range]
                .iter()
                .for_each(|line| _ = ui.add(Label::new(marked(line, &query, ui)).extend()))
        });
    }
}
