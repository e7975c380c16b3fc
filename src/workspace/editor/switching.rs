//! Changing which products the selected pane shows, and nothing else.
//!
//! The time, the view and the other layers stay. `clock` and `view` say when the first two cannot.

use super::clock::Asked;
use super::{Editor, Refusal, Remark};
use crate::limits;
use crate::render::LayerStyle;
use crate::workspace::{Catalog, Layer, LayerId, SeriesKey, Stacking, Stretch, Viewports};

/// Which layers a new image takes the place of.
#[derive(Clone, Copy)]
pub(super) enum Replacing {
    AllImages,
    TopImage,
}

/// A request for a series.
pub(super) struct Wish<'a> {
    pub series: &'a SeriesKey,
    pub day: Option<Stretch>,
    pub replacing: Replacing,
}

impl<'a> Wish<'a> {
    pub fn new(series: &'a SeriesKey) -> Self {
        Self {
            series,
            day: None,
            replacing: Replacing::AllImages,
        }
    }
}

impl Editor {
    pub(super) fn show(
        &mut self,
        wish: Wish<'_>,
        catalog: &Catalog,
        viewports: &Viewports,
    ) -> Result<Option<Remark>, Refusal> {
        let series = wish.series;
        let stacking = match catalog.stacking(series) {
            None => return Ok(None),
            Some(Stacking::Lines) => return self.overlay(series, catalog, viewports),
            Some(stacking) => stacking,
        };
        let clock = self.clock(catalog);
        self.hold_view(catalog, viewports);

        // An input that is asked for comes out of its derived layer, with its style.
        let present = self
            .pane()
            .all_layers()
            .find(|layer| layer.series() == Some(series));
        if let Some(id) = present.map(|layer| layer.id) {
            self.pane_mut().take_apart_layers_using(id);
        }
        let top_image = self.pane().top_image(catalog).map(|layer| layer.id);
        let is_replaced = |layer: &Layer| match layer.stacking(catalog) {
            // A layer whose file is missing is kept, so that saving the workspace does not lose it.
            _ if layer.series() == Some(series) || layer.is_missing(catalog) => false,
            Some(Stacking::Page) => true,
            Some(Stacking::Image) if stacking == Stacking::Image => match wish.replacing {
                Replacing::AllImages => true,
                Replacing::TopImage => Some(layer.id) == top_image,
            },
            _ => false,
        };
        self.put_away_layers(is_replaced);
        self.add_layer(series, catalog)?;
        if stacking == Stacking::Image {
            self.pane_mut().lead = Some(series.clone());
        }

        let asked = match wish.day {
            Some(day) => Asked::PictureOn(series, day),
            None => Asked::Picture(series),
        };
        let remark = self.restore_clock(&clock, asked, catalog);
        self.bring_into_view(series, catalog, viewports);
        Ok(remark)
    }

    pub(super) fn overlay(
        &mut self,
        series: &SeriesKey,
        catalog: &Catalog,
        viewports: &Viewports,
    ) -> Result<Option<Remark>, Refusal> {
        let clock = self.clock(catalog);
        self.add_layer(series, catalog)?;
        let remark = self.restore_clock(&clock, Asked::Overlay(series), catalog);
        self.bring_into_view(series, catalog, viewports);
        Ok(remark)
    }

    pub(super) fn remove_product(&mut self, product: &SeriesKey) {
        self.put_away_layers(|layer| {
            layer
                .series()
                .is_some_and(|key| key.is_same_product(product))
        });
    }

    /// Removes layers, and remembers their styles for when their products are shown again.
    fn put_away_layers(&mut self, is_unwanted: impl Fn(&Layer) -> bool) {
        let layers = &mut self.pane_mut().layers;
        let removed: Vec<Layer> = layers.extract_if(.., |layer| is_unwanted(layer)).collect();
        for layer in &removed {
            self.remember_style(layer);
        }
    }

    pub(super) fn remember_style(&mut self, layer: &Layer) {
        if let Some(key) = layer.series() {
            let style = LayerStyle {
                overrides: Default::default(),
                ..layer.style.clone()
            };
            self.former_styles.insert(key.without_elevation(), style);
        }
    }

    /// A layer of a series, in the style that its product had when it was last put away.
    pub(super) fn layer_of(&self, series: &SeriesKey) -> Layer {
        let mut layer = Layer::of_series(series);
        if let Some(style) = self.former_styles.get(&series.without_elevation()) {
            layer.style.clone_from(style);
        }
        layer
    }

    /// Makes sure that the pane draws a series, and selects its layer.
    pub(super) fn add_layer(
        &mut self,
        series: &SeriesKey,
        catalog: &Catalog,
    ) -> Result<(), Refusal> {
        if catalog.frames(series).is_empty() {
            return Ok(());
        }
        let id = self.find_or_add_layer(series, catalog)?;
        let pane = self.pane_mut();
        // Neither a solo layer nor a page may hide what has just been asked for.
        for layer in &mut pane.layers {
            layer.solo = false;
            if layer.id == id {
                layer.visible = true;
            } else if layer.stacking(catalog) == Some(Stacking::Page) {
                layer.visible = false;
            }
        }
        if catalog.stacking(series) == Some(Stacking::Page) {
            pane.camera.fit_page();
        }
        self.selection.layer = Some(id);
        self.make_and_select_pending_difference(catalog);
        Ok(())
    }

    fn find_or_add_layer(
        &mut self,
        series: &SeriesKey,
        catalog: &Catalog,
    ) -> Result<LayerId, Refusal> {
        let mut layers = self.pane().layers.iter();
        if let Some(layer) =
            layers.find(|layer| layer.series() == Some(series) && layer.held_at.is_none())
        {
            return Ok(layer.id);
        }
        if self.pane().all_series().count() >= limits::LAYERS {
            return Err(Refusal::TooManyLayers);
        }
        let layer = self.layer_of(series);
        Ok(self.pane_mut().add(layer, catalog))
    }
}
