//! `check` and `diff`.

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use super::{Failure, Outcome, batch, files_of, outcome, say, tell_warnings};
use crate::formats;
use crate::scene::comparison::compare;
use crate::text::counted;

pub fn check(
    paths: &[PathBuf],
    is_strict: bool,
    jobs: Option<NonZeroUsize>,
    out: &mut impl Write,
) -> Outcome {
    let reports = batch::run(&files_of(paths)?, jobs, |(): &mut (), _| Ok(Vec::new()));
    let failed = reports
        .iter()
        .filter(|report| !report.errors.is_empty())
        .count();
    let warned = reports
        .iter()
        .filter(|report| report.errors.is_empty() && !report.warnings.is_empty())
        .count();
    let files = reports.len();
    let products = reports.iter().map(|report| report.products).sum::<usize>();

    let all = format!(
        "{}, {}",
        counted(files, "file"),
        counted(products, "product")
    );
    let clean = files - failed - warned;
    say(
        out,
        format!("{all}: {clean} clean, {warned} with warnings, {failed} failed"),
    )?;
    outcome(failed == 0 && !(is_strict && warned > 0))
}

pub fn diff(paths: [&Path; 2], out: &mut impl Write) -> Outcome {
    // Exit 1 means that they differ, so any trouble is exit 2.
    let [first, second] = paths.map(|path| {
        let products = formats::open(path).map_err(|error| Failure::WrongCall(error.to_string()));
        products.inspect(|products| {
            products
                .iter()
                .for_each(|product| tell_warnings(&path.display().to_string(), product))
        })
    });
    let (first, second) = (first?, second?);
    let mut lines = Vec::new();
    if first.len() != second.len() {
        lines.push(format!(
            "Products: {} in the first, {} in the second",
            first.len(),
            second.len()
        ));
    }
    for (number, (own, theirs)) in (1..).zip(first.iter().zip(&second)) {
        let comparison = compare(own, theirs);
        lines.extend(
            (first.len() > 1 && !comparison.is_same())
                .then(|| format!("@@ product {number}: {} @@", own.title())),
        );
        for change in comparison.headers {
            lines.extend([
                format!("- {}: {}", change.name, change.first),
                format!("+ {}: {}", change.name, change.second),
            ]);
        }
        lines.extend(comparison.contents);
    }
    if !lines.is_empty() {
        say(
            out,
            format!(
                "--- {}\n+++ {}\n{}",
                paths[0].display(),
                paths[1].display(),
                lines.join("\n")
            ),
        )?;
    }
    outcome(lines.is_empty())
}
