//! Tests of the renderer, on products that are built byte by byte, and the helpers that they share.

mod base_map;
mod captions;
mod fields;
mod lines;
mod marks;
mod overlays;
mod pixels;
mod redrawing;

use std::sync::Arc;

use kurbo::Size;

use super::image::Pixel;
use super::{DisplayOptions, Image, PaneRenderer, RenderLayer, RenderRequest, RenderedPane, View};
use crate::geo::{LatLon, ProjectionChoice};
use crate::scene::Product;

/// Where a test looks at a product from.
struct Viewpoint {
    projection: ProjectionChoice,
    /// With none, the middle of the product.
    centre: Option<LatLon>,
    /// 1 fits the product.
    zoom: f64,
    /// In points, which are also pixels.
    size: Size,
}

impl Default for Viewpoint {
    fn default() -> Self {
        Self {
            projection: ProjectionChoice::Native,
            centre: None,
            zoom: 1.0,
            size: Size::new(400.0, 300.0),
        }
    }
}

impl Viewpoint {
    fn zoomed(zoom: f64) -> Self {
        Self {
            zoom,
            ..Self::default()
        }
    }

    fn projected(projection: &ProjectionChoice) -> Self {
        Self {
            projection: projection.clone(),
            ..Self::default()
        }
    }
}

/// The view that the workspace would choose. These tests use nothing else of the workspace.
fn view_of(product: &Arc<Product>, viewpoint: &Viewpoint) -> View {
    use crate::workspace::{Catalog, Resources, Workspace};

    let mut catalog = Catalog::default();
    let added = catalog.add_decoded([Arc::clone(product)]);
    let mut workspace = Workspace::default();
    workspace.camera.zoom = viewpoint.zoom;
    workspace.camera.centre = viewpoint.centre;
    let pane = &mut workspace.panes[0];
    pane.projection = viewpoint.projection.clone();
    pane.projection_centre = viewpoint.centre;
    pane.add_frames(&added, &catalog);
    let plan = workspace.plan(&workspace.panes[0], &catalog, viewpoint.size, 1.0);
    plan.prepare(&Resources::default()).request.view
}

/// A request for one product alone, with no base map or overlays.
fn bare_request(product: &Arc<Product>, viewpoint: Viewpoint) -> RenderRequest {
    RenderRequest {
        can_be_zoomed: true,
        view: view_of(product, &viewpoint),
        options: DisplayOptions {
            bare: true,
            ..DisplayOptions::default()
        },
        layers: vec![RenderLayer::new(Arc::clone(product))],
        named_above: None,
        swipe: None,
        ruler: None,
        pin: None,
        messages: Vec::new(),
    }
}

fn render(request: &RenderRequest) -> RenderedPane {
    PaneRenderer::default().draw(request)
}

fn pixel_at(image: &Image, x: usize, y: usize) -> Pixel {
    image.pixels[y * image.width + x]
}

/// Every named projection, and one from a PROJ string that is centred near the date line.
fn projections() -> Vec<ProjectionChoice> {
    let mut projections = ProjectionChoice::NAMED.map(|named| named.choice).to_vec();
    projections.push("+proj=moll +lon_0=170".parse().unwrap());
    projections
}

/// The first product of a built-in sample.
fn sample(name: &str) -> Arc<Product> {
    Arc::new(crate::open(name).unwrap().remove(0))
}
