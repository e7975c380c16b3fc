//! The lists that a pane's header opens, and its menu. Whatever opens one has selected the pane.

use std::cmp::Reverse;

use eframe::egui::{Atom, Button, RichText, ScrollArea, Ui};

use crate::app::commands::{PANE_MENU, READY_LAYOUTS};
use crate::app::panels::choices;
use crate::app::state::{Actions, AppAction, SharedState, Tab};
use crate::app::widgets;
use crate::geo::LatLon;
use crate::workspace::{Action, ListedProduct, Pane, SeriesKey, Stacking};

const LIST_HEIGHT: f32 = 440.0;
/// The search and the browser reach any others.
const MOST_ITEMS: usize = 300;
const CLOSE_VIEW_KM: f64 = 100.0;

fn scrolling(ui: &mut Ui, items: impl FnOnce(&mut Ui)) {
    ScrollArea::vertical()
        .max_height(LIST_HEIGHT)
        .min_scrolled_height(LIST_HEIGHT)
        .show(ui, items);
}

fn item(is_selected: bool, text: String, detail: String, ui: &mut Ui) -> bool {
    let button =
        Button::selectable(is_selected, &text).right_text(RichText::new(detail).weak().small());
    widgets::named(ui.add(button), &text).clicked()
}

/// Another site shows the product that is most like the present one.
pub fn sites(pane: &Pane, state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    let present = pane.newest_frame(&state.catalog);
    let products = state.catalog.products();
    let by_site = products
        .chunk_by(|first, second| first.sample.site_heading() == second.sample.site_heading());
    scrolling(ui, |ui| {
        for of_site in by_site.take(MOST_ITEMS) {
            let most_alike = of_site.iter().min_by_key(|product| {
                let sample = &product.sample;
                let is_alike = present.map(|present| {
                    (
                        present.key.product == sample.key.product,
                        present.quantity == sample.quantity,
                    )
                });
                (product.stacking, Reverse(is_alike))
            });
            let Some(product) = most_alike else { continue };
            let Some(series) = fitting_series(product, pane, state) else {
                continue;
            };
            let heading = product.sample.site_heading();
            let is_present = present.is_some_and(|present| present.site_heading() == heading);
            if item(
                is_present,
                heading,
                choices::other_time(series, None, pane, state),
                ui,
            ) && !is_present
            {
                actions.push(Action::SwitchTo(series.clone()));
            }
        }
    });
}

fn fitting_series<'a>(
    product: &'a ListedProduct,
    pane: &Pane,
    state: &SharedState,
) -> Option<&'a SeriesKey> {
    state
        .workspace()
        .fitting_series(pane, &product.series, None, &state.catalog)
}

/// Those of the pane's site, or for an empty pane all that are open.
fn products_for(pane: &Pane, state: &SharedState) -> Vec<ListedProduct> {
    let beside = pane
        .main_series(&state.catalog)
        .map(|key| state.catalog.products_beside(key));
    beside
        .filter(|products| !products.is_empty())
        .unwrap_or_else(|| state.catalog.products())
}

pub fn products(pane: &Pane, state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    product_items(&products_for(pane, state), pane, state, actions, ui);
}

fn product_items(
    products: &[ListedProduct],
    pane: &Pane,
    state: &SharedState,
    actions: &mut Actions,
    ui: &mut Ui,
) {
    let present = pane
        .main_series(&state.catalog)
        .filter(|key| state.catalog.find(key).is_some());
    scrolling(ui, |ui| {
        for product in products.iter().take(MOST_ITEMS) {
            let Some(series) = fitting_series(product, pane, state) else {
                continue;
            };
            let title = match present {
                Some(_) => product.title(),
                None => series.without_elevation().to_string(),
            };
            let time = choices::other_time(series, None, pane, state);
            if product.stacking == Stacking::Lines {
                let mut is_drawn = pane.draws_product(series);
                let check_box = ui.checkbox(
                    &mut is_drawn,
                    (&title, Atom::grow(), RichText::new(time).weak().small()),
                );
                if widgets::named(check_box, &title).changed() {
                    let key = series.clone();
                    actions.push(if is_drawn {
                        Action::Overlay(key)
                    } else {
                        Action::RemoveProduct(key)
                    });
                }
            } else if item(
                present.is_some_and(|key| key.is_same_product(series)),
                title,
                time,
                ui,
            ) {
                actions.push(Action::SwitchTo(series.clone()));
            }
        }
    });
}

pub fn tilts(
    series: &SeriesKey,
    pane: &Pane,
    state: &SharedState,
    actions: &mut Actions,
    ui: &mut Ui,
) {
    let tilts = state.catalog.tilts_of(series);
    let chosen = choices::tilts(&tilts, None, pane, state, ui);
    if let Some(elevation) = chosen.and_then(|tilt| tilt.elevation) {
        actions.push(Action::SetElevation(series.clone(), elevation));
    }
}

/// `place` is where the user clicked for it.
pub fn pane_menu(
    pane: &Pane,
    place: Option<LatLon>,
    state: &SharedState,
    actions: &mut Actions,
    ui: &mut Ui,
) {
    let (overlays, pictures): (Vec<_>, Vec<_>) = products_for(pane, state)
        .into_iter()
        .partition(|product| product.stacking == Stacking::Lines);
    for (title, products) in [("Product", pictures), ("Overlays", overlays)] {
        if !products.is_empty() {
            ui.menu_button(title, |ui| {
                product_items(&products, pane, state, actions, ui)
            });
        }
    }
    if let Some(series) = pane
        .main_series(&state.catalog)
        .filter(|key| key.elevation.is_some())
    {
        ui.menu_button("Tilt", |ui| tilts(series, pane, state, actions, ui));
    }
    ui.menu_button("Layouts", |ui| {
        choices::commands(&[READY_LAYOUTS], state, actions, ui)
    });
    ui.separator();
    if let Some(place) = place {
        place_items(place, actions, ui);
    }
    if ui.button("Fit").clicked() {
        actions.push(Action::Fit);
    }
    ui.separator();
    choices::commands(PANE_MENU, state, actions, ui);
}

fn place_items(place: LatLon, actions: &mut Actions, ui: &mut Ui) {
    for (label, widest_km) in [
        ("Centre here", f64::INFINITY),
        ("Zoom in here", CLOSE_VIEW_KM),
    ] {
        if ui.button(label).clicked() {
            actions.push(Action::GoTo { place, widest_km });
        }
    }
    if ui.button("Pin here").clicked() {
        actions.push(Action::SetPin(Some(place)));
        actions.push(AppAction::ShowTab(Some(Tab::Plots)));
    }
    if ui.button("Copy position").clicked() {
        let text = format!("{:.4},{:.4}", place.lat, place.lon);
        actions.push(AppAction::Inform(format!("Copied {text}")));
        ui.copy_text(text);
    }
}
