//! The recipe `difference`: one field minus another, on the first one's grid.
//!
//! The second field is read at the centre of each cell of the first, with no interpolation. Where
//! either holds a flag, or the second does not reach, the result has no data.

use std::sync::Arc;

use rayon::prelude::*;

use super::{Agreement, DIFFERENCE, DeriveError, Derived, Input, product_made_from};
use crate::scene::matching::counterpart;
use crate::scene::units::{DisplayUnits, Linear, conversion};
use crate::scene::{Field, Levels, Quantity, Scale, Span};

pub fn title(input_titles: &[String]) -> String {
    input_titles.join(" minus ")
}

pub fn make(inputs: &[Input<'_>]) -> Result<Derived, DeriveError> {
    let [first, second] = inputs else {
        return Err(DeriveError::InputCount {
            recipe: DIFFERENCE.name,
            wanted: 2,
            given: inputs.len(),
        });
    };
    let differences = subtract(first, second)?;
    let agreement = Agreement::measure(first.field, &differences).ok_or(DeriveError::NoOverlap)?;

    let levels = Levels::U32(differences.into_iter().map(f32::to_bits).collect());
    let field = Field::new(first.field.shape(), levels, first.field.geometry.clone()).measuring(
        "Difference",
        Quantity::Difference,
        &first.field.unit,
        Scale::Float,
    );
    let mut product = product_made_from(DIFFERENCE, first.product, inputs);
    let as_stored = DisplayUnits::as_stored();
    product.fact("Bias", agreement.show(agreement.bias, &as_stored));
    product.fact("RMS difference", agreement.show(agreement.rms, &as_stored));
    product.add_field(field, first.node.coordinate_system.clone(), Span::default());
    product.extent.clone_from(&first.product.extent);
    product.finish(Span::default());
    Ok(Derived {
        product: Arc::new(product),
        agreement: Some(Arc::new(agreement)),
    })
}

/// The difference at each cell of `first`, row by row, or NaN.
fn subtract(first: &Input<'_>, second: &Input<'_>) -> Result<Vec<f32>, DeriveError> {
    let first_unit_from_second = unit_conversion(first.field, second.field)?;
    let second_cell_at = counterpart(first.node, second.node).ok_or(DeriveError::NotLocated)?;
    let difference_at = |row: usize, column: usize| {
        let minuend = first.field.value(row, column)?;
        let (second_row, second_column) = second_cell_at(row, column)?;
        let subtrahend =
            first_unit_from_second.apply(second.field.value(second_row, second_column)?);
        Some((minuend - subtrahend) as f32)
    };
    let [rows, columns] = first.field.shape();
    Ok((0..rows * columns)
        .into_par_iter()
        .map(|index| difference_at(index / columns, index % columns).unwrap_or(f32::NAN))
        .collect())
}

/// How to bring the second field into the first one's unit, if they measure the same thing.
fn unit_conversion(first: &Field, second: &Field) -> Result<Linear, DeriveError> {
    let holds_numbers = |field: &Field| !field.is_classes() && field.scale != Scale::Rgb;
    if !(holds_numbers(first) && holds_numbers(second)) {
        return Err(DeriveError::NotNumbers);
    }
    match conversion(&second.unit, &first.unit) {
        Some(conversion) if family(first.quantity) == family(second.quantity) => Ok(conversion),
        _ => Err(DeriveError::DifferentQuantities {
            first: format!("{} ({})", first.name, first.unit),
            second: format!("{} ({})", second.name, second.unit),
        }),
    }
}

/// Any two temperatures may be subtracted, whichever channel or instrument they came from.
fn family(quantity: Quantity) -> Quantity {
    match quantity {
        Quantity::WaterVapour | Quantity::Infrared | Quantity::MidInfrared => Quantity::Temperature,
        other => other,
    }
}
