//! Gathers the attributes of a layer's features into one table.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use serde_json::{Map, Value};

use super::feature::Attribute;
use crate::geo::LatLon;
use crate::limits;
use crate::scene::{Cell, Column, Row, Span, Table};

/// A feature is labelled with the first of its attributes that has one of these names, in any case.
const LABEL_NAMES: [&str; 4] = ["name", "text", "title", "label"];
/// These serve if it has none of those.
const OTHER_LABEL_NAMES: [&str; 12] = [
    "station",
    "station name",
    "station_name",
    "site",
    "site name",
    "site_name",
    "stid",
    "icao",
    "city",
    "location",
    "站名",
    "名称",
];
/// The column for the attributes that have no room in the table.
const OVERFLOW_COLUMN: &str = "other attributes";
/// In that column each row has its own copy of a name.
const MOST_OVERFLOW_NAME_CHARACTERS: usize = 64;

/// How well a column serves as a label. The least is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum LabelRank {
    Usual,
    Other,
}

struct ListedColumn {
    name: String,
    label_rank: Option<LabelRank>,
    /// How many features have it.
    use_count: usize,
}

/// A feature's row, with only the cells that it has.
pub struct SparseRow {
    pub attributes: Vec<Attribute>,
    pub position: Option<LatLon>,
    pub span: Span,
}

/// The columns and rows so far. Features need not have the same attributes.
#[derive(Default)]
pub struct AttributeTable {
    columns: Vec<ListedColumn>,
    column_by_name: HashMap<String, usize>,
    rows: Vec<SparseRow>,
}

impl AttributeTable {
    /// The index of the column of this name, which is added if there is none.
    pub fn column(&mut self, name: &str) -> usize {
        if let Some(&index) = self.column_by_name.get(name) {
            return index;
        }
        let lower_case = name.to_lowercase();
        let label_rank = if LABEL_NAMES.contains(&lower_case.as_str()) {
            Some(LabelRank::Usual)
        } else if OTHER_LABEL_NAMES.contains(&lower_case.as_str()) {
            Some(LabelRank::Other)
        } else {
            None
        };
        let index = self.columns.len();
        self.column_by_name.insert(name.to_owned(), index);
        self.columns.push(ListedColumn {
            name: name.to_owned(),
            label_rank,
            use_count: 0,
        });
        index
    }

    /// The column for each of a file's headings. One that is empty or repeated gets its number.
    pub fn columns_for<'a>(&mut self, headings: impl Iterator<Item = &'a str>) -> Vec<usize> {
        let mut taken = HashSet::new();
        let mut indices = Vec::new();
        for (number, heading) in (1..).zip(headings) {
            let name = if heading.is_empty() {
                format!("column {number}")
            } else if taken.insert(heading) {
                heading.to_owned()
            } else {
                format!("{heading} (column {number})")
            };
            indices.push(self.column(&name));
        }
        indices
    }

    pub fn attribute(&mut self, name: &str, cell: Cell) -> Attribute {
        let column = self.column(name);
        Attribute { column, cell }
    }

    /// What a feature with these attributes is labelled with, until the user chooses.
    pub fn default_label(&self, attributes: &[Attribute]) -> Option<String> {
        let ranked = attributes.iter().filter_map(|attribute| {
            let rank = self.columns.get(attribute.column)?.label_rank?;
            Some((rank, attribute.cell.as_label()?))
        });
        let (_, label) = ranked.min_by_key(|(rank, _)| *rank)?;
        Some(label)
    }

    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub fn add_row(&mut self, row: SparseRow) {
        for attribute in &row.attributes {
            if let Some(column) = self.columns.get_mut(attribute.column) {
                column.use_count += 1;
            }
        }
        self.rows.push(row);
    }

    /// Whether a cell for every column of every row would be past the limit.
    pub fn overflows(&self) -> bool {
        self.columns.len() > self.most_columns()
    }

    fn most_columns(&self) -> usize {
        (limits::POINTS / self.rows.len().max(1)).min(limits::ATTRIBUTES)
    }

    /// If it [overflows](Self::overflows), the rarest attributes share a last column, as JSON.
    pub fn finish(self) -> Table {
        let overflows = self.overflows();
        let mut kept: Vec<(usize, &ListedColumn)> = self.columns.iter().enumerate().collect();
        kept.sort_by_key(|(_, column)| Reverse(column.use_count));
        kept.truncate(self.most_columns());
        kept.sort_by_key(|(index, _)| *index);
        let places: HashMap<usize, usize> = kept.iter().map(|(index, _)| *index).zip(0..).collect();

        let mut table = Table::new("Attributes", &[]);
        let names = kept.iter().map(|(_, column)| column.name.as_str());
        for name in names.chain(overflows.then_some(OVERFLOW_COLUMN)) {
            table.columns.push(Column::new(name, ""));
        }
        for row in self.rows {
            let mut cells = vec![Cell::Empty; kept.len()];
            let mut others = Map::new();
            for Attribute { column, cell } in row.attributes {
                if let Some(slot) = places.get(&column).and_then(|&place| cells.get_mut(place)) {
                    *slot = cell;
                } else if let Some(listed) = self.columns.get(column) {
                    let name = listed.name.chars().take(MOST_OVERFLOW_NAME_CHARACTERS);
                    others.insert(name.collect(), cell.to_json());
                }
            }
            if !others.is_empty() {
                cells.push(Cell::from_json(&Value::Object(others)));
            }
            table.rows.push(Row {
                cells,
                position: row.position,
                span: row.span,
            });
        }
        table
    }
}
