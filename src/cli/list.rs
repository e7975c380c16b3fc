//! `list`: the series that some files hold, as the window's browser has them.

use std::io::Write;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;

use jiff::Timestamp;
use rayon::prelude::*;
use serde_json::{Value, json};

use super::arguments::ListArguments;
use super::error::{Outcome, succeed_if};
use super::inputs::files_of;
use super::terminal::{pretty_json, print_line, print_scan_problems};
use crate::formats;
use crate::render::DisplayOptions;
use crate::text::counted;
use crate::workspace::{ByteSource, Catalog, Entry, Failure, Origin, ScannedFile, SeriesKey};

/// One series, and its frames in order of time.
struct Row<'a> {
    key: SeriesKey,
    first: &'a Entry,
    last: &'a Entry,
    frame_count: usize,
}

pub fn list(arguments: &ListArguments, out: &mut impl Write) -> Outcome {
    let files = files_of(&arguments.paths)?;
    let scans: Vec<ScannedFile> = files.par_iter().map(|file| scan(file)).collect();
    let mut catalog = Catalog::default();
    let mut are_all_usable = true;
    for scanned in scans {
        print_scan_problems(&scanned);
        are_all_usable &= !scanned.entries.is_empty();
        catalog.add(scanned);
    }

    let mut rows = rows_of(&catalog);
    if let Some(query) = &arguments.only.query {
        rows.retain(|row| row.last.is_found_by(&query.words));
    }
    if arguments.json {
        print_line(out, pretty_json(&rows.iter().map(as_json).collect()))?;
    } else {
        print_text(&rows, out)?;
    }
    match &arguments.only.query {
        Some(query) if rows.is_empty() => Err(query.nothing_found()),
        _ => succeed_if(are_all_usable),
    }
}

/// No product is kept, since none is drawn.
fn scan(path: &Path) -> ScannedFile {
    let mut scanned = ScannedFile {
        path: path.to_owned(),
        ..ScannedFile::default()
    };
    scanned.passed_over = formats::open_each(path, |found| {
        let origin = Origin::of(path, &found);
        match found.result {
            Ok(product) => {
                scanned
                    .entries
                    .push(Arc::new(Entry::new(&product, origin, ByteSource::File)))
            }
            Err(error) => scanned
                .failures
                .push(Failure::new(origin, ByteSource::File, error)),
        }
        ControlFlow::Continue(())
    });
    scanned
}

fn rows_of(catalog: &Catalog) -> Vec<Row<'_>> {
    let mut rows = Vec::new();
    for key in catalog
        .products()
        .into_iter()
        .flat_map(|product| product.series)
    {
        let frames = catalog.frames(&key);
        if let (Some(first), Some(last)) = (frames.first(), frames.last()) {
            rows.push(Row {
                key,
                first,
                last,
                frame_count: frames.len(),
            });
        }
    }
    rows
}

fn as_json(row: &Row<'_>) -> Value {
    let time_of = |entry: &Entry| entry.time.as_ref().map(Timestamp::to_string);
    json!({
        "source": row.last.stored_source,
        "title": row.key.title(),
        "frames": row.frame_count,
        "first": time_of(row.first),
        "last": time_of(row.last),
    })
}

fn print_text(rows: &[Row<'_>], out: &mut impl Write) -> Outcome {
    let options = DisplayOptions::default();
    for of_site in
        rows.chunk_by(|first, second| first.last.site_heading() == second.last.site_heading())
    {
        let Some(Row { last: sample, .. }) = of_site.first() else {
            continue;
        };
        print_line(out, sample.site_heading())?;
        let widths = of_site.iter().map(|row| row.key.title().chars().count());
        let title_width = widths.max().unwrap_or(0);
        for row in of_site {
            let mut times: Vec<Timestamp> =
                row.first.time.into_iter().chain(row.last.time).collect();
            times.dedup();
            let times: Vec<String> = times
                .into_iter()
                .map(|time| options.format_time(time))
                .collect();
            let line = format!(
                "  {:title_width$}  {:8}  {:>10}  {}",
                row.key.title(),
                row.last.identifiers(),
                counted(row.frame_count, "frame"),
                times.join(" to ")
            );
            print_line(out, line.trim_end())?;
        }
    }
    Ok(())
}
