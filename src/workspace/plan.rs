//! From a pane to a sheet, in two steps: a quick snapshot, then the work that may read files.

use std::sync::Arc;

use kurbo::Size;

use super::timeline::describe_offset;
use super::{Camera, Catalog, Compare, Entry, Framing, Library, Pane, Stacking, Workspace};
use crate::geo::{LatLon, ProjectionChoice};
use crate::palette::{self, Palette};
use crate::render::{
    DisplayOptions, Highlight, LayerStyle, RenderLayer, RenderRequest, Swipe, page_bounds,
};
use crate::scene::difference::{Difference, difference};

#[derive(Clone, Debug, PartialEq)]
pub struct PlannedLayer {
    /// Its place in the pane.
    pub slot: usize,
    pub entry: Arc<Entry>,
    pub style: LayerStyle,
    pub note: Option<String>,
    pub is_withheld: bool,
    pub highlight: Highlight,
    /// A palette being edited, which overrules the style's.
    pub draft: Option<Arc<Palette>>,
}

/// What a map's framing is made from.
#[derive(Clone, Debug, PartialEq)]
struct Lead {
    entry: Option<Arc<Entry>>,
    projection: ProjectionChoice,
    centre: Option<LatLon>,
}

/// All that a pane's picture depends on. Equal plans give equal pictures.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    pub layers: Vec<PlannedLayer>,
    pub time: Option<jiff::Timestamp>,
    lead: Lead,
    /// The first linked pane's, where this one follows its fit.
    leader: Option<Lead>,
    pub map_camera: Camera,
    pub page_camera: Camera,
    pub size: Size,
    pub pixels_per_point: f64,
    look: DisplayOptions,
    compare: Compare,
    swipe: f64,
    ruler: Option<[LatLon; 2]>,
    pin: Option<LatLon>,
    messages: Vec<String>,
}

pub struct Prepared {
    pub request: RenderRequest,
    pub framing: Framing,
    /// For each layer of the sheet, its place in the pane and its entry. A difference has none.
    pub sources: Vec<Option<(usize, Arc<Entry>)>>,
    pub difference: Option<Difference>,
    /// What is wrong with the palettes.
    pub notes: Vec<String>,
}

impl Lead {
    fn of(pane: &Pane, catalog: &Catalog) -> Self {
        Self {
            entry: pane.lead_entry(catalog).cloned(),
            projection: pane.projection.clone(),
            centre: pane.projection_centre,
        }
    }

    fn framing(&self, choice: &ProjectionChoice) -> Result<Framing, String> {
        Framing::of_map(
            self.entry.as_ref().and_then(|entry| entry.extent.as_ref()),
            choice,
            self.centre,
        )
    }
}

impl Workspace {
    pub fn plan(&self, pane: &Pane, catalog: &Catalog, size: Size, pixels_per_point: f64) -> Plan {
        let (time, mut layers, mut messages) = (self.time(pane, catalog), Vec::new(), Vec::new());
        for (slot, layer) in pane.visible() {
            let Some(found) = self.match_frame(layer, time, catalog) else {
                messages.push(format!(
                    "{} is missing: no open file holds it",
                    layer.series
                ));
                continue;
            };
            // A lone product was laid there on purpose. A stale frame of a loop would mislead.
            let is_withheld =
                found.off_by_seconds.is_some() && catalog.frames(&layer.series).len() > 1;
            let note = found.off_by_seconds.map(|seconds| match is_withheld {
                true => format!(
                    "No match in time: the nearest frame is {}, and is not drawn",
                    describe_offset(seconds)
                ),
                false => format!("No match in time: {}", describe_offset(seconds)),
            });
            let (entry, style) = (Arc::clone(found.entry), layer.style.clone());
            layers.push(PlannedLayer {
                slot,
                entry,
                style,
                note,
                is_withheld,
                highlight: Highlight::default(),
                draft: None,
            });
        }
        let lead = Lead::of(pane, catalog);
        let first_linked = self
            .panes
            .iter()
            .filter(|other| pane.linked && other.linked)
            .map(|other| Lead::of(other, catalog))
            .find(|lead| lead.entry.is_some());
        // Following a fit on the far side of the world would show an empty map.
        let is_near = |leader: &Lead| {
            lead.entry
                .as_ref()
                .zip(leader.entry.as_ref())
                .is_none_or(|(own, other)| own.overlaps(other))
        };
        Plan {
            layers,
            time,
            leader: first_linked.filter(|leader| *leader != lead && is_near(leader)),
            lead,
            map_camera: if pane.linked {
                self.camera
            } else {
                pane.camera
            },
            page_camera: pane.camera,
            size,
            pixels_per_point,
            look: self.options.clone(),
            compare: pane.compare,
            swipe: pane.swipe,
            ruler: self.ruler,
            pin: self.pin,
            messages,
        }
    }
}

impl PlannedLayer {
    fn load(
        &self,
        look: &DisplayOptions,
        library: &Library,
        messages: &mut Vec<String>,
    ) -> Option<RenderLayer> {
        let product = library
            .product(&self.entry)
            .map_err(|error| messages.push(error.to_string()))
            .ok()?;
        let (style, note, highlight) = (
            self.style.clone(),
            self.note.clone(),
            self.highlight.clone(),
        );
        let mut layer = RenderLayer {
            product,
            style,
            note,
            highlight,
            is_withheld: self.is_withheld,
            palette: self.draft.clone(),
        };
        let usual = layer
            .fields()
            .next_back()
            .map(|top| palette::default_for(top.field.quantity, look.colour_blind_safe));
        let name = self
            .style
            .palette
            .as_deref()
            .or(usual.filter(|usual| library.palettes.users_own().contains_key(*usual)));
        if let Some(name) = name.filter(|_| self.draft.is_none()) {
            layer.palette = library
                .palettes
                .get(name)
                .map_err(|why| messages.push(format!("{why}; the usual palette is shown")))
                .ok();
        }
        Some(layer)
    }
}

