//! `info` and `probe`.

use std::io::{self, Write};
use std::path::PathBuf;

use serde_json::{Value, json};

use super::{Outcome, files_of, json_text, outcome, say, tell_failures, tell_warnings};
use crate::export::{dated_title, iso_time, tidy};
use crate::formats;
use crate::geo::LatLon;
use crate::scene::units::{DisplayUnits, format_number, with_unit};
use crate::scene::{Field, Product};
use crate::workspace::Origin;

fn as_json(file: &str, product: &Product) -> Value {
    let field = |field: &Field| {
        let summary = field.statistics();
        json!({
            "name": field.name, "unit": field.unit, "shape": field.shape(), "valid": summary.valid,
            "min": summary.min.map(tidy), "max": summary.max.map(tidy), "mean": summary.mean,
        })
    };
    json!({
        "file": file,
        "format": product.format.name(),
        "title": product.title(),
        "source": product.source,
        "code": product.code,
        "time": iso_time(product),
        "fields": product.fields().map(field).collect::<Value>(),
        "tables": product.tables.iter().map(|table| json!({"name": table.title, "rows": table.rows.len()})).collect::<Value>(),
        "facts": product.facts().map(|(name, value)| json!({"name": name, "value": value})).collect::<Value>(),
        "warnings": product.warnings.iter().map(ToString::to_string).collect::<Value>(),
    })
}

fn as_text(file: &str, product: &Product, out: &mut impl Write) -> io::Result<()> {
    say(out, format!("{file}: {}", dated_title(product)))?;
    let mut rows = vec![("Format".to_owned(), product.format.name().to_uppercase())];
    rows.extend(
        product
            .notices
            .iter()
            .map(|notice| ("Notice".into(), notice.clone())),
    );
    for (number, field) in (1..).zip(product.fields()) {
        let range = |[low, high]: [f64; 2]| {
            format!(
                " from {} to {}",
                format_number(low, 5),
                with_unit(format_number(high, 5), &field.unit)
            )
        };
        let valid = field.statistics().valid;
        let range = field.value_range().map(range).unwrap_or_default();
        rows.push((
            format!("Field {number}"),
            format!(
                "{}, {} x {}, {valid} values{range}",
                field.name, field.rows, field.columns
            ),
        ));
    }
    rows.extend((1..).zip(&product.tables).map(|(number, table)| {
        (
            format!("Table {number}"),
            format!("{}, {} rows", table.title, table.rows.len()),
        )
    }));
    let drawn = product
        .scene
        .children()
        .iter()
        .filter(|group| group.children().iter().any(|node| node.field().is_none()));
    rows.extend(drawn.map(|group| {
        (
            group.name().to_owned(),
            format!("{} shapes", group.children().len()),
        )
    }));
    rows.extend(
        (!product.pages.is_empty()).then(|| ("Text pages".into(), product.pages.len().to_string())),
    );
    rows.extend(
        product
            .facts()
            .map(|(name, value)| (name.to_owned(), value.to_owned())),
    );
    let width = rows
        .iter()
        .map(|(name, _)| name.chars().count())
        .max()
        .unwrap_or(0)
        .min(44);
    rows.iter()
        .try_for_each(|(name, value)| say(out, format!("  {name:width$}  {value}").trim_end()))
}

pub fn info(paths: &[PathBuf], is_json: bool, out: &mut impl Write) -> Outcome {
    let (mut all_usable, mut printed) = (true, 0);
    for path in files_of(paths)? {
        let (mut errors, mut written, before) = (Vec::new(), Ok(()), printed);
        formats::open_each(&path, |found| {
            let file = Origin::of(&path, &found).file_name();
            match found.result {
                Ok(product) => {
                    tell_warnings(&file, &product);
                    written = if is_json {
                        let opening = if printed == 0 { "[" } else { ",\n" };
                        write!(
                            out,
                            "{opening}{}",
                            json_text(&as_json(&file, &product), true)
                        )
                    } else {
                        as_text(&file, &product, out)
                    };
                    printed += 1;
                }
                Err(error) => errors.push(error),
            }
            formats::stop_if(written.is_err())
        });
        written?;
        tell_failures(&errors, printed > before);
        all_usable &= printed > before;
    }
    if is_json {
        say(out, if printed == 0 { "[]" } else { "]" })?;
    }
    outcome(all_usable)
}

pub fn probe(product: &Product, places: &[LatLon], is_json: bool, out: &mut impl Write) -> Outcome {
    let probes = places.iter().map(|&at| (at, product.probe(at)));
    if is_json {
        let objects = probes.map(|(at, probe)| json!({"lat": at.lat, "lon": at.lon, "value": probe.value.map(tidy), "unit": probe.unit, "label": probe.label}));
        return Ok(say(out, json_text(&objects.collect(), true))?);
    }
    for (at, probe) in probes {
        let from_radar = product
            .radar_view(at)
            .map(|view| format!("  ({})", view.describe(&DisplayUnits::default())));
        say(
            out,
            format!("{at:.4}  {}{}", probe.label, from_radar.unwrap_or_default()),
        )?;
    }
    Ok(())
}
