//! `--colour-by` and `--label-by`, which apply to the map layers that have the attribute.

use crate::cli::arguments::RenderArguments;
use crate::cli::error::CommandError;
use crate::text;
use crate::workspace::{Catalog, Entry, Layer, LayerId, Workspace};

const MOST_SUGGESTIONS: usize = 8;

/// An empty name asks for no attribute, and suits any layer.
fn has_attribute(entry: &Entry, name: &str) -> bool {
    name.is_empty() || entry.attribute(name).is_some()
}

/// Fails if no layer has an attribute that is asked for. An empty layer may have it another day.
pub fn check(arguments: &RenderArguments, catalog: &Catalog) -> Result<(), CommandError> {
    for name in [&arguments.colour_by, &arguments.label_by]
        .into_iter()
        .flatten()
    {
        let mut entries = catalog.entries();
        if entries.any(|entry| entry.is_empty_layer || has_attribute(entry, name)) {
            continue;
        }
        let listed = catalog.entries().flat_map(|entry| &entry.attributes);
        let mut names: Vec<String> = listed.map(|listed| listed.name.clone()).collect();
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

/// The layers that `--colour-by` colours through a palette. If there are any, `--palette` and
/// `--range` are for them alone, and not for the radar beneath.
pub fn layers_coloured_by_number(
    arguments: &RenderArguments,
    workspace: &Workspace,
    catalog: &Catalog,
) -> Vec<LayerId> {
    let has_numbers = |layer: &&Layer| {
        let entry = layer.series().and_then(|key| catalog.frames(key).first());
        let attribute = entry.and_then(|entry| entry.attribute(arguments.colour_by.as_ref()?));
        attribute.is_some_and(|attribute| attribute.holds_numbers)
    };
    workspace
        .all_layers()
        .filter(has_numbers)
        .map(|layer| layer.id)
        .collect()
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
