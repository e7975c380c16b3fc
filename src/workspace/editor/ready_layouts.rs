//! Choosing products for several panes at once.

use std::sync::Arc;

use super::clock::Asked;
use super::{Editor, Refusal, Remark};
use crate::scene::Quantity;
use crate::workspace::{
    Catalog, Entry, Layer, ListedProduct, Pane, SeriesKey, Stacking, Viewports, nearest_frame,
};

const PANES: usize = 4;
/// The first four that are open are taken.
const MOMENTS: [Quantity; 7] = [
    Quantity::Reflectivity,
    Quantity::Velocity,
    Quantity::DifferentialReflectivity,
    Quantity::Correlation,
    Quantity::SpecificPhase,
    Quantity::SpectrumWidth,
    Quantity::Hydrometeor,
];
const CHANNELS: [Quantity; 4] = [
    Quantity::Visible,
    Quantity::Infrared,
    Quantity::WaterVapour,
    Quantity::MidInfrared,
];

/// Four panes that are filled in one action, from the site and time of the selected pane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ReadyLayout {
    /// Reflectivity, velocity and dual polarisation.
    Moments,
    Tilts,
    Channels,
}

impl ReadyLayout {
    /// What its panes show.
    pub(super) fn parts(self) -> &'static str {
        match self {
            Self::Moments => "moments of this radar",
            Self::Tilts => "tilts of this product",
            Self::Channels => "channels of this satellite",
        }
    }
}

impl Editor {
    /// Each pane gets the selected pane's overlays, and keeps its time and view.
    pub(super) fn apply_layout(
        &mut self,
        layout: ReadyLayout,
        catalog: &Catalog,
        viewports: &Viewports,
    ) -> Result<Option<Remark>, Refusal> {
        let chosen = self.series_for(layout, catalog);
        let count = chosen.len();
        if count < 2 {
            return Err(Refusal::TooFewForLayout(layout));
        }
        // A pane that was set free lends the others its time and view.
        if !self.pane().linked {
            self.workspace.camera = self.pane().camera;
            self.workspace.timeline.time = self.pane().time;
        }
        let clock = self.clock(catalog);
        let model = self.pane().clone();
        for layer in model.all_layers() {
            self.remember_style(layer);
        }
        // A layer whose file is missing is kept, so that saving the workspace does not lose it.
        let layers = self.workspace.panes.iter().flat_map(|pane| &pane.layers);
        let mut missing: Vec<Layer> = layers
            .filter(|layer| layer.is_missing(catalog))
            .cloned()
            .collect();
        // Far from the others, it has no view in common with them to keep.
        self.workspace.panes = vec![Pane {
            linked: true,
            ..model.clone()
        }];
        self.hold_view(catalog, viewports);
        self.workspace.set_pane_count(count);
        for (index, series) in chosen.iter().enumerate() {
            let mut layers = self.with_overlays_of(&model, series, catalog);
            if index == 0 {
                layers.append(&mut missing);
            }
            if let Some(pane) = self.workspace.panes.get_mut(index) {
                *pane = Pane {
                    id: pane.id,
                    layers,
                    lead: Some(series.clone()),
                    projection: model.projection.clone(),
                    projection_centre: model.projection_centre,
                    ..Pane::default()
                };
            }
        }
        self.selection.layer = None;
        self.restore_clock(&clock, Asked::Nothing, catalog);
        Ok((count < PANES).then_some(Remark::FewerPanes { layout, count }))
    }

    /// The layers for a pane that shows an image under the overlays of another pane.
    fn with_overlays_of(&self, model: &Pane, image: &SeriesKey, catalog: &Catalog) -> Vec<Layer> {
        let mut layers = vec![self.layer_of(image)];
        for layer in &model.layers {
            if let Some(key) = layer.series()
                && layer.stacking(catalog) == Some(Stacking::Lines)
            {
                // The melting layer belongs to the tilt beneath it.
                let at_tilt = SeriesKey {
                    elevation: key.elevation.and(image.elevation),
                    ..key.clone()
                };
                layers.push(Layer {
                    held_at: layer.held_at,
                    visible: layer.visible,
                    ..self.layer_of(catalog.find(&at_tilt).unwrap_or(key))
                });
            }
        }
        layers
    }

