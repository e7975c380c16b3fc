//! `--each`: one output for each product.
//!
//! An output's name is inside the folder that was asked for, is never an input's, and is never used
//! twice.

use std::collections::HashMap;
use std::fmt::Display;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use super::arguments::BatchArguments;
use super::batch::{self, BatchItem};
use super::error::{CommandError, Outcome, UsageError, succeed_if};
use super::inputs::{files_of, protected_files};
use super::terminal::{Severity, print_problem};
use crate::export::ExportError;
use crate::files::{self, InputFiles, OutputIsInput};
use crate::output::Output;
use crate::panics::locked;

const LONGEST_EXTENSION: usize = 7;
/// This leaves room for the rest of a name within the 255 bytes that most file systems allow.
const LONGEST_STEM: usize = 120;

/// Why one product of a batch has no output.
#[derive(Debug, thiserror::Error)]
enum ItemError {
    #[error(transparent)]
    OutputIsInput(#[from] OutputIsInput),
    #[error("not written: {output} is already the output of {owner}")]
    NameTaken { output: String, owner: String },
    #[error(transparent)]
    Export(#[from] ExportError),
}

/// Gives every product to `write`, with its output. `write` returns notes.
pub fn write_each<S: Default + Send>(
    batch: &BatchArguments,
    write: impl Fn(&mut S, BatchItem, &Output) -> Result<Vec<String>, ExportError> + Sync,
) -> Outcome {
    let files = files_of(&batch.paths)?;
    let names = OutputNames::new(batch, &files)?;
    let has_found_any = AtomicBool::new(false);
    let reports = batch::run(&files, batch.jobs, |state, item| -> Result<_, ItemError> {
        if batch
            .product
            .is_some_and(|wanted| wanted.get() != item.number)
        {
            return Ok(Vec::new());
        }
        if let Some(query) = &batch.only.query
            && !query.finds(&item.product)
        {
            return Ok(Vec::new());
        }
        has_found_any.store(true, Ordering::Relaxed);
        let path = names.claim(&item)?;
        Ok(write(state, item, &Output::replacing(&path))?)
    });
    if let Some(query) = &batch.only.query
        && !has_found_any.into_inner()
    {
        return Err(query.nothing_found());
    }
    let mut are_all_written = reports.iter().all(|report| report.errors.is_empty());
    for (path, report) in files.into_iter().zip(reports) {
        let count = report.product_count;
        if let Some(number) = batch.product.map(NonZeroUsize::get)
            && (1..number).contains(&count)
        {
            let error = CommandError::NoSuchProduct {
                path,
                number,
                count,
            };
            print_problem(Severity::Error, error);
            are_all_written = false;
        }
    }
    succeed_if(are_all_written)
}

/// Digits after a dot, as in `sn.0012`, tell files apart, and so are no extension.
fn is_extension(suffix: &str) -> bool {
    let is_letters = suffix.chars().all(|letter| letter.is_ascii_alphabetic());
    suffix.len() <= LONGEST_EXTENSION && (is_letters || suffix == "bz2")
}

/// A name without its folders and extensions, in characters that are safe in any path.
fn safe_stem(name: &str) -> String {
    let mut name = name.rsplit(['/', '\\']).next().unwrap_or(name);
    while let Some((stem, suffix)) = name.rsplit_once('.')
        && !stem.is_empty()
        && is_extension(suffix)
    {
        name = stem;
    }
    let mut stem = String::new();
    for letter in name
        .trim_start_matches(['.', '-'])
        .chars()
        .take(LONGEST_STEM)
    {
        let is_safe = letter.is_alphanumeric() || "-_.+".contains(letter);
        stem.push(if is_safe { letter } else { '_' });
    }
    if stem.is_empty() {
        "product".to_owned()
    } else {
        stem
    }
}

/// The name of the `count`th file to ask for it. From the second on, it gets a number and a
/// warning.
fn numbered(name: String, count: usize, file: impl Display) -> String {
    if count == 1 {
        return name;
    }
    let name = format!("{name}~{count}");
    let warning = format!("{file}: another file has its name, so its {{name}} is {name}");
    print_problem(Severity::Warning, warning);
    name
}

/// Fills `{name}` and `{time}` into the output's template.
struct OutputNames {
    template: String,
    inputs: InputFiles,
    /// For each file, its stem, numbered where another file has the same. Empty if the template has
    /// no `{name}`.
    stems: Vec<String>,
    /// How many products of each archive have asked for each name, by the archive's index.
    member_counts: Mutex<HashMap<(usize, String), usize>>,
    /// The file that each output so far came from. Names are in lower case, as some disks see them.
    owners: Mutex<HashMap<String, String>>,
}

impl OutputNames {
    fn new(batch: &BatchArguments, files: &[PathBuf]) -> Result<Self, UsageError> {
        let template = batch.output.to_str().ok_or(UsageError::TemplateNotUtf8)?;
        let has_name = template.contains("{name}");
        if files.len() > 1 && !has_name && !template.contains("{time}") {
            return Err(UsageError::TemplateWithoutName);
        }

        let mut counts: HashMap<String, usize> = HashMap::new();
        let mut stems = Vec::new();
        for file in files {
            let stem = safe_stem(&files::name_of(file));
            let count = counts.entry(stem.to_lowercase()).or_default();
            *count += 1;
            if has_name {
                stems.push(numbered(stem, *count, file.display()));
            }
        }
        Ok(Self {
            template: template.to_owned(),
            inputs: protected_files(&batch.paths),
            stems,
            member_counts: Mutex::default(),
            owners: Mutex::default(),
        })
    }

    /// The file's stem, the member's folders and stem, and the product's number unless it is 1.
    fn name_of(&self, item: &BatchItem) -> String {
        let mut parts: Vec<String> = Vec::new();
        parts.extend(self.stems.get(item.file_index).cloned());
        if let Some(member) = &item.origin.member {
            let named_parts = member
                .split('/')
                .filter(|part| !matches!(*part, "" | "." | ".."));
            parts.extend(named_parts.map(safe_stem));
        }
        if item.origin.index > 0 {
            parts.push((item.origin.index + 1).to_string());
        }
        let name = parts.join("_");
        if item.origin.member.is_none() || !self.template.contains("{name}") {
            return name;
        }

        // One thread reads an archive from start to end, so the numbers are the same on each run.
        let mut counts = locked(&self.member_counts);
        let count = counts
            .entry((item.file_index, name.to_lowercase()))
            .or_default();
        *count += 1;
        numbered(name, *count, item.origin.file_name())
    }

    /// The product's output, which no other product can have from now on.
    fn claim(&self, item: &BatchItem) -> Result<PathBuf, ItemError> {
        let time = match item.product.time {
            Some(time) => time.strftime("%Y%m%dT%H%M%SZ").to_string(),
            None => "no-time".to_owned(),
        };
        let output = self
            .template
            .replace("{time}", &time)
            .replace("{name}", &self.name_of(item));
        self.inputs.check_output(Path::new(&output))?;

        let mut owners = locked(&self.owners);
        if let Some(owner) = owners.get(&output.to_lowercase()) {
            return Err(ItemError::NameTaken {
                owner: owner.clone(),
                output,
            });
        }
        owners.insert(output.to_lowercase(), item.origin.file_name());
        Ok(PathBuf::from(output))
    }
}
