//! One pane: its picture, which a worker draws, and what the pointer does on it.

use std::sync::{Arc, Mutex};

use eframe::egui::{
    self, Align2, Color32, ColorImage, Context, CursorIcon, FontId, Pos2, Response, Sense,
    TextureHandle, TextureOptions, Ui,
};
use kurbo::{Point, Size};

use super::details::Tab;
use super::readout::Cursor;
use super::workers::Memo;
use super::{App, Tool, theme};
use crate::panics::locked;
use crate::render::{HitArea, Image, PaneRenderer, View};
use crate::workspace::{Compare, Library, Plan, Prepared};

const BLINK_SECONDS: f64 = 0.6;
/// The wheel's travel, in points, that doubles the zoom.
const DOUBLING_SCROLL: f64 = 130.0;

pub struct Picture {
    pub prepared: Prepared,
    pub hit_areas: Vec<HitArea>,
    map: TextureHandle,
    cards: Vec<(TextureHandle, [usize; 2])>,
}

pub(super) struct PaneView {
    pub rect: egui::Rect,
    /// The number counts the times that palettes were read afresh.
    pub picture: Memo<(Plan, usize), Arc<Picture>>,
    painter: Arc<Mutex<PaneRenderer>>,
}

impl Default for PaneView {
    fn default() -> Self {
        Self {
            rect: egui::Rect::ZERO,
            picture: Memo::default(),
            painter: Arc::default(),
        }
    }
}

impl PaneView {
    pub fn size(&self) -> Size {
        Size::new(
            self.rect.width().max(1.0).into(),
            self.rect.height().max(1.0).into(),
        )
    }
}

pub fn colour_image(image: &Image) -> ColorImage {
    ColorImage::from_rgba_premultiplied([image.width, image.height], image.pixels.as_flattened())
}

impl Picture {
    fn draw(
        plan: &Plan,
        library: &Library,
        painter: &Mutex<PaneRenderer>,
        context: &Context,
    ) -> Self {
        let mut prepared = plan.prepare(library);
        let drawn = locked(painter).draw(&prepared.request);
        prepared.notes.extend(drawn.notes);
        let texture = |image: &Image| {
            context.load_texture("pane", colour_image(image), TextureOptions::NEAREST)
        };
        Self {
            prepared,
            hit_areas: drawn.hit_areas,
            map: texture(&drawn.map),
            cards: drawn
                .overlays
                .iter()
                .map(|overlay| (texture(&overlay.image), overlay.corner_px))
                .collect(),
        }
    }

    /// The map is slid and scaled to where `view` would have it. The cards hold still.
    fn paint(&self, view: &View, rect: egui::Rect, painter: &egui::Painter) {
        let drawn = &self.prepared.request.view;
        let whole = egui::Rect::from_min_max(Pos2::ZERO, Pos2::new(1.0, 1.0));
        let turned = (view.projection != drawn.projection).then(|| {
            drawn
                .projection
                .as_ref()?
                .forward(view.to_earth(view.rect().center())?)
        });
        let now = View {
            centre: turned.flatten().unwrap_or(view.centre),
            ..view.clone()
        };
        let moved = (now.screen_from_plane() * drawn.screen_from_plane().inverse())
            .transform_rect_bbox(drawn.rect());
        painter.image(
            self.map.id(),
            theme::rect(moved, rect.min),
            whole,
            Color32::WHITE,
        );
        for (card, corner) in &self.cards {
            let [x, y] = corner.map(|pixels| pixels as f32 / drawn.pixels_per_point as f32);
            let place = egui::Rect::from_min_size(
                rect.min + egui::vec2(x, y),
                card.size_vec2() / drawn.pixels_per_point as f32,
            );
            painter.image(card.id(), place, whole, Color32::WHITE);
        }
    }
}

impl App {
    fn plan(&self, index: usize, ui: &Ui) -> Option<Plan> {
        let (pane, size) = (
            self.workspace.panes.get(index)?,
            self.views.get(index)?.size(),
        );
        let sharpest = ui.input(|input| input.max_texture_side - 1) as f64 / size.max_side();
        let mut plan = self.workspace.plan(
            pane,
            &self.catalog,
            size,
            sharpest.min(ui.pixels_per_point().into()),
        );
        for layer in &mut plan.layers {
            if self.details.tab == Some(Tab::Bytes) {
                layer.highlight = self.inspector.highlight_for(&layer.entry);
            }
            let marked = self
                .details
                .selection
                .row
                .as_ref()
                .filter(|marked| marked.entry == layer.entry.id);
            layer.highlight.position = layer
                .highlight
                .position
                .or(marked.and_then(|marked| marked.position));
            if index == self.active_pane && Some(layer.slot) == self.chosen_slot() {
                layer.draft = self.gallery.draft();
            }
        }
        plan.keep(self.details.selection);
        if pane.compare == Compare::Blink && plan.layers.len() > 1 {
            let beats = ui.input(|input| input.time) / BLINK_SECONDS;
            plan.blink((beats as usize).is_multiple_of(2));
            ui.request_repaint_after_secs(((1.0 - beats.fract()) * BLINK_SECONDS) as f32 + 0.02);
        }
        Some(plan)
    }