    fn series_for(&self, layout: ReadyLayout, catalog: &Catalog) -> Vec<SeriesKey> {
        let Some(present) = self.site_series(catalog) else {
            return Vec::new();
        };
        let images = self.images_now(&catalog.products_beside(present), catalog);
        let first_of = |quantity: &Quantity| {
            let mut of_quantity = images.iter().filter(|image| image.measures(*quantity));
            of_quantity
                .find(|image| image.series.elevation.is_some() == (layout == ReadyLayout::Moments))
        };
        let mut chosen: Vec<SeriesKey> = match layout {
            ReadyLayout::Moments => MOMENTS
                .iter()
                .filter_map(first_of)
                .map(|image| image.series.clone())
                .collect(),
            ReadyLayout::Channels => {
                // A second infrared window adds least, so it comes last.
                let firsts: Vec<&ImageNow> = CHANNELS.iter().filter_map(first_of).collect();
                let others = images.iter().filter(|image| {
                    !firsts.contains(image)
                        && CHANNELS.iter().any(|quantity| image.measures(*quantity))
                });
                firsts
                    .iter()
                    .copied()
                    .chain(others)
                    .map(|image| image.series.clone())
                    .collect()
            }
            ReadyLayout::Tilts => {
                let with_tilts = [present]
                    .into_iter()
                    .chain(images.iter().map(|image| &image.series));
                let mut with_tilts =
                    with_tilts.filter(|key| catalog.stacking(key) == Some(Stacking::Image));
                match with_tilts.find(|key| key.elevation.is_some()) {
                    Some(key) => self.tilts_from(key, catalog),
                    None => Vec::new(),
                }
            }
        };
        chosen.truncate(PANES);
        chosen
    }

    /// The tilts from this one up, and as many below as it takes to fill the panes.
    fn tilts_from(&self, key: &SeriesKey, catalog: &Catalog) -> Vec<SeriesKey> {
        let mut tilts = self.workspace.tilts_now(self.pane(), key, catalog);
        let below = tilts.partition_point(|tilt| tilt < key);
        tilts.split_off(below.min(tilts.len().saturating_sub(PANES)))
    }

    /// The series that says which site the selected pane is of.
    fn site_series(&self, catalog: &Catalog) -> Option<&SeriesKey> {
        let pane = self.pane();
        let layer = pane.top_image(catalog).or_else(|| pane.main_layer(catalog));
        layer?.main_series()
    }

    /// Of each image that has a frame near the time, the tilt that fits. The nearest in tilt and
    /// then in time come first, and equals stay in their order.
    fn images_now(&self, products: &[ListedProduct], catalog: &Catalog) -> Vec<ImageNow> {
        let pane = self.pane();
        let time = self.workspace.time(pane, catalog);
        let mut images = Vec::new();
        for product in products
            .iter()
            .filter(|product| product.stacking == Stacking::Image)
        {
            if let Some(series) =
                self.workspace
                    .fitting_series(pane, &product.series, None, catalog)
                && self
                    .workspace
                    .timeline
                    .has_match(catalog.frames(series), time)
                && let Some(frame) = nearest_frame(catalog.frames(series), time)
            {
                images.push(ImageNow {
                    series: series.clone(),
                    frame: Arc::clone(frame),
                });
            }
        }
        let present = self.site_series(catalog);
        let elevation = present.and_then(|key| key.elevation);
        images.sort_by_key(|image| {
            let minutes = match (image.frame.time, time) {
                (Some(own), Some(time)) => own.duration_since(time).as_mins().abs(),
                _ => 0,
            };
            let is_other_tilt = elevation.is_some() && image.series.elevation != elevation;
            (Some(&image.series) != present, is_other_tilt, minutes)
        });
        images
    }

    /// Gives each empty pane a series that no pane shows: another quantity of the same site and
    /// time if there is one, or else another tilt, or else anything.
    pub(super) fn fill_new_panes(&mut self, catalog: &Catalog) {
        let mut offered: Vec<SeriesKey> = Vec::new();
        if let Some(present) = self.site_series(catalog) {
            let images = self.images_now(&catalog.products_beside(present), catalog);
            let mut quantities = Vec::new();
            let (new, repeated): (Vec<_>, Vec<_>) = images.into_iter().partition(|image| {
                let is_new = !quantities.contains(&image.frame.quantity);
                quantities.push(image.frame.quantity);
                is_new
            });
            offered.extend(new.into_iter().map(|image| image.series));
            offered.extend(self.workspace.tilts_now(self.pane(), present, catalog));
            offered.extend(repeated.into_iter().map(|image| image.series));
        }
        for series in offered {
            let is_shown = self.workspace.all_series().any(|shown| *shown == series);
            let empty_pane = self
                .workspace
                .panes
                .iter_mut()
                .find(|pane| pane.layers.is_empty());
            if !is_shown && let Some(pane) = empty_pane {
                pane.add_series(&series, catalog);
            }
        }
        if self
            .workspace
            .panes
            .iter()
            .any(|pane| pane.layers.is_empty())
        {
            self.workspace.fill_empty_panes(catalog);
        }
    }
}

/// An image, and the frame that it would show.
#[derive(PartialEq)]
struct ImageNow {
    series: SeriesKey,
    frame: Arc<Entry>,
}

impl ImageNow {
    fn measures(&self, quantity: Quantity) -> bool {
        self.frame.quantity == Some(quantity)
    }
}
