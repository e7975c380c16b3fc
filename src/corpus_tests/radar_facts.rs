//! A radar product says most things twice: in its header, and in its field or its text. The two must agree.

use crate::scene::units::{conversion, pretty_unit};
use crate::scene::{Product, Reading};

/// Runs a check on every real radar product. A check gives None where it does not apply, else whether it holds and
/// what it compared.
#[track_caller]
fn check_all(at_least: usize, check: impl Fn(&Product) -> Option<(bool, String)>) {
    let mut checked = 0;
    let mut failures = Vec::new();
    for (path, bytes) in super::files_in(&["spg", "series", "volumes"]) {
        for (holds, compared) in crate::decode(&bytes, "").unwrap().iter().filter_map(&check) {
            checked += 1;
            failures
                .extend((!holds).then(|| format!("{}: {compared}", crate::files::name_of(&path))));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(checked >= at_least, "only {checked} products were checked");
}

/// The number and unit of the first of these facts that the product has.
fn measure<'a>(product: &'a Product, names: &[&str]) -> Option<(f64, &'a str)> {
    let words = names.iter().find_map(|name| product.fact_value(name))?;
    let (number, unit) = words.split_once(' ').unwrap_or((words, "1"));
    Some((number.trim_end_matches('°').parse().ok()?, unit))
}

/// The first number after some words in the product's text.
fn printed(product: &Product, label: &str) -> Option<f64> {
    let after = product
        .pages
        .iter()
        .find_map(|page| Some(page.text.split_once(label)?.1))?;
    after
        .lines()
        .next()?
        .split([' ', '/'])
        .find_map(|word| word.parse().ok())
}

/// A header's extreme in the unit of the field, and that field's least and greatest values.
fn extreme_and_range(product: &Product, names: &[&str]) -> Option<(f64, [f64; 2])> {
    let field = product.fields().next()?;
    let (number, unit) = measure(product, names)?;
    let value = match (unit, field.unit()) {
        ("dBA", "mm") => 10_f64.powf(number / 10.0),
        (from, to) if from == pretty_unit(to) => number,
        (from, to) => conversion(from, to)
            .unwrap_or_else(|| panic!("{from} is not a unit of {to}"))
            .apply(number),
    };
    Some((value, field.value_range()?))
}

/// The next value above this one that a level stands for.
fn next_step(product: &Product, value: f64) -> f64 {
    let scale = &product.fields().next().unwrap().scale;
    let values = (0..=u32::from(u16::MAX))
        .map(|level| scale.reading(level))
        .filter_map(|reading| Reading::value(&reading));
    values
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
        let (stated, [_, greatest]) = extreme_and_range(product, &names)?;
        // Some products of 2002 leave their maximum at 0.
        if stated == 0.0 && product.code == Some(28) {
            return None;
        }
        // A level stands for everything up to the next, and headers round.
        let slack = 0.03 * greatest.abs()
            + if product.fields().next()?.unit() == "in" {
                0.1
            } else {
                1.0
            };
        let holds = (greatest - slack..=next_step(product, greatest) + slack).contains(&stated);
        Some((
            holds,
            format!("the header has {stated} and the field {greatest}"),
        ))
    });
}

#[test]
fn a_headers_minimum_is_that_of_its_field() {
    check_all(50, |product| {
        let (stated, [least, _]) = extreme_and_range(
            product,
            &["Maximum inbound velocity", "Minimum", "Minimum difference"],
        )?;
        let field = product.fields().next()?;
        let holds = match field.unit() {
            // The lowest of sixteen levels has no lower end.
            "kt" => stated <= least + 1.0,
            // A TDWR leaves gates at the very end of its scale out of its header.
            "m/s" if field.scale.value(2) == Some(least) => stated >= least - 1.0,
            _ => (stated - least).abs() <= 0.1 + 0.03 * least.abs(),
        };
        Some((
            holds,
            format!("the header has {stated} and the field {least}"),
        ))
    });
}

#[test]
fn the_bias_and_its_pairs_are_as_printed() {
    for (name, labels, within, at_least) in [
        (
            "Effective gauge-radar pairs",
            ["GAGE/RADAR PAIRS)", "G/R PAIR"],
            1.0,
            5,
        ),
        (
            "Mean-field bias",
            ["BIAS ESTIMATE ..", "BIAS ESTIMATE..."],
            0.011,
            5,
        ),
    ] {
        check_all(at_least, |product| {
            let (stated, _) = measure(product, &[name])?;
            let text = labels.iter().find_map(|label| printed(product, label))?;
            // A storm total's text gives the figures of its first hour, and its header those of the last.
            (product.code != Some(80)).then(|| {
                (
                    (stated - text).abs() <= within,
                    format!("{name} {stated}, printed {text}"),
                )
            })
        });
    }
}

#[test]
fn a_storm_table_has_a_row_for_each_cell() {
    check_all(10, |product| {
        let cells = printed(product, "NUMBER OF STORM CELLS")?;
        let stated = measure(product, &["Number of storms"]).map_or(cells, |(count, _)| count);
        let table = product
            .tables
            .iter()
            .find(|table| table.title != "Cell trends");
        let placed = table.map_or(0, |table| {
            table
                .rows
                .iter()
                .filter(|row| row.position.is_some())
                .count()
        }) as f64;
        Some((
            placed == cells && stated == cells,
            format!("{placed} rows, {cells} printed, {stated} in the header"),
        ))
    });
}

#[test]
fn every_storm_shape_has_a_row() {
    check_all(15, |product| {
        let shapes: Vec<_> = product
            .scene
            .descendants()
            .filter(|node| node.is_shape())
            .collect();
        let loose = shapes.iter().filter(|node| node.row.is_none()).count();
        let applies = matches!(product.code, Some(58..=62 | 141)) && !shapes.is_empty();
        applies.then(|| {
            (
                loose == 0,
                format!("{loose} of {} shapes have no row", shapes.len()),
            )
        })
    });
}

#[test]
fn the_strongest_wind_of_a_profile_is_among_its_barbs() {
    check_all(4, |product| {
        let [speed_kt, direction_deg, feet] = [
            "Maximum wind speed",
            "Direction of maximum wind",
            "Altitude of maximum wind",
        ]
        .map(|name| measure(product, &[name]).map(|(number, _)| number));
        let wanted = [
            format!("{}° {} kt", direction_deg?, speed_kt?),
            format!("{} kft", feet? / 1000.0),
        ];
        let has_both = |node: &crate::scene::Node| {
            wanted
                .iter()
                .all(|words| node.attributes.iter().any(|fact| fact.value == *words))
        };
        Some((
            product.scene.descendants().any(has_both),
            format!("no barb has {wanted:?}"),
        ))
    });
}

#[test]
fn a_products_time_is_the_one_printed() {
    check_all(20, |product| {
        let clock = product.time?.strftime("%H:%M").to_string();
        let line = product
            .pages
            .iter()
            .flat_map(|page| page.text.lines())
            .find(|line| {
                let line = line.to_uppercase();
                line.contains("RADAR ID") && line.contains("TIME")
            })?;
        Some((line.contains(&clock), format!("{clock} is not in {line:?}")))
    });
}
