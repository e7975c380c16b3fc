//! Ties each storm symbol, identifier and track to its storm's row in a table.
//!
//! All that a product draws for one storm shares one position, and the storm's tracks are the
//! packets that follow. So the marks are first gathered by position. Each position then finds its
//! row by the identifier written there or, only if it has none, by being near.

use std::collections::{HashMap, HashSet};

use kurbo::Point;

use crate::formats::spg::features::STORM_CELL_SYMBOL;
use crate::scene::{Content, Mark, MarkKind, Node, Product, Span, Symbol, TableRowIndex};

/// Far more than any radar reports. Matching takes time in proportion to storms times rows.
const MAX_STORMS: usize = 5000;
/// A table rounds to whole miles, which can move a storm by a fixed distance.
const RANGE_TOLERANCE_KM: f64 = 2.0;
/// A table also rounds to whole degrees, which moves a storm more the further out it is.
const AZIMUTH_TOLERANCE_RAD: f64 = 0.018;

/// A packet of past or forecast positions.
pub struct Track {
    pub span: Span,
    /// The position of the storm whose packets came just before.
    pub storm_at: Option<Point>,
}

/// A position at which the product draws a storm.
pub struct DrawnStorm {
    /// In kilometres from the radar.
    pub at: Point,
    pub identifier: Option<String>,
    /// The bytes of its first symbol or identifier.
    pub span: Span,
    /// The index of its row in the table, once [`match_rows`] has found one.
    pub row: Option<usize>,
}

/// What a row of the table says about which storm it is.
pub struct ListedStorm {
    pub identifier: String,
    /// In kilometres from the radar.
    pub at: Option<Point>,
    /// Whether the row is of a feature within the storm that it names. If so, the identifier is
    /// drawn at the storm, and not at the row's position.
    pub is_part_of_storm: bool,
}

impl ListedStorm {
    /// Whether a drawn position is the row's, allowing for the table's rounding.
    pub fn is_near(&self, drawn: Point) -> bool {
        let tolerance_km = RANGE_TOLERANCE_KM + AZIMUTH_TOLERANCE_RAD * drawn.to_vec2().length();
        self.at
            .is_some_and(|listed| drawn.distance(listed) < tolerance_km)
    }

    /// A row that has no position is infinitely far.
    fn distance_km(&self, drawn: Point) -> f64 {
        self.at
            .map_or(f64::INFINITY, |listed| listed.distance(drawn))
    }
}

/// The track packet that a shape came from, if any. `tracks` must be in the order read.
fn track_of<'a>(node: &Node, tracks: &'a [Track]) -> Option<&'a Track> {
    let started = tracks.partition_point(|track| track.span.offset <= node.span.offset);
    let latest = tracks.get(started.checked_sub(1)?)?;
    latest.span.covers(node.span).then_some(latest)
}

/// The storm identifier that a mark shows. The labels of other symbols, such as a hail size, are
/// not identifiers.
fn identifier_of(mark: &Mark) -> Option<String> {
    match mark.kind {
        MarkKind::Text(_)
        | MarkKind::Symbol {
            symbol: Symbol::Named(STORM_CELL_SYMBOL),
            ..
        } => {
            let text = mark.shown_text();
            if text.is_empty() { None } else { Some(text) }
        }
        _ => None,
    }
}

/// Gathers the marks that are not part of a track into one storm for each position.
pub fn drawn_storms(product: &Product, tracks: &[Track]) -> Vec<DrawnStorm> {
    let mut storms: Vec<DrawnStorm> = Vec::new();
    let mut index_by_position = HashMap::new();
    for node in product.scene.descendants() {
        let Content::Mark(mark) = &node.content else {
            continue;
        };
        if track_of(node, tracks).is_some() {
            continue;
        }
        let key = Mark::anchor_key(mark.at);
        let index = *index_by_position.entry(key).or_insert(storms.len());
        match storms.get_mut(index) {
            Some(storm) if storm.identifier.is_none() => storm.identifier = identifier_of(mark),
            Some(_) => {}
            None => storms.push(DrawnStorm {
                at: mark.at,
                identifier: identifier_of(mark),
                span: node.span,
                row: None,
            }),
        }
        if storms.len() == MAX_STORMS {
            break;
        }
    }
    storms
}

/// Sets the row of each drawn storm. Warns where a storm is not drawn where its row puts it.
pub fn match_rows(product: &mut Product, drawn: &mut [DrawnStorm], listed: &[ListedStorm]) {
    let mut taken_rows = HashSet::new();
    for storm in drawn.iter_mut() {
        let Some(identifier) = &storm.identifier else {
            continue;
        };
        let rows = listed.iter().enumerate();
        let same_identifier = rows.filter(|(_, row)| row.identifier == *identifier);
        let Some((index, row)) = nearest_row(storm.at, same_identifier) else {
            continue;
        };
        storm.row = Some(index);
        // The row of a feature stays free, since the feature's own symbol has still to find it.
        if !row.is_part_of_storm {
            taken_rows.insert(index);
            warn_if_misplaced(product, storm, row);
        }
    }

    for storm in drawn.iter_mut().filter(|storm| storm.identifier.is_none()) {
        let at = storm.at;
        let rows = listed.iter().enumerate();
        let free_and_near =
            rows.filter(|(index, row)| !taken_rows.contains(index) && row.is_near(at));
        storm.row = nearest_row(at, free_and_near).map(|(index, _)| index);
    }
}

/// The nearest of some rows, each of which comes with its index.
fn nearest_row<'a>(
    at: Point,
    rows: impl Iterator<Item = (usize, &'a ListedStorm)>,
) -> Option<(usize, &'a ListedStorm)> {
    rows.min_by(|(_, a), (_, b)| a.distance_km(at).total_cmp(&b.distance_km(at)))
}

fn warn_if_misplaced(product: &mut Product, storm: &DrawnStorm, row: &ListedStorm) {
    if let Some(listed_at) = row.at
        && !row.is_near(storm.at)
    {
        let identifier = &row.identifier;
        let km = storm.at.distance(listed_at);
        let message =
            format!("storm {identifier} is drawn {km:.0} km from where its table puts it");
        product.warn(storm.span, message);
    }
}

/// Points each shape at its storm's row, in the table that the product will be given next.
pub fn link_shapes(product: &mut Product, tracks: &[Track], drawn: &[DrawnStorm]) {
    let table = product.tables.len();
    let mut row_by_position = HashMap::new();
    for storm in drawn {
        if let Some(row) = storm.row {
            row_by_position.insert(Mark::anchor_key(storm.at), row);
        }
    }
    product.scene.each_mut(&mut |node| {
        if let Some(at) = storm_position_of(node, tracks)
            && let Some(&row) = row_by_position.get(&Mark::anchor_key(at))
        {
            node.row = Some(TableRowIndex { table, row });
        }
    });
}

/// Where the storm that a shape belongs to stands now.
fn storm_position_of(node: &Node, tracks: &[Track]) -> Option<Point> {
    if let Some(track) = track_of(node, tracks) {
        return track.storm_at;
    }
    match &node.content {
        Content::Mark(mark) => Some(mark.at),
        _ => None,
    }
}
