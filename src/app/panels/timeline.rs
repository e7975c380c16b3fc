//! The timeline bar: the buttons that step and play, a mark for each frame, and the loop's options.

use eframe::egui::containers::menu::{MenuButton, MenuConfig};
use eframe::egui::{
    self, Align, DragValue, Layout, PopupCloseBehavior, Sense, Shape, Slider, Stroke, Ui, pos2,
    vec2,
};

use crate::app::state::{Actions, AppAction, SharedState};
use crate::app::widgets;
use crate::workspace::{Action, Loop, SeriesKey, Step};

/// Ten days.
const MOST_TOLERANCE_MINUTES: u32 = 14_400;

/// A part of a button's icon. Each number is a distance right of the button's centre, in points.
enum IconPart {
    Bar { x: f32 },
    Triangle { base_x: f32, tip_x: f32 },
}

const STEP_BACK: &[IconPart] = &[
    IconPart::Bar { x: -5.0 },
    IconPart::Triangle {
        base_x: 4.0,
        tip_x: -4.0,
    },
];
const STEP_FORWARD: &[IconPart] = &[
    IconPart::Triangle {
        base_x: -4.0,
        tip_x: 4.0,
    },
    IconPart::Bar { x: 5.0 },
];
const PLAY: &[IconPart] = &[IconPart::Triangle {
    base_x: -4.0,
    tip_x: 6.0,
}];
const PAUSE: &[IconPart] = &[IconPart::Bar { x: -3.0 }, IconPart::Bar { x: 3.0 }];

pub fn show(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    ui.add_space(2.0);
    ui.horizontal(|ui| {
        transport_buttons(state, actions, ui);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let stays_open =
                MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside);
            MenuButton::new("Loop options")
                .config(stays_open)
                .ui(ui, |ui| loop_options(state, actions, ui));
            ui.monospace(frame_label(state));
            track(state.present_loop(), actions, ui);
        });
    });
}

fn transport_buttons(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    if transport_button(ui, "Step back", STEP_BACK) {
        actions.push(Action::StepFrame(Step::Back));
    }
    let is_toggled = if state.playback.is_playing() {
        transport_button(ui, "Pause", PAUSE)
    } else {
        transport_button(ui, "Play", PLAY)
    };
    if is_toggled {
        actions.push(AppAction::TogglePlayback);
    }
    if transport_button(ui, "Step forward", STEP_FORWARD) {
        actions.push(Action::StepFrame(Step::Forward));
    }
}

/// Gives true on a click.
fn transport_button(ui: &mut Ui, name: &str, icon: &[IconPart]) -> bool {
    let response = widgets::named(
        ui.add(egui::Button::new("").min_size(vec2(26.0, 20.0))),
        name,
    )
    .on_hover_text(name);
    let colour = ui.visuals().text_color();
    let at = |x: f32, y: f32| response.rect.center() + vec2(x, y);
    for part in icon {
        ui.painter().add(match *part {
            IconPart::Bar { x } => Shape::line_segment([at(x, -5.0), at(x, 5.0)], (2.5, colour)),
            IconPart::Triangle { base_x, tip_x } => Shape::convex_polygon(
                vec![at(base_x, -5.0), at(tip_x, 0.0), at(base_x, 5.0)],
                colour,
                Stroke::NONE,
            ),
        });
    }
    response.clicked()
}

/// The time and the frame's number, at a width that holds still through the loop.
fn frame_label(state: &SharedState) -> String {
    let Loop { frames, index } = state.present_loop();
    let time = frames.get(index).and_then(|entry| entry.time);
    let time = time
        .map(|time| state.options().format_time(time))
        .unwrap_or_default();
    let count = frames.len();
    let digits = count.to_string().len();
    format!("{time}  {:digits$}/{count}", index + 1)
}

/// A mark for each frame, spaced by time, so that gaps show.
fn track(present: Loop<'_>, actions: &mut Actions, ui: &mut Ui) {
    let (rect, response) = ui.allocate_exact_size(
        vec2(ui.available_width().max(20.0), 20.0),
        Sense::CLICK | Sense::DRAG,
    );
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Canvas, true, "Timeline"));
    let seconds: Vec<i64> = present
        .frames
        .iter()
        .map(|entry| entry.time.map_or(0, |time| time.as_second()))
        .collect();
    let (Some(&first), Some(&last)) = (seconds.first(), seconds.last()) else {
        return;
    };
    let line = rect.shrink2(vec2(8.0, 0.0));
    let x_of = |second: &i64| {
        line.left() + line.width() * (second - first) as f32 / (last - first).max(1) as f32
    };
    let marks_x: Vec<f32> = seconds.iter().map(x_of).collect();

    let stroke = Stroke::new(1.0, ui.visuals().weak_text_color());
    let y = line.center().y;
    ui.painter().hline(line.x_range(), y, stroke);
    for &x in &marks_x {
        ui.painter().vline(x, y - 4.0..=y + 4.0, stroke);
    }
    if let Some(&x) = marks_x.get(present.index) {
        ui.painter()
            .circle_filled(pos2(x, y), 5.5, ui.visuals().hyperlink_color);
    }

    if let Some(pointer) = response.interact_pointer_pos() {
        let distances = marks_x.iter().map(|x| (x - pointer.x).abs()).enumerate();
        if let Some((nearest, _)) =
            distances.min_by(|(_, first), (_, second)| first.total_cmp(second))
        {
            actions.push(Action::GoToFrame(nearest));
        }
    }
}

fn loop_options(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    let workspace = state.workspace();
    let mut options = workspace.timeline.loop_options();
    ui.add(
        Slider::new(&mut options.frames_per_second, 0.5..=30.0)
            .logarithmic(true)
            .max_decimals(1)
            .text("frames a second"),
    );
    ui.add(
        Slider::new(&mut options.dwell_seconds, 0.0..=5.0)
            .max_decimals(1)
            .text("seconds on the last frame"),
    );
    ui.horizontal(|ui| {
        let label = ui.label("Other layers match within");
        ui.add(
            DragValue::new(&mut options.tolerance_minutes)
                .range(0..=MOST_TOLERANCE_MINUTES)
                .suffix(" min"),
        )
        .labelled_by(label.id);
    });
    if options != workspace.timeline.loop_options() {
        actions.push(Action::SetLoopOptions(options));
    }

    ui.weak("Driven by");
    let driver = workspace.driver(state.pane(), &state.catalog);
    let mut loops: Vec<&SeriesKey> = workspace
        .all_series()
        .filter(|key| state.catalog.frames(key).len() > 1)
        .collect();
    loops.sort_by(|first, second| first.cmp_by_name(second));
    loops.dedup();
    for key in loops {
        if ui.radio(Some(key) == driver, key.to_string()).clicked() {
            actions.push(Action::SetDriver(key.clone()));
        }
    }
}
