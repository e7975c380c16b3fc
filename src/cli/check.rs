//! `check`: decodes many files, and counts their problems.

use std::convert::Infallible;
use std::io::Write;

use super::arguments::CheckArguments;
use super::batch;
use super::error::{Outcome, succeed_if};
use super::inputs::files_of;
use super::terminal::print_line;
use crate::text::counted;

pub fn check(arguments: &CheckArguments, out: &mut impl Write) -> Outcome {
    let files = files_of(&arguments.paths)?;
    let reports = batch::run(&files, arguments.jobs, |(): &mut (), _| {
        Ok::<_, Infallible>(Vec::new())
    });

    let mut products = 0;
    let mut clean = 0;
    let mut warned = 0;
    let mut failed = 0;
    for report in &reports {
        products += report.product_count;
        if !report.errors.is_empty() {
            failed += 1;
        } else if !report.warnings.is_empty() {
            warned += 1;
        } else {
            clean += 1;
        }
    }
    let totals = format!(
        "{}, {}",
        counted(reports.len(), "file"),
        counted(products, "product")
    );
    print_line(
        out,
        format!("{totals}: {clean} clean, {warned} with warnings, {failed} failed"),
    )?;
    succeed_if(failed == 0 && !(arguments.strict && warned > 0))
}
