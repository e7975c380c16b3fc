//! `--colour-by` and `--label-by`, which apply to the map layers that have the attribute.

use crate::cli::arguments::RenderArguments;
use crate::cli::error::CommandError;
use crate::text;
use crate::workspace::{Catalog, Entry, Workspace};

const MOST_SUGGESTIONS: usize = 8;

/// An empty name asks for no attribute, and suits any layer.
fn has_attribute(entry: &Entry, name: &str) -> bool {
    let name = name.to_lowercase();
    let mut names = entry.attribute_names.iter();
    name.is_empty() || names.any(|listed| listed.to_lowercase() == name)
}

/// Fails if no layer has an attribute that is asked for. An empty layer may have it another day.
pub fn check(arguments: &RenderArguments, catalog: &Catalog) -> Result<(), CommandError> {
    for name in [&arguments.colour_by, &arguments.label_by]
        .into_iter()
        .flatten()
    {
        let mut entries = catalog.entries();
        if entries.any(|entry| entry.is_empty_layer() || has_attribute(entry, name)) {
            continue;
        }
        let listed = catalog.entries().flat_map(|entry| &entry.attribute_names);
        let mut names: Vec<String> = listed.cloned().collect();
        names.sort();
        names.dedup();
        let nearest = text::most_alike(name, names, MOST_SUGGESTIONS);
        return Err(CommandError::NoSuchAttribute {
            name: name.clone(),
            advice: if nearest.is_empty() {
                "none of these files has attributes".to_owned()
            } else {
                format!("the nearest are {}", nearest.join(", "))
            },
        });
    }
    Ok(())
}

pub fn apply(arguments: &RenderArguments, workspace: &mut Workspace, catalog: &Catalog) {
    let layers = workspace.panes.iter_mut().flat_map(|pane| &mut pane.layers);
    for layer in layers {
        let Some(entry) = layer.series().and_then(|key| catalog.frames(key).first()) else {
            continue;
        };
        // A picture of its own says so if its layer lacks the attribute.
        let applies = |name: &&String| arguments.batch.each || has_attribute(entry, name);
        if let Some(name) = arguments.colour_by.as_ref().filter(applies) {
            layer.style.colour_by = Some(name.clone());
        }
        if let Some(name) = arguments.label_by.as_ref().filter(applies) {
            layer.style.label_by = Some(name.clone());
        }
    }
}
