//! The Tables tab: a product's tables, sortable and tied to the map.

use std::cmp::Ordering;
use std::sync::Arc;

use eframe::egui::{Button, ComboBox, Label, ScrollArea, Sense, TextWrapMode, Ui};
use egui_extras::{Column, TableBuilder};

use crate::app::services::{Contents, Memo, Purpose, Same};
use crate::app::state::{Actions, AppAction, InspectedFile, SharedState, Target};
use crate::app::widgets;
use crate::export::Parts;
use crate::scene::units::DisplayUnits;
use crate::scene::{Cell, Product, Table, TableRowIndex};
use crate::workspace::{Action, DrawnLayer, Entry, Picked, PickedRow};

const MOST_TABLES: usize = 500;

/// The column that the rows are sorted by.
#[derive(Clone, Copy, PartialEq)]
struct Sorting {
    column: usize,
    is_descending: bool,
}

/// What the order of the rows depends on.
#[derive(Clone, PartialEq)]
struct OrderKey {
    product: Same<Product>,
    table: usize,
    sorting: Option<Sorting>,
}

/// The Tables tab's state.
#[derive(Default)]
pub struct TablesTab {
    table: usize,
    /// None is the order of the file.
    sorting: Option<Sorting>,
    /// The indices of the rows as they are shown.
    order: Memo<OrderKey, Arc<[usize]>>,
}

impl TablesTab {
    pub fn show(
        &mut self,
        drawn: &DrawnLayer,
        state: &SharedState,
        actions: &mut Actions,
        ui: &mut Ui,
    ) {
        let product = &drawn.layer.product;
        let index = self.table.min(product.tables.len().saturating_sub(1));
        let (Some(table), Some(entry)) = (product.tables.get(index), &drawn.entry) else {
            ui.weak("This product has no table");
            return;
        };
        ui.horizontal(|ui| {
            self.table_list(product, table, ui);
            ui.weak(format!("{} rows", table.rows.len()));
            if ui.button("Save as CSV…").clicked() {
                let parts = Parts {
                    table: Some(index),
                    ..Parts::default()
                };
                actions.push(AppAction::ChooseFiles(Purpose::Save(Contents::Data {
                    product: Arc::clone(product),
                    parts,
                    extension: "csv",
                })));
            }
        });

        let key = OrderKey {
            product: Same::of(product),
            table: index,
            sorting: self.sorting,
        };
        let sort = |key: OrderKey| sorted_rows(&key.product.tables[key.table], key.sorting).into();
        let order = self
            .order
            .get(&state.workers, key, sort)
            .cloned()
            .unwrap_or_default();
        let picked = state.picked.row_in(entry.id).map(|row| row.index);
        let picked_row = picked
            .filter(|picked| picked.table == index)
            .map(|picked| picked.row);

        let area = ScrollArea::horizontal().id_salt("table").auto_shrink(false);
        if let Some(row) = area
            .show(ui, |ui| {
                self.grid(table, &order, picked_row, &state.options().units, ui)
            })
            .inner
        {
            pick_row(
                table,
                TableRowIndex { table: index, row },
                entry,
                state,
                actions,
            );
        }
    }

    fn table_list(&mut self, product: &Product, present: &Table, ui: &mut Ui) {
        let list = ComboBox::from_id_salt("table")
            .selected_text(&present.title)
            .show_ui(ui, |ui| {
                for (index, table) in product.tables.iter().enumerate().take(MOST_TABLES) {
                    if ui
                        .selectable_value(&mut self.table, index, &table.title)
                        .changed()
                    {
                        self.sorting = None;
                    }
                }
            });
        widgets::named(list.response, "Table");
    }

