//! Pictures of what the window shows, for a file or the clipboard.

use std::sync::Arc;

use super::App;
use super::dialogs::Dialog;
use crate::export::picture::{Canvas, PictureExporter, Subject};
use crate::output::Output;
use crate::workspace::{Catalog, Library, Selection, Workspace};

/// The picture that the user has asked for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PictureRequest {
    pub pixels: [u32; 2],
    /// None is all of them.
    pub pane: Option<usize>,
    pub extension: &'static str,
}

/// What the window showed at one moment, for a worker to draw.
pub(super) struct Snapshot {
    request: PictureRequest,
    workspace: Workspace,
    catalog: Catalog,
    library: Arc<Library>,
    selection: Selection,
    pixels_per_point: f64,
}

impl Snapshot {
    fn subject(&self) -> Result<Subject<'_>, String> {
        Ok(Subject {
            workspace: &self.workspace,
            catalog: &self.catalog,
            library: &self.library,
            canvas: Canvas::new(self.request.pixels, Some(self.pixels_per_point))?,
            pane: self.request.pane,
            selection: self.selection,
        })
    }

    pub fn write(&self, output: &Output) -> Result<(), String> {
        PictureExporter::default().write(self.subject()?, output)
    }
}

impl App {
    /// The size in points of one pane, or of all.
    pub(super) fn shown_size(&self, pane: Option<usize>) -> eframe::egui::Vec2 {
        let views = self
            .views
            .iter()
            .enumerate()
            .filter(|(index, _)| pane.is_none_or(|pane| pane == *index));
        views
            .map(|(_, view)| view.rect)
            .reduce(|a, b| a.union(b))
            .map_or([1200.0, 900.0].into(), |rect| rect.size())
    }

    pub(super) fn picture_as_shown(&self) -> PictureRequest {
        let pixels = self.shown_size(None) * self.workers.context.pixels_per_point();
        PictureRequest {
            pixels: [pixels.x, pixels.y].map(|side| side.round() as u32),
            pane: None,
            extension: "png",
        }
    }

    pub(super) fn ask_for_picture(&mut self) {
        self.dialog = Some(Dialog::Picture(self.picture_as_shown()));
    }

    /// Words and lines keep their share of the picture at any size.
    pub(super) fn snapshot(&self, request: PictureRequest) -> Snapshot {
        let shown = self.shown_size(request.pane);
        let scale = (request.pixels[0] as f32 / shown.x)
            .min(request.pixels[1] as f32 / shown.y)
            .max(1.0);
        Snapshot {
            request,
            workspace: self.workspace.clone(),
            catalog: self.catalog.clone(),
            library: Arc::clone(&self.library),
            selection: self.details.selection,
            pixels_per_point: scale.into(),
        }
    }

    pub(super) fn copy_picture(&self, request: PictureRequest) {
        let context = self.workers.context.clone();
        let snapshot = self.snapshot(request);
        self.workers.act(move || {
            context.copy_image(super::pane::colour_image(
                &PictureExporter::default().image(snapshot.subject()?),
            ));
            Ok("The picture is on the clipboard".into())
        });
    }
}
