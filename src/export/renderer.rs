//! The library's public way to draw products, without a workspace or a file.

use std::sync::Arc;

use super::picture::{Canvas, PictureExporter, PictureJob, PictureSizeError};
use crate::geo::{LatLon, ProjectionError};
use crate::palette::PaletteError;
use crate::scene::Product;
use crate::workspace::{Catalog, Resources, Workspace};

/// How to draw. Start from [`Default::default`] and change what you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RenderOptions {
    /// Width and height in pixels.
    pub size: [u32; 2],
    /// `native`, `latlon`, `mercator`, `lambert`, `stereographic`, `azimuthal`, `globe` or a PROJ
    /// string.
    pub projection: String,
    /// None is the middle of the first product.
    pub center: Option<LatLon>,
    /// Linear; 1 fits the first product.
    pub zoom: f64,
    /// A built-in palette's name, or the path of a palette's file. None goes by the
    /// quantity.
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

/// The causes of a [`RenderError`]. That keeps only the text, so that these stay free to change.
#[derive(Debug, thiserror::Error)]
enum BadOption {
    #[error(transparent)]
    Size(#[from] PictureSizeError),
    #[error(transparent)]
    Palette(#[from] PaletteError),
    #[error(transparent)]
    Projection(#[from] ProjectionError),
    #[error("the zoom must be above zero, and the centre on the earth")]
    Camera,
}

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

/// Draws products as `wxlens render` does. Use one for many pictures: it keeps the base map between
/// them.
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
        self.try_render(products, options)
            .map_err(|cause| RenderError(cause.to_string()))
    }

    fn try_render(
        &mut self,
        products: &[Arc<Product>],
        options: &RenderOptions,
    ) -> Result<Picture, BadOption> {
        let canvas = Canvas::new(options.size, None)?;
        let resources = Resources::default();
        if let Some(name) = &options.palette {
            resources.palettes.get(name)?;
        }
        let is_zoom_usable = options.zoom.is_normal() && options.zoom > 0.0;
        if !is_zoom_usable
            || options
                .center
                .is_some_and(|centre| centre.on_earth().is_none())
        {
            return Err(BadOption::Camera);
        }

        let mut catalog = Catalog::default();
        let added = catalog.add_decoded(products.iter().cloned());
        let mut workspace = Workspace::default();
        workspace.camera.centre = options.center;
        workspace.camera.zoom = options.zoom;
        workspace.options.bare = options.bare;
        for pane in &mut workspace.panes {
            pane.projection = options.projection.parse()?;
            pane.projection_centre = options.center;
            pane.camera.zoom = options.zoom;
            pane.add_frames(&added, &catalog);
            for layer in &mut pane.layers {
                layer.style.palette.clone_from(&options.palette);
            }
        }

        let exporter = &mut self.0;
        let image = exporter.image(PictureJob::new(&workspace, &catalog, &resources, canvas));
        Ok(Picture {
            size: options.size,
            rgba: image.into_straight_rgba(),
            notes: exporter.take_notes(),
        })
    }
}