    /// The rows in `order`, under headings that set the sorting. Gives the row that was clicked.
    fn grid(
        &mut self,
        table: &Table,
        order: &[usize],
        picked_row: Option<usize>,
        units: &DisplayUnits,
        ui: &mut Ui,
    ) -> Option<usize> {
        let builder = TableBuilder::new(ui)
            .id_salt(&table.title)
            .striped(true)
            .sense(Sense::click())
            .max_scroll_height(f32::INFINITY)
            .columns(Column::auto().at_least(30.0), table.columns.len());
        let with_header = builder.header(20.0, |mut header| {
            for (index, column) in table.columns.iter().enumerate() {
                header.col(|ui| self.heading_button(index, &column.shown_heading(units), ui));
            }
        });

        let mut clicked = None;
        with_header.body(|body| {
            body.rows(17.0, order.len(), |mut line| {
                let row = order[line.index()];
                line.set_selected(picked_row == Some(row));
                for (cell, column) in table.rows[row].cells.iter().zip(&table.columns) {
                    line.col(|ui| {
                        ui.add(
                            Label::new(column.shown_cell(cell, units))
                                .selectable(false)
                                .extend(),
                        );
                    });
                }
                // A line with no cell has no response.
                if line.col_index() > 0 && line.response().clicked() {
                    clicked = Some(row);
                }
            });
        });
        clicked
    }

    /// A click sorts upwards, and a second one downwards.
    fn heading_button(&mut self, column: usize, heading: &str, ui: &mut Ui) {
        let sorting = self.sorting.filter(|sorting| sorting.column == column);
        let arrow = match sorting {
            Some(Sorting {
                is_descending: true,
                ..
            }) => " ↓",
            Some(Sorting {
                is_descending: false,
                ..
            }) => " ↑",
            None => "",
        };
        if ui
            .add(
                Button::new(format!("{heading}{arrow}"))
                    .small()
                    .wrap_mode(TextWrapMode::Extend),
            )
            .clicked()
        {
            let is_descending = sorting.is_some_and(|sorting| !sorting.is_descending);
            self.sorting = Some(Sorting {
                column,
                is_descending,
            });
        }
    }
}

/// Marks a row on the map and in the inspector, and centres the view on it.
fn pick_row(
    table: &Table,
    index: TableRowIndex,
    entry: &Entry,
    state: &SharedState,
    actions: &mut Actions,
) {
    let position = table.rows.get(index.row).and_then(|row| row.position);
    actions.push(AppAction::Pick(Picked {
        row: Some(PickedRow {
            entry: entry.id,
            index,
            position,
        }),
        ..state.picked
    }));
    actions.push(AppAction::Inspect {
        file: InspectedFile::of_entry(entry),
        target: Target::Row(index),
    });
    if let Some(place) = position {
        actions.push(Action::GoTo {
            place,
            widest_km: f64::INFINITY,
        });
    }
}

fn sorted_rows(table: &Table, sorting: Option<Sorting>) -> Vec<usize> {
    let mut order: Vec<usize> = (0..table.rows.len()).collect();
    if let Some(sorting) = sorting {
        let cell = |row: usize| {
            table.rows[row]
                .cells
                .get(sorting.column)
                .unwrap_or(&Cell::Empty)
        };
        order.sort_by(|&first, &second| compare_cells(cell(first), cell(second), sorting));
    }
    order
}

/// The kinds of cell, in the order in which they come whichever way a column is sorted.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum CellKind {
    Number,
    Text,
    Empty,
}

fn kind_of(cell: &Cell) -> CellKind {
    if cell.magnitude().is_some() {
        CellKind::Number
    } else if cell.is_blank() {
        CellKind::Empty
    } else {
        CellKind::Text
    }
}

/// Where a cell lies beside its number: "<4" comes before 4, and ">4" after it.
fn side_of_number(cell: &Cell) -> Ordering {
    match cell {
        Cell::Text(text) if text.starts_with('<') => Ordering::Less,
        Cell::Text(_) => Ordering::Greater,
        _ => Ordering::Equal,
    }
}

fn compare_cells(first: &Cell, second: &Cell, sorting: Sorting) -> Ordering {
    let ascending = match (first.magnitude(), second.magnitude(), first, second) {
        (Some(first_number), Some(second_number), ..) => first_number
            .total_cmp(&second_number)
            .then(side_of_number(first).cmp(&side_of_number(second))),
        (None, None, Cell::Text(first_text), Cell::Text(second_text)) => {
            first_text.cmp(second_text)
        }
        _ => return kind_of(first).cmp(&kind_of(second)),
    };
    if sorting.is_descending {
        ascending.reverse()
    } else {
        ascending
    }
}
