//! From the paths that a command is given to the products that it works on.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::error::{CommandError, UsageError};
use super::terminal::{Severity, print_failures, print_problem, print_warnings};
use crate::derive::{DeriveError, Input, Recipe};
use crate::scene::Product;
use crate::{files, formats};

/// A product, and what to call its file in the output.
pub struct FileProduct {
    pub file: String,
    pub product: Arc<Product>,
}

/// The files themselves, and those below the folders, in the order named.
pub fn files_of(paths: &[PathBuf]) -> Result<Vec<PathBuf>, CommandError> {
    let mut found = Vec::new();
    for path in paths {
        let below = files::below(path);
        if below.is_empty() {
            return Err(CommandError::EmptyFolder(path.clone()));
        }
        found.extend(below);
    }
    Ok(found)
}

/// The first product of a file, or the one of that number. Its warnings are printed.
pub fn one_product(path: &Path, number: Option<NonZeroUsize>) -> Result<FileProduct, CommandError> {
    let wanted = number.map_or(1, NonZeroUsize::get);
    let mut count = 0;
    let mut chosen = None;
    let mut errors = Vec::new();
    formats::open_each(path, |found| {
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

/// What a recipe makes of one product from each file. The inputs' warnings are printed.
pub fn derived_product(
    recipe: Recipe,
    files: &[PathBuf],
    number: Option<NonZeroUsize>,
) -> Result<FileProduct, CommandError> {
    recipe
        .check_input_count(files.len())
        .map_err(UsageError::InputCount)?;
    let mut products = Vec::new();
    for file in files {
        products.push(one_product(file, number)?.product);
    }

    let inputs: Result<Vec<Input<'_>>, DeriveError> = products
        .iter()
        .map(|product| Input::main_field_of(product))
        .collect();
    match inputs.and_then(|inputs| recipe.apply(&inputs)) {
        Ok(derived) => Ok(FileProduct {
            file: (recipe.title)(&names_of(files)),
            product: derived.product,
        }),
        Err(source) => Err(CommandError::derive(recipe, files, source)),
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
