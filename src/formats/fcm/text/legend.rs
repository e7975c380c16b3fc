//! Tells a chart's legend from its labels.
//!
//! Nothing marks a legend, so text is taken for one only when both its wording and its position say
//! so. All other text stays where the chart put it.

use std::collections::HashSet;

use kurbo::{Point, Rect};

use super::neighbours::Neighbours;
use super::{LABELS_GROUP, SYMBOLS_GROUP, text_of};
use crate::formats::fcm::Chart;
use crate::scene::{Content, Glyphs, Mark, MarkKind, Node, Text};

const LEGEND_GROUP: &str = "Legend as placed";
const MAX_LEGEND_LINES: usize = 200;
/// How far in from the chart's edge a time or a credit can stand, as a fraction of the chart.
const CREDIT_MARGIN: f64 = 0.25;
/// The same for a title.
const TITLE_MARGIN: f64 = 0.12;
const MIN_TITLE_CHARACTERS: usize = 20;

const AGENCIES: [&str; 4] = ["DOC", "NOAA", "NWS", "NCEP"];
/// The words by which a title says what kind of chart it heads.
const TITLE_KEYWORDS: [&str; 14] = [
    "ANALYSIS",
    "ANAL",
    "CHART",
    "DEPICTION",
    "FCST",
    "FORECAST",
    "GUIDANCE",
    "OUTLOOK",
    "PLOT",
    "PROB",
    "PROBABILITY",
    "PROG",
    "PROGNOSIS",
    "SUMMARY",
];
/// Words that show text to be about a feature at one place, even though it may give a time.
const FEATURE_KEYWORDS: [&str; 8] = [
    "WATCH",
    "WARNING",
    "SIGMET",
    "GALE",
    "HURRICANE",
    "TYPHOON",
    "UNTIL",
    "TIL",
];

/// The points at which legend text stands. All the text at such a point is part of the legend.
pub struct Anchors(HashSet<[u64; 2]>);

impl Anchors {
    /// The anchors of the labels that `is_legend` accepts.
    pub fn of_labels(labels: &[Node], is_legend: impl Fn(Point, &Text) -> bool) -> Self {
        let mut keys = HashSet::new();
        for (at, text) in labels.iter().filter_map(text_of) {
            if is_legend(at, text) {
                keys.insert(Mark::anchor_key(at));
            }
        }
        Self(keys)
    }

    /// Whether the node is text at one of the anchors.
    pub fn contains(&self, node: &Node) -> bool {
        text_of(node).is_some_and(|(at, _)| self.0.contains(&Mark::anchor_key(at)))
    }
}

/// The lines of the nodes' text, each once and with single spaces.
pub fn distinct_lines<'a>(nodes: impl Iterator<Item = &'a Node>) -> Vec<String> {
    let mut seen = HashSet::new();
    let mut lines = Vec::new();
    for (_, text) in nodes.filter_map(text_of) {
        for line in text.lines() {
            let line = line.split_whitespace().collect::<Vec<_>>().join(" ");
            if seen.insert(line.clone()) {
                lines.push(line);
            }
            if lines.len() == MAX_LEGEND_LINES {
                return lines;
            }
        }
    }
    lines
}

fn split_into_words(line: &str) -> Vec<&str> {
    line.split([' ', '/', ':', ','])
        .filter(|word| !word.is_empty())
        .collect()
}

/// Whether a line says when the chart is for, when it was made, or who made it.
fn is_time_or_credit(line: &str) -> bool {
    let words = split_into_words(line);
    let has_number_after_time_keyword = words
        .iter()
        .skip_while(|word| !matches!(**word, "VALID" | "VT" | "ISSUED"))
        .any(|word| word.starts_with(|first: char| first.is_ascii_digit()));
    let is_signature = matches!(words.as_slice(), ["FORECASTER" | "FCSTR", _, ..]);
    let agency_count = words.iter().filter(|word| AGENCIES.contains(word)).count();
    let credits_agency = agency_count >= 2 || (agency_count == 1 && words.contains(&"ISSUED"));
    has_number_after_time_keyword || is_signature || credits_agency
}

