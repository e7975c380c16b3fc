//! A product as plain text, and its title and time as every export writes them.

use jiff::Timestamp;

use crate::scene::Product;
use crate::text;

/// The title, notices, legend and every page. A product without pages gives its tables.
pub fn text_of(product: &Product) -> String {
    let mut text = dated_title(product) + "\n";
    for line in product.notices.iter().chain(&product.legend) {
        text += &format!("{line}\n");
    }
    for page in &product.pages {
        text += &format!("\n--- {} ---\n{}\n", page.title, page.text.trim_end());
    }
    if product.pages.is_empty() {
        for table in &product.tables {
            text += &format!("\n--- {} ---\n{}", table.title, table.to_text());
        }
    }
    text.push('\n');
    text::for_terminal(&text)
}

/// The product's time in ISO 8601.
pub fn iso_time(product: &Product) -> Option<String> {
    product.time.map(iso_8601)
}

fn iso_8601(time: Timestamp) -> String {
    time.strftime("%Y-%m-%dT%H:%M:%SZ").to_string()
}

/// The source, the title and the time, on one line.
pub fn dated_title(product: &Product) -> String {
    let source = product.shown_source.as_ref().unwrap_or(&product.source);
    let time = product.time_label(iso_8601).unwrap_or_default();
    format!("{source} {} {time}", product.title())
        .trim()
        .to_owned()
}
