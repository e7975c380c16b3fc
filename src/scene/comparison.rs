//! What differs between two products.

use std::collections::BTreeMap;

use super::difference::counterpart;
use super::units::{conversion, format_number, with_unit};
use super::{Format, Node, Product};

/// These facts come from the file's name, not its bytes.
const FROM_FILE_NAME: [&str; 4] = [
    "File name says",
    "Time in the file name",
    "Satellite in the file name",
    "Channel in the file name",
];

/// One thing that differs, as each product has it.
#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    pub name: String,
    pub first: String,
    pub second: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Comparison {
    pub headers: Vec<Change>,
    /// In words, for each field and for the shapes, pages and tables.
    pub contents: Vec<String>,
}

impl Comparison {
    pub fn is_same(&self) -> bool {
        self.headers.is_empty() && self.contents.is_empty()
    }
}

/// Facts by name, numbered where a name comes again.
fn headers(product: &Product) -> Vec<(String, String)> {
    let mut seen: BTreeMap<&str, usize> = BTreeMap::new();
    let numbered = product
        .facts()
        .filter(|(name, _)| !FROM_FILE_NAME.contains(name))
        .map(|(name, value)| {
            let count = seen
                .entry(name)
                .and_modify(|count| *count += 1)
                .or_insert(1);
            (
                if *count == 1 {
                    name.to_owned()
                } else {
                    format!("{name} ({count})")
                },
                value.to_owned(),
            )
        });
    // An AWX title can rest on the file's name too, and the other facts say all that it does.
    let title =
        (product.format != Format::Awx).then(|| format!("{} {}", product.source, product.title()));
    numbered
        .chain(title.map(|title| ("Product".into(), title)))
        .collect()
}

fn compare_cells(first: &Node, second: &Node) -> Option<String> {
    let (field, other) = first.field().zip(second.field())?;
    let Some(convert) = conversion(&other.unit, &field.unit) else {
        return Some(format!(
            "{}: {} cannot be compared with {}",
            field.name, field.unit, other.unit
        ));
    };
    // Fields of one shape go cell by cell, as a generator's author would check them.
    let is_same_shape = field.shape() == other.shape();
    let by_place = counterpart(first, second);
    let (mut differing, mut largest) = (0_usize, None::<(f64, usize, usize)>);
    for (row, column) in field.cells() {
        let cell = if is_same_shape {
            Some((row, column))
        } else {
            by_place.as_ref().and_then(|find| find(row, column))
        };
        let Some((own, theirs)) =
            cell.map(|(r, c)| (field.reading(row, column), other.reading(r, c)))
        else {
            continue;
        };
        let size = own
            .value()
            .zip(theirs.value())
            .map(|(own, theirs)| (own - convert.apply(theirs)).abs());
        differing += usize::from(if field.unit == other.unit {
            own != theirs
        } else {
            size.map_or(own != theirs, |size| size > 1e-9)
        });
        if let Some(size) = size.filter(|size| *size > largest.map_or(0.0, |largest| largest.0)) {
            largest = Some((size, row, column));
        }
    }
    let mut words = format!(
        "{}: {differing} of {} cells differ",
        field.name,
        field.rows * field.columns
    );
    if let Some((size, row, column)) = largest {
        words += &format!(
            "; the largest difference is {}, at row {row}, column {column}",
            with_unit(format_number(size, 6), &field.unit)
        );
    }
    let is_moved =
        field.geometry != other.geometry || first.coordinate_system != second.coordinate_system;
    if !is_same_shape {
        words += &format!(
            "; the shapes are {:?} and {:?}, so cells are matched by place",
            field.shape(),
            other.shape()
        );
    } else if is_moved {
        words += "; the cells lie in different places";
    }
    (differing > 0 || is_moved || !is_same_shape).then_some(words)
}

/// Counts the items that only one side has.
fn compare_sets(kind: &str, [first, second]: [Vec<String>; 2]) -> Option<String> {
    let mut balance: BTreeMap<&str, i64> = BTreeMap::new();
    for (items, step) in [(&first, 1), (&second, -1)] {
        items
            .iter()
            .for_each(|item| *balance.entry(item).or_default() += step);
    }
    let [only_first, only_second] = [1, -1].map(|sign| {
        balance
            .values()
            .map(|count| (sign * count).max(0))
            .sum::<i64>()
    });
    let words = format!(
        "{kind}: {only_first} of {} only in the first, {only_second} of {} only in the second",
        first.len(),
        second.len()
    );
    (only_first + only_second > 0).then_some(words)
}

pub fn compare(first: &Product, second: &Product) -> Comparison {
    let (own, theirs) = (headers(first), headers(second));
    let value = |facts: &[(String, String)], name: &str| {
        facts
            .iter()
            .find(|fact| fact.0 == name)
            .map_or("(absent)".into(), |fact| fact.1.clone())
    };
    let names = own
        .iter()
        .chain(
            theirs
                .iter()
                .filter(|fact| own.iter().all(|other| other.0 != fact.0)),
        )
        .map(|fact| &fact.0);
    let changes = names.map(|name| Change {
        name: name.clone(),
        first: value(&own, name),
        second: value(&theirs, name),
    });

    let both = [first, second];
    let mut contents: Vec<String> = first
        .field_nodes()
        .zip(second.field_nodes())
        .filter_map(|(own, theirs)| compare_cells(own.0, theirs.0))
        .collect();
    let [own_fields, their_fields] = both.map(|product| product.fields().count());
    contents.extend(
        (own_fields != their_fields)
            .then(|| format!("Fields: {own_fields} in the first, {their_fields} in the second")),
    );
    let shapes = |product: &Product| {
        let drawn = product.scene.descendants().filter(|node| node.is_shape());
        drawn
            .map(|node| format!("{:?}{:?}{:?}", node.content, node.zoom, node.attributes))
            .collect()
    };
    let lines = |product: &Product| {
        product
            .pages
            .iter()
            .flat_map(|page| page.text.lines())
            .map(str::to_owned)
            .collect()
    };
    let rows = |product: &Product| {
        product
            .tables
            .iter()
            .flat_map(|table| &table.rows)
            .map(|row| format!("{:?}", row.cells))
            .collect()
    };
    let sets = [
        ("Shapes", both.map(shapes)),
        ("Lines of text", both.map(lines)),
        ("Table rows", both.map(rows)),
    ];
    contents.extend(
        sets.into_iter()
            .filter_map(|(kind, sets)| compare_sets(kind, sets)),
    );
    Comparison {
        headers: changes
            .filter(|change| change.first != change.second)
            .collect(),
        contents,
    }
}
