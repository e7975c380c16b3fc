//! Writing what the window shows: workspaces, palettes, pictures and data.

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;

use super::App;
use super::chooser::Purpose;
use super::dialogs::Dialog;
use crate::export::picture::{Canvas, Studio, Subject};
use crate::export::{Parts, write_data};
use crate::files;
use crate::palette::pal;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PictureRequest {
    pub pixels: [u32; 2],
    /// None is all of them.
    pub pane: Option<usize>,
    pub extension: &'static str,
}

impl App {
    /// The size in points of one pane, or of all.
    pub(super) fn shown_size(&self, pane: Option<usize>) -> eframe::egui::Vec2 {
        let views = self.views.iter().enumerate().filter(|(index, _)| pane.is_none_or(|pane| pane == *index));
        views.map(|(_, view)| view.rect).reduce(|a, b| a.union(b)).map_or([1200.0, 900.0].into(), |rect| rect.size())
    }

    pub(super) fn picture_as_shown(&self) -> PictureRequest {
        let pixels = self.shown_size(None) * self.workers.context.pixels_per_point();
        PictureRequest { pixels: [pixels.x, pixels.y].map(|side| side.round() as u32), pane: None, extension: "png" }
    }

    pub(super) fn ask_for_picture(&mut self) {
        self.dialog = Some(Dialog::Picture(self.picture_as_shown()));
    }

    /// Hands a worker what the window shows. Words and lines keep their share of the picture at any size.
    fn with_picture(
        &self,
        request: PictureRequest,
        work: impl FnOnce(&mut Studio, Subject<'_>) -> Result<String, String> + Send + 'static,
    ) {
        let workspace = self.workspace.clone();
        let catalog = self.catalog.clone();
        let library = Arc::clone(&self.library);
        let shown = self.shown_size(request.pane);
        let scale = (request.pixels[0] as f32 / shown.x).min(request.pixels[1] as f32 / shown.y).max(1.0);
        self.workers.act(move || {
            let canvas = Canvas::new(request.pixels, Some(scale.into()))?;
            work(
                &mut Studio::default(),
                Subject { workspace: &workspace, catalog: &catalog, library: &library, canvas, pane: request.pane },
            )
        });
    }

    pub(super) fn copy_picture(&self, request: PictureRequest) {
        let context = self.workers.context.clone();
        self.with_picture(request, move |studio, subject| {
            context.copy_image(super::pane::colour_image(&studio.image(subject)));
            Ok("The picture is on the clipboard".into())
        });
    }

    pub(super) fn export_data(&mut self, extension: &'static str, parts: Parts) {
        let Some((layer, _)) = self.shown() else { return };
        let field = layer
            .fields()
            .next_back()
            .and_then(|(top, _)| layer.product.field_nodes().position(|(node, _)| node.id == top.id));
        let field =
            field.filter(|&index| layer.product.fields().nth(index).is_some_and(|field| field.statistics().valid > 0));
        self.choose(Purpose::Data { product: layer.product, parts: Parts { field, ..parts }, extension });
    }

    pub(super) fn save_workspace(&mut self) {
        match self.workspace_path.clone() {
            Some(path) => self.use_files(Purpose::Workspace, vec![path]),
            None => self.choose(Purpose::Workspace),
        }
    }

    pub(super) fn use_files(&mut self, purpose: Purpose, paths: Vec<PathBuf>) {
        let Some(path) = paths.first().map(|path| files::absolute(path)) else { return };
        let saved = format!("Saved {}", path.display());
        match purpose {
            Purpose::Open | Purpose::OpenFolder => self.open(paths),
            Purpose::ImportPalette => self.import_palette(path),
            _ if self.catalog.entries().any(|(_, entry)| entry.origin.path == path) => {
                self.report(Err(format!("{} is an open product, and is not written over", path.display())));
            }
            Purpose::Workspace => {
                let workspace = self.workspace.clone();
                self.settings.remember(&path);
                self.workspace_path = Some(path.clone());
                self.workers.act(move || workspace.save(&path).map(|()| saved));
            }
            Purpose::Palette(palette) => self.workers.spawn(move |workers| {
                let written = files::write_whole(&path, |file| file.write_all(pal::write(&palette).as_bytes()));
                workers.send(|app| match written {
                    Ok(()) => app.palette_saved(path),
                    Err(why) => app.report(Err(why)),
                });
            }),
            Purpose::Picture(request) => {
                self.report(Ok(format!("Drawing {}…", path.display())));
                self.with_picture(request, move |studio, subject| studio.write(subject, &path).map(|()| saved));
            }
            Purpose::Data { product, parts, .. } => self.workers.act(move || {
                let notes = write_data(&[(&product.title(), &product)], parts, &path)?;
                Ok([saved].into_iter().chain(notes).collect::<Vec<_>>().join(". "))
            }),
        }
    }
}
