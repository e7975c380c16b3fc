//! The name and the outline of each US county, which say what county a point is in.

use std::collections::HashMap;

use serde::Deserialize;

use crate::layout::{FINEST_LEVEL, LEVELS};
use crate::regions::Regions;
use crate::sources::{Row, Sources};
use crate::tiles::LineEncoder;
use crate::{Lines, Result, clip, simplify};

/// About 100 m.
const TOLERANCE_DEG: f64 = 0.001;
/// A county's bounds are rounded outwards to hundredths of a degree.
const BOUNDS_PER_DEGREE: f64 = 100.0;

/// A row of GeoNames' list of counties. Its name says whether it is a county, a parish or a city.
#[derive(Deserialize)]
struct ListedCounty {
    fips: String,
    name: String,
    state: String,
}

/// The counties' entries in the file.
pub struct EncodedCounties {
    pub table: String,
    pub rings: Vec<Vec<u8>>,
}

pub fn encode(sources: &Sources, rows: &[Row], regions: &mut Regions) -> Result<EncodedCounties> {
    let listed: Vec<ListedCounty> = sources.geonames("us_counties")?;
    let mut names = HashMap::new();
    let mut states = HashMap::new();
    for county in &listed {
        names.insert(county.fips.as_str(), county.name.as_str());
        states.insert(&county.fips[..2], county.state.as_str());
    }

    let mut encoded = EncodedCounties {
        table: String::new(),
        rings: Vec::new(),
    };
    for row in rows {
        let name = names.get(row.text("GEOID")).copied();
        let name = name.unwrap_or(row.text("NAME"));
        let state = states.get(row.text("STATEFP"));
        let region = regions.us_state(state.ok_or(format!("{name} has no state"))?);

        let outlines = simplify::lines(&row.lines, TOLERANCE_DEG);
        let rings: Lines = outlines.into_iter().map(|ring| ring.points).collect();
        let bounds = clip::bounds_of(rings.iter().flatten().copied());
        let bounds = bounds.ok_or(format!("{name} has no outline"))?;
        let bounds = bounds.scale_from_origin(BOUNDS_PER_DEGREE).expand();
        let bounds = bounds.scale_from_origin(BOUNDS_PER_DEGREE.recip());
        encoded.table += &format!(
            "{name}\t{region}\t{:.2}\t{:.2}\t{:.2}\t{:.2}\n",
            bounds.x0, bounds.y0, bounds.x1, bounds.y1
        );
        let mut encoder = LineEncoder::new(bounds.origin(), &LEVELS[FINEST_LEVEL]);
        encoder.push_lines(&rings);
        encoded.rings.push(encoder.finish());
    }
    Ok(encoded)
}
