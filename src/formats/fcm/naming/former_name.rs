//! The name that release 0.1.0 gave a chart, by which that release's workspaces find it.
//!
//! These rules must not change.

use super::legend_title::{first_title, without_time_stamps};
use super::shortened;
use crate::formats::fcm::Chart;
use crate::formats::fcm::text::legend::{self, Anchors};

const LEGEND_KEYWORDS: [&str; 6] = ["VALID", "ISSUED", "FORECASTER", "NOAA", "NWS", "NCEP"];
/// Any line of this length was taken for part of the legend.
const LONG_LINE_CHARACTERS: usize = 25;

/// Whether release 0.1.0 took a line of text for part of the legend.
fn was_legend(line: &str) -> bool {
    let is_time_stamp =
        |word: &str| word.len() >= 9 && word.chars().filter(char::is_ascii_digit).count() >= 6;
    let is_keyword = |word: &str| {
        LEGEND_KEYWORDS
            .iter()
            .any(|keyword| word.starts_with(keyword))
    };
    let words: Vec<&str> = line.split_whitespace().collect();
    words.join(" ").len() >= LONG_LINE_CHARACTERS
        || words.iter().any(|word| is_time_stamp(word))
        || (line.len() > 8 && words.iter().any(|word| is_keyword(word)))
}

impl Chart {
    /// Call this before the legend is taken out of the labels.
    pub fn record_former_name(&mut self) {
        self.product.name = shortened(&self.former_name());
        self.product.keep_former_name();
    }

    fn former_name(&self) -> String {
        let identity = &self.identity;
        if !identity.title.is_empty() {
            return identity.title.clone();
        }
        if let Some(description) = identity.identifier.description() {
            return description.name();
        }
        if let Some(title) = self.former_legend_title() {
            return title;
        }
        if let Some(field) = self.product.fields().next() {
            return field.name.clone();
        }
        let code = if self.heading.wmo.is_empty() {
            identity.identifier.code.as_str()
        } else {
            self.heading.designator()
        };
        format!("Chart {code}")
    }

    fn former_legend_title(&self) -> Option<String> {
        let labels = self.labels();
        let anchors = Anchors::of_labels(labels, |_, text| {
            text.lines().iter().any(|line| was_legend(line))
        });
        let from_labels =
            legend::distinct_lines(labels.iter().filter(|node| anchors.contains(node)));
        let lines = self.product.legend.iter().chain(&from_labels);
        first_title(lines.map(|line| without_time_stamps(line)))
    }
}
