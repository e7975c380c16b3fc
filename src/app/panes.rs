//! The area that the panes share, and the commands that arrange and aim them.

use eframe::egui::{CursorIcon, Sense, Stroke, StrokeKind, Ui};
use kurbo::Rect;

use super::{App, theme};
use crate::geo::{LatLon, ProjectionChoice};
use crate::render::View;
use crate::workspace::{Camera, Compare, Direction, SeriesKey, Stacking};

impl App {
    pub(super) fn pane_area(&mut self, ui: &mut Ui) {
        let (outer, pixels_per_point) = (ui.max_rect(), ui.pixels_per_point());
        let origin = outer.min;
        let area = Rect::new(
            0.0,
            0.0,
            outer.width().floor().into(),
            outer.height().floor().into(),
        );
        ui.painter().rect_filled(
            outer,
            0.0,
            ui.visuals().widgets.noninteractive.bg_stroke.color,
        );
        self.views
            .resize_with(self.workspace.panes.len(), Default::default);
        self.active_pane = self.active_index();
        // On whole pixels, or the picture would be blurred.
        let on_pixels = |rect: Rect| {
            eframe::egui::emath::GuiRounding::round_to_pixels(
                theme::rect(rect, origin),
                pixels_per_point,
            )
        };
        let rects: Vec<_> = self
            .workspace
            .layout
            .rects(area)
            .into_iter()
            .map(on_pixels)
            .collect();
        let previous = self.cursor.take();
        for (index, &rect) in rects.iter().enumerate() {
            self.views[index].rect = rect;
            self.take_pane_input(index, ui);
        }
        if self.cursor != previous {
            ui.request_repaint();
        }
        for (index, &rect) in rects.iter().enumerate() {
            self.draw_pane(index, ui);
            if rects.len() > 1 && index == self.active_pane {
                ui.painter().rect_stroke(
                    rect,
                    0.0,
                    Stroke::new(1.5, ui.visuals().hyperlink_color),
                    StrokeKind::Inside,
                );
            }
        }
        let mut count = 0;
        self.workspace.layout.each_split(area, &mut |split, whole| {
            let ([first, second], is_upright) =
                (split.sides(whole), split.direction == Direction::SideBySide);
            let gap = Rect::from_points((first.x1, first.y1), second.origin());
            count += 1;
            let handle = ui.interact(
                theme::rect(gap, origin).expand(2.0),
                ui.scope_id().with(("divider", count)),
                Sense::DRAG,
            );
            let handle = handle.on_hover_and_drag_cursor(if is_upright {
                CursorIcon::ResizeHorizontal
            } else {
                CursorIcon::ResizeVertical
            });
            if let Some(at) = handle
                .interact_pointer_pos()
                .map(|at| theme::point(at, origin) - whole.origin())
            {
                split.share = if is_upright {
                    at.x / whole.width()
                } else {
                    at.y / whole.height()
                }
                .clamp(0.1, 0.9);
            }
        });
    }

    /// With fewer panes the active one stays. New panes take the series that are not shown yet.
    pub(super) fn set_panes(&mut self, count: usize) {
        if self.active_pane >= count && self.active_pane < self.workspace.panes.len() {
            self.workspace.panes.swap(count - 1, self.active_pane);
            self.active_pane = count - 1;
        }
        // Channels opened together were stacked for want of panes, and all but one are out of sight.
        let catalog = &self.catalog;
        let spare = count.saturating_sub(self.workspace.panes.len());
        let mut covered = Vec::new();
        if let [pane] = self.workspace.panes.as_mut_slice()
            && pane.compare == Compare::Off
        {
            let is_image = |key: &SeriesKey| catalog.stacking(key) == Some(Stacking::Image);
            covered.extend(
                pane.layers
                    .extract_if(pane.layers.len().min(1).., |layer| {
                        is_image(&layer.series) && layer.style.opacity == 1.0
                    })
                    .take(spare),
            );
        }
        self.workspace.set_pane_count(count);
        self.workspace
            .panes
            .iter_mut()
            .skip(1)
            .zip(covered)
            .for_each(|(pane, layer)| pane.layers.push(layer));
        self.workspace.fill_empty_panes(&self.catalog);
    }

    pub(super) fn split_pane(&mut self, direction: Direction) {
        self.workspace.split_pane(self.active_pane, direction);
        self.workspace.fill_empty_panes(&self.catalog);
    }

    pub(super) fn close_pane(&mut self) {
        self.workspace.close_pane(self.active_pane);
        self.activate(self.active_pane.saturating_sub(1));
    }

