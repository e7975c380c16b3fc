//! The slow half of drawing a pane: fetching products and palettes, and running recipes.

use std::sync::Arc;

use super::{BlinkPhase, Plan, PlannedLayer, PlannedSource};
use crate::derive::{Agreement, DIFFERENCE, DeriveError, Derived, Input, Recipe};
use crate::formats;
use crate::palette::Palette;
use crate::render::{DisplayOptions, RenderLayer, RenderRequest, Swipe};
use crate::scene::Product;
use crate::workspace::pane_kind::PaneKind;
use crate::workspace::resources::{DerivedInput, ProductKey};
use crate::workspace::{Compare, Entry, LayerId, Resources, Stacking};

/// A layer with its product, as the panels see it. Blinking does not change it.
#[derive(Clone, Debug)]
pub struct DrawnLayer {
    /// A panel that shows this product edits the layer with this id, and no other.
    pub id: LayerId,
    pub layer: RenderLayer,
    /// None for a derived product, which has no file.
    pub entry: Option<Arc<Entry>>,
    /// How closely the inputs of a difference agree.
    pub agreement: Option<Arc<Agreement>>,
    /// What a derived product was made from. They are not drawn.
    pub inputs: Vec<DrawnLayer>,
    key: ProductKey,
}

impl DrawnLayer {
    fn is_image(&self) -> bool {
        Stacking::of(&self.layer.product) == Stacking::Image
    }

    /// The top field that is switched on, as the input of a recipe.
    fn as_input(&self) -> Option<DerivedInput<'_>> {
        let top = self.layer.fields().next_back()?;
        let input = Input {
            product: &self.layer.product,
            node: top.node,
            field: top.field,
        };
        Some(DerivedInput {
            key: &self.key,
            input,
        })
    }
}

/// A pane that is ready to be drawn.
pub struct Prepared {
    pub request: RenderRequest,
    pub kind: Arc<dyn PaneKind>,
    /// In the same order as the request's layers.
    pub layers: Vec<DrawnLayer>,
    /// What is wrong with the palettes.
    pub notes: Vec<String>,
    /// Those of the request's messages that say that a file is being rewritten.
    rewriting_marks: Vec<String>,
}

impl Prepared {
    /// The notes and messages, but for the mark on a file that is being rewritten. That passes, or
    /// else the catalog has a failure for it.
    pub fn problems(&self) -> impl Iterator<Item = &String> {
        let messages = self.request.messages.iter();
        let lasting = messages.filter(|message| !self.rewriting_marks.contains(message));
        self.notes.iter().chain(lasting)
    }
}

/// Why a layer has no product.
#[derive(Debug, thiserror::Error)]
pub enum LayerError {
    #[error(transparent)]
    Unreadable(#[from] formats::Error),
    #[error(
        "No {recipe}: it needs {} visible layers that have a field at this time",
        count_in_words(recipe.input_roles.len())
    )]
    LacksInputs { recipe: Recipe },
    #[error("No {recipe}: {source}")]
    Refused { recipe: Recipe, source: DeriveError },
}

fn count_in_words(count: usize) -> String {
    match count {
        2 => "two".to_owned(),
        other => other.to_string(),
    }
}

impl PlannedLayer {
    /// The layer with its product, but not yet its palette.
    pub fn fetch(
        &self,
        options: &DisplayOptions,
        resources: &Resources,
    ) -> Result<DrawnLayer, LayerError> {
        match &self.source {
            PlannedSource::Frame(entry) => {
                let product = resources.products.product(entry)?;
                Ok(DrawnLayer {
                    entry: Some(Arc::clone(entry)),
                    ..self.with_product(product, ProductKey::Decoded(entry.id))
                })
            }
            PlannedSource::Derived { recipe, inputs } => {
                self.derive(*recipe, inputs, options, resources)
            }
        }
    }

