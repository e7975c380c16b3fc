//! Tells a chart's legend from its labels. Nothing marks a legend, so text is taken for one only when both its words
//! and its place say so. All other text stays where the chart put it.

use std::collections::HashSet;

use kurbo::{Point, Rect};

use super::Chart;
use super::labels::Neighbours;
use super::text::LABELS;
use crate::scene::{Content, Glyphs, Mark, MarkKind, Node, Text};

const MAX_LINES: usize = 200;
/// How far in from the chart's edge a legend can stand, as a share of the chart: a time or a credit, and a title.
const CREDIT_MARGIN: f64 = 0.25;
const TITLE_MARGIN: f64 = 0.12;
const AGENCIES: [&str; 4] = ["DOC", "NOAA", "NWS", "NCEP"];
/// The words by which a title says what kind of chart it heads.
#[rustfmt::skip]
const CHART_WORDS: [&str; 14] = [
    "ANALYSIS", "ANAL", "CHART", "DEPICTION", "FCST", "FORECAST", "GUIDANCE", "OUTLOOK", "PLOT", "PROB", "PROBABILITY", "PROG", "PROGNOSIS", "SUMMARY",
];
/// The words of a label for something at one place, which may well have a time of its own.
const FEATURE_WORDS: [&str; 8] = [
    "WATCH",
    "WARNING",
    "SIGMET",
    "GALE",
    "HURRICANE",
    "TYPHOON",
    "UNTIL",
    "TIL",
];
const LEAST_TITLE_CHARACTERS: usize = 20;

pub fn text_of(node: &Node) -> Option<(Point, &Text)> {
    match &node.content {
        Content::Mark(Mark {
            at,
            kind: MarkKind::Text(text),
            ..
        }) => Some((*at, text)),
        _ => None,
    }
}

/// Where a legend's text stands. Lines that share an anchor are one block.
pub struct Anchors(HashSet<[u64; 2]>);

impl Anchors {
    pub fn of(labels: &[Node], is_legend: impl Fn(Point, &Text) -> bool) -> Self {
        let texts = labels.iter().filter_map(text_of);
        Self(
            texts
                .filter(|(at, text)| is_legend(*at, text))
                .map(|(at, _)| Mark::anchor_key(at))
                .collect(),
        )
    }

    pub fn holds(&self, node: &Node) -> bool {
        text_of(node).is_some_and(|(at, _)| self.0.contains(&Mark::anchor_key(at)))
    }
}

/// Each line once, with single spaces.
pub fn distinct_lines<'a>(nodes: impl Iterator<Item = &'a Node>) -> Vec<String> {
    let mut seen = HashSet::new();
    nodes
        .filter_map(text_of)
        .flat_map(|(_, text)| text.lines())
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .filter(|line| seen.insert(line.clone()))
        .take(MAX_LINES)
        .collect()
}

fn words_of(line: &str) -> Vec<&str> {
    line.split([' ', '/', ':', ','])
        .filter(|word| !word.is_empty())
        .collect()
}

/// Says when the chart is for or was made, or who made it.
fn is_time_or_credit(line: &str) -> bool {
    let words = words_of(line);
    let mut from_key_word = words
        .iter()
        .skip_while(|word| !matches!(**word, "VALID" | "VT" | "ISSUED"));
    let is_time = from_key_word.any(|word| word.starts_with(|first: char| first.is_ascii_digit()));
    let is_signature = matches!(words.as_slice(), ["FORECASTER" | "FCSTR", _, ..]);
    let agencies = words.iter().filter(|word| AGENCIES.contains(word)).count();
    is_time || is_signature || agencies >= 2 || (agencies == 1 && words.contains(&"ISSUED"))
}

/// Names a kind of chart, or begins with a stamp of digits and letters such as 05/16/13Z.
fn is_title(line: &str) -> bool {
    let count = |word: &str, is_wanted: fn(&u8) -> bool| word.bytes().filter(is_wanted).count();
    let is_stamp = |word: &str| {
        word.len() >= 9
            && count(word, u8::is_ascii_digit) >= 6
            && count(word, u8::is_ascii_alphabetic) > 0
    };
    let words = words_of(line);
    let names_chart = words.iter().any(|word| CHART_WORDS.contains(word));
    (names_chart && words.join(" ").len() >= LEAST_TITLE_CHARACTERS)
        || line.split_whitespace().next().is_some_and(is_stamp)
}

/// Such as 27.2N, which names the thing that the text stands beside.
fn is_coordinate(word: &str) -> bool {
    word.strip_suffix(['N', 'S', 'E', 'W'])
        .is_some_and(|degrees| degrees.parse::<f64>().is_ok())
}

fn names_feature(line: &str) -> bool {
    words_of(line)
        .iter()
        .any(|word| FEATURE_WORDS.contains(word) || is_coordinate(word))
}

/// The distance to the nearest edge, as a share of the chart's size that way. It is negative outside.
fn share_from_edge(at: Point, area: Rect) -> f64 {
    let across = (at.x - area.x0).min(area.x1 - at.x) / area.width();
    let up = (at.y - area.y0).min(area.y1 - at.y) / area.height();
    across.min(up)
}

fn has_symbol(text: &Text) -> bool {
    text.runs
        .iter()
        .any(|run| matches!(run.glyphs, Glyphs::Symbol(_)))
}

impl Chart {
    pub(super) fn labels(&self) -> &[Node] {
        self.product
            .scene
            .children()
            .iter()
            .find(|group| group.name == LABELS)
            .map_or(&[], Node::children)
    }

    /// Pins legend text to the screen. It also stays where the chart put it, hidden.
    pub(super) fn gather_legend(&mut self) {
        let area = self.place.extent;
        let symbol_at = |node: &Node| match &node.content {
            Content::Mark(Mark {
                kind: MarkKind::Text(text),
                ..
            }) if !has_symbol(text) => None,
            Content::Mark(mark) => Some((mark.at, ())),
            _ => None,
        };
        let symbols = Neighbours::new(
            self.label_reach(),
            self.product.scene.descendants().filter_map(symbol_at),
        );
        let anchors = Anchors::of(self.labels(), |at, text| {
            let inset = area.map(|area| share_from_edge(at, area));
            let is_sure = |line: &String| {
                (is_time_or_credit(line) && inset.is_none_or(|inset| inset <= CREDIT_MARGIN))
                    || (is_title(line) && inset.is_some_and(|inset| inset <= TITLE_MARGIN))
            };
            let lines = text.lines();
            lines.iter().any(is_sure)
                && !lines.iter().any(|line| names_feature(line))
                && symbols.within_reach(at).next().is_none()
        });
        let Some(groups) = self.product.scene.children_mut() else {
            return;
        };
        let Some(labels) = groups
            .iter_mut()
            .find(|group| group.name == LABELS)
            .and_then(Node::children_mut)
        else {
            return;
        };
        let legend: Vec<Node> = labels.extract_if(.., |node| anchors.holds(node)).collect();
        groups.retain(|group| !group.children().is_empty());
        if !legend.is_empty() {
            self.product.legend.extend(distinct_lines(legend.iter()));
            let group = self.product.group("Legend as placed");
            group.content = Content::Group(legend);
            group.shown = false;
        }
    }
}
