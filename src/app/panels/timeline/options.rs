//! The two menus of the timeline: which stretch is looped, and how it plays.

use eframe::egui::{DragValue, Slider, Ui};
use jiff::SignedDuration;

use crate::app::state::{Actions, SharedState};
use crate::workspace::Action;

/// Ten days.
const MOST_TOLERANCE_MINUTES: u32 = 14_400;
/// The lengths that are offered, in minutes.
const STRETCHES: [(i64, &str); 7] = [
    (30, "30 minutes"),
    (60, "1 hour"),
    (120, "2 hours"),
    (180, "3 hours"),
    (360, "6 hours"),
    (720, "12 hours"),
    (1440, "24 hours"),
];

/// Only the lengths that are shorter than the whole loop are offered.
pub fn stretches(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    let present = state.present_loop();
    if ui
        .selectable_label(present.stretch.is_none(), "All frames")
        .clicked()
    {
        actions.push(Action::SetStretch(None));
    }
    for (minutes, label) in STRETCHES {
        let length = SignedDuration::from_mins(minutes);
        let is_present = present
            .stretch
            .is_some_and(|stretch| stretch.last.duration_since(stretch.first) == length);
        if let Some(stretch) = present.stretch_of(length)
            && stretch.frames_in(present.frames).len() < present.frames.len()
            && ui.selectable_label(is_present, label).clicked()
        {
            actions.push(Action::SetStretch(Some(stretch)));
        }
    }
    ui.separator();
    ui.weak("Or drag the brackets on the timeline");
}

pub fn loop_options(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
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
    let mut loops = workspace.possible_drivers(state.pane(), &state.catalog);
    loops.sort_by(|first, second| first.cmp_by_name(second));
    loops.dedup();
    for key in loops {
        if ui.radio(Some(key) == driver, key.to_string()).clicked() {
            actions.push(Action::SetDriver(key.clone()));
        }
    }
}
