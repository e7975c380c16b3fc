//! Decodes a file and prints its scene: `cargo run --example walk_scene -- FILE`.

use wxlens::{Node, NodeKind};

fn print(node: &Node, depth: usize) {
    let detail = match node.kind() {
        NodeKind::Group => format!("{} members", node.children().len()),
        _ if let Some(field) = node.field() => {
            format!("{:?} cells in {}", field.shape(), field.unit())
        }
        _ => node
            .positions()
            .concat()
            .first()
            .map_or("on a page".into(), |place| format!("at {place}")),
    };
    println!(
        "{}{} {} ({detail}; {})",
        "  ".repeat(depth),
        node.name(),
        node.text().unwrap_or_default(),
        node.span()
    );
    for child in node.children().iter().take(8) {
        print(child, depth + 1);
    }
}

fn main() -> Result<(), wxlens::Error> {
    let path = std::env::args_os()
        .nth(1)
        .unwrap_or_else(|| "sample:chart".into());
    for product in wxlens::open(path)? {
        println!("{} {}", product.source(), product.title());
        product
            .warnings()
            .iter()
            .for_each(|warning| eprintln!("warning: {warning}"));
        print(product.scene(), 1);
    }
    Ok(())
}
