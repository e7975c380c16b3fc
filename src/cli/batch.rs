//! Works through many files on all cores, one product at a time on each.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use indicatif::{ProgressBar, ProgressStyle};

use super::tell;
use crate::formats;
use crate::panics::locked;
use crate::scene::Product;
use crate::workspace::Origin;

/// What became of one file.
#[derive(Default)]
pub struct Report {
    pub products: usize,
    pub warnings: Vec<String>,
    pub errors: Vec<String>,
}

pub struct Item {
    /// The file's place in the list.
    pub file: usize,
    pub origin: Origin,
    /// Its place among all the file's products, from 1.
    pub number: usize,
    pub product: Product,
}

fn work_on(
    file: usize,
    path: &Path,
    mut work: impl FnMut(Item) -> Result<Vec<String>, String>,
) -> Report {
    let mut report = Report::default();
    formats::open_each(path, |found| {
        let origin = Origin::of(path, &found);
        let name = origin.file_name();
        let done = found
            .result
            .map_err(|error| error.to_string())
            .and_then(|product| {
                report.products += 1;
                report.warnings.extend(
                    product
                        .warnings
                        .iter()
                        .map(|warning| format!("{name}: {warning}")),
                );
                work(Item {
                    file,
                    origin,
                    number: report.products,
                    product,
                })
                .map_err(|why| format!("{name}: {why}"))
            });
        match done {
            Ok(notes) => report.warnings.extend(notes),
            Err(error) => report.errors.push(error),
        }
        ControlFlow::Continue(())
    });
    report
}

/// Gives every product to `work`, with a state for each thread. Problems are printed in the order of the files.
pub fn run<S: Default + Send>(
    files: &[PathBuf],
    jobs: Option<NonZeroUsize>,
    work: impl Fn(&mut S, Item) -> Result<Vec<String>, String> + Sync,
) -> Vec<Report> {
    let cores = jobs
        .or(std::thread::available_parallelism().ok())
        .map_or(1, NonZeroUsize::get)
        .min(256);
    let threads = cores.min(files.len()).max(1);
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} files, {eta} left");
    let bar = ProgressBar::new(files.len() as u64)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    let (next_file, finished) = (
        AtomicUsize::new(0),
        Mutex::new((BTreeMap::new(), Vec::new())),
    );
    let take_files = || {
        let mut state = S::default();
        let places = std::iter::repeat_with(|| next_file.fetch_add(1, Ordering::Relaxed));
        for (place, path) in places.map_while(|place| Some((place, files.get(place)?))) {
            let report = work_on(place, path, |item| work(&mut state, item));
            let (early, in_order) = &mut *locked(&finished);
            early.insert(place, report);
            while let Some(report) = early.remove(&in_order.len()) {
                let problems = report
                    .warnings
                    .iter()
                    .map(|words| ("warning", words))
                    .chain(report.errors.iter().map(|words| ("error", words)));
                problems.for_each(|(kind, words)| bar.suspend(|| tell(kind, words)));
                in_order.push(report);
            }
            bar.inc(1);
        }
    };
    // Each thread has a pool of its own, so that one that waits cannot start a second file and hold both.
    std::thread::scope(|scope| {
        for _ in 0..threads {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(cores / threads)
                .build();
            scope.spawn(move || {
                if let Ok(pool) = pool {
                    pool.install(take_files)
                } else {
                    take_files()
                }
            });
        }
    });
    bar.finish_and_clear();
    std::mem::take(&mut locked(&finished).1)
}
