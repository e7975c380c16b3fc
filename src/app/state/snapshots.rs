//! A copy of what the window shows, for a picture that is exported or copied.

use std::sync::Arc;

use eframe::egui::Vec2;

use super::SharedState;
use crate::app::services::{PictureRequest, PictureSnapshot, file_stem};
use crate::export::picture::PictureFormat;
use crate::workspace::PaneId;

/// The size of an exported picture while there are no panes to take it from.
const DEFAULT_PICTURE_POINTS: Vec2 = Vec2::new(1200.0, 900.0);

impl SharedState {
    /// The size in points of one pane, or of all.
    fn shown_size(&self, pane: Option<PaneId>) -> Vec2 {
        let rect = match pane {
            Some(id) => self.pictures.rect(id),
            None => self.pictures.whole_rect(),
        };
        rect.map_or(DEFAULT_PICTURE_POINTS, |rect| rect.size())
    }

    /// A PNG of one pane, or of all, at the size that they have on the screen.
    pub fn picture_as_shown(&self, pane: Option<PaneId>) -> PictureRequest {
        let size_px = self.shown_size(pane) * self.workers.context().pixels_per_point();
        PictureRequest {
            size_px: [size_px.x, size_px.y].map(|side| side.round() as u32),
            pane,
            format: PictureFormat::Png,
            caption: String::new(),
            stem: self.picture_stem(pane, PictureFormat::Png),
        }
    }

    /// A name for the file of a picture, from its first product and its time or times.
    pub fn picture_stem(&self, only: Option<PaneId>, format: PictureFormat) -> String {
        let workspace = self.workspace();
        let mut panes = workspace
            .panes
            .iter()
            .filter(|pane| only.is_none_or(|id| id == pane.id));
        let Some((pane, layer)) =
            panes.find_map(|pane| Some((pane, pane.main_layer(&self.catalog)?)))
        else {
            return file_stem("", &[]);
        };
        let mut title = layer.title();
        if only.is_none() && workspace.panes.len() > 1 {
            title += &format!(" {} panes", workspace.panes.len());
        }
        let present = workspace.loop_of(pane, &self.catalog);
        let played = present.played_frames();
        let frames = match format {
            PictureFormat::Gif if played.len() > 1 => [played.first(), played.last()],
            _ => {
                let own = workspace.present_frame(layer, pane, &self.catalog);
                [own.or(present.frames.get(present.index)), None]
            }
        };
        let times: Vec<_> = frames
            .into_iter()
            .flatten()
            .filter_map(|entry| entry.time)
            .collect();
        file_stem(&title, &times)
    }

    /// Text and lines keep their share of the picture at any size larger than the screen's.
    pub fn snapshot(&self, request: PictureRequest) -> PictureSnapshot {
        let shown = self.shown_size(request.pane);
        let [width, height] = request.size_px;
        let pixels_per_point = (width as f32 / shown.x)
            .min(height as f32 / shown.y)
            .max(1.0);
        PictureSnapshot {
            request,
            pixels_per_point: pixels_per_point.into(),
            workspace: self.workspace().clone(),
            catalog: self.catalog.clone(),
            resources: Arc::clone(&self.resources),
            picked: self.picked,
        }
    }
}