    fn derive(
        &self,
        recipe: Recipe,
        inputs: &[Self],
        options: &DisplayOptions,
        resources: &Resources,
    ) -> Result<DrawnLayer, LayerError> {
        let fetched = inputs.iter().map(|input| input.fetch(options, resources));
        let fetched: Vec<DrawnLayer> = fetched.collect::<Result<_, _>>()?;
        let fields: Vec<DerivedInput<'_>> =
            fetched.iter().filter_map(DrawnLayer::as_input).collect();
        if fields.len() != recipe.input_roles.len() {
            return Err(LayerError::LacksInputs { recipe });
        }
        let derived = resources
            .products
            .derived(recipe, &fields)
            .map_err(|source| LayerError::Refused { recipe, source })?;

        let mut drawn = self.with_product(
            Arc::clone(&derived.product),
            ProductKey::derived(recipe, &fields),
        );
        drawn.layer.note = describe_derived(recipe, &derived, &fields, options);
        drawn.agreement = derived.agreement;
        drawn.inputs = fetched;
        Ok(drawn)
    }

    fn with_product(&self, product: Arc<Product>, key: ProductKey) -> DrawnLayer {
        let layer = RenderLayer {
            product,
            style: self.style.clone(),
            palette: None,
            note: self.note.clone(),
            is_withheld: self.is_withheld,
            highlight: self.highlight.clone(),
            time: self.held_at,
        };
        DrawnLayer {
            id: self.id,
            layer,
            entry: None,
            agreement: None,
            inputs: Vec::new(),
            key,
        }
    }
}

/// The note under a derived layer's title: how the inputs agree, and any time that is not its own.
fn describe_derived(
    recipe: Recipe,
    derived: &Derived,
    inputs: &[DerivedInput<'_>],
    options: &DisplayOptions,
) -> Option<String> {
    let mut parts = Vec::new();
    if let Some(agreement) = &derived.agreement {
        parts.push(agreement.summary(&options.units));
    }
    for (role, keyed) in recipe.input_roles.iter().zip(inputs) {
        if let Some(time) = keyed.input.product.time
            && Some(time) != derived.product.time
        {
            parts.push(format!("the {role} is of {}", options.format_time(time)));
        }
    }
    if parts.is_empty() {
        None
    } else {
        Some(parts.join("; "))
    }
}

/// Gathers the layers of one pane, and what went wrong with them.
struct LayerLoader<'a> {
    options: &'a DisplayOptions,
    resources: &'a Resources,
    layers: Vec<DrawnLayer>,
    messages: Vec<String>,
}

impl LayerLoader<'_> {
    /// A derived layer that cannot be made gives way to its inputs, as far as they can be shown.
    fn load(&mut self, planned: &PlannedLayer) {
        match planned.fetch(self.options, self.resources) {
            Ok(mut drawn) => {
                drawn.layer.palette = self.palette_for(planned, &drawn.layer);
                self.layers.push(drawn);
            }
            Err(error) => {
                if let PlannedSource::Derived { inputs, .. } = &planned.source {
                    for input in inputs.iter().rev() {
                        self.load(input);
                    }
                }
                // An input that cannot be read has just given the same message.
                let message = error.to_string();
                if !self.messages.contains(&message) {
                    self.messages.push(message);
                }
            }
        }
    }

    /// None leaves the renderer to take the built-in palette for the quantity.
    fn palette_for(&mut self, planned: &PlannedLayer, layer: &RenderLayer) -> Option<Arc<Palette>> {
        if let Some(draft) = &planned.draft_palette {
            return Some(Arc::clone(draft));
        }
        let name = match &planned.style.palette {
            Some(name) => name.as_str(),
            None => self.replaced_default(layer)?,
        };
        match self.resources.palettes.get(name) {
            Ok(palette) => Some(palette),
            Err(error) => {
                self.messages
                    .push(format!("{error}; the usual palette is shown"));
                None
            }
        }
    }

    /// The name of the layer's usual palette, if the user's folder has a file of that name.
    fn replaced_default(&self, layer: &RenderLayer) -> Option<&'static str> {
        let top = layer.fields().next_back()?;
        let name = self
            .options
            .default_palette(top.field.quantity, &top.field.unit);
        self.resources
            .palettes
            .user_palettes()
            .contains_key(name)
            .then_some(name)
    }
}