/// Whether a line names a kind of chart, or begins with a production stamp.
fn is_title(line: &str) -> bool {
    let words = split_into_words(line);
    let names_kind_of_chart = words.iter().any(|word| TITLE_KEYWORDS.contains(word));
    if names_kind_of_chart && words.join(" ").len() >= MIN_TITLE_CHARACTERS {
        return true;
    }
    line.split_whitespace()
        .next()
        .is_some_and(is_production_stamp)
}

/// Whether a word is a long mixture of digits and letters, such as `05/16/13Z`.
pub(super) fn is_production_stamp(word: &str) -> bool {
    let digit_count = word.bytes().filter(u8::is_ascii_digit).count();
    let has_letter = word.bytes().any(|byte| byte.is_ascii_alphabetic());
    word.len() >= 9 && digit_count >= 6 && has_letter
}

/// Whether a word is a latitude or a longitude, such as `27.2N`.
fn is_coordinate(word: &str) -> bool {
    word.strip_suffix(['N', 'S', 'E', 'W'])
        .is_some_and(|degrees| degrees.parse::<f64>().is_ok())
}

/// Whether a line is about the thing that it stands beside.
pub(super) fn describes_feature(line: &str) -> bool {
    split_into_words(line)
        .iter()
        .any(|word| FEATURE_KEYWORDS.contains(word) || is_coordinate(word))
}

/// The distance to the area's nearest edge, as a fraction of its width or height. It is negative
/// outside the area.
fn fraction_from_edge(at: Point, area: Rect) -> f64 {
    let from_side = (at.x - area.x0).min(area.x1 - at.x) / area.width();
    let from_top_or_bottom = (at.y - area.y0).min(area.y1 - at.y) / area.height();
    from_side.min(from_top_or_bottom)
}

/// Whether text reads like a legend and is near enough to the edge of the chart's area to be one.
fn looks_like_legend(at: Point, text: &Text, area: Option<Rect>) -> bool {
    let inset = area.map(|area| fraction_from_edge(at, area));
    let may_be_credit = inset.is_none_or(|inset| inset <= CREDIT_MARGIN);
    let may_be_title = inset.is_some_and(|inset| inset <= TITLE_MARGIN);
    let lines = text.lines();
    let has_legend_line = lines
        .iter()
        .any(|line| (may_be_credit && is_time_or_credit(line)) || (may_be_title && is_title(line)));
    has_legend_line && !lines.iter().any(|line| describes_feature(line))
}

/// Whether a mark is anything but plain letters: a symbol, a barb, an arrow or a station.
fn is_pictorial(mark: &Mark) -> bool {
    match &mark.kind {
        MarkKind::Text(text) => text
            .runs
            .iter()
            .any(|run| matches!(run.glyphs, Glyphs::Symbol(_))),
        _ => true,
    }
}

impl Chart {
    /// Moves legend text to the product's legend, which is pinned to the screen. The text also
    /// stays where the chart put it, in a hidden group.
    pub fn extract_legend(&mut self) {
        let anchors = self.legend_anchors();
        let lines = distinct_lines(self.labels().iter().filter(|node| anchors.contains(node)));
        self.product.legend.extend(lines);
        self.hide_as_legend(|node| anchors.contains(node));
    }

    fn legend_anchors(&self) -> Anchors {
        let mut symbols = Neighbours::new(self.label_radius());
        for node in self.product.scene.descendants() {
            if let Content::Mark(mark) = &node.content
                && is_pictorial(mark)
            {
                symbols.insert(mark.at, ());
            }
        }
        // Text beside a symbol is that symbol's label, whatever it says.
        Anchors::of_labels(self.labels(), |at, text| {
            looks_like_legend(at, text, self.placement.area) && symbols.near(at).next().is_none()
        })
    }

    /// Moves labels and symbols to the legend's hidden group. A group that is left empty goes.
    pub(super) fn hide_as_legend(&mut self, is_legend: impl Fn(&Node) -> bool) {
        let Some(groups) = self.product.scene.children_mut() else {
            return;
        };
        let mut moved = Vec::new();
        for group in groups.iter_mut() {
            if [LABELS_GROUP, SYMBOLS_GROUP].contains(&group.name())
                && let Some(nodes) = group.children_mut()
            {
                moved.extend(nodes.extract_if(.., |node| is_legend(node)));
            }
        }
        groups.retain(|group| !group.children().is_empty());
        for node in moved {
            self.product.add(LEGEND_GROUP, node);
            self.product.group(LEGEND_GROUP).shown = false;
        }
    }
}
