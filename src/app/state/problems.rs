//! The problems that the status bar counts and the Problems tab lists.

use std::collections::HashSet;

use super::SharedState;

impl SharedState {
    /// The problems that have no bytes: failed actions, missing layers and doubtful palettes.
    pub fn general_problems(&self) -> Vec<&String> {
        let mut problems: Vec<&String> = self.messages.errors().iter().collect();
        // While files are loading, a layer that is missing may be about to arrive.
        if self.loader.progress().is_none() {
            for picture in self.all_pictures() {
                problems.extend(picture.prepared.problems());
            }
        }
        let mut seen = HashSet::new();
        problems.retain(|problem| seen.insert(*problem));
        problems
    }

    pub fn problem_count(&self) -> usize {
        let warning_count: usize = self
            .catalog
            .entries()
            .map(|entry| entry.warnings.len())
            .sum();
        self.general_problems().len() + self.catalog.failures.len() + warning_count
    }
}
