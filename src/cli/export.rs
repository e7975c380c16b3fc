//! `export`: products' data as GeoJSON, text, CSV or GeoTIFF.

use std::num::NonZeroUsize;

use super::arguments::ExportArguments;
use super::error::{Outcome, UsageError};
use super::inputs::{derived_product, files_of, one_product, protected_files};
use super::outputs::write_each;
use super::terminal::{Severity, print_problem};
use crate::export::{DataFormat, NamedProduct, Parts, write_data};
use crate::output::Output;

pub fn export(arguments: &ExportArguments) -> Outcome {
    let batch = &arguments.batch;
    let format = DataFormat::of(&batch.output).map_err(UsageError::from)?;
    let from_zero = |number: NonZeroUsize| number.get() - 1;
    let parts = Parts {
        field: arguments.field.map(from_zero),
        table: arguments.table.map(from_zero),
        cells: arguments.cells,
    };
    if batch.each {
        return write_each(batch, |(): &mut (), item, output| {
            let named = NamedProduct {
                file: &item.origin.file_name(),
                product: &item.product,
            };
            write_data(&[named], parts, output)
        });
    }

    let files = files_of(&batch.paths)?;
    if format == DataFormat::GeoTiff && files.len() > 1 && batch.derive.recipe.is_none() {
        return Err(UsageError::SeveralInGeoTiff.into());
    }
    protected_files(&batch.paths)
        .check_output(&batch.output)
        .map_err(UsageError::from)?;
    let mut inputs = Vec::new();
    if let Some(recipe) = batch.derive.recipe {
        inputs.push(derived_product(recipe, &files, batch.product)?);
    } else {
        for file in &files {
            inputs.push(one_product(file, batch.product)?);
        }
    }

    let named: Vec<NamedProduct<'_>> = inputs
        .iter()
        .map(|input| NamedProduct {
            file: &input.file,
            product: &input.product,
        })
        .collect();
    for note in write_data(&named, parts, &Output::replacing(&batch.output))? {
        print_problem(Severity::Note, note);
    }
    Ok(())
}
