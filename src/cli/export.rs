//! `export`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use super::arguments::Export;
use super::outputs::write_each;
use super::{Failure, Outcome, files_of, one_product, tell};
use crate::export::{DataFormat, Parts, write_data};
use crate::files::Inputs;
use crate::output::Output;

pub fn export(
    Export {
        batch,
        field,
        table,
        cells,
    }: &Export,
) -> Outcome {
    let format = DataFormat::of(&batch.output).map_err(Failure::WrongCall)?;
    let from_zero = |number: &Option<NonZeroUsize>| number.map(|number| number.get() - 1);
    let parts = Parts {
        field: from_zero(field),
        table: from_zero(table),
        cells: *cells,
    };
    if batch.each {
        return write_each(batch, |(): &mut (), item, output| {
            write_data(
                &[(&item.origin.file_name(), &item.product)],
                parts,
                &Output::replacing(output),
            )
        });
    }
    let files = files_of(&batch.paths)?;
    if format == DataFormat::GeoTiff && files.len() > 1 {
        return Err(Failure::WrongCall(
            "a GeoTIFF holds one product; use --each with {name} in the output's name".into(),
        ));
    }
    Inputs::new(&files)
        .refuse(&batch.output)
        .map_err(Failure::WrongCall)?;
    let read = |file: &PathBuf| {
        Ok((
            file.display().to_string(),
            one_product(file, batch.product)?,
        ))
    };
    let products = files
        .iter()
        .map(read)
        .collect::<Result<Vec<_>, Failure>>()?;
    let named: Vec<_> = products
        .iter()
        .map(|(file, product)| (file.as_str(), product))
        .collect();
    write_data(&named, parts, &Output::replacing(&batch.output))?
        .iter()
        .for_each(|note| tell("note", note));
    Ok(())
}
