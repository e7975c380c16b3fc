//! `info`: what each product is, as text or as JSON.

use std::io::{self, Write};
use std::path::Path;

use serde_json::{Value, json};

use super::arguments::{InfoArguments, OnlyArguments};
use super::error::{Outcome, succeed_if};
use super::inputs::{derived_product, files_of};
use super::terminal::{pretty_json, print_failures, print_line, print_passed_over, print_warnings};
use crate::export::{dated_title, iso_time, tidy};
use crate::formats;
use crate::scene::units::{format_number, with_unit};
use crate::scene::{Fact, Field, Product};
use crate::text::counted;
use crate::workspace::Origin;

/// A name longer than this does not widen the column of names.
const WIDEST_NAME: usize = 44;

pub fn info(arguments: &InfoArguments, out: &mut impl Write) -> Outcome {
    let files = files_of(&arguments.files)?;
    let mut listing = Listing {
        out,
        is_json: arguments.json,
        count: 0,
    };
    let mut are_all_usable = true;
    if let Some(recipe) = arguments.derive.recipe {
        let derived = derived_product(recipe, &files, None, &OnlyArguments::default())?;
        listing.add(&derived.file, &derived.product)?;
    } else {
        for path in &files {
            are_all_usable &= listing.add_file(path)? > 0;
        }
    }
    listing.finish()?;
    succeed_if(are_all_usable)
}

/// Prints products one by one, so that a large folder is never all in memory.
struct Listing<'a, W> {
    out: &'a mut W,
    is_json: bool,
    count: usize,
}

impl<W: Write> Listing<'_, W> {
    /// Returns the number of products in the file. Its problems are printed.
    fn add_file(&mut self, path: &Path) -> io::Result<usize> {
        let count_before = self.count;
        let mut errors = Vec::new();
        let mut written = Ok(());
        let passed_over = formats::open_each(path, |found| {
            let file = Origin::of(path, &found).file_name();
            match found.result {
                Ok(product) => {
                    print_warnings(&file, &product.warnings);
                    written = self.add(&file, &product);
                }
                Err(error) => errors.push(error),
            }
            formats::stop_if(written.is_err())
        });
        written?;
        let product_count = self.count - count_before;
        print_failures(&errors, product_count);
        print_passed_over(path, &passed_over);
        Ok(product_count)
    }

    fn add(&mut self, file: &str, product: &Product) -> io::Result<()> {
        self.count += 1;
        if self.is_json {
            let separator = if self.count == 1 { "[" } else { ",\n" };
            write!(
                self.out,
                "{separator}{}",
                pretty_json(&as_json(file, product))
            )
        } else {
            print_as_text(file, product, self.out)
        }
    }

    fn finish(self) -> io::Result<()> {
        if self.is_json {
            print_line(self.out, if self.count == 0 { "[]" } else { "]" })?;
        }
        Ok(())
    }
}

fn field_as_json(field: &Field) -> Value {
    let statistics = field.statistics();
    json!({
        "name": field.name,
        "unit": field.unit,
        "shape": field.shape(),
        "valid": statistics.valid,
        "min": statistics.min.map(tidy),
        "max": statistics.max.map(tidy),
        "mean": statistics.mean,
    })
}

fn as_json(file: &str, product: &Product) -> Value {
    let tables = product
        .tables
        .iter()
        .map(|table| json!({"name": table.title, "rows": table.rows.len()}));
    let facts = product
        .facts()
        .map(|(name, value)| json!({"name": name, "value": value}));
    json!({
        "file": file,
        "format": product.format.name(),
        "title": product.title(),
        "source": product.source,
        "code": product.code,
        "time": iso_time(product),
        "fields": product.fields().map(field_as_json).collect::<Value>(),
        "tables": tables.collect::<Value>(),
        "facts": facts.collect::<Value>(),
        "warnings": product.warnings.iter().map(ToString::to_string).collect::<Value>(),
    })
}

fn describe_field(field: &Field) -> String {
    let valid = field.statistics().valid;
    let mut text = format!(
        "{}, {} x {}, {valid} values",
        field.name, field.rows, field.columns
    );
    if let Some([low, high]) = field.value_range() {
        let high = with_unit(format_number(high, 5), &field.unit);
        text += &format!(" from {} to {high}", format_number(low, 5));
    }
    text
}

/// What the product holds, followed by the facts of its header.
fn rows_of(product: &Product) -> Vec<Fact> {
    let mut rows = vec![Fact::new("Format", product.format.name().to_uppercase())];
    for notice in &product.notices {
        rows.push(Fact::new("Notice", notice));
    }
    for (number, field) in (1..).zip(product.fields()) {
        rows.push(Fact::new(format!("Field {number}"), describe_field(field)));
    }
    for (number, table) in (1..).zip(&product.tables) {
        let description = format!("{}, {}", table.title, counted(table.rows.len(), "row"));
        rows.push(Fact::new(format!("Table {number}"), description));
    }
    for group in product.scene.children() {
        if group.children().iter().any(|node| node.field().is_none()) {
            rows.push(Fact::new(
                group.name().to_owned(),
                counted(group.children().len(), "shape"),
            ));
        }
    }
    if !product.pages.is_empty() {
        rows.push(Fact::new("Text pages", product.pages.len().to_string()));
    }
    rows.extend(product.facts.iter().cloned());
    rows
}

fn print_as_text(file: &str, product: &Product, out: &mut impl Write) -> io::Result<()> {
    print_line(out, format!("{file}: {}", dated_title(product)))?;
    let rows = rows_of(product);
    let longest_name = rows.iter().map(|row| row.name.chars().count()).max();
    let width = longest_name.unwrap_or(0).min(WIDEST_NAME);
    for row in rows {
        print_line(
            out,
            format!("  {:width$}  {}", row.name, row.value).trim_end(),
        )?;
    }
    Ok(())
}
