//! A layer as a workspace's file holds it: with either a `series`, or a `recipe` and its `input`s.

use jiff::Timestamp;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::derive::{DeriveError, Recipe, UnknownRecipe};
use crate::render::LayerStyle;
use crate::workspace::{Layer, LayerSource, SeriesKey};

/// The keys of a layer's table.
#[derive(Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct StoredLayer {
    series: Option<SeriesKey>,
    recipe: Option<String>,
    visible: bool,
    solo: bool,
    held_at: Option<Timestamp>,
    style: LayerStyle,
    #[serde(rename = "input", skip_serializing_if = "Vec::is_empty")]
    inputs: Vec<Layer>,
}

impl Default for StoredLayer {
    fn default() -> Self {
        Self {
            series: None,
            recipe: None,
            visible: true,
            solo: false,
            held_at: None,
            style: LayerStyle::default(),
            inputs: Vec::new(),
        }
    }
}

/// Keys that do not make a layer together.
#[derive(Debug, thiserror::Error)]
enum InvalidLayer {
    #[error("a layer has a series or a recipe, and not both")]
    SeriesAndRecipe,
    #[error("a layer with inputs needs a recipe")]
    InputsWithoutRecipe,
    #[error(transparent)]
    UnknownRecipe(#[from] UnknownRecipe),
    #[error(transparent)]
    InputCount(#[from] DeriveError),
}

impl StoredLayer {
    fn into_layer(self) -> Result<Layer, InvalidLayer> {
        let source = match (self.series, self.recipe) {
            (Some(_), Some(_)) => return Err(InvalidLayer::SeriesAndRecipe),
            (_, None) if !self.inputs.is_empty() => return Err(InvalidLayer::InputsWithoutRecipe),
            (series, None) => LayerSource::Series(series.unwrap_or_default()),
            (None, Some(name)) => {
                let recipe: Recipe = name.parse()?;
                recipe.check_input_count(self.inputs.len())?;
                LayerSource::Derived {
                    recipe,
                    inputs: self.inputs,
                }
            }
        };
        Ok(Layer {
            visible: self.visible,
            solo: self.solo,
            held_at: self.held_at,
            style: self.style,
            ..Layer::new(source)
        })
    }
}

impl Serialize for Layer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let stored = StoredLayer {
            series: self.series().cloned(),
            recipe: self.recipe().map(|recipe| recipe.name.to_owned()),
            visible: self.visible,
            solo: self.solo,
            held_at: self.held_at,
            style: self.style.clone(),
            inputs: self.inputs().to_vec(),
        };
        stored.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Layer {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        StoredLayer::deserialize(deserializer)?
            .into_layer()
            .map_err(D::Error::custom)
    }
}