    pub(super) fn draw_pane(&mut self, index: usize, ui: &mut Ui) {
        let Some(plan) = self.plan(index, ui) else {
            return;
        };
        let is_empty = self.workspace.panes[index].layers.is_empty();
        let inks = self.workspace.options.theme.colours();
        let library = Arc::clone(&self.library);
        let context = ui.ctx().clone();
        let painter = Arc::clone(&self.views[index].painter);
        let draw = move |(plan, _): (Plan, usize)| {
            Arc::new(Picture::draw(&plan, &library, &painter, &context))
        };
        self.views[index]
            .picture
            .get(&self.workers, (plan, self.gallery.revision), draw);

        let pane_view = &self.views[index];
        let (rect, painter) = (pane_view.rect, ui.painter_at(pane_view.rect));
        painter.rect_filled(rect, 0.0, theme::colour(inks.background));
        if let Some((picture, view)) = pane_view.picture.value().zip(self.view(index)) {
            picture.paint(&view, rect, &painter);
            self.draw_cursor(index, &view, &painter);
        }
        let words = pane_view
            .picture
            .panic()
            .map(|why| format!("This picture could not be drawn: {why}"));
        if let Some(words) = words.or(is_empty.then(|| "Click this pane, then a product".into())) {
            let galley = painter.layout(
                words,
                FontId::proportional(14.0),
                theme::colour(inks.text),
                rect.width() - 40.0,
            );
            let place = Align2::CENTER_CENTER.anchor_size(rect.center(), galley.size());
            painter.rect_filled(place.expand(8.0), 4.0, theme::colour(inks.overlay));
            painter.galley(place.min, galley, Color32::PLACEHOLDER);
        }
        if !self.workspace.panes[index].linked {
            painter.text(
                rect.center_bottom() - egui::vec2(0.0, 22.0),
                Align2::CENTER_BOTTOM,
                "Not linked",
                FontId::proportional(12.0),
                theme::colour(inks.accent),
            );
        }
    }

    pub(super) fn take_pane_input(&mut self, index: usize, ui: &mut Ui) {
        let rect = self.views[index].rect;
        let response = ui.interact(
            rect,
            ui.scope_id().with(("pane", index)),
            Sense::CLICK | Sense::DRAG,
        );
        response.widget_info(|| {
            egui::WidgetInfo::labeled(egui::Role::Image, true, format!("Pane {}", index + 1))
        });
        if response.is_pointer_button_down_on() || response.clicked() {
            self.activate(index);
        }
        self.take_swipe(index, ui);
        let Some(at) = response
            .hover_pos()
            .or(response.interact_pointer_pos())
            .map(|at| theme::point(at, rect.min))
        else {
            return;
        };
        let (scroll, pinch, pressed_at) = ui.input(|input| {
            (
                input.smooth_scroll_delta(),
                input.zoom_delta(),
                input.pointer.press_origin(),
            )
        });
        let earth = |app: &Self, at: Point| app.view(index)?.to_earth(at);
        let is_measuring =
            self.tool == Tool::Ruler && response.dragged_by(egui::PointerButton::Primary);
        let dragged = if is_measuring {
            egui::Vec2::ZERO
        } else {
            response.drag_delta()
        };
        let factor = f64::from(pinch)
            * (f64::from(scroll.y) / DOUBLING_SCROLL).exp2()
            * if response.double_clicked() { 2.0 } else { 1.0 };
        if dragged != egui::Vec2::ZERO || factor != 1.0 {
            self.move_view(
                index,
                (dragged.x.into(), dragged.y.into()).into(),
                factor,
                at,
            );
        }
        if is_measuring
            && let Some((from, to)) = pressed_at
                .and_then(|from| earth(self, theme::point(from, rect.min)))
                .zip(earth(self, at))
        {
            self.workspace.ruler = Some([from, to]);
        }
        if self.tool == Tool::Pin && response.clicked() {
            self.workspace.pin = earth(self, at);
        }
        if (self.tool == Tool::Ruler && response.drag_stopped_by(egui::PointerButton::Primary))
            || (self.tool == Tool::Pin && response.clicked())
        {
            self.details.tab = Some(Tab::Plots);
        }
        self.cursor = Some(Cursor {
            pane: index,
            at,
            position: earth(self, at),
        });
        ui.set_cursor_icon(if response.dragged() && !is_measuring {
            CursorIcon::Grabbing
        } else {
            CursorIcon::Crosshair
        });
        self.point_at_shapes(index, at, response);
    }

    fn point_at_shapes(&mut self, index: usize, at: Point, response: Response) {
        if response.dragged() {
            return;
        } else if response.clicked() && self.tool == Tool::Pan {
            self.pick(index, at);
        }
        if let Some((title, facts)) = self.shape_facts(index, at) {
            let tip = egui::Tooltip::for_widget(&response).at_pointer().gap(14.0);
            tip.show(|ui| {
                ui.strong(title);
                facts.iter().take(18).for_each(|fact| {
                    drop(
                        ui.add(egui::Label::new(format!("{}: {}", fact.name, fact.value)).extend()),
                    )
                });
            });
        }
    }

    fn take_swipe(&mut self, index: usize, ui: &mut Ui) {
        let (rect, pane) = (self.views[index].rect, &mut self.workspace.panes[index]);
        if pane.compare == Compare::Swipe {
            let x = rect.left() + pane.swipe as f32 * rect.width();
            let handle = ui.interact(
                egui::Rect::from_x_y_ranges(x - 6.0..=x + 6.0, rect.y_range()),
                ui.scope_id().with(("swipe", index)),
                Sense::DRAG,
            );
            if let Some(at) = handle
                .on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal)
                .interact_pointer_pos()
            {
                pane.swipe = f64::from((at.x - rect.left()) / rect.width()).clamp(0.01, 0.99);
            }
        }
    }
}
