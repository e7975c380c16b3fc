//! The name that release 0.1.0 gave a chart, by which its workspaces find it. These rules must not change.

use super::Chart;
use super::legend::{self, Anchors};
use super::names::{title_in, undated};

fn was_legend(line: &str) -> bool {
    let words: Vec<&str> = line.split_whitespace().collect();
    let is_stamp = words
        .iter()
        .any(|word| word.len() >= 9 && word.chars().filter(char::is_ascii_digit).count() >= 6);
    let has_key_word = words.iter().any(|word| {
        ["VALID", "ISSUED", "FORECASTER", "NOAA", "NWS", "NCEP"]
            .iter()
            .any(|key| word.starts_with(key))
    });
    words.join(" ").len() >= 25 || is_stamp || (has_key_word && line.len() > 8)
}

impl Chart {
    /// Call before the legend is taken out of the labels.
    pub(super) fn former_name(&self) -> String {
        let anchors = Anchors::of(self.labels(), |_, text| {
            text.lines().iter().any(|line| was_legend(line))
        });
        let placed =
            legend::distinct_lines(self.labels().iter().filter(|node| anchors.holds(node)));
        let from_legend = title_in(
            self.product
                .legend
                .iter()
                .chain(&placed)
                .map(|line| undated(line)),
        );
        let from_field = self.product.fields().next().map(|field| field.name.clone());
        let name = self
            .identity
            .own_title()
            .or_else(|| self.identity.name())
            .or(from_legend)
            .or(from_field);
        let code = if self.heading.wmo.is_empty() {
            &self.identity.identifier
        } else {
            self.heading.designator()
        };
        name.unwrap_or_else(|| format!("Chart {code}"))
            .chars()
            .take(80)
            .collect()
    }
}
