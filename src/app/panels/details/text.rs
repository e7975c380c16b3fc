//! The Text tab: a product's text pages, with a search through all of them.

use eframe::egui::text::LayoutJob;
use eframe::egui::{Label, ScrollArea, TextFormat, TextStyle, Ui};

use crate::app::widgets::{self, icons};
use crate::export::text_of;
use crate::scene::{Product, TextPage};

/// How many lines are left in sight above a match.
const LINES_ABOVE_MATCH: usize = 5;

/// One line of one page.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct LineIndex {
    page: usize,
    line: usize,
}

/// Where a search begins.
#[derive(Clone, Copy, PartialEq)]
enum SearchStart {
    FromStart,
    AfterLastMatch,
}

/// The Text tab's state.
#[derive(Default)]
pub struct TextTab {
    page: usize,
    query: String,
    last_match: Option<LineIndex>,
}

impl TextTab {
    pub fn show(&mut self, product: &Product, ui: &mut Ui) {
        let legend = TextPage {
            title: "Legend".into(),
            text: product.legend.join("\n"),
        };
        let mut pages: Vec<&TextPage> = product.pages.iter().collect();
        if !product.legend.is_empty() {
            pages.push(&legend);
        }
        if pages.is_empty() {
            ui.weak("This product has no text");
            return;
        }
        self.page = self.page.min(pages.len() - 1);

        let search = ui.horizontal(|ui| self.toolbar(&pages, product, ui)).inner;
        let query = self.query.to_ascii_lowercase();
        let mut line_to_reveal = None;
        if let Some(search) = search {
            self.last_match = self.find(&pages, &query, search);
            if let Some(found) = self.last_match {
                self.page = found.page;
                line_to_reveal = Some(found.line);
            }
        }

        let page = pages[self.page];
        let remark = if self.last_match.is_none() && !query.is_empty() {
            " (no match)"
        } else {
            ""
        };
        ui.weak(format!(
            "Page {} of {}: {}{remark}",
            self.page + 1,
            pages.len(),
            page.title
        ));
        page_ui(page, &query, line_to_reveal, ui);
    }

    fn toolbar(
        &mut self,
        pages: &[&TextPage],
        product: &Product,
        ui: &mut Ui,
    ) -> Option<SearchStart> {
        if widgets::icon_button(ui, icons::ICON_ARROW_BACK, "Previous page").clicked() {
            self.page = (self.page + pages.len() - 1) % pages.len();
        }
        if widgets::icon_button(ui, icons::ICON_ARROW_FORWARD, "Next page").clicked() {
            self.page = (self.page + 1) % pages.len();
        }
        if ui.button("Copy page").clicked() {
            ui.copy_text(pages[self.page].text.clone());
        }
        if ui.button("Copy all").clicked() {
            ui.copy_text(text_of(product));
        }
        let line = widgets::text_line(
            ui,
            &mut self.query,
            "Search; Enter for the next",
            f32::INFINITY,
        );
        let is_changed = widgets::named(line.response, "Search the text").changed();
        if line.is_entered {
            Some(SearchStart::AfterLastMatch)
        } else if is_changed {
            Some(SearchStart::FromStart)
        } else {
            None
        }
    }

    /// After the last line that matches, the search goes round to the first. `query` is in lower
    /// case.
    fn find(&self, pages: &[&TextPage], query: &str, search: SearchStart) -> Option<LineIndex> {
        if query.is_empty() {
            return None;
        }
        let mut first_match = None;
        for (page, text_page) in pages.iter().enumerate() {
            for (line, text) in text_page.text.lines().enumerate() {
                if !text.to_ascii_lowercase().contains(query) {
                    continue;
                }
                let index = LineIndex { page, line };
                if search == SearchStart::FromStart || Some(index) > self.last_match {
                    return Some(index);
                }
                first_match.get_or_insert(index);
            }
        }
        first_match
    }
}

fn page_ui(page: &TextPage, query: &str, line_to_reveal: Option<usize>, ui: &mut Ui) {
    let lines: Vec<&str> = page.text.lines().collect();
    let line_height = ui.text_style_height(&TextStyle::Monospace);
    ui.spacing_mut().item_spacing.y = 0.0;
    let mut area = ScrollArea::both().id_salt("page").auto_shrink(false);
    if let Some(line) = line_to_reveal {
        area = area
            .vertical_scroll_offset(line.saturating_sub(LINES_ABOVE_MATCH) as f32 * line_height);
    }
    area.show_rows(ui, line_height, lines.len(), |ui, in_sight| {
        for line in &lines[in_sight] {
            ui.add(Label::new(with_matches_marked(line, query, ui)).extend());
        }
    });
}

/// `query` is in lower case.
fn with_matches_marked(line: &str, query: &str, ui: &Ui) -> LayoutJob {
    let visuals = ui.visuals();
    let plain = TextFormat::simple(
        TextStyle::Monospace.resolve(ui.style()),
        visuals.text_color(),
    );
    let marked = TextFormat {
        background: visuals.selection.bg_fill,
        color: visuals.strong_text_color(),
        ..plain.clone()
    };
    let mut job = LayoutJob::default();
    let mut end = 0;
    if !query.is_empty() {
        // Changing the case of ASCII alone keeps every offset as it is.
        for (start, _) in line.to_ascii_lowercase().match_indices(query) {
            job.append(&line[end..start], 0.0, plain.clone());
            end = start + query.len();
            job.append(&line[start..end], 0.0, marked.clone());
        }
    }
    job.append(&line[end..], 0.0, plain);
    job
}
