//! Checks that real radar products agree with themselves.
//!
//! A product states most things twice: in its header, and in its field or its text. If the two
//! differ, one of them was probably decoded wrongly.

use crate::scene::units::{conversion, pretty_unit};
use crate::scene::{Field, Node, Product};

/// The outcome of one check on one product.
struct CheckOutcome {
    agrees: bool,
    /// What was compared, for the message of a failure.
    detail: String,
}

/// Runs a check on every real radar product. The check returns `None` where it does not apply, and
/// must apply to at least `min_checked` products.
#[track_caller]
fn check_all(min_checked: usize, check: impl Fn(&Product) -> Option<CheckOutcome>) {
    let mut checked = 0;
    let mut failures = Vec::new();
    for (path, bytes) in super::files_in(&["spg", "series", "volumes"]) {
        for product in crate::decode(&bytes, "").unwrap() {
            let Some(CheckOutcome { agrees, detail }) = check(&product) else {
                continue;
            };
            checked += 1;
            if !agrees {
                failures.push(format!("{}: {detail}", crate::files::name_of(&path)));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(
        checked >= min_checked,
        "only {checked} products were checked"
    );
}

/// Splits a fact such as "35 dBZ" into its number and its unit.
fn number_and_unit(fact: &str) -> Option<(f64, &str)> {
    let (number, unit) = fact.split_once(' ').unwrap_or((fact, "1"));
    Some((number.trim_end_matches('°').parse().ok()?, unit))
}

fn header_number(product: &Product, name: &str) -> Option<f64> {
    let (number, _) = number_and_unit(product.fact_value(name)?)?;
    Some(number)
}

/// The first of these facts that the product has, converted to the unit of `field`.
fn header_value(product: &Product, names: &[&str], field: &Field) -> Option<f64> {
    let fact = names.iter().find_map(|name| product.fact_value(name))?;
    let (number, unit) = number_and_unit(fact)?;
    Some(match (unit, field.unit()) {
        ("dBA", "mm") => 10_f64.powf(number / 10.0),
        (from, to) if from == pretty_unit(to) => number,
        (from, to) => conversion(from, to)
            .unwrap_or_else(|| panic!("{from} is not a unit of {to}"))
            .apply(number),
    })
}

/// The first number that follows a label on its line, in the product's text.
fn printed_number(product: &Product, label: &str) -> Option<f64> {
    let mut pages = product.pages.iter();
    let (_, after_label) = pages.find_map(|page| page.text.split_once(label))?;
    let rest_of_line = after_label.lines().next()?;
    rest_of_line
        .split([' ', '/'])
        .find_map(|word| word.parse().ok())
}

/// The least value above this one that a level of the field stands for.
fn next_step(field: &Field, value: f64) -> f64 {
    (0..=u32::from(u16::MAX))
        .filter_map(|level| field.scale.reading(level).value())
        .filter(|next| *next > value)
        .fold(f64::INFINITY, f64::min)
}

#[test]
fn a_headers_maximum_is_that_of_its_field() {
    let names = [
        "Maximum reflectivity",
        "Maximum outbound velocity",
        "Maximum spectrum width",
        "Maximum rainfall",
        "Maximum rate",
        "Maximum difference",
        "Maximum echo top",
        "Maximum VIL",
        "Maximum",
    ];
    check_all(400, |product| {
        let field = product.fields().next()?;
        let stated = header_value(product, &names, field)?;
        let [_, greatest] = field.value_range()?;
        // Some products of 2002 leave their maximum at 0.
        if stated == 0.0 && product.code == Some(28) {
            return None;
        }
        // A level stands for everything up to the next one, and headers round.
        let rounding = if field.unit() == "in" { 0.1 } else { 1.0 };
        let tolerance = 0.03 * greatest.abs() + rounding;
        let allowed = greatest - tolerance..=next_step(field, greatest) + tolerance;
        Some(CheckOutcome {
            agrees: allowed.contains(&stated),
            detail: format!("the header has {stated} and the field {greatest}"),
        })
    });
}

#[test]
fn a_headers_minimum_is_that_of_its_field() {
    let names = ["Maximum inbound velocity", "Minimum", "Minimum difference"];
    check_all(50, |product| {
        let field = product.fields().next()?;
        let stated = header_value(product, &names, field)?;
        let [least, _] = field.value_range()?;
        let agrees = match field.unit() {
            // The lowest of sixteen levels has no lower end.
            "kt" => stated <= least + 1.0,
            // A TDWR leaves gates at the very end of its scale out of its header.
            "m/s" if field.scale.value(2) == Some(least) => stated >= least - 1.0,
            _ => (stated - least).abs() <= 0.1 + 0.03 * least.abs(),
        };
        let detail = format!("the header has {stated} and the field {least}");
        Some(CheckOutcome { agrees, detail })
    });
}

/// Checks that a fact of the header is the number printed after one of `labels`.
#[track_caller]
fn check_fact_is_printed(name: &str, labels: [&str; 2], tolerance: f64) {
    check_all(5, |product| {
        // A storm total prints the figures of its first hour, but its header has those of the last.
        if product.code == Some(80) {
            return None;
        }
        let stated = header_number(product, name)?;
        let printed = labels
            .iter()
            .find_map(|label| printed_number(product, label))?;
        Some(CheckOutcome {
            agrees: (stated - printed).abs() <= tolerance,
            detail: format!("{name} {stated}, printed {printed}"),
        })
    });
}

#[test]
fn the_bias_and_its_pairs_are_as_printed() {
    let pair_labels = ["GAGE/RADAR PAIRS)", "G/R PAIR"];
    check_fact_is_printed("Effective gauge-radar pairs", pair_labels, 1.0);
    let bias_labels = ["BIAS ESTIMATE ..", "BIAS ESTIMATE..."];
    check_fact_is_printed("Mean-field bias", bias_labels, 0.011);
}

/// How many rows of the product's storm table have a position.
fn placed_rows(product: &Product) -> usize {
    let mut tables = product.tables.iter();
    match tables.find(|table| table.title != "Cell trends") {
        Some(table) => table
            .rows
            .iter()
            .filter(|row| row.position.is_some())
            .count(),
        None => 0,
    }
}

#[test]
fn a_storm_table_has_a_row_for_each_cell() {
    check_all(10, |product| {
        let printed = printed_number(product, "NUMBER OF STORM CELLS")?;
        let stated = header_number(product, "Number of storms").unwrap_or(printed);
        let placed = placed_rows(product) as f64;
        Some(CheckOutcome {
            agrees: placed == printed && stated == printed,
            detail: format!("{placed} rows, {printed} printed, {stated} in the header"),
        })
    });
}

#[test]
fn every_storm_shape_has_a_row() {
    check_all(15, |product| {
        let nodes = product.scene.descendants();
        let shapes: Vec<&Node> = nodes.filter(|node| node.is_shape()).collect();
        let is_storm_product = matches!(product.code, Some(58..=62 | 141));
        if !is_storm_product || shapes.is_empty() {
            return None;
        }
        let unlinked = shapes.iter().filter(|node| node.row.is_none()).count();
        Some(CheckOutcome {
            agrees: unlinked == 0,
            detail: format!("{unlinked} of {} shapes have no row", shapes.len()),
        })
    });
}

fn has_attribute(node: &Node, value: &str) -> bool {
    node.attributes.iter().any(|fact| fact.value == value)
}

#[test]
fn the_strongest_wind_of_a_profile_is_among_its_barbs() {
    check_all(4, |product| {
        let speed_kt = header_number(product, "Maximum wind speed")?;
        let direction_deg = header_number(product, "Direction of maximum wind")?;
        let altitude_ft = header_number(product, "Altitude of maximum wind")?;
        let wind = format!("{direction_deg}° {speed_kt} kt");
        let altitude = format!("{} kft", altitude_ft / 1000.0);
        let mut nodes = product.scene.descendants();
        Some(CheckOutcome {
            agrees: nodes.any(|node| has_attribute(node, &wind) && has_attribute(node, &altitude)),
            detail: format!("no barb has {wind} at {altitude}"),
        })
    });
}

#[test]
fn a_products_time_is_the_one_printed() {
    check_all(20, |product| {
        let time = product.time?.strftime("%H:%M").to_string();
        let mut lines = product.pages.iter().flat_map(|page| page.text.lines());
        let line = lines.find(|line| {
            let line = line.to_uppercase();
            line.contains("RADAR ID") && line.contains("TIME")
        })?;
        Some(CheckOutcome {
            agrees: line.contains(&time),
            detail: format!("{time} is not in {line:?}"),
        })
    });
}
