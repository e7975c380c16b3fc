//! A report of what differs between two products.
//!
//! Header facts are matched by name, and fields are compared cell by cell. Shapes, lines of text
//! and table rows are compared without regard to their order.

use std::collections::BTreeMap;

use super::matching::counterpart;
use super::units::{Linear, conversion, format_number, with_unit};
use super::{Fact, Field, Format, Node, Product, file_name_facts};

/// Values in different units count as equal if they are this close after conversion.
const CONVERSION_TOLERANCE: f64 = 1e-9;

/// A header fact that differs, with its value in each product.
#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    pub name: String,
    pub first: String,
    pub second: String,
}

/// Everything that differs between two products.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Comparison {
    pub headers: Vec<Change>,
    /// A description for each field that differs, and for the shapes, pages and tables if they do.
    pub contents: Vec<String>,
}

impl Comparison {
    pub fn is_same(&self) -> bool {
        self.headers.is_empty() && self.contents.is_empty()
    }
}

pub fn compare(first: &Product, second: &Product) -> Comparison {
    Comparison {
        headers: compare_headers(first, second),
        contents: compare_contents(first, second),
    }
}

/// The changes in the order of the first product's facts, then the facts that only the second has.
fn compare_headers(first: &Product, second: &Product) -> Vec<Change> {
    let first_facts = comparable_facts(first);
    let second_facts = comparable_facts(second);
    let only_in_second = second_facts
        .iter()
        .filter(|fact| value_of(&first_facts, &fact.name).is_none());

    let mut changes = Vec::new();
    for fact in first_facts.iter().chain(only_in_second) {
        let first_value = value_of(&first_facts, &fact.name).unwrap_or("(absent)");
        let second_value = value_of(&second_facts, &fact.name).unwrap_or("(absent)");
        if first_value != second_value {
            changes.push(Change {
                name: fact.name.to_string(),
                first: first_value.to_owned(),
                second: second_value.to_owned(),
            });
        }
    }
    changes
}

fn value_of<'a>(facts: &'a [Fact], name: &str) -> Option<&'a str> {
    let fact = facts.iter().find(|fact| fact.name == name)?;
    Some(&fact.value)
}

/// The header facts and the title. A name that comes again is numbered, as in "Name (2)".
fn comparable_facts(product: &Product) -> Vec<Fact> {
    let mut facts = Vec::new();
    let mut times_seen: BTreeMap<&str, usize> = BTreeMap::new();
    for (name, value) in product.facts() {
        if file_name_facts::ALL.contains(&name) {
            continue;
        }
        let count = times_seen.entry(name).or_default();
        *count += 1;
        let unique_name = if *count == 1 {
            name.to_owned()
        } else {
            format!("{name} ({count})")
        };
        facts.push(Fact::new(unique_name, value));
    }
    // An AWX title can come from the file's name too, and the other facts say all that it does.
    if product.format != Format::Awx {
        let title = format!("{} {}", product.source, product.title());
        facts.push(Fact::new("Product", title));
    }
    facts
}

fn compare_contents(first: &Product, second: &Product) -> Vec<String> {
    let mut descriptions: Vec<String> = first
        .field_nodes()
        .zip(second.field_nodes())
        .filter_map(|(first, second)| compare_fields(first.node, second.node))
        .collect();

    let first_count = first.fields().count();
    let second_count = second.fields().count();
    if first_count != second_count {
        descriptions.push(format!(
            "Fields: {first_count} in the first, {second_count} in the second"
        ));
    }

    let unordered = [
        compare_unordered("Shapes", &shapes(first), &shapes(second)),
        compare_unordered("Lines of text", &text_lines(first), &text_lines(second)),
        compare_unordered("Table rows", &table_rows(first), &table_rows(second)),
    ];
    descriptions.extend(unordered.into_iter().flatten());
    descriptions
}

