//! What the window shows before anything is open.

use eframe::egui::{Button, Label, RichText, ScrollArea, Ui, vec2};

use super::choices;
use crate::app::services::Purpose;
use crate::app::state::{Actions, AppAction, SharedState};
use crate::app::widgets::{self, icons};
use crate::formats::samples::SAMPLES;

const WIDTH: f32 = 740.0;
const HEIGHT: f32 = 500.0;

/// Where real files can be had, and the address.
const SOURCES: [(&str, &str); 4] = [
    (
        "Radar, since 2020: NOAA's open data",
        "https://unidata-nexrad-level3.s3.amazonaws.com/index.html",
    ),
    (
        "Radar, the latest scans: US National Weather Service",
        "https://tgftp.nws.noaa.gov/SL.us008001/DF.of/DC.radar/",
    ),
    (
        "Radar, older days: NOAA's archive",
        "https://www.ncei.noaa.gov/nexradinv/",
    ),
    (
        "Fengyun satellites: NSMC, with an account",
        "https://satellite.nsmc.org.cn/",
    ),
];

pub fn show(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    ui.painter()
        .rect_filled(ui.max_rect(), 0.0, ui.visuals().extreme_bg_color);
    // This puts the contents a little above the middle.
    let top_margin = (0.4 * (ui.available_height() - HEIGHT)).max(10.0);
    let width = WIDTH.min(ui.available_width() - 20.0).max(0.0);
    let left_margin = (ui.available_width() - width) / 2.0;
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.add_space(top_margin);
        ui.horizontal(|ui| {
            ui.add_space(left_margin);
            ui.vertical(|ui| {
                ui.set_width(width);
                contents(state, actions, ui);
            });
        });
    });
}

fn contents(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    ui.label(RichText::new("wxlens").size(34.0).strong());
    ui.label("Level III radar products, AWX satellite products and Redbook charts on one map");
    ui.add_space(14.0);
    ui.columns_const(|[left, right]| {
        opening(actions, left);
        earlier_work(state, actions, right);
    });

    ui.add_space(14.0);
    widgets::heading(ui, "Where to get real files");
    for (name, address) in SOURCES {
        ui.horizontal(|ui| {
            if widgets::icon_button(ui, icons::ICON_CONTENT_COPY, &format!("Copy {address}"))
                .clicked()
            {
                ui.copy_text(address.to_owned());
                actions.push(AppAction::Inform(
                    "The address is on the clipboard".to_owned(),
                ));
            }
            ui.label(name);
            ui.add(Label::new(RichText::new(address).weak()).truncate());
        });
    }
    ui.weak("Redbook charts come by NOAAPort, the satellite broadcast that feeds AWIPS.");
}

fn opening(actions: &mut Actions, ui: &mut Ui) {
    widgets::heading(ui, "Drop files, a folder or an archive here");
    if wide_button(ui, "Open files") {
        actions.push(AppAction::ChooseFiles(Purpose::Open));
    }
    if wide_button(ui, "Open a folder") {
        actions.push(AppAction::ChooseFiles(Purpose::OpenFolder));
    }
    ui.add_space(10.0);
    widgets::heading(ui, "Synthetic samples, not real weather");
    for sample in &SAMPLES {
        if wide_button(ui, sample.title) {
            actions.push(AppAction::Open(vec![sample.path.into()]));
        }
    }
}

fn earlier_work(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    let settings = &state.settings.values;
    if let Some(last) = &settings.last_workspace {
        widgets::heading(ui, "Last workspace");
        if wide_button(ui, &format!("Continue with {}", last.description)) {
            actions.push(AppAction::Open(vec![last.path.clone()]));
        }
        ui.add_space(10.0);
    }
    if !settings.recent.is_empty() {
        widgets::heading(ui, "Recent");
        choices::recent_files(state, actions, ui);
    }
}

/// Gives true on a click.
fn wide_button(ui: &mut Ui, label: &str) -> bool {
    let size = vec2((ui.available_width() - 20.0).max(0.0), 28.0);
    ui.add_sized(size, Button::new(label).wrap()).clicked()
}
