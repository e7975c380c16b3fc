//! A product's tables: sortable, and tied to the map.

use std::cmp::Ordering;
use std::sync::Arc;

use eframe::egui::{Button, ComboBox, Label, ScrollArea, Sense, TextWrapMode, Ui};
use egui_extras::{Column, TableBuilder};

use crate::app::choosing::Purpose;
use crate::app::inspector::Wanted;
use crate::app::saving::Contents;
use crate::app::workers::{Memo, Same};
use crate::app::{App, widgets};
use crate::export::Parts;
use crate::render::RenderLayer;
use crate::scene::{Cell, Product, Table};
use crate::workspace::{Entry, MarkedRow};

/// A column, and whether it falls.
type Sorting = Option<(usize, bool)>;

#[derive(Default)]
pub struct Tables {
    table: usize,
    sorting: Sorting,
    order: Memo<(Same<Product>, usize, Sorting), Arc<Vec<usize>>>,
}

/// Numbers, then words; empty cells come last either way.
fn sorted_rows(table: &Table, sorting: Sorting) -> Vec<usize> {
    let mut order: Vec<usize> = (0..table.rows.len()).collect();
    let Some((column, falls)) = sorting else {
        return order;
    };
    let cell = |row: usize| table.rows[row].cells.get(column).unwrap_or(&Cell::Empty);
    // "<4" comes before 4, and ">4" after it.
    let side = |cell: &Cell| match cell {
        Cell::Text(word) if word.starts_with('<') => Ordering::Less,
        Cell::Text(_) => Ordering::Greater,
        _ => Ordering::Equal,
    };
    let turned = |order: Ordering| if falls { order.reverse() } else { order };
    order.sort_by(
        |&a, &b| match (cell(a).magnitude(), cell(b).magnitude(), cell(a), cell(b)) {
            (Some(first), Some(second), a, b) => {
                turned(first.total_cmp(&second).then(side(a).cmp(&side(b))))
            }
            (None, None, Cell::Text(a), Cell::Text(b)) => turned(a.cmp(b)),
            (first, second, a, b) => {
                (*a == Cell::Empty, first.is_none()).cmp(&(*b == Cell::Empty, second.is_none()))
            }
        },
    );
    order
}

/// The rows in `order`, under headings that set the sorting. Gives the row that was clicked.
fn grid(
    table: &Table,
    order: &[usize],
    marked: Option<usize>,
    sorting: &mut Sorting,
    ui: &mut Ui,
) -> Option<usize> {
    let builder = TableBuilder::new(ui)
        .id_salt(&table.title)
        .striped(true)
        .sense(Sense::click())
        .max_scroll_height(f32::INFINITY);
    let headed = builder
        .columns(Column::auto().at_least(30.0), table.columns.len())
        .header(20.0, |mut header| {
            for (place, column) in table.columns.iter().enumerate() {
                let arrow = match *sorting {
                    Some((sorted, true)) if sorted == place => " ↓",
                    Some((sorted, false)) if sorted == place => " ↑",
                    _ => "",
                };
                let button = Button::new(format!("{}{arrow}", column.heading()))
                    .small()
                    .wrap_mode(TextWrapMode::Extend);
                header.col(|ui| {
                    if ui.add(button).clicked() {
                        *sorting = Some((place, *sorting == Some((place, false))));
                    }
                });
            }
        });
    let mut clicked = None;
    headed.body(|body| {
        body.rows(17.0, order.len(), |mut line| {
            let row = order[line.index()];
            line.set_selected(marked == Some(row));
            for cell in table.rows[row].cells.iter().take(table.columns.len()) {
                line.col(|ui| _ = ui.add(Label::new(cell.to_string()).selectable(false).extend()));
            }
            // A line with no cell has no response.
            if line.col_index() > 0 && line.response().clicked() {
                clicked = Some(row);
            }
        });
    });
    clicked
}

impl App {
    pub(super) fn tables_tab(&mut self, layer: &RenderLayer, entry: Option<&Entry>, ui: &mut Ui) {
        let (product, state) = (&layer.product, &mut self.details.tables);
        let index = state.table.min(product.tables.len().saturating_sub(1));
        let Some((table, entry)) = product.tables.get(index).zip(entry) else {
            return drop(ui.weak("This product has no table"));
        };
        let is_saved = ui.horizontal(|ui| {
            let list = ComboBox::from_id_salt("table")
                .selected_text(&table.title)
                .show_ui(ui, |ui| {
                    for (index, table) in product.tables.iter().enumerate().take(500) {
                        if ui
                            .selectable_value(&mut state.table, index, &table.title)
                            .changed()
                        {
                            state.sorting = None;
                        }
                    }
                });
            widgets::named(list.response, "Table");
            ui.weak(format!("{} rows", table.rows.len()));
            ui.button("Save as CSV…").clicked()
        });
        let sort = |(product, index, sorting): (Same<Product>, usize, Sorting)| {
            Arc::new(sorted_rows(&product.0.tables[index], sorting))
        };
        let order = state
            .order
            .get(
                &self.workers,
                (Same(Arc::clone(product)), index, state.sorting),
                sort,
            )
            .cloned()
            .unwrap_or_default();
        let marked = self
            .details
            .selection
            .row
            .filter(|marked| (marked.entry, marked.table) == (entry.id, index))
            .map(|marked| marked.row);
        let area = ScrollArea::horizontal().id_salt("table").auto_shrink(false);
        let clicked = area
            .show(ui, |ui| grid(table, &order, marked, &mut state.sorting, ui))
            .inner;
        if let Some(row) = clicked {
            let position = table.rows[row].position;
            self.details.selection.row = Some(MarkedRow {
                entry: entry.id,
                table: index,
                row,
                position,
            });
            self.inspector
                .want(entry.into(), Wanted::Row { table: index, row });
            if let Some(position) = position {
                self.go_to(position, f64::INFINITY);
            }
        }
        if is_saved.inner {
            self.choose(Purpose::Save(Contents::Data {
                product: Arc::clone(product),
                parts: Parts {
                    table: Some(index),
                    ..Parts::default()
                },
                extension: "csv",
            }));
        }
    }
}
