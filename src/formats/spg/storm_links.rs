//! Ties each storm symbol, identifier and track to its storm's row in a table.
//!
//! What a product draws for one storm shares one position, and its tracks are the packets that follow. So a position
//! finds its row by the identifier written there, and only without one by being near.

use std::collections::{HashMap, HashSet};

use kurbo::Point;

use crate::scene::{Content, Mark, MarkKind, Node, Product, Span};

/// Far more than any radar reports; matching them to rows takes their product.
const MOST_STORMS: usize = 5000;

/// A packet of past or forecast positions.
pub struct Track {
    pub span: Span,
    /// Where the storm that it follows stands.
    pub storm_at: Option<Point>,
}

/// A position at which the product draws a storm.
pub struct DrawnStorm {
    pub at: Point,
    pub identifier: Option<String>,
    /// Its first symbol or identifier.
    pub span: Span,
}

/// What a table's row says about which storm it is.
pub struct ListedStorm {
    pub identifier: String,
    pub at: Option<Point>,
    /// The row is of a feature within the storm that it names, so the identifier stands somewhere else.
    pub is_part_of_storm: bool,
}

impl ListedStorm {
    /// Allows for a table's whole degrees and miles.
    pub fn is_near(&self, drawn: Point) -> bool {
        self.at
            .is_some_and(|listed| drawn.distance(listed) < 2.0 + 0.018 * drawn.to_vec2().length())
    }
}

type PositionKey = [u64; 2];

fn key(at: Point) -> PositionKey {
    [at.x.to_bits(), at.y.to_bits()]
}

/// `tracks` are in the order read.
fn track_of<'a>(node: &Node, tracks: &'a [Track]) -> Option<&'a Track> {
    let later = tracks.partition_point(|track| track.span.offset <= node.span.offset);
    tracks
        .get(later.checked_sub(1)?)
        .filter(|track| track.span.covers(node.span))
}

fn identifier(node: &Node, mark: &Mark) -> Option<String> {
    let is_named = matches!(mark.kind, MarkKind::Text(_)) || node.name == "Storm cell";
    is_named
        .then(|| mark.shown_text())
        .filter(|words| !words.is_empty())
}

pub fn drawn_storms(product: &Product, tracks: &[Track]) -> Vec<DrawnStorm> {
    let mut storms: Vec<DrawnStorm> = Vec::new();
    let mut by_position: HashMap<PositionKey, usize> = HashMap::new();
    for node in product
        .scene
        .descendants()
        .filter(|node| track_of(node, tracks).is_none())
    {
        let Content::Mark(mark) = &node.content else {
            continue;
        };
        let identifier = identifier(node, mark);
        match by_position
            .get(&key(mark.at))
            .and_then(|&index| storms.get_mut(index))
        {
            Some(storm) => storm.identifier = storm.identifier.take().or(identifier),
            None => {
                by_position.insert(key(mark.at), storms.len());
                storms.push(DrawnStorm {
                    at: mark.at,
                    identifier,
                    span: node.span,
                });
            }
        }
        if storms.len() == MOST_STORMS {
            break;
        }
    }
    storms
}

/// Of the rows that `accepts`, the nearest. A row with no position is the farthest.
fn nearest_row(
    at: Point,
    listed: &[ListedStorm],
    accepts: impl Fn(usize, &ListedStorm) -> bool,
) -> Option<usize> {
    let distance_km =
        |storm: &ListedStorm| storm.at.map_or(f64::INFINITY, |listed| listed.distance(at));
    let rows = listed
        .iter()
        .enumerate()
        .filter(|(row, storm)| accepts(*row, storm));
    rows.min_by(|a, b| distance_km(a.1).total_cmp(&distance_km(b.1)))
        .map(|(row, _)| row)
}

/// The row of each drawn storm. Warns where a storm is not drawn where its row puts it.
pub fn match_rows(
    product: &mut Product,
    drawn: &[DrawnStorm],
    listed: &[ListedStorm],
) -> Vec<Option<usize>> {
    let by_identifier = |storm: &DrawnStorm| {
        nearest_row(storm.at, listed, |_, row| {
            storm.identifier.as_ref() == Some(&row.identifier)
        })
    };
    let mut rows: Vec<Option<usize>> = drawn.iter().map(by_identifier).collect();
    let mut taken = HashSet::new();
    for (storm, row) in drawn.iter().zip(&rows) {
        let Some(own) = row
            .and_then(|row| listed.get(row))
            .filter(|own| !own.is_part_of_storm)
        else {
            continue;
        };
        taken.extend(*row);
        if let Some(at) = own.at
            && !own.is_near(storm.at)
        {
            let km = storm.at.distance(at);
            product.warn(
                storm.span,
                format!(
                    "storm {} is drawn {km:.0} km from where its table puts it",
                    own.identifier
                ),
            );
        }
    }
    for (storm, row) in drawn
        .iter()
        .zip(&mut rows)
        .filter(|(storm, _)| storm.identifier.is_none())
    {
        *row = nearest_row(storm.at, listed, |row, listed| {
            !taken.contains(&row) && listed.is_near(storm.at)
        });
    }
    rows
}

/// Gives each shape its row in the table that the product gets next. `rows` has one for each drawn storm.
pub fn link(product: &mut Product, tracks: &[Track], drawn: &[DrawnStorm], rows: &[Option<usize>]) {
    let table = product.tables.len() as u32;
    let row_at: HashMap<PositionKey, usize> = drawn
        .iter()
        .zip(rows)
        .filter_map(|(storm, row)| Some((key(storm.at), (*row)?)))
        .collect();
    product.scene.each_mut(&mut |node| {
        let storm_at = match (track_of(node, tracks), &node.content) {
            (Some(track), _) => track.storm_at,
            (None, Content::Mark(mark)) => Some(mark.at),
            (None, _) => None,
        };
        if let Some(&row) = storm_at.and_then(|at| row_at.get(&key(at))) {
            node.row = Some((table, row as u32));
        }
    });
}