/// The indices of the two layers that a swipe or a blink compares.
struct ComparedPair {
    lower: usize,
    upper: usize,
}

impl ComparedPair {
    /// The top two images if there are two, so that symbols stay in sight. Else the top two layers.
    fn among(layers: &[DrawnLayer]) -> Option<Self> {
        let images: Vec<usize> = (0..layers.len())
            .filter(|&index| layers[index].is_image())
            .collect();
        if let [.., lower, upper] = images[..] {
            return Some(Self { lower, upper });
        }
        let lower = layers.len().checked_sub(2)?;
        Some(Self {
            lower,
            upper: lower + 1,
        })
    }
}

fn palette_notes(layers: &[DrawnLayer]) -> Vec<String> {
    let mut notes = Vec::new();
    for palette in layers
        .iter()
        .filter_map(|drawn| drawn.layer.palette.as_ref())
    {
        for warning in &palette.warnings {
            notes.push(format!("{}: {warning}", palette.name));
        }
    }
    notes
}

impl Plan {
    /// Never fails: what cannot be shown becomes a message on the picture.
    pub fn prepare(&self, resources: &Resources) -> Prepared {
        let mut loader = LayerLoader {
            options: &self.options,
            resources,
            layers: Vec::new(),
            messages: self.messages.clone(),
        };
        let mut rewriting_marks = Vec::new();
        for planned in &self.layers {
            loader.load(planned);
            for entry in planned.frames_being_rewritten() {
                let name = entry.origin.short_name();
                let mark = format!("{name} is being rewritten; this is its last good version");
                loader.messages.push(mark.clone());
                rewriting_marks.push(mark);
            }
        }
        let LayerLoader {
            mut layers,
            mut messages,
            ..
        } = loader;

        // With every product held, there is no driver, and the bottom product gives the time.
        let time = self
            .time
            .or_else(|| layers.iter().find_map(|drawn| drawn.layer.product.time));
        for drawn in &mut layers {
            drawn.layer.time = drawn.layer.time.or(time);
        }

        let kind = self
            .kind
            .choose(layers.last().map(|drawn| &drawn.layer), &mut messages);
        let camera = match self.shared_camera {
            Some(shared) if kind.shares_camera() => shared,
            _ => self.pane_camera,
        };
        let mut request = RenderRequest {
            can_be_zoomed: true,
            view: kind.view(&camera, self.size, self.pixels_per_point),
            options: self.options.clone(),
            layers: layers.iter().map(|drawn| drawn.layer.clone()).collect(),
            named_above: layers
                .iter()
                .position(|drawn| Some(drawn.id) == self.named_above),
            swipe: None,
            ruler: self.ruler,
            pin: self.pin,
            messages,
        };
        self.apply_comparison(&layers, &mut request);
        Prepared {
            request,
            kind,
            notes: palette_notes(&layers),
            rewriting_marks,
            layers,
        }
    }

    fn apply_comparison(&self, layers: &[DrawnLayer], request: &mut RenderRequest) {
        match (self.compare, ComparedPair::among(layers)) {
            (Compare::Swipe, Some(pair)) => {
                request.swipe = Some(Swipe {
                    left_layer: pair.lower,
                    right_layer: pair.upper,
                    share: self.swipe_share,
                });
            }
            (Compare::Blink, Some(pair)) => match self.blink {
                Some(BlinkPhase::Upper) => request.layers[pair.lower].is_withheld = true,
                Some(BlinkPhase::Lower) => request.layers[pair.upper].is_withheld = true,
                None => {}
            },
            // Had there been two layers to subtract, the difference would be a layer by now.
            (Compare::Difference, _) => {
                let error = LayerError::LacksInputs { recipe: DIFFERENCE };
                request.messages.push(error.to_string());
            }
            (Compare::Off, _) | (Compare::Swipe | Compare::Blink, None) => {}
        }
    }
}
