//! The timeline bar: the buttons that step and play, the track, and the loop's menus.

mod axis;
mod labels;
mod options;
mod track;

use axis::Axis;
use eframe::egui::{Align, Button, Layout, Popup, PopupCloseBehavior, Ui, vec2};
use track::Track;

use crate::app::state::{Actions, AppAction, DialogKind, SharedState};
use crate::app::widgets::{self, icons};
use crate::workspace::{Action, Loop, Revision, SeriesKey, Step};

/// With less room than this the time is left to the pane's title. In points.
const TIME_LABEL_ROOM: f32 = 420.0;

/// The axis of the selected pane's loop, which is slow to make for a long one.
#[derive(Default)]
pub struct TimelineBar {
    axis: Option<Axis>,
    made_from: (Revision, Option<SeriesKey>),
}

impl TimelineBar {
    pub fn show(&mut self, state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
        let size = vec2(ui.available_width(), track::HEIGHT);
        ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.add_enabled_ui(state.has_loop(), |ui| transport_buttons(state, actions, ui));
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                menus(state, actions, ui);
                if ui.available_width() > TIME_LABEL_ROOM {
                    ui.monospace(frame_label(state));
                }
                Track::show(self.axis(state), state, actions, ui);
            });
        });
    }

    fn axis(&mut self, state: &SharedState) -> &Axis {
        let driver = state.workspace().driver(state.pane(), &state.catalog);
        let key = (state.catalog.revision(), driver.cloned());
        if key != self.made_from {
            self.made_from = key;
            self.axis = None;
        }
        self.axis.get_or_insert_with(|| {
            let times = state.present_loop().frames.iter().map(|entry| entry.time);
            let seconds: Vec<i64> = times
                .map(|time| time.map_or(0, |time| time.as_second()))
                .collect();
            Axis::of(&seconds)
        })
    }
}

fn transport_buttons(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    let (icon, name) = if state.playback.is_playing() {
        (icons::ICON_PAUSE, "Pause")
    } else {
        (icons::ICON_PLAY_ARROW, "Play")
    };
    let buttons = [
        (
            icons::ICON_SKIP_PREVIOUS,
            "Step back",
            Action::StepFrame(Step::Back).into(),
        ),
        (icon, name, AppAction::TogglePlayback),
        (
            icons::ICON_SKIP_NEXT,
            "Step forward",
            Action::StepFrame(Step::Forward).into(),
        ),
    ];
    for (icon, name, action) in buttons {
        let button = Button::new(icon.rich_text().size(22.0))
            .small()
            .frame_when_inactive(false);
        if widgets::add_icon(ui, button, name)
            .on_hover_text(name)
            .clicked()
        {
            actions.push(action);
        }
    }
}

/// From right to left.
fn menus(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    let export = |ui: &mut Ui| widgets::icon_button(ui, icons::ICON_DOWNLOAD, "Export the loop");
    if ui.add_enabled(state.has_loop(), export).clicked() {
        actions.push(AppAction::ShowDialog(DialogKind::ExportLoop));
    }
    Popup::menu(&widgets::icon_button(ui, icons::ICON_TUNE, "Loop options"))
        .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
        .show(|ui| options::loop_options(state, actions, ui));

    // Its width holds still, or the track would move under a bracket that is being dragged.
    let text = if state.present_loop().stretch.is_some() {
        "Loop part"
    } else {
        "Loop all"
    };
    let button = widgets::list_button(text).min_size(vec2(90.0, 0.0));
    let button = widgets::named(ui.add_enabled(state.has_loop(), button), "Stretch to loop");
    Popup::menu(&button.on_hover_text("Choose the stretch of time to play and export"))
        .show(|ui| options::stretches(state, actions, ui));
}

/// The time and the frame's number among those that play, at a width that holds still.
fn frame_label(state: &SharedState) -> String {
    let present @ Loop { frames, index, .. } = state.present_loop();
    let Some(time) = frames.get(index).and_then(|entry| entry.time) else {
        return String::new();
    };
    let played = present.played();
    let number = match played.clone().position(|other| other == index) {
        Some(place) => (place + 1).to_string(),
        None => "-".to_owned(),
    };
    let digits = frames.len().to_string().len();
    format!(
        "{}  {number:>digits$}/{:<digits$}",
        state.options().format_time(time),
        played.len()
    )
}
