//! What a pane is asked to show.

use std::ops::Range;

use kurbo::Point;

use super::{DisplayOptions, RenderLayer, View};
use crate::geo::LatLon;

/// All that the picture of one pane depends on.
#[derive(Clone, Debug)]
pub struct RenderRequest {
    pub view: View,
    pub options: DisplayOptions,
    /// From the bottom up.
    pub layers: Vec<RenderLayer>,
    /// The index of a layer that the window names above the pane. Its title is then only its time.
    pub named_above: Option<usize>,
    pub swipe: Option<Swipe>,
    /// The start and end of a distance that the user is measuring.
    pub ruler: Option<[LatLon; 2]>,
    /// A position that the user has pinned.
    pub pin: Option<LatLon>,
    /// Shown under the layers' titles.
    pub messages: Vec<String>,
    /// False for a picture that is written to a file.
    pub can_be_zoomed: bool,
}

impl RenderRequest {
    /// The layers that a map would show, from the bottom up.
    pub(super) fn layers_on_map(&self) -> impl Iterator<Item = &RenderLayer> {
        self.layers
            .iter()
            .filter(|layer| layer.is_on_map() && !layer.is_withheld)
    }

    /// The part of the pane's width in which a layer is drawn: all of it, unless it is swiped.
    pub(super) fn x_range_of_layer(&self, layer_index: usize) -> Range<f64> {
        let width = self.view.size.width;
        match self.swipe {
            Some(swipe) if swipe.right_layer == layer_index => swipe.share * width..width,
            Some(swipe) if swipe.left_layer == layer_index => 0.0..swipe.share * width,
            _ => 0.0..width,
        }
    }
}

/// Two layers shown side by side, on either side of a vertical divider.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Swipe {
    /// The index of the layer that is drawn only to the left of the divider.
    pub left_layer: usize,
    /// The index of the layer that is drawn only to the right of the divider.
    pub right_layer: usize,
    /// Where the divider stands, as a share of the pane's width.
    pub share: f64,
}

impl Swipe {
    /// Of the knob in the middle of the divider, in points.
    pub const HANDLE_RADIUS: f64 = 12.0;
}

/// One pane of a picture that has several.
#[derive(Clone, Debug)]
pub struct PlacedRequest {
    pub request: RenderRequest,
    /// The pane's top left corner in the whole picture, in points.
    pub corner: Point,
}
