//! Each pane's place in the window, and its newest picture, which a worker draws.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};
use std::time::Instant;

use eframe::egui::{self, Color32, Context, Painter, Pos2, TextureHandle, TextureOptions};
use kurbo::{ParamCurveNearest, Point, Size};

use super::{Memo, Workers};
use crate::app::widgets::convert;
use crate::geo::{clip, ring};
use crate::panics::{Panic, locked};
use crate::render::{HitArea, HitShape, Image, PaneRenderer, View};
use crate::workspace::{PaneId, Plan, Prepared, Resources, Viewport, Viewports};

/// How near a line the pointer must come to hit it, in points.
const LINE_REACH: f64 = 5.0;
/// How near a mark's bounds the pointer must come to hit it, in points.
const MARK_REACH: f64 = 2.0;
const WHOLE_TEXTURE: egui::Rect = egui::Rect::from_min_max(Pos2::ZERO, Pos2::new(1.0, 1.0));

/// A title, legend or scale bar on the graphics card.
struct OverlayTexture {
    texture: TextureHandle,
    corner_px: [usize; 2],
}

/// A pane's finished picture, and what it was made from.
pub struct PanePicture {
    pub prepared: Prepared,
    pub hit_areas: Vec<HitArea>,
    map: TextureHandle,
    overlays: Vec<OverlayTexture>,
}

impl PanePicture {
    fn draw(
        plan: &Plan,
        resources: &Resources,
        renderer: &Mutex<PaneRenderer>,
        context: &Context,
    ) -> Self {
        let started = Instant::now();
        let mut prepared = plan.prepare(resources);
        let rendered = locked(renderer).draw(&prepared.request);
        log::trace!(
            "drew a pane of {} layers in {:.1?}",
            prepared.layers.len(),
            started.elapsed()
        );
        prepared.notes.extend(rendered.notes);

        let upload = |image: &Image| {
            context.load_texture("pane", convert::image(image), TextureOptions::NEAREST)
        };
        let overlays = rendered.overlays.iter().map(|overlay| OverlayTexture {
            texture: upload(&overlay.image),
            corner_px: overlay.corner_px,
        });
        Self {
            prepared,
            map: upload(&rendered.map),
            overlays: overlays.collect(),
            hit_areas: rendered.hit_areas,
        }
    }

    /// The view that the picture was drawn for. The camera may have moved on since.
    pub fn view(&self) -> &View {
        &self.prepared.request.view
    }

    /// Slides and scales the map to where `view` would have it.
    pub fn paint_map(&self, view: &View, corner: Pos2, painter: &Painter) {
        let drawn = self.view();
        let wanted = View {
            centre: self.centre_in_drawn_plane(view).unwrap_or(view.centre),
            ..view.clone()
        };
        let wanted_from_drawn = wanted.screen_from_plane() * drawn.screen_from_plane().inverse();
        let map_rect =
            convert::window_rect(wanted_from_drawn.transform_rect_bbox(drawn.rect()), corner);
        painter.image(self.map.id(), map_rect, WHOLE_TEXTURE, Color32::WHITE);
    }

    /// The titles and legends, which hold still.
    pub fn paint_overlays(&self, corner: Pos2, painter: &Painter) {
        let pixels_per_point = self.view().pixels_per_point as f32;
        for overlay in &self.overlays {
            let [x, y] = overlay
                .corner_px
                .map(|pixels| pixels as f32 / pixels_per_point);
            let rect = egui::Rect::from_min_size(
                corner + egui::vec2(x, y),
                overlay.texture.size_vec2() / pixels_per_point,
            );
            painter.image(overlay.texture.id(), rect, WHOLE_TEXTURE, Color32::WHITE);
        }
    }

    /// A globe that turns changes its projection, so its centre must go by way of the earth.
    fn centre_in_drawn_plane(&self, view: &View) -> Option<Point> {
        if view.projection == self.view().projection {
            return Some(view.centre);
        }
        self.view()
            .projection
            .as_ref()?
            .forward(view.to_earth(view.rect().center())?)
    }

    /// The shape nearest to a point of the pane. A mark wins over a line that passes through it.
    pub fn hit_at(&self, point: Point) -> Option<&HitArea> {
        // Of two areas that fill the pane, the later lies on top.
        let ranked = self
            .hit_areas
            .iter()
            .rev()
            .filter_map(|area| Some((remoteness(&area.shape, point)?, area)));
        let (_, nearest) = ranked.min_by(|(first, _), (second, _)| first.total_cmp(second))?;
        Some(nearest)
    }
}

