//! Works through many files on all cores, with one product at a time in memory on each.

use std::collections::BTreeMap;
use std::error::Error;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use indicatif::{ProgressBar, ProgressStyle};

use super::terminal::{Severity, passed_over_note, print_problem};
use crate::formats;
use crate::panics::locked;
use crate::scene::Product;
use crate::workspace::Origin;

/// `--jobs` is cut down to this.
pub const MOST_THREADS: usize = 256;

/// What became of one file.
#[derive(Default)]
pub struct FileReport {
    pub product_count: usize,
    /// Names the members of an archive that are not products. It is no warning.
    pub note: Option<String>,
    pub warnings: Vec<String>,
    pub errors: Vec<String>,
}

/// One product of a batch.
pub struct BatchItem {
    /// Its file's place in the list of files.
    pub file_index: usize,
    pub origin: Origin,
    /// Its place among all the file's products, from 1.
    pub number: usize,
    pub product: Product,
}

/// Gives every product to `work`, which returns notes. Each thread has a state `S` of its own.
///
/// Problems are printed in the order of the files, and so are the reports returned.
pub fn run<S: Default + Send, E: Error>(
    files: &[PathBuf],
    jobs: Option<NonZeroUsize>,
    work: impl Fn(&mut S, BatchItem) -> Result<Vec<String>, E> + Sync,
) -> Vec<FileReport> {
    let cores = jobs
        .or(std::thread::available_parallelism().ok())
        .map_or(1, NonZeroUsize::get)
        .min(MOST_THREADS);
    let threads = cores.min(files.len()).max(1);
    let next_file = AtomicUsize::new(0);
    let printer = Mutex::new(ReportPrinter::new(files.len()));

    let take_files = || {
        let mut state = S::default();
        loop {
            let file_index = next_file.fetch_add(1, Ordering::Relaxed);
            let Some(path) = files.get(file_index) else {
                break;
            };
            let report = work_on_file(file_index, path, |item| work(&mut state, item));
            locked(&printer).add(file_index, report);
        }
    };
    // Each thread has a pool of its own. In a shared pool, a thread that waits could start a second
    // file, and so hold two in memory.
    std::thread::scope(|scope| {
        for _ in 0..threads {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(cores / threads)
                .build();
            scope.spawn(move || match pool {
                Ok(pool) => pool.install(take_files),
                Err(_) => take_files(),
            });
        }
    });
    locked(&printer).finish()
}

fn work_on_file<E: Error>(
    file_index: usize,
    path: &Path,
    mut work: impl FnMut(BatchItem) -> Result<Vec<String>, E>,
) -> FileReport {
    let mut report = FileReport::default();
    let passed_over = formats::open_each(path, |found| {
        let origin = Origin::of(path, &found);
        let file = origin.file_name();
        match found.result {
            Ok(product) => {
                report.product_count += 1;
                for warning in &product.warnings {
                    report.warnings.push(format!("{file}: {warning}"));
                }
                match work(BatchItem {
                    file_index,
                    origin,
                    number: report.product_count,
                    product,
                }) {
                    Ok(notes) => report.warnings.extend(notes),
                    Err(error) => report.errors.push(format!("{file}: {error}")),
                }
            }
            Err(error) => report.errors.push(error.to_string()),
        }
        ControlFlow::Continue(())
    });
    report.note = passed_over_note(path, &passed_over);
    report
}

/// Shows progress, and prints reports in the order of the files, whatever order they come in.
struct ReportPrinter {
    bar: ProgressBar,
    /// The reports that wait for an earlier file's, by the index of their file.
    waiting: BTreeMap<usize, FileReport>,
    printed: Vec<FileReport>,
}

impl ReportPrinter {
    fn new(file_count: usize) -> Self {
        let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} files, {eta} left")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        Self {
            bar: ProgressBar::new(file_count as u64).with_style(style),
            waiting: BTreeMap::new(),
            printed: Vec::new(),
        }
    }

    fn add(&mut self, file_index: usize, report: FileReport) {
        self.waiting.insert(file_index, report);
        while let Some(report) = self.waiting.remove(&self.printed.len()) {
            if let Some(note) = &report.note {
                self.bar.suspend(|| print_problem(Severity::Note, note));
            }
            for warning in &report.warnings {
                self.bar
                    .suspend(|| print_problem(Severity::Warning, warning));
            }
            for error in &report.errors {
                self.bar.suspend(|| print_problem(Severity::Error, error));
            }
            self.printed.push(report);
        }
        self.bar.inc(1);
    }

    fn finish(&mut self) -> Vec<FileReport> {
        self.bar.finish_and_clear();
        std::mem::take(&mut self.printed)
    }
}
