//! The library's way to a picture.

use std::sync::Arc;

use super::picture::{Canvas, PictureExporter, Subject};
use crate::geo::{LatLon, ProjectionChoice};
use crate::scene::Product;
use crate::workspace::{Catalog, Library, Palettes, Workspace};

/// How to draw. Start from [`Default::default`] and change what you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RenderOptions {
    /// Width and height in pixels.
    pub size: [u32; 2],
    /// `native`, `latlon`, `mercator`, `lambert`, `stereographic`, `azimuthal`, `globe` or a PROJ string.
    pub projection: String,
    /// None is the middle of the first product.
    pub center: Option<LatLon>,
    /// Linear; 1 fits the first product.
    pub zoom: f64,
    /// A built-in palette's name, or the path of a `.pal` or `.cpt` file. None goes by the quantity.
    pub palette: Option<String>,
    /// Draws the data alone, on a clear ground.
    pub bare: bool,
}

impl Default for RenderOptions {
    fn default() -> Self {
        Self {
            size: [1200, 900],
            projection: "native".into(),
            center: None,
            zoom: 1.0,
            palette: None,
            bare: false,
        }
    }
}

/// Options that cannot be used. It prints as the reason.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct RenderError(String);

/// What a [`Renderer`] drew.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Picture {
    /// Width and height in pixels.
    pub size: [u32; 2],
    /// Red, green, blue and alpha, not premultiplied, row by row from the top.
    pub rgba: Vec<u8>,
    /// What had to be assumed, such as a palette's unit.
    pub notes: Vec<String>,
}

/// Draws products as `wxlens render` does. Use one for many pictures: it keeps the base map between them.
#[derive(Default)]
pub struct Renderer(PictureExporter);

impl Renderer {
    /// Overlays the products, with lines above images.
    ///
    /// # Errors
    /// When the size, projection, centre, zoom or palette cannot be used.
    pub fn render(
        &mut self,
        products: &[Arc<Product>],
        options: &RenderOptions,
    ) -> Result<Picture, RenderError> {
        let canvas = Canvas::new(options.size, None).map_err(RenderError)?;
        let library = Library::new(Palettes::default());
        let mut catalog = Catalog::default();
        let mut workspace = Workspace::default();
        options
            .palette
            .iter()
            .try_for_each(|name| library.palettes.get(name).map(drop))
            .map_err(RenderError)?;
        if !(options.zoom.is_normal() && options.zoom > 0.0)
            || options.center.is_some_and(|at| at.on_earth().is_none())
        {
            return Err(RenderError(
                "the zoom must be above zero, and the centre on the earth".into(),
            ));
        }
        workspace.camera.centre = options.center;
        workspace.camera.zoom = options.zoom;
        workspace.options.bare = options.bare;
        let added = catalog.hold(products.iter().cloned());
        for pane in &mut workspace.panes {
            pane.projection = options
                .projection
                .parse::<ProjectionChoice>()
                .map_err(|error| RenderError(error.to_string()))?;
            (pane.projection_centre, pane.camera.zoom) = (options.center, options.zoom);
            pane.overlay(&added, &catalog);
            pane.layers
                .iter_mut()
                .for_each(|layer| layer.style.palette.clone_from(&options.palette));
        }
        let image = self.0.image(Subject {
            workspace: &workspace,
            catalog: &catalog,
            library: &library,
            canvas,
            pane: None,
            selection: Default::default(),
        });
        Ok(Picture {
            size: options.size,
            rgba: image.into_straight_rgba(),
            notes: self.0.take_notes(),
        })
    }
}