    /// A pane that is set free stays where and when it was.
    pub(super) fn toggle_link(&mut self) {
        let camera = self
            .view(self.active_pane)
            .as_ref()
            .and_then(Camera::of_map);
        let time = self.workspace.time(self.pane(), &self.catalog);
        let pane = self.pane_mut();
        pane.linked ^= true;
        (pane.camera, pane.time) = if pane.linked {
            (Camera::default(), None)
        } else {
            (camera.unwrap_or(pane.camera), time)
        };
    }

    fn is_page(&self, index: usize) -> bool {
        self.picture_of(index)
            .is_some_and(|picture| picture.prepared.framing.is_page())
    }

    /// A pane's view as it should be now, which its picture may not have caught up with.
    pub(super) fn view(&self, index: usize) -> Option<View> {
        let (pane, view) = (self.workspace.panes.get(index)?, self.views.get(index)?);
        let camera = if pane.linked && !self.is_page(index) {
            &self.workspace.camera
        } else {
            &pane.camera
        };
        let prepared = &view.picture.value()?.prepared;
        Some(
            prepared
                .framing
                .view(camera, view.size(), prepared.request.view.pixels_per_point),
        )
    }

    fn set_camera(&mut self, index: usize, camera: Camera) {
        let is_page = self.is_page(index);
        match self.workspace.panes.get_mut(index) {
            Some(pane) if is_page || !pane.linked => pane.camera = camera,
            _ => self.workspace.camera = camera,
        }
    }

    /// Shifts the view by some points, then magnifies it about a point of the pane.
    pub(super) fn move_view(
        &mut self,
        index: usize,
        shift: kurbo::Vec2,
        factor: f64,
        about: kurbo::Point,
    ) {
        let Some((mut view, picture)) = self.view(index).zip(self.picture_of(index)) else {
            return;
        };
        let (fixed, still) = (view.to_plane(about - shift), view.centre);
        view.plane_per_point = view.clamp_scale(view.plane_per_point / factor);
        if view.projection.is_some() {
            // No further out than the whole earth, twice over.
            view.plane_per_point = view.plane_per_point.min(8e7 / view.size.min_side());
        }
        view.centre += fixed - view.to_plane(about);
        // At the edge of the world the map stops, but still zooms.
        let framing = &picture.prepared.framing;
        if let Some(camera) = framing.camera(&view).or_else(|| {
            framing.camera(&View {
                centre: still,
                ..view
            })
        }) {
            self.set_camera(index, camera);
        }
    }

    pub(super) fn zoom_by(&mut self, factor: f64) {
        let centre = self
            .views
            .get(self.active_pane)
            .map(|view| view.size().to_rect().center());
        self.move_view(
            self.active_pane,
            kurbo::Vec2::ZERO,
            factor,
            centre.unwrap_or_default(),
        );
    }

    /// Fits the lead series, after making `lead` that series.
    pub(super) fn fit_to(&mut self, lead: Option<SeriesKey>) {
        let keeps_map = lead.is_none() && self.is_page(self.active_pane);
        let pane = self.pane_mut();
        (pane.lead, pane.projection_centre, pane.camera) =
            (lead.or(pane.lead.take()), None, Camera::default());
        if pane.linked && !keeps_map {
            self.workspace.camera = Camera::default();
        }
    }

    /// Centres the active pane on a place, and comes in to `widest_km` if it shows more than that.
    pub(super) fn go_to(&mut self, position: LatLon, widest_km: f64) {
        let Some(view) = self
            .view(self.active_pane)
            .filter(|view| view.projection.is_some())
        else {
            return;
        };
        let span_km = Camera::of_map(&view)
            .and_then(|camera| camera.span_km)
            .unwrap_or(widest_km)
            .min(widest_km);
        self.set_camera(
            self.active_pane,
            Camera {
                centre: Some(position),
                span_km: Some(span_km),
                ..Camera::default()
            },
        );
        // Far from its centre, a product's own projection is too bent to read.
        if view
            .to_earth(view.rect().center())
            .is_none_or(|centre| centre.metres_to(position) > 3e6)
            && !view
                .to_screen(position)
                .is_some_and(|at| view.rect().contains(at))
        {
            let pane = self.pane_mut();
            pane.projection_centre = Some(position);
            if pane.projection == ProjectionChoice::Native {
                pane.projection = ProjectionChoice::Azimuthal;
            }
        }
    }

    pub(super) fn set_projection(&mut self, choice: ProjectionChoice) {
        let centre = if self.pane().linked {
            self.workspace.camera.centre
        } else {
            self.pane().camera.centre
        };
        let pane = self.pane_mut();
        (pane.projection, pane.projection_centre) = (choice, centre);
    }
}