/// Ranks a shape by how far it is from a point: below 1 for a mark, and from 1 up for a line. The
/// areas round the point come last, from the smallest. None if it is out of reach.
fn remoteness(shape: &HitShape, point: Point) -> Option<f64> {
    match shape {
        HitShape::Rect(bounds) => {
            let is_hit = bounds.inflate(MARK_REACH, MARK_REACH).contains(point);
            is_hit.then(|| bounds.center().distance(point) / 1000.0)
        }
        HitShape::Lines(pieces) => {
            let segments = pieces.iter().flat_map(|piece| piece.array_windows());
            let ranks = segments.map(|&[from, to]| {
                1.0 + kurbo::Line::new(from, to).nearest(point, 0.1).distance_sq
            });
            ranks
                .filter(|rank| *rank < LINE_REACH * LINE_REACH)
                .reduce(f64::min)
        }
        HitShape::Area(rings) => {
            if !ring::area_holds(rings, point) {
                return None;
            }
            let bounds = clip::bounds_of(rings.iter().flatten().copied())?;
            Some(LINE_REACH * LINE_REACH + bounds.area())
        }
    }
}

/// A pane's rectangle in the window.
pub struct PlacedPane {
    pub id: PaneId,
    pub rect: egui::Rect,
}

/// All that a picture depends on.
#[derive(Clone, PartialEq)]
struct PictureKey {
    plan: Plan,
    /// A palette's file may change under the same name.
    palette_revision: usize,
}

/// What is kept for one pane.
struct PaneSlot {
    rect: egui::Rect,
    picture: Memo<PictureKey, PanePicture>,
    renderer: Arc<Mutex<PaneRenderer>>,
}

impl PaneSlot {
    fn size(&self) -> Size {
        Size::new(
            self.rect.width().max(1.0).into(),
            self.rect.height().max(1.0).into(),
        )
    }

    fn viewport(&self) -> Option<Viewport> {
        let picture = self.picture.latest()?;
        Some(Viewport {
            kind: Arc::clone(&picture.prepared.kind),
            size: self.size(),
            pixels_per_point: picture.view().pixels_per_point,
        })
    }
}

/// The pictures of the panes that are in the window.
#[derive(Default)]
pub struct PanePictures {
    slots: HashMap<PaneId, PaneSlot>,
}

impl PanePictures {
    /// Sets where the panes are, and forgets any others.
    pub fn place(&mut self, panes: &[PlacedPane]) {
        self.slots
            .retain(|id, _| panes.iter().any(|pane| pane.id == *id));
        for pane in panes {
            let new_slot = || PaneSlot {
                rect: pane.rect,
                picture: Memo::default(),
                renderer: Arc::default(),
            };
            self.slots.entry(pane.id).or_insert_with(new_slot).rect = pane.rect;
        }
    }

    /// Has a worker draw this plan, unless it has been drawn or the worker is busy.
    pub fn request(
        &mut self,
        pane: PaneId,
        plan: Plan,
        palette_revision: usize,
        resources: &Arc<Resources>,
        workers: &Workers,
    ) {
        let Some(slot) = self.slots.get_mut(&pane) else {
            return;
        };
        let resources = Arc::clone(resources);
        let renderer = Arc::clone(&slot.renderer);
        let context = workers.context().clone();
        let draw =
            move |key: PictureKey| PanePicture::draw(&key.plan, &resources, &renderer, &context);
        slot.picture.get(
            workers,
            PictureKey {
                plan,
                palette_revision,
            },
            draw,
        );
    }

    pub fn rect(&self, pane: PaneId) -> Option<egui::Rect> {
        self.slots.get(&pane).map(|slot| slot.rect)
    }

    /// In points.
    pub fn size(&self, pane: PaneId) -> Option<Size> {
        self.slots.get(&pane).map(PaneSlot::size)
    }

    /// The rectangle that holds all the panes.
    pub fn whole_rect(&self) -> Option<egui::Rect> {
        self.slots
            .values()
            .map(|slot| slot.rect)
            .reduce(egui::Rect::union)
    }

    pub fn picture(&self, pane: PaneId) -> Option<&PanePicture> {
        self.slots.get(&pane)?.picture.latest()
    }

    /// The plan of the pane's newest picture.
    pub fn drawn_plan(&self, pane: PaneId) -> Option<&Plan> {
        self.slots.get(&pane)?.picture.key().map(|key| &key.plan)
    }

    /// The panic that kept the pane from being drawn.
    pub fn panic(&self, pane: PaneId) -> Option<&Panic> {
        self.slots.get(&pane)?.picture.panic()
    }

    pub fn viewport(&self, pane: PaneId) -> Option<Viewport> {
        self.slots.get(&pane)?.viewport()
    }

    pub fn viewports(&self) -> Viewports {
        self.slots
            .iter()
            .filter_map(|(id, slot)| Some((*id, slot.viewport()?)))
            .collect()
    }

    #[cfg(test)]
    pub fn is_drawing(&self) -> bool {
        self.slots.values().any(|slot| slot.picture.is_running())
    }
}
