//! `probe`: a product's value at places.

use std::io::Write;

use serde_json::{Value, json};

use super::arguments::ProbeArguments;
use super::error::{Outcome, UsageError};
use super::inputs::{derived_product, files_of, one_product};
use super::terminal::{pretty_json, print_line};
use crate::export::tidy;
use crate::geo::LatLon;
use crate::geo::places::Location;
use crate::scene::Product;
use crate::scene::units::DisplayUnits;

pub fn probe(arguments: &ProbeArguments, out: &mut impl Write) -> Outcome {
    let only = &arguments.only;
    let input = match (
        arguments.derive.recipe,
        &only.query,
        arguments.files.as_slice(),
    ) {
        (Some(recipe), _, paths) => {
            derived_product(recipe, &files_of(paths)?, arguments.product, only)?
        }
        (None, Some(query), paths) => query.only_product_in(&files_of(paths)?)?,
        (None, None, [file]) => one_product(file, arguments.product)?,
        (None, None, _) => return Err(UsageError::SeveralFilesToProbe.into()),
    };
    if arguments.json {
        let readings = arguments
            .at
            .iter()
            .map(|place| as_json(&input.product, place.position));
        print_line(out, pretty_json(&readings.collect()))?;
    } else {
        for place in &arguments.at {
            print_line(out, as_text(&input.product, place))?;
        }
    }
    Ok(())
}

fn as_json(product: &Product, place: LatLon) -> Value {
    let probe = product.probe(place);
    json!({
        "lat": place.lat,
        "lon": place.lon,
        "value": probe.value.map(tidy),
        "unit": probe.unit,
        "label": probe.label,
    })
}

fn as_text(product: &Product, location: &Location) -> String {
    let place = location.position;
    let mut line = format!("{place:.4}  {}", product.probe(place).label);
    if let Some(from_radar) = product.radar_view(place) {
        line += &format!("  ({})", from_radar.describe(&DisplayUnits::as_stored()));
    }
    if let Some(name) = &location.name {
        line += &format!("  {name}");
    }
    line
}
