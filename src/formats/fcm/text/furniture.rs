//! Takes off the map what a chart writes about itself in the middle of it: stamps, repeats of its
//! title, and a key to its station plots. On the map these would pass for weather at that place.
//!
//! All of it stays where the chart put it, in the hidden group of the legend.

use std::collections::HashSet;

use kurbo::{Point, Rect};

use super::legend::{self, describes_feature, is_production_stamp};
use super::{SYMBOLS_GROUP, text_of};
use crate::formats::fcm::Chart;
use crate::formats::fcm::naming::month_number;
use crate::scene::{Content, Glyphs, Mark, MarkKind, Node, Symbol, Text};

const WEEKDAYS: [&str; 7] = ["MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN"];
/// A shorter text may be a label, even if the legend has the same words.
const MIN_REPEAT_CHARACTERS: usize = 16;
/// How far in from the upper left corner the stray digit stands, as a fraction of the chart.
const CORNER_FRACTION: f64 = 0.15;
/// A chart is one of station plots if it has this many, and a key has no more samples than this.
const MIN_STATION_PLOTS: usize = 10;
const MAX_KEY_SAMPLES: usize = 6;
const MAX_CAPTIONS: usize = 4;

impl Chart {
    /// Call once the chart has its name and time, which come from the legend proper.
    pub fn clear_furniture(&mut self) {
        let mut cleared = self.read_station_key();
        let is_from_afos = self.product.fact_value("AFOS name").is_some();
        let mut legend_lines = Vec::new();
        for node in self.labels() {
            let Some((at, text)) = text_of(node) else {
                continue;
            };
            let line = text.lines().join(" ");
            let is_stray = is_from_afos && self.is_seven_in_corner(at, &line);
            if is_dated(&line) && !describes_feature(&line) {
                legend_lines.push(node);
            } else if !(is_stamp(&line) || self.is_in_legend(&line) || is_stray) {
                continue;
            }
            cleared.insert(node.span.offset);
        }
        let legend_lines = legend::distinct_lines(legend_lines.into_iter());
        self.product.legend.extend(legend_lines);
        // Nodes are not numbered yet, so one is known by its offset in the file.
        self.hide_as_legend(|node| cleared.contains(&node.span.offset));
    }

    fn is_in_legend(&self, line: &str) -> bool {
        let mut legend = self.product.legend.iter();
        line.len() >= MIN_REPEAT_CHARACTERS && legend.any(|listed| listed.contains(line))
    }

    /// Charts that came from the AFOS system have a 7 in their upper left corner.
    fn is_seven_in_corner(&self, at: Point, line: &str) -> bool {
        let is_in_corner = |area: Rect| {
            at.x - area.x0 < CORNER_FRACTION * area.width()
                && area.y1 - at.y < CORNER_FRACTION * area.height()
        };
        line == "7" && self.placement.area.is_some_and(is_in_corner)
    }

    /// On a chart of station plots, a station's symbol that has only words beside it is a sample.
    /// Adds those to the product's key, and returns the offsets of their nodes.
    fn read_station_key(&mut self) -> HashSet<usize> {
        let texts = || self.labels().iter().filter_map(text_of);
        let plotted: Vec<Symbol> = texts().filter_map(|(_, text)| symbol_in(text)).collect();
        let symbols = self.group_nodes(SYMBOLS_GROUP).iter();
        let mut samples: Vec<KeySample> = symbols.filter_map(KeySample::of).collect();
        if plotted.len() < MIN_STATION_PLOTS || samples.len() > MAX_KEY_SAMPLES {
            return HashSet::new();
        }
        samples.retain(|sample| plotted.contains(&sample.symbol));

        let mut offsets = HashSet::new();
        for node in self.labels() {
            if let Some((at, text)) = text_of(node)
                && is_caption(text)
                && let Some(nearest) = samples
                    .iter_mut()
                    .min_by(|a, b| a.at.distance(at).total_cmp(&b.at.distance(at)))
                && nearest.at.distance(at) <= self.label_radius()
                && nearest.captions.len() < MAX_CAPTIONS
            {
                nearest.captions.push((at, text.lines().join(" ")));
                offsets.extend([node.span.offset, nearest.offset]);
            }
        }
        samples.retain(|sample| !sample.captions.is_empty());
        self.product.symbol_key = samples.into_iter().map(KeySample::into_key_row).collect();
        offsets
    }
}

/// A station's symbol that stands alone, and the words beside it.
struct KeySample {
    offset: usize,
    at: Point,
    symbol: Symbol,
    captions: Vec<(Point, String)>,
}

impl KeySample {
    /// None unless the node is the circle of a station.
    fn of(node: &Node) -> Option<Self> {
        let Content::Mark(Mark { at, kind, .. }) = &node.content else {
            return None;
        };
        match *kind {
            MarkKind::Symbol { symbol, .. } if matches!(symbol, Symbol::Sky(_)) => Some(Self {
                offset: node.span.offset,
                at: *at,
                symbol,
                captions: Vec::new(),
            }),
            _ => None,
        }
    }

    /// Where a sample has several captions, each explains the numbers on its side of a station.
    fn into_key_row(mut self) -> (Symbol, String) {
        if let [(_, only)] = self.captions.as_slice() {
            return (self.symbol, only.clone());
        }
        self.captions.sort_by(|(a, _), (b, _)| b.y.total_cmp(&a.y));
        let mut sides = Vec::new();
        for (at, words) in &self.captions {
            let side = if at.y > self.at.y { "above" } else { "below" };
            sides.push(format!("{side}: {words}"));
        }
        (self.symbol, sides.join("; "))
    }
}

fn symbol_in(text: &Text) -> Option<Symbol> {
    text.runs.iter().find_map(|run| match run.glyphs {
        Glyphs::Symbol(symbol) => Some(symbol),
        Glyphs::Text(_) => None,
    })
}

/// Words that are too long for a station's identifier, with no figures or symbols among them.
fn is_caption(text: &Text) -> bool {
    const MIN_CAPTION_CHARACTERS: usize = 8;

    let words = text.lines().join(" ");
    words.len() >= MIN_CAPTION_CHARACTERS
        && !words.contains(|letter: char| letter.is_ascii_digit())
        && symbol_in(text).is_none()
}

/// Whether a line has a whole date, such as `MON 16 MAY 2005`.
fn is_dated(line: &str) -> bool {
    let words: Vec<&str> = line.split_whitespace().collect();
    words.array_windows().any(|[weekday, day, month, year]| {
        WEEKDAYS.contains(weekday)
            && day.parse::<u8>().is_ok()
            && month_number(month).is_some()
            && year.len() == 4
    })
}

/// Whether a line is a model run's stamp, with its hour and day as in `00Z31`, or a job's, such as
/// `WD412/LLIN/2I.28.298`.
fn is_stamp(line: &str) -> bool {
    let is_hour_and_day = |word: &str| {
        matches!(
            word.as_bytes(),
            [b'0'..=b'2', b'0'..=b'9', b'Z', b'0'..=b'3', b'0'..=b'9']
        )
    };
    let is_job = line.starts_with("WD") && line.contains('/') && is_production_stamp(line);
    let is_run = line.starts_with(char::is_alphabetic) && line.split(' ').any(is_hour_and_day);
    (is_job || is_run) && !describes_feature(line)
}
