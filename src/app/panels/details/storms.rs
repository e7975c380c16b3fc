//! The Storms tab: the card of the storm that was clicked, or else a list of the scan's storms.

use eframe::egui::{ScrollArea, Ui};

use crate::app::panels::storm_card;
use crate::app::state::{Actions, AppAction, STORM_VIEW_KM, ScanStorm, SharedState};
use crate::app::widgets::{self, chart};
use crate::workspace::Action;

const NO_SCAN: &str = "No open product lists the storms of this pane's scan. Storm tracks (NST), \
    storm structure (NSS), hail (NHI), mesocyclones (NMD), TVS (NTV) and composite reflectivity \
    (NCR) do.";

pub fn show(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    ui.add_space(4.0);
    if is_of_another_time(state) {
        widgets::warning(ui, "These storms are not of the pane's time");
    }
    ScrollArea::vertical()
        .id_salt("storms")
        .auto_shrink(false)
        .show(ui, |ui| match state.storms.picked_now() {
            Some(storm) => card(storm, state, actions, ui),
            None => list(state, actions, ui),
        });
}

/// They are when they come from an overlay that has no match in time.
fn is_of_another_time(state: &SharedState) -> bool {
    let workspace = state.workspace();
    let time = workspace.time(state.pane(), &state.catalog);
    match (state.storms.listed.latest(), time) {
        (Some((scan, _)), Some(time)) => !workspace.timeline.are_near(scan.time, time),
        _ => false,
    }
}

fn card(storm: ScanStorm<'_>, state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    if ui.button("All storms").clicked() {
        actions.push(AppAction::PickStorm(None));
    }
    storm_card::show(storm, state.options(), ui);
    ui.add_space(4.0);
    ui.weak(format!("From: {}", storm.card.sources.join(", ")));
    if !storm.card.plots.is_empty() {
        widgets::heading(ui, "Trends");
    }
    for plot in &storm.card.plots {
        chart::show(plot, state.options(), ui);
    }
}

fn list(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    let listed = &state.storms.listed;
    let Some((scan, cards)) = listed.latest() else {
        if !listed.has_scan() {
            ui.weak(NO_SCAN);
        }
        return;
    };
    widgets::heading(
        ui,
        &format!(
            "Storms of {} {}",
            scan.site,
            state.options().format_time(scan.time)
        ),
    );
    if let Some(picked) = &state.storms.picked
        && picked.site == scan.site
    {
        let identifier = &picked.identifier;
        let time = state.options().format_time(picked.time);
        ui.weak(format!(
            "The storm that was {identifier} at {time} is not in this scan"
        ));
    }
    if cards.is_empty() {
        ui.weak("The open products list none");
    }
    for storm in listed.storms() {
        let maximum = storm.card.maximum_dbz.map(|dbz| format!("{dbz} dBZ"));
        let summary = storm_card::summary(storm.card);
        let row = widgets::row(ui, false, summary.clone(), &maximum.unwrap_or_default())
            .on_hover_ui(|ui| {
                ui.set_max_width(storm_card::TOOLTIP_WIDTH);
                storm_card::show(storm, state.options(), ui);
            });
        if widgets::named(row, &summary).clicked() {
            actions.push(AppAction::PickStorm(Some(storm.picked())));
            if let Some(place) = storm.card.positions().next() {
                actions.push(Action::GoTo {
                    place,
                    widest_km: STORM_VIEW_KM,
                });
            }
        }
    }
}
