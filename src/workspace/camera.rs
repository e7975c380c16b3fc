//! Where a pane looks, in terms that hold in any projection and at any size.

use serde::{Deserialize, Serialize};

use super::store::read_position;
use crate::geo::LatLon;
use crate::render::View;

/// The centre and scale of a pane. The default fits the pane's lead product.
///
/// A pane's kind turns a camera into a [`View`], and back again when the user has moved the view.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Camera {
    /// Linear magnification; 1 fits the product.
    pub zoom: f64,
    /// The ground across the pane's shorter side, at the scale of its centre. Overrules `zoom`.
    pub span_km: Option<f64>,
    /// None is the middle of the product.
    #[serde(alias = "center", deserialize_with = "read_position")]
    pub centre: Option<LatLon>,
    /// The centre where the pane shows a page, in the page's units.
    #[serde(alias = "page_center")]
    pub page_centre: Option<[f64; 2]>,
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            zoom: 1.0,
            span_km: None,
            centre: None,
            page_centre: None,
        }
    }
}

impl Camera {
    /// Leaves the map that the page covers as it was.
    pub fn fit_page(&mut self) {
        self.zoom = 1.0;
        self.page_centre = None;
    }

    /// The camera that gives this view of a map. None if its centre is off the earth.
    pub fn of_map(view: &View) -> Option<Self> {
        let centre = view.to_earth(view.rect().center())?;
        let span_km = view.ground_metres_per_point()? * view.size.min_side() / 1000.0;
        Some(Self {
            centre: Some(centre),
            span_km: Some(span_km),
            ..Self::default()
        })
    }
}
