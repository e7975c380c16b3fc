//! From the paths that a command is given to the products that it works on.

use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::arguments::OnlyArguments;
use super::error::{CommandError, UsageError};
use super::terminal::{Severity, print_failures, print_passed_over, print_problem, print_warnings};
use crate::derive::{DeriveError, Input, Recipe};
use crate::files::InputFiles;
use crate::formats::SiftedFiles;
use crate::scene::Product;
use crate::{files, formats};

/// A product, and what to call its file in the output.
pub struct FileProduct {
    pub file: String,
    pub product: Arc<Product>,
}

/// The files themselves, and those below the folders, in the order named. What is plainly not a
/// product in a folder is left out, with one note.
pub fn files_of(paths: &[PathBuf]) -> Result<Vec<PathBuf>, CommandError> {
    let mut found = Vec::new();
    for path in paths {
        let below = files::below(path);
        if below.is_empty() {
            return Err(CommandError::EmptyFolder(path.clone()));
        }
        found.extend(below);
    }
    let SiftedFiles { kept, passed_over } = sift_below(paths, found);
    if kept.is_empty() {
        return Err(CommandError::NoProducts {
            folders: names_of(paths).join(", "),
            passed_over,
        });
    }
    if !passed_over.is_empty() {
        print_problem(Severity::Note, passed_over);
    }
    Ok(kept)
}

/// Sifts the files that were found at `paths` or below them.
pub fn sift_below(paths: &[PathBuf], found: Vec<PathBuf>) -> SiftedFiles {
    let named: HashSet<&Path> = paths.iter().map(PathBuf::as_path).collect();
    formats::sift(found, |file| named.contains(file))
}

/// Every file that some paths lead to. One that is passed over is no less the user's.
pub fn protected_files(paths: &[PathBuf]) -> InputFiles {
    InputFiles::new(&files::below_all(paths))
}

/// The first product of a file, or the one of that number. Its warnings are printed.
pub fn one_product(path: &Path, number: Option<NonZeroUsize>) -> Result<FileProduct, CommandError> {
    let wanted = number.map_or(1, NonZeroUsize::get);
    let mut count = 0;
    let mut chosen = None;
    let mut errors = Vec::new();
    let passed_over = formats::open_each(path, |found| {
        match found.result {
            Ok(product) => {
                count += 1;
                if count == wanted {
                    chosen = Some(product);
                }
            }
            Err(error) => errors.push(error),
        }
        // One more is read, to learn whether there are several.
        formats::stop_if(count > wanted)
    });

    let Some(product) = chosen else {
        return Err(match errors.into_iter().next() {
            Some(error) if count == 0 => error.into(),
            _ => CommandError::NoSuchProduct {
                path: path.to_owned(),
                number: wanted,
                count,
            },
        });
    };
    let file = path.display().to_string();
    print_failures(&errors, count);
    print_passed_over(path, &passed_over);
    if count > 1 && number.is_none() {
        let note = format!(
            "{file}: it holds several products; the first is used unless --product says otherwise"
        );
        print_problem(Severity::Note, note);
    }
    print_warnings(&file, &product.warnings);
    Ok(FileProduct {
        file,
        product: Arc::new(product),
    })
}

/// One product of each file, or else all those that `--only` finds.
pub fn chosen_products(
    files: &[PathBuf],
    number: Option<NonZeroUsize>,
    only: &OnlyArguments,
) -> Result<Vec<FileProduct>, CommandError> {
    match &only.query {
        Some(query) => query.products_in(files),
        None => files.iter().map(|file| one_product(file, number)).collect(),
    }
}

/// What a recipe makes of the [`chosen_products`]. The inputs' warnings are printed.
pub fn derived_product(
    recipe: Recipe,
    files: &[PathBuf],
    number: Option<NonZeroUsize>,
    only: &OnlyArguments,
) -> Result<FileProduct, CommandError> {
    let check_count = |count| {
        recipe
            .check_input_count(count)
            .map_err(UsageError::InputCount)
    };
    if only.query.is_none() {
        check_count(files.len())?;
    }
    let chosen = chosen_products(files, number, only)?;
    check_count(chosen.len())?;

    let names: Vec<String> = chosen.iter().map(|input| input.file.clone()).collect();
    let inputs: Result<Vec<Input<'_>>, DeriveError> = chosen
        .iter()
        .map(|input| Input::main_field_of(&input.product))
        .collect();
    match inputs.and_then(|inputs| recipe.apply(&inputs)) {
        Ok(derived) => Ok(FileProduct {
            file: (recipe.title)(&names),
            product: derived.product,
        }),
        Err(source) => Err(CommandError::Derive {
            recipe,
            files: names.join(" and "),
            source: Box::new(source),
        }),
    }
}

fn names_of(files: &[PathBuf]) -> Vec<String> {
    files
        .iter()
        .map(|file| file.display().to_string())
        .collect()
}

impl CommandError {
    /// A recipe's refusal of these files.
    pub fn derive(recipe: Recipe, files: &[PathBuf], source: DeriveError) -> Self {
        Self::Derive {
            recipe,
            files: names_of(files).join(" and "),
            source: Box::new(source),
        }
    }
}
