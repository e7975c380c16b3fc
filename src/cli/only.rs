//! `--only`: keeping the products that the window's search would find.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;

use super::arguments::SeriesQuery;
use super::error::CommandError;
use super::inputs::FileProduct;
use super::terminal::{print_failures, print_passed_over, print_warnings};
use crate::formats;
use crate::scene::Product;
use crate::workspace::{ByteSource, Entry, Origin};

impl SeriesQuery {
    pub fn finds(&self, product: &Product) -> bool {
        Entry::new(product, Origin::default(), ByteSource::File).is_found_by(&self.words)
    }

    pub fn nothing_found(&self) -> CommandError {
        CommandError::NothingFound(self.typed.clone())
    }

    /// Every product of the files that it finds, in their order. Their warnings are printed.
    pub fn products_in(&self, files: &[PathBuf]) -> Result<Vec<FileProduct>, CommandError> {
        let mut products = Vec::new();
        let mut are_all_usable = true;
        for path in files {
            let mut count = 0;
            let mut errors = Vec::new();
            let passed_over = formats::open_each(path, |found| {
                let file = Origin::of(path, &found).file_name();
                count += usize::from(found.result.is_ok());
                match found.result {
                    Ok(product) if self.finds(&product) => {
                        print_warnings(&file, &product.warnings);
                        let product = Arc::new(product);
                        products.push(FileProduct { file, product });
                    }
                    Ok(_) => {}
                    Err(error) => errors.push(error),
                }
                ControlFlow::Continue(())
            });
            print_failures(&errors, count);
            print_passed_over(path, &passed_over);
            are_all_usable &= count > 0;
        }
        // What cannot be read may be what was wanted.
        if !are_all_usable {
            return Err(CommandError::Reported);
        }
        if products.is_empty() {
            return Err(self.nothing_found());
        }
        Ok(products)
    }

    /// For a command that works on one product.
    pub fn only_product_in(&self, files: &[PathBuf]) -> Result<FileProduct, CommandError> {
        match <[FileProduct; 1]>::try_from(self.products_in(files)?) {
            Ok([only]) => Ok(only),
            Err(several) => Err(CommandError::SeveralFound {
                typed: self.typed.clone(),
                count: several.len(),
            }),
        }
    }
}
