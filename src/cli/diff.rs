//! `diff`: what differs between two files, product by product.

use std::io::Write;
use std::path::Path;

use super::error::{CommandError, Outcome, succeed_if};
use super::terminal::{print_line, print_warnings};
use crate::formats;
use crate::scene::Product;
use crate::scene::comparison::compare;

pub fn diff(first_path: &Path, second_path: &Path, out: &mut impl Write) -> Outcome {
    let first = read(first_path);
    let second = read(second_path);
    let lines = differences(&first?, &second?);
    if !lines.is_empty() {
        print_line(out, format!("--- {}", first_path.display()))?;
        print_line(out, format!("+++ {}", second_path.display()))?;
        print_line(out, lines.join("\n"))?;
    }
    succeed_if(lines.is_empty())
}

fn read(path: &Path) -> Result<Vec<Product>, CommandError> {
    let products = formats::open(path).map_err(CommandError::CannotCompare)?;
    for product in &products {
        print_warnings(&path.display().to_string(), &product.warnings);
    }
    Ok(products)
}

fn differences(firsts: &[Product], seconds: &[Product]) -> Vec<String> {
    let mut lines = Vec::new();
    if firsts.len() != seconds.len() {
        lines.push(format!(
            "Products: {} in the first, {} in the second",
            firsts.len(),
            seconds.len()
        ));
    }
    for (number, (first, second)) in (1..).zip(firsts.iter().zip(seconds)) {
        let comparison = compare(first, second);
        if firsts.len() > 1 && !comparison.is_same() {
            lines.push(format!("@@ product {number}: {} @@", first.title()));
        }
        for change in comparison.headers {
            lines.push(format!("- {}: {}", change.name, change.first));
            lines.push(format!("+ {}: {}", change.name, change.second));
        }
        lines.extend(comparison.contents);
    }
    lines
}
