//! The recipes, on grids and sweeps whose differences are known.

use super::*;
use crate::formats::tests::{awx, clean, spg};
use crate::geo::LatLon;

/// A grid of 16 columns, whose cells count up from `base` kelvin.
fn grid(base: i32, rows: usize) -> Product {
    let cells: Vec<u8> = (0..=255).take(16 * rows).collect();
    clean(&awx::grid(
        19,
        1,
        [base, 1],
        [rows as i32, 16],
        [0; 11],
        &cells,
    ))
}

fn subtract(first: &Product, second: &Product) -> Result<Derived, DeriveError> {
    DIFFERENCE.apply(&[Input::main_field_of(first)?, Input::main_field_of(second)?])
}

#[test]
fn a_difference_is_zero_with_itself_and_the_offset_with_a_shifted_copy() {
    let cases = [
        (grid(100, 16), grid(100, 16), (256, 0.0, 0.0)),
        (grid(100, 16), grid(103, 16), (256, -3.0, 3.0)),
        (grid(103, 16), grid(100, 2), (32, 3.0, 3.0)),
    ];
    for (first, second, expected) in cases {
        let agreement = subtract(&first, &second).unwrap().agreement.unwrap();
        assert_eq!((agreement.cells, agreement.bias, agreement.rms), expected);
    }
}

#[test]
fn a_flag_in_either_input_is_a_flag_in_the_result() {
    // Level 1 is range folded, and level 66 + 2n is n dBZ.
    let first = clean(&spg::sweep(
        &[],
        |radial, _| if radial < 90 { 1 } else { 146 },
    ));
    let second = clean(&spg::sweep(
        &[],
        |radial, _| if radial >= 270 { 0 } else { 96 },
    ));
    let product = subtract(&first, &second).unwrap().product;
    let value_at = |lat, lon| product.probe(LatLon::new(lat, lon)).value;
    assert_eq!(value_at(35.1, -96.9), None);
    assert_eq!(value_at(34.9, -96.9), Some(25.0));
    assert_eq!(value_at(35.1, -97.1), None);
}

#[test]
fn a_derived_product_names_its_inputs_and_keeps_their_doubts() {
    let first = clean(&spg::sweep(&[(30, 10)], |_, _| 146));
    let mut second = clean(&spg::sweep(&[(30, 5)], |_, _| 96));
    second.warn(second.span, "the last radial is missing");
    second.notices.push("Test pattern".into());

    let product = subtract(&first, &second).unwrap().product;
    assert_eq!(
        product.title(),
        "Base reflectivity 1.0° minus radar 3000 Base reflectivity 0.5°"
    );
    assert!(
        product
            .fact_value("Second input")
            .unwrap()
            .starts_with("radar 3000 Base reflectivity 0.5°, 2025-05-01T")
    );
    assert_eq!(product.fact_value("Bias"), Some("25 dBZ"));
    assert_eq!(product.notices, ["Test pattern"]);
    assert_eq!(
        product.warnings[0].message,
        "second input: the last radial is missing"
    );
}

#[test]
fn inputs_that_do_not_suit_are_refused() {
    let sweep = clean(&spg::sweep(&[], |_, _| 96));
    let refusal = subtract(&sweep, &grid(100, 16)).unwrap_err();
    assert!(
        matches!(refusal, DeriveError::DifferentQuantities { .. }),
        "{refusal}"
    );

    let empty = clean(&spg::sweep(&[], |_, _| 0));
    assert_eq!(
        subtract(&sweep, &empty).unwrap_err(),
        DeriveError::NoOverlap
    );

    let alone = DIFFERENCE.apply(&[Input::main_field_of(&sweep).unwrap()]);
    assert_eq!(
        alone.unwrap_err().to_string(),
        "difference takes 2 inputs, not 1"
    );
}

#[test]
fn every_recipe_is_found_by_its_name() {
    for recipe in RECIPES {
        assert_eq!(recipe.name.parse::<Recipe>().unwrap(), *recipe);
    }
    let unknown = "sum".parse::<Recipe>().unwrap_err();
    assert_eq!(
        unknown.to_string(),
        "no recipe is named `sum`; there is: difference"
    );
}
