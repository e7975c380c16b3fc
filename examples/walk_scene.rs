//! Decodes a file and prints the scene of each product in it, as an indented tree.
//!
//!     cargo run --example walk_scene -- FILE
//!
//! Without a file, it prints the built-in sample chart.

use wxlens::{Node, NodeKind};

/// A group can have thousands of members, so only the first few are printed.
const MEMBERS_SHOWN: usize = 8;

fn main() -> Result<(), wxlens::Error> {
    let path = std::env::args_os()
        .nth(1)
        .unwrap_or_else(|| "sample:chart".into());
    for product in wxlens::open(path)? {
        println!("{} {}", product.source(), product.title());
        for warning in product.warnings() {
            eprintln!("warning: {warning}");
        }
        print_tree(product.scene(), 1);
    }
    Ok(())
}

fn print_tree(node: &Node, depth: usize) {
    let indent = "  ".repeat(depth);
    let name = node.name();
    let text = node.text().unwrap_or_default();
    println!("{indent}{name} {text} ({}; {})", summary(node), node.span());
    for child in node.children().iter().take(MEMBERS_SHOWN) {
        print_tree(child, depth + 1);
    }
}

/// The size of a group or a field, or where a line or a mark begins.
fn summary(node: &Node) -> String {
    if node.kind() == NodeKind::Group {
        return format!("{} members", node.children().len());
    }
    if let Some(field) = node.field() {
        return format!("{:?} cells in {}", field.shape(), field.unit());
    }
    match node.positions().concat().first() {
        Some(position) => format!("at {position}"),
        None => "on a page".into(),
    }
}