impl Plan {
    /// The places of the two layers that are compared: the top two images if there are two, so that symbols stay.
    fn compared(&self) -> Option<[usize; 2]> {
        let mut images = self
            .layers
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, layer)| layer.entry.stacking == Stacking::Image)
            .map(|(index, _)| index);
        let (upper, lower) = images.next().zip(images.next()).or(self
            .layers
            .len()
            .checked_sub(2)
            .map(|lower| (lower + 1, lower)))?;
        Some([lower, upper])
    }

    /// Leaves out one of the compared layers.
    pub fn blink(&mut self, shows_upper: bool) {
        if let Some([lower, upper]) = self.compared() {
            self.layers[if shows_upper { lower } else { upper }].is_withheld = true;
        }
    }

    fn camera(&self, framing: &Framing) -> &Camera {
        if framing.is_page() {
            &self.page_camera
        } else {
            &self.map_camera
        }
    }

    fn framing(&self, top: Option<&RenderLayer>, messages: &mut Vec<String>) -> Framing {
        if let Some(product) = top.filter(|top| !top.is_on_map()).map(|top| &top.product) {
            let page = product
                .extent
                .as_ref()
                .map_or_else(|| page_bounds(product), |extent| extent.bounds);
            // The title stands above a page and the key below it, not on it.
            let [above, below] =
                [0.09, 0.03 * product.key.len().min(6) as f64].map(|share| share * page.height());
            return Framing::of_page(kurbo::Rect {
                y0: page.y0 - below,
                y1: page.y1 + above,
                ..page
            });
        }
        let framing = self.lead.framing(&self.lead.projection).or_else(|why| {
            messages.push(why);
            self.lead.framing(&ProjectionChoice::Native)
        });
        let mut framing = framing.unwrap_or(Framing::of_page(kurbo::Rect::ZERO));
        framing.leader = self
            .leader
            .as_ref()
            .and_then(|leader| leader.framing(&leader.projection).ok().map(Box::new));
        framing
    }

    pub fn prepare(&self, library: &Library) -> Prepared {
        let mut messages = self.messages.clone();
        let load = |planned: &PlannedLayer| {
            Some((
                planned.load(&self.look, library, &mut messages)?,
                Some((planned.slot, Arc::clone(&planned.entry))),
            ))
        };
        let (mut layers, mut sources): (Vec<RenderLayer>, Vec<_>) =
            self.layers.iter().filter_map(load).unzip();
        let framing = self.framing(layers.last(), &mut messages);
        let subtracted = (self.compare == Compare::Difference)
            .then(|| subtract(&mut layers, &mut sources, &self.look));
        let difference = subtracted.and_then(|result| {
            result
                .map_err(|why| messages.push(format!("No difference: {why}")))
                .ok()
        });
        let warnings = |palette: &Arc<Palette>| {
            palette
                .warnings
                .iter()
                .map(|warning| format!("{}: {warning}", palette.name))
                .collect::<Vec<_>>()
        };
        let notes = layers
            .iter()
            .filter_map(|layer| layer.palette.as_ref())
            .flat_map(warnings)
            .collect();
        let swiped = self
            .compared()
            .filter(|_| layers.len() == self.layers.len());
        let request = RenderRequest {
            view: framing.view(self.camera(&framing), self.size, self.pixels_per_point),
            options: self.look.clone(),
            layers,
            swipe: swiped.filter(|_| self.compare == Compare::Swipe).map(
                |[left_layer, right_layer]| Swipe {
                    left_layer,
                    right_layer,
                    share: self.swipe,
                },
            ),
            ruler: self.ruler,
            pin: self.pin,
            messages,
        };
        Prepared {
            request,
            framing,
            sources,
            difference,
            notes,
        }
    }
}

/// Replaces the top two layers that have fields by the upper one minus the lower.
fn subtract<T>(
    layers: &mut Vec<RenderLayer>,
    sources: &mut Vec<Option<T>>,
    look: &DisplayOptions,
) -> Result<Difference, String> {
    let mut fields = layers
        .iter()
        .enumerate()
        .rev()
        .filter_map(|(index, layer)| Some((index, layer, layer.fields().next_back()?.node)));
    let ((upper, first, first_node), (lower, second, second_node)) = fields
        .next()
        .zip(fields.next())
        .ok_or("it needs two visible layers that have a field at this time")?;
    let made = difference((&first.product, first_node), (&second.product, second_node))?;

    let other_time = second
        .product
        .time
        .filter(|time| Some(*time) != first.product.time);
    let other_time = other_time
        .map(|time| format!("; the second is of {}", look.format_time(time)))
        .unwrap_or_default();
    let note = Some(made.summary(&look.units) + &other_time);
    layers.splice(
        upper..=upper,
        [RenderLayer {
            note,
            ..RenderLayer::new(Arc::clone(&made.product))
        }],
    );
    sources.splice(upper..=upper, [None]);
    layers.remove(lower);
    sources.remove(lower);
    Ok(made)
}
