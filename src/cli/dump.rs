//! `dump`: the structure tree as text or JSON.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::Path;

use serde_json::json;

use super::{Outcome, json_text, outcome, say, tell_failures, tell_warnings};
use crate::formats;
use crate::formats::structure::{Role, Structure};

fn role_name(role: Role) -> &'static str {
    match role {
        Role::Group => "group",
        Role::Value => "value",
        Role::Data => "data",
        Role::Padding => "padding",
        Role::NotUnderstood => "not understood",
    }
}

/// Written as it goes: the tree of a large file would be many times its size as JSON values.
fn write_json(
    structure: &Structure,
    parent: Option<usize>,
    levels: usize,
    out: &mut impl Write,
) -> io::Result<()> {
    out.write_all(b"[")?;
    for (place, (index, part)) in structure
        .children(parent)
        .take_while(|_| levels > 0)
        .enumerate()
    {
        let (record, span) = (&part.record, part.record.span);
        let value = Some(record.value()).filter(|value| !value.is_empty());
        let object = json!({"name": record.name, "buffer": span.buffer, "offset": span.offset, "length": span.length, "value": value, "role": role_name(record.role)});
        let object = json_text(&object, false);
        write!(
            out,
            "{}\n{},\"children\":",
            if place == 0 { "" } else { "," },
            object.strip_suffix('}').unwrap_or(&object)
        )?;
        write_json(structure, Some(index), levels - 1, out)?;
        out.write_all(b"}")?;
    }
    out.write_all(b"]")
}

fn write_text(structure: &Structure, levels: usize, out: &mut impl Write) -> io::Result<()> {
    say(out, "buffer     offset     length  name")?;
    for part in structure.parts.iter().filter(|part| part.depth < levels) {
        let (record, span) = (&part.record, part.record.span);
        let value = Some(record.value().replace('\n', "\\n"))
            .filter(|value| !value.is_empty())
            .map(|value| format!(": {value}"));
        let tail = value.unwrap_or_else(|| {
            if record.role == Role::Padding {
                " (padding)".into()
            } else {
                String::new()
            }
        });
        say(
            out,
            format!(
                "{:6} {:10} {:10}  {}{}{tail}",
                span.buffer,
                span.offset,
                span.length,
                "  ".repeat(part.depth),
                record.name
            ),
        )?;
    }
    Ok(())
}

pub fn dump(path: &Path, levels: usize, is_json: bool, out: &mut impl Write) -> Outcome {
    let (file, mut errors, mut has_product) = (path.display().to_string(), Vec::new(), false);
    let structure = formats::inspect(&formats::read_file(path)?, &file, |found| {
        has_product |= found
            .result
            .map(|product| tell_warnings(&file, &product))
            .map_err(|error| errors.push(error))
            .is_ok();
        ControlFlow::Continue(())
    });
    if is_json {
        write_json(&structure, None, levels, out)?;
        writeln!(out)?;
    } else {
        write_text(&structure, levels, out)?;
    }
    out.flush()?;
    tell_failures(&errors, has_product);
    outcome(has_product)
}
