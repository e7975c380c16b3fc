//! The timeline bar, and playing.

use eframe::egui::containers::menu::{MenuButton, MenuConfig};
use eframe::egui::{
    self, Align, DragValue, Layout, PopupCloseBehavior, Sense, Slider, Stroke, Ui, pos2,
};

use super::{App, widgets};
use crate::workspace::Pane;

/// Parts of a transport button's sign, by their distances right of its centre.
enum Sign {
    Bar(f32),
    /// The base, and the tip.
    Triangle(f32, f32),
}

fn transport(ui: &mut Ui, words: &str, signs: &[Sign]) -> bool {
    let response = widgets::named(
        ui.add(egui::Button::new("").min_size([26.0, 20.0].into())),
        words,
    )
    .on_hover_text(words);
    let ink = ui.visuals().text_color();
    let at = |x: f32, y: f32| response.rect.center() + egui::vec2(x, y);
    for sign in signs {
        ui.painter().add(match *sign {
            Sign::Bar(x) => egui::Shape::line_segment([at(x, -5.0), at(x, 5.0)], (2.5, ink)),
            Sign::Triangle(base, tip) => egui::Shape::convex_polygon(
                vec![at(base, -5.0), at(tip, 0.0), at(base, 5.0)],
                ink,
                Stroke::NONE,
            ),
        });
    }
    response.clicked()
}

impl App {
    /// The number of frames that drive the active pane, and the place of the present one.
    fn frame_place(&self) -> (usize, usize) {
        let (frames, place) = self.workspace.frames(self.pane(), &self.catalog);
        (frames.len().max(1), place)
    }

    pub(super) fn jump(&mut self, place: usize) {
        self.playing_since = None;
        self.workspace.go_to_frame(
            self.active_pane,
            place.min(self.frame_place().0 - 1),
            &self.catalog,
        );
    }

    pub(super) fn step(&mut self, frames: isize) {
        let (count, place) = self.frame_place();
        self.jump((place + count).saturating_add_signed(frames) % count);
    }

    pub(super) fn toggle_play(&mut self) {
        self.playing_since = self.playing_since.xor(Some(f64::NEG_INFINITY));
    }

    /// Moves on when the frame has had its time and every pane has drawn it, so that none is skipped.
    pub(super) fn play(&mut self, ui: &Ui) {
        let (count, place) = self.frame_place();
        let timeline = &self.workspace.timeline;
        let now = ui.input(|input| input.time);
        self.playing_since = self.playing_since.filter(|_| count > 1);
        let Some(since) = self.playing_since else {
            return;
        };
        let due = since
            + 1.0 / timeline.frames_per_second
            + if place + 1 == count {
                timeline.dwell_seconds
            } else {
                0.0
            };
        let is_drawn = |(pane, view): (&Pane, &super::pane::PaneView)| {
            view.picture
                .key()
                .is_some_and(|(plan, _)| plan.time == self.workspace.time(pane, &self.catalog))
        };
        if now >= due && self.workspace.panes.iter().zip(&self.views).all(is_drawn) {
            self.step(1);
            self.playing_since = Some(now);
            ui.request_repaint();
        } else if now < due {
            ui.request_repaint_after_secs(
                (due - now) as f32 + ui.input(|input| input.predicted_dt),
            );
        }
    }

    /// Every layer of the linked panes that is at the chosen layer's tilt moves with it.
    pub(super) fn change_elevation(&mut self, upwards: bool) {
        let layers = &self.pane().layers;
        let mut keys = self
            .chosen_slot()
            .and_then(|slot| layers.get(slot))
            .into_iter()
            .chain(layers.iter().rev())
            .map(|layer| &layer.series);
        let Some(from) = keys.find(|key| key.elevation.is_some()).cloned() else {
            return;
        };
        if self.catalog.next_elevation(&from, upwards).is_none() {
            return self.report(Ok(format!(
                "No {} elevation of {} is open",
                if upwards { "higher" } else { "lower" },
                from.product
            )));
        }
        let (is_linked, active) = (self.pane().linked, self.active_pane);
        let panes = self.workspace.panes.iter_mut().enumerate();
        let moved = panes.filter(|(index, pane)| *index == active || (is_linked && pane.linked));
        let driver = self
            .workspace
            .timeline
            .driver
            .as_mut()
            .filter(|_| is_linked);
        for key in moved.flat_map(|(_, pane)| pane.series_mut()).chain(driver) {
            if (&key.source, key.elevation) == (&from.source, from.elevation)
                && let Some(next) = self.catalog.next_elevation(key, upwards)
            {
                *key = next.clone();
            }
        }
    }

