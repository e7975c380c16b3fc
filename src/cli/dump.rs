//! The `dump` command, which prints what each byte of a file became, as text or JSON.
//!
//! It decodes the file as the inspector does, and prints the same [`Structure`]. The tree is
//! printed even when the file gives no product, since it shows how far the decoder got.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::Path;

use serde_json::json;

use super::error::{Outcome, succeed_if};
use super::terminal::{compact_json, print_failures, print_line, print_warnings};
use crate::formats;
use crate::formats::structure::{Record, Role, Structure};

/// How the tree is printed.
#[derive(Clone, Copy)]
pub enum DumpFormat {
    Text,
    Json,
}

/// Prints the top `levels` levels of a file's tree. It fails if the file gives no product.
pub fn dump(path: &Path, levels: usize, format: DumpFormat, out: &mut impl Write) -> Outcome {
    let file = path.display().to_string();
    let contents = formats::read_file(path)?;

    let mut errors = Vec::new();
    let mut product_count = 0;
    let structure = formats::inspect(&contents, &file, |found| {
        match found.result {
            Ok(product) => {
                print_warnings(&file, &product.warnings);
                product_count += 1;
            }
            Err(error) => errors.push(error),
        }
        ControlFlow::Continue(())
    });

    match format {
        DumpFormat::Text => write_text(&structure, levels, out)?,
        DumpFormat::Json => {
            write_json(&structure, None, levels, out)?;
            writeln!(out)?;
        }
    }
    out.flush()?;
    print_failures(&errors, product_count);
    succeed_if(product_count > 0)
}

/// Writes a line for each part, indented by its depth.
fn write_text(structure: &Structure, levels: usize, out: &mut impl Write) -> io::Result<()> {
    print_line(out, "buffer     offset     length  name")?;
    for part in structure.parts.iter().filter(|part| part.depth < levels) {
        let record = &part.record;
        let line = format!(
            "{:6} {:10} {:10}  {}{}{}",
            record.span.buffer,
            record.span.offset,
            record.span.length,
            "  ".repeat(part.depth),
            record.name,
            text_after_name(record),
        );
        print_line(out, line)?;
    }
    Ok(())
}

/// A record's value on one line. A record without one says so if it is padding.
fn text_after_name(record: &Record) -> String {
    let value = record.value().replace('\n', "\\n");
    if !value.is_empty() {
        format!(": {value}")
    } else if record.role == Role::Padding {
        " (padding)".into()
    } else {
        String::new()
    }
}

/// Writes the children of `parent`, or the roots for None, as an array that is `levels` deep.
///
/// Each part is written as it is reached, because the whole tree of a large file would take many
/// times the file's size as JSON values.
fn write_json(
    structure: &Structure,
    parent: Option<usize>,
    levels: usize,
    out: &mut impl Write,
) -> io::Result<()> {
    if levels == 0 {
        return out.write_all(b"[]");
    }
    out.write_all(b"[")?;
    let mut separator = "";
    for (index, part) in structure.children(parent) {
        // The object is left open so that its children can follow.
        let object = json_object(&part.record);
        let open_object = object.strip_suffix('}').unwrap_or(&object);
        write!(out, "{separator}\n{open_object},\"children\":")?;
        write_json(structure, Some(index), levels - 1, out)?;
        out.write_all(b"}")?;
        separator = ",";
    }
    out.write_all(b"]")
}

/// A record as a JSON object on one line, without its children.
fn json_object(record: &Record) -> String {
    let value = Some(record.value()).filter(|value| !value.is_empty());
    let object = json!({
        "name": record.name,
        "buffer": record.span.buffer,
        "offset": record.span.offset,
        "length": record.span.length,
        "value": value,
        "role": role_name(record.role),
    });
    compact_json(&object)
}

/// The value of the JSON key `role`.
fn role_name(role: Role) -> &'static str {
    match role {
        Role::Group => "group",
        Role::Value => "value",
        Role::Data => "data",
        Role::Padding => "padding",
        Role::NotUnderstood => "not understood",
    }
}
