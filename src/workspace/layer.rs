//! A layer: where its products come from, and how they are drawn.

use jiff::Timestamp;

use super::{Catalog, LayerId, SeriesKey, Stacking};
use crate::derive::Recipe;
use crate::render::LayerStyle;

/// Where a layer's products come from.
#[derive(Clone, Debug, PartialEq)]
pub enum LayerSource {
    Series(SeriesKey),
    /// A recipe over other layers, in the order that the recipe takes them.
    ///
    /// The inputs are whole layers so that each can hold its own time, and so that they get their
    /// styles back when the recipe is taken away.
    Derived {
        recipe: Recipe,
        inputs: Vec<Layer>,
    },
}

/// One layer of a pane, or one input of a derived layer.
#[derive(Clone, Debug, PartialEq)]
pub struct Layer {
    pub id: LayerId,
    pub source: LayerSource,
    pub visible: bool,
    /// While any layer of a pane is solo, the others are hidden.
    pub solo: bool,
    /// Holds the frame of this time, whatever the timeline says.
    pub held_at: Option<Timestamp>,
    pub style: LayerStyle,
    /// For a derived layer: where its last input goes back to in the stack. It is not saved.
    pub(super) last_input_was_below: Option<LayerId>,
}

impl Layer {
    pub fn new(source: LayerSource) -> Self {
        Self {
            id: LayerId::unique(),
            source,
            visible: true,
            solo: false,
            held_at: None,
            style: LayerStyle::default(),
            last_input_was_below: None,
        }
    }

    /// A layer that shows a series and follows the timeline.
    pub fn of_series(key: &SeriesKey) -> Self {
        Self::new(LayerSource::Series(key.clone()))
    }

    /// None for a derived layer.
    pub fn series(&self) -> Option<&SeriesKey> {
        match &self.source {
            LayerSource::Series(key) => Some(key),
            LayerSource::Derived { .. } => None,
        }
    }

    /// None for a layer that shows a series.
    pub fn recipe(&self) -> Option<Recipe> {
        match &self.source {
            LayerSource::Series(_) => None,
            LayerSource::Derived { recipe, .. } => Some(*recipe),
        }
    }

    /// Empty for a layer that shows a series.
    pub fn inputs(&self) -> &[Self] {
        match &self.source {
            LayerSource::Series(_) => &[],
            LayerSource::Derived { inputs, .. } => inputs,
        }
    }

    pub fn inputs_mut(&mut self) -> Option<&mut Vec<Self>> {
        match &mut self.source {
            LayerSource::Series(_) => None,
            LayerSource::Derived { inputs, .. } => Some(inputs),
        }
    }

    /// This layer and its inputs at every depth.
    ///
    /// The last input comes first, which is the order in which they lay in the pane.
    pub fn with_inputs(&self) -> Vec<&Self> {
        let mut layers = vec![self];
        layers.extend(self.inputs().iter().rev().flat_map(Self::with_inputs));
        layers
    }

    /// Visits this layer and its inputs at every depth.
    pub fn visit_mut(&mut self, visit: &mut impl FnMut(&mut Self)) {
        visit(self);
        for input in self.inputs_mut().into_iter().flatten().rev() {
            input.visit_mut(visit);
        }
    }

    /// Whether `id` is this layer's, or that of one of its inputs at any depth.
    pub fn contains(&self, id: LayerId) -> bool {
        self.id == id || self.inputs().iter().any(|input| input.contains(id))
    }

    /// This layer or one of its inputs, at any depth.
    pub fn find_mut(&mut self, id: LayerId) -> Option<&mut Self> {
        if self.id == id {
            return Some(self);
        }
        self.inputs_mut()?
            .iter_mut()
            .find_map(|input| input.find_mut(id))
    }

    /// Every series that this layer draws on.
    pub fn all_series(&self) -> impl DoubleEndedIterator<Item = &SeriesKey> {
        self.with_inputs().into_iter().filter_map(Self::series)
    }

    /// The series that this layer draws on and that move with the timeline.
    pub fn unheld_series(&self) -> Vec<&SeriesKey> {
        if self.held_at.is_some() {
            return Vec::new();
        }
        match &self.source {
            LayerSource::Series(key) => vec![key],
            LayerSource::Derived { inputs, .. } => {
                inputs.iter().rev().flat_map(Self::unheld_series).collect()
            }
        }
    }

    /// The series that gives this layer its grid and its time: its own, or its first input's.
    pub fn main_series(&self) -> Option<&SeriesKey> {
        match &self.source {
            LayerSource::Series(key) => Some(key),
            LayerSource::Derived { inputs, .. } => inputs.first()?.main_series(),
        }
    }

    /// None while no open file holds the layer's series.
    pub fn stacking(&self, catalog: &Catalog) -> Option<Stacking> {
        catalog.stacking(self.main_series()?)
    }

    /// Whether any series that it draws on is in no open file.
    pub fn is_missing(&self, catalog: &Catalog) -> bool {
        self.all_series().any(|key| catalog.frames(key).is_empty())
    }

    /// Whether two of its inputs show the same frames.
    pub(super) fn has_repeated_input(&self) -> bool {
        let inputs = self.inputs();
        inputs.iter().enumerate().any(|(index, input)| {
            inputs[..index]
                .iter()
                .any(|other| other.source == input.source && other.held_at == input.held_at)
        })
    }

    /// As the list of layers shows it.
    pub fn title(&self) -> String {
        match &self.source {
            LayerSource::Series(key) => key.to_string(),
            LayerSource::Derived { recipe, inputs } => {
                let input_titles: Vec<String> = inputs.iter().map(Self::title).collect();
                (recipe.title)(&input_titles)
            }
        }
    }
}
