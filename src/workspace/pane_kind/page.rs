//! A page: a product that is not on the earth, such as a wind profile, in its own coordinates.

use kurbo::{Point, Rect, Size};

use super::PaneKind;
use crate::geo::LatLon;
use crate::render::{View, page_bounds};
use crate::scene::Product;
use crate::workspace::Camera;

/// The room above the page for its title, as a share of the page's height.
const TITLE_SHARE: f64 = 0.09;
/// The room below the page for each line of its key, as a share of the page's height.
const KEY_LINE_SHARE: f64 = 0.03;
const MOST_KEY_LINES: usize = 6;
const LEAST_ZOOM: f64 = 0.25;

/// A pane that shows a page.
#[derive(Debug)]
pub struct PagePane {
    /// What "fit" shows, in the page's units.
    bounds: Rect,
}

impl PagePane {
    pub fn of(product: &Product) -> Self {
        let page = match &product.extent {
            Some(extent) => extent.bounds,
            None => page_bounds(product),
        };
        let above = TITLE_SHARE * page.height();
        let below =
            KEY_LINE_SHARE * product.colour_key.len().min(MOST_KEY_LINES) as f64 * page.height();
        Self {
            bounds: Rect {
                y0: page.y0 - below,
                y1: page.y1 + above,
                ..page
            },
        }
    }
}

impl PaneKind for PagePane {
    fn shares_camera(&self) -> bool {
        false
    }

    fn view(&self, camera: &Camera, size: Size, pixels_per_point: f64) -> View {
        let mut view = View::new(None, size, pixels_per_point);
        view.plane_per_point = view.clamp_scale(view.fitting_scale(self.bounds) / camera.zoom);
        view.centre = match camera.page_centre {
            Some([x, y]) => Point::new(x, y),
            None => self.bounds.center(),
        };
        view
    }

    /// The centre stays on the page, so that the page cannot be lost from sight.
    fn camera_for(&self, view: &View) -> Option<Camera> {
        let x = view.centre.x.max(self.bounds.x0).min(self.bounds.x1);
        let y = view.centre.y.max(self.bounds.y0).min(self.bounds.y1);
        let zoom = (view.fitting_scale(self.bounds) / view.plane_per_point).max(LEAST_ZOOM);
        Some(Camera {
            zoom,
            page_centre: Some([x, y]),
            ..Camera::default()
        })
    }

    fn camera_over(&self, _: &View, _: LatLon, _: f64) -> Option<Camera> {
        None
    }

    fn describe_point(&self, view: &View, point: Point) -> Option<String> {
        let on_page = view.to_plane(point);
        Some(format!("x {:.1}  y {:.1}", on_page.x, on_page.y))
    }
}
