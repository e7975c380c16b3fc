//! `export`: products' data as GeoJSON, text, CSV or GeoTIFF.

use std::num::NonZeroUsize;

use super::arguments::ExportArguments;
use super::error::{Outcome, UsageError};
use super::inputs::{chosen_products, derived_product, files_of, protected_files};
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
    let is_geotiff = format == DataFormat::GeoTiff;
    if is_geotiff && files.len() > 1 && batch.derive.recipe.is_none() && batch.only.query.is_none()
    {
        return Err(UsageError::SeveralInGeoTiff.into());
    }
    protected_files(&batch.paths)
        .check_output(&batch.output)
        .map_err(UsageError::from)?;
    let inputs = match (batch.derive.recipe, &batch.only.query) {
        (Some(recipe), _) => vec![derived_product(recipe, &files, batch.product, &batch.only)?],
        (None, Some(query)) if is_geotiff => vec![query.only_product_in(&files)?],
        (None, _) => chosen_products(&files, batch.product, &batch.only)?,
    };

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