    pub(super) fn timeline_bar(&mut self, ui: &mut Ui) {
        ui.add_space(2.0);
        ui.horizontal(|ui| {
            if transport(
                ui,
                "Step back",
                &[Sign::Bar(-5.0), Sign::Triangle(4.0, -4.0)],
            ) {
                self.step(-1);
            }
            let is_toggled = match self.playing_since {
                Some(_) => transport(ui, "Pause", &[Sign::Bar(-3.0), Sign::Bar(3.0)]),
                None => transport(ui, "Play", &[Sign::Triangle(-4.0, 6.0)]),
            };
            if is_toggled {
                self.toggle_play();
            }
            if transport(
                ui,
                "Step forward",
                &[Sign::Triangle(-4.0, 4.0), Sign::Bar(5.0)],
            ) {
                self.step(1);
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let stays_open =
                    MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside);
                MenuButton::new("Loop options")
                    .config(stays_open)
                    .ui(ui, |ui| self.loop_options(ui));
                let (count, place) = self.frame_place();
                let time = self.workspace.time(self.pane(), &self.catalog);
                let time = time.map(|time| self.workspace.options.format_time(time));
                let width = count.to_string().len();
                ui.monospace(format!(
                    "{}  {:width$}/{count}",
                    time.unwrap_or_default(),
                    place + 1
                ));
                self.track(ui);
            });
        });
    }

    /// A mark for each frame, spaced by time, so that gaps show.
    fn track(&mut self, ui: &mut Ui) {
        let (rect, response) = ui.allocate_exact_size(
            egui::vec2(ui.available_width().max(20.0), 20.0),
            Sense::CLICK | Sense::DRAG,
        );
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Canvas, true, "Timeline"));
        let (frames, place) = self.workspace.frames(self.pane(), &self.catalog);
        let line = rect.shrink2(egui::vec2(8.0, 0.0));
        let seconds: Vec<i64> = frames
            .iter()
            .map(|entry| entry.time.map_or(0, |time| time.as_second()))
            .collect();
        let (Some(&first), Some(&last)) = (seconds.first(), seconds.last()) else {
            return;
        };
        let marks: Vec<f32> = seconds
            .iter()
            .map(|second| {
                line.left() + line.width() * (second - first) as f32 / (last - first).max(1) as f32
            })
            .collect();
        let quiet = Stroke::new(1.0, ui.visuals().weak_text_color());
        let y = line.center().y;
        ui.painter().hline(line.x_range(), y, quiet);
        marks
            .iter()
            .for_each(|&x| _ = ui.painter().vline(x, y - 4.0..=y + 4.0, quiet));
        if let Some(&x) = marks.get(place) {
            ui.painter()
                .circle_filled(pos2(x, y), 5.5, ui.visuals().hyperlink_color);
        }
        let nearest = |at: egui::Pos2| {
            marks
                .iter()
                .map(|x| (x - at.x).abs())
                .enumerate()
                .min_by(|a, b| a.1.total_cmp(&b.1))
        };
        if let Some((place, _)) = response.interact_pointer_pos().and_then(nearest) {
            self.jump(place);
        }
    }

    fn loop_options(&mut self, ui: &mut Ui) {
        let driver = self.workspace.driver(self.pane(), &self.catalog).cloned();
        let mut series: Vec<_> = self
            .workspace
            .layers()
            .map(|layer| layer.series.clone())
            .filter(|key| self.catalog.frames(key).len() > 1)
            .collect();
        series.sort();
        series.dedup();
        let timeline = &mut self.workspace.timeline;
        ui.add(
            Slider::new(&mut timeline.frames_per_second, 0.5..=30.0)
                .logarithmic(true)
                .max_decimals(1)
                .text("frames a second"),
        );
        ui.add(
            Slider::new(&mut timeline.dwell_seconds, 0.0..=5.0)
                .max_decimals(1)
                .text("seconds on the last frame"),
        );
        ui.horizontal(|ui| {
            let label = ui.label("Other layers match within");
            ui.add(
                DragValue::new(&mut timeline.tolerance_minutes)
                    .range(0..=14_400)
                    .suffix(" min"),
            )
            .labelled_by(label.id);
        });
        ui.weak("Driven by");
        for key in series {
            if ui
                .radio(Some(&key) == driver.as_ref(), key.to_string())
                .clicked()
            {
                timeline.driver = Some(key);
            }
        }
    }
}
