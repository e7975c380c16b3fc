//! Printing. Text from a file may hold escape sequences, so all of it is made safe for a terminal
//! here.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use crate::formats::{self, PassedOver};
use crate::scene::Warning;
use crate::text::{self, for_terminal};
use crate::workspace::ScannedFile;

/// How serious a line on standard error is.
#[derive(Clone, Copy)]
pub enum Severity {
    Note,
    Warning,
    Error,
}

/// Prints one line to standard error.
pub fn print_problem(severity: Severity, message: impl Display) {
    let prefix = match severity {
        Severity::Note => "note",
        Severity::Warning => "warning",
        Severity::Error => "error",
    };
    // There is nowhere to report a failure to write here.
    writeln!(
        io::stderr(),
        "{prefix}: {}",
        for_terminal(&message.to_string())
    )
    .ok();
}

pub fn print_warnings(file: &str, warnings: &[Warning]) {
    for warning in warnings {
        print_problem(Severity::Warning, format!("{file}: {warning}"));
    }
}

/// The parts of a file that gave no product are only warnings if other parts gave products.
pub fn print_failures<'a>(
    errors: impl IntoIterator<Item = &'a formats::Error>,
    product_count: usize,
) {
    let severity = if product_count > 0 {
        Severity::Warning
    } else {
        Severity::Error
    };
    for error in errors {
        print_problem(severity, error);
    }
}

/// Prints what in a file failed, and what was passed over.
pub fn print_scan_problems(scanned: &ScannedFile) {
    let errors = scanned.failures.iter().map(|failure| &failure.error);
    print_failures(errors, scanned.entries.len());
    print_passed_over(&scanned.path, &scanned.passed_over);
}

/// Prints one note about the members of an archive that are not products, if it has any.
pub fn print_passed_over(archive: &Path, members: &PassedOver) {
    if let Some(note) = passed_over_note(archive, members) {
        print_problem(Severity::Note, note);
    }
}

/// None if no member of the archive was passed over.
pub fn passed_over_note(archive: &Path, members: &PassedOver) -> Option<String> {
    if members.is_empty() {
        return None;
    }
    Some(format!("{}: {members}", archive.display()))
}

/// Prints one line of a command's output.
pub fn print_line(out: &mut impl Write, line: impl AsRef<str>) -> io::Result<()> {
    writeln!(out, "{}", for_terminal(line.as_ref()))
}

/// JSON over several lines, indented.
pub fn pretty_json(value: &serde_json::Value) -> String {
    escape_controls(format!("{value:#}"))
}

/// JSON on one line.
pub fn compact_json(value: &serde_json::Value) -> String {
    escape_controls(value.to_string())
}

/// JSON allows some characters that a terminal would act on.
fn escape_controls(json: String) -> String {
    if !json.contains(text::is_unsafe) {
        return json;
    }
    let mut escaped = String::with_capacity(json.len());
    for character in json.chars() {
        if text::is_unsafe(character) {
            escaped += &format!("\\u{:04x}", u32::from(character));
        } else {
            escaped.push(character);
        }
    }
    escaped
}
