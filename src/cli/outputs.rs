//! Names for outputs: inside the folder that was asked for, never an input, and never one name twice.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use super::arguments::Batch;
use super::batch::{self, Item};
use super::{Failure, Outcome, files_of, outcome, tell};
use crate::files::{self, Inputs};
use crate::panics::locked;

/// A name without its folders and extensions, in characters that are safe in any path.
fn stem(name: &str) -> String {
    let mut name = name.rsplit(['/', '\\']).next().unwrap_or(name);
    // Digits after a dot, as in sn.0012, tell files apart.
    while let Some((stem, extension)) = name.rsplit_once('.')
        && !stem.is_empty()
        && extension.len() <= 7
        && (extension == "bz2" || extension.chars().all(|letter| letter.is_ascii_alphabetic()))
    {
        name = stem;
    }
    let safe = |letter: char| {
        if letter.is_alphanumeric() || "-_.+".contains(letter) {
            letter
        } else {
            '_'
        }
    };
    let stem: String = name
        .trim_start_matches(['.', '-'])
        .chars()
        .take(120)
        .map(safe)
        .collect();
    if stem.is_empty() {
        "product".into()
    } else {
        stem
    }
}

struct Outputs {
    template: String,
    inputs: Inputs,
    /// For each file, its stem, numbered where another file has the same.
    names: Vec<String>,
    /// Each output so far, in lower case, and the product that has it.
    claimed: Mutex<HashMap<String, String>>,
}

impl Outputs {
    fn new(template: &Path, files: &[PathBuf]) -> Result<Self, String> {
        let template = template
            .to_str()
            .ok_or("with --each, the output's name must be UTF-8")?
            .to_owned();
        let has_name = template.contains("{name}");
        if files.len() > 1 && !has_name && !template.contains("{time}") {
            return Err(
                "with --each, the output's name must hold {name} or {time}, as in out/{name}.png"
                    .into(),
            );
        }
        let mut counts: HashMap<String, usize> = HashMap::new();
        let name = |file: &PathBuf| {
            let stem = stem(&files::name_of(file));
            match *counts
                .entry(stem.to_lowercase())
                .and_modify(|count| *count += 1)
                .or_insert(1)
            {
                count @ 2.. if has_name => {
                    tell(
                        "warning",
                        format!(
                            "{}: another file has its name, so its {{name}} is {stem}~{count}",
                            file.display()
                        ),
                    );
                    format!("{stem}~{count}")
                }
                _ => stem,
            }
        };
        Ok(Self {
            names: files.iter().map(name).collect(),
            template,
            inputs: Inputs::new(files),
            claimed: Mutex::default(),
        })
    }

    fn claim(&self, item: &Item) -> Result<PathBuf, String> {
        let folders = item
            .origin
            .member
            .iter()
            .flat_map(|member| member.split('/'))
            .filter(|part| !matches!(*part, "" | "." | ".."));
        let mut parts: Vec<String> = self
            .names
            .get(item.file)
            .cloned()
            .into_iter()
            .chain(folders.map(stem))
            .collect();
        parts.extend((item.origin.index > 0).then(|| (item.origin.index + 1).to_string()));
        let time = item.product.time.map_or("no-time".into(), |time| {
            time.strftime("%Y%m%dT%H%M%SZ").to_string()
        });
        let output = self
            .template
            .replace("{time}", &time)
            .replace("{name}", &parts.join("_"));
        self.inputs.refuse(Path::new(&output))?;
        let mut claimed = locked(&self.claimed);
        if let Some(owner) = claimed.get(&output.to_lowercase()) {
            return Err(format!(
                "not written: {output} is already the output of {owner}"
            ));
        }
        claimed.insert(output.to_lowercase(), item.origin.file_name());
        Ok(output.into())
    }
}

/// `--each`: gives every product to `write`, with the name of its output.
pub fn write_each<S: Default + Send>(
    batch: &Batch,
    write: impl Fn(&mut S, Item, &Path) -> Result<Vec<String>, String> + Sync,
) -> Outcome {
    let files = files_of(&batch.paths)?;
    let outputs = Outputs::new(&batch.output, &files).map_err(Failure::WrongCall)?;
    let reports = batch::run(&files, batch.jobs, |state, item| match batch.product {
        Some(wanted) if wanted.get() != item.number => Ok(Vec::new()),
        _ => outputs
            .claim(&item)
            .and_then(|output| write(state, item, &output)),
    });
    outcome(reports.iter().all(|report| report.errors.is_empty()))
}
