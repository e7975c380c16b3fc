//! The Storms tab: the card of the storm that was clicked, or else a list of the scan's storms.

use eframe::egui::{ScrollArea, Ui};

use crate::app::panels::storm_card;
use crate::app::state::{Actions, AppAction, ScanStorm, SharedState};
use crate::app::widgets::{self, chart};
use crate::scene::storm::{Aspect, Finding};
use crate::workspace::Action;

/// The ground that is shown round a storm that is chosen from the list, at most.
const STORM_VIEW_KM: f64 = 70.0;
const NO_SCAN: &str = "No open product lists the storms of this pane's scan. Storm tracks (NST), \
    storm structure (NSS), hail (NHI), mesocyclones (NMD), TVS (NTV) and composite reflectivity \
    (NCR) do.";

pub fn show(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    ui.add_space(4.0);
    ScrollArea::vertical()
        .id_salt("storms")
        .auto_shrink(false)
        .show(ui, |ui| match state.storms.picked_now() {
            Some(storm) => card(storm, state, actions, ui),
            None => list(state, actions, ui),
        });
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
    if let Some(picked) = &state.storms.picked {
        ui.weak(format!("Storm {} is not in this scan", picked.identifier));
    }
    if cards.is_empty() {
        ui.weak("The open products list none");
    }
    for storm in listed.storms() {
        let maximum = match storm.card.findings.get(&Aspect::Reflectivity) {
            Some(Finding::Found(lines)) => lines.first().and_then(|line| line.split(',').next()),
            _ => None,
        };
        let summary = storm_card::summary(storm.card);
        let row = widgets::row(ui, false, summary.clone(), maximum.unwrap_or_default());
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