/// Describes how the fields of two nodes differ. None if they are the same.
fn compare_fields(first_node: &Node, second_node: &Node) -> Option<String> {
    let first = first_node.field()?;
    let second = second_node.field()?;
    let Some(first_from_second) = conversion(&second.unit, &first.unit) else {
        return Some(format!(
            "{}: {} cannot be compared with {}",
            first.name, first.unit, second.unit
        ));
    };
    let is_same_shape = first.shape() == second.shape();
    let is_moved = first.geometry != second.geometry
        || first_node.coordinate_system != second_node.coordinate_system;

    // Fields of the same shape are matched by row and column, as the author of a program that
    // writes them would check them. Others are matched by place.
    let cell_at_same_place = counterpart(first_node, second_node);
    let differences = compare_cells(first, second, first_from_second, |row, column| {
        if is_same_shape {
            Some((row, column))
        } else {
            cell_at_same_place.as_ref()?(row, column)
        }
    });
    if differences.count == 0 && is_same_shape && !is_moved {
        return None;
    }

    let mut description = format!(
        "{}: {} of {} cells differ",
        first.name,
        differences.count,
        first.rows * first.columns
    );
    if let Some(CellDifference { size, row, column }) = differences.largest {
        description += &format!(
            "; the largest difference is {}, at row {row}, column {column}",
            with_unit(format_number(size, 6), &first.unit)
        );
    }
    if !is_same_shape {
        description += &format!(
            "; the shapes are {:?} and {:?}, so cells are matched by place",
            first.shape(),
            second.shape()
        );
    } else if is_moved {
        description += "; the cells lie in different places";
    }
    Some(description)
}

/// A summary of the cells that differ between two fields.
#[derive(Default)]
struct CellDifferences {
    count: usize,
    /// The largest among the cells in which both fields hold a value.
    largest: Option<CellDifference>,
}

/// The absolute difference at one cell of the first field, in that field's unit.
#[derive(Clone, Copy)]
struct CellDifference {
    size: f64,
    row: usize,
    column: usize,
}

/// Compares each cell of `first` with the cell of `second` that `matching_cell` gives, if any.
fn compare_cells(
    first: &Field,
    second: &Field,
    first_from_second: Linear,
    matching_cell: impl Fn(usize, usize) -> Option<(usize, usize)>,
) -> CellDifferences {
    let is_converted = first.unit != second.unit;
    let mut differences = CellDifferences::default();
    for (row, column) in first.cells() {
        let Some((second_row, second_column)) = matching_cell(row, column) else {
            continue;
        };
        let first_reading = first.reading(row, column);
        let second_reading = second.reading(second_row, second_column);
        let size = match (first_reading.value(), second_reading.value()) {
            (Some(value), Some(other)) => Some((value - first_from_second.apply(other)).abs()),
            _ => None,
        };
        let differs = match size {
            Some(size) if is_converted => size > CONVERSION_TOLERANCE,
            _ => first_reading != second_reading,
        };
        if differs {
            differences.count += 1;
        }
        if let Some(size) = size
            && size > differences.largest.map_or(0.0, |largest| largest.size)
        {
            differences.largest = Some(CellDifference { size, row, column });
        }
    }
    differences
}

/// Says how many items only one of the lists has. None if they hold the same items.
fn compare_unordered(kind: &str, first: &[String], second: &[String]) -> Option<String> {
    // How many more times each item occurs in the first list than in the second.
    let mut surplus: BTreeMap<&str, i64> = BTreeMap::new();
    for item in first {
        *surplus.entry(item).or_default() += 1;
    }
    for item in second {
        *surplus.entry(item).or_default() -= 1;
    }
    let only_first: i64 = surplus.values().map(|&count| count.max(0)).sum();
    let only_second: i64 = surplus.values().map(|&count| (-count).max(0)).sum();
    if only_first == 0 && only_second == 0 {
        return None;
    }
    Some(format!(
        "{kind}: {only_first} of {} only in the first, {only_second} of {} only in the second",
        first.len(),
        second.len()
    ))
}

/// Each line and mark as text that is equal for equal shapes.
fn shapes(product: &Product) -> Vec<String> {
    product
        .scene
        .descendants()
        .filter(|node| node.is_shape())
        .map(|node| format!("{:?}{:?}{:?}", node.content, node.zoom, node.attributes))
        .collect()
}

fn text_lines(product: &Product) -> Vec<String> {
    product
        .pages
        .iter()
        .flat_map(|page| page.text.lines())
        .map(str::to_owned)
        .collect()
}

/// Each row as text that is equal for rows with equal cells.
fn table_rows(product: &Product) -> Vec<String> {
    product
        .tables
        .iter()
        .flat_map(|table| &table.rows)
        .map(|row| format!("{:?}", row.cells))
        .collect()
}
