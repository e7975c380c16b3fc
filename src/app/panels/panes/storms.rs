//! Storms on a pane: the tooltip, the click that opens a card, and the mark on the map.

use eframe::egui::{
    Align2, FontId, Painter, Pos2, Response, Shape, Stroke, Tooltip, Ui, Vec2, vec2,
};

use super::picking::has_pointer_rested;
use crate::app::panels::storm_card;
use crate::app::state::{Actions, AppAction, PointedStorm, SharedState, Tab};
use crate::app::widgets::convert;
use crate::derive::storms::StormCard;
use crate::geo::LatLon;
use crate::render::{ThemeColours, View};
use crate::scene::storm::Aspect;

const RING_RADIUS: f32 = 13.0;
/// A triangle that points down, as the radar's own symbol for a TVS does.
const VORTEX_CORNERS: [Vec2; 3] = [vec2(-13.0, -7.5), vec2(13.0, -7.5), vec2(0.0, 15.0)];
const LONGEST_TIE: f32 = 5000.0;

/// A click on a storm, which opens its card once it is plain that no second click follows.
/// Opening the panel at once would move the map between the two clicks of a zoom.
#[derive(Default)]
pub struct StormClick {
    /// In egui's seconds.
    due_at: Option<f64>,
}

impl StormClick {
    pub fn take(&mut self, response: &Response, state: &SharedState, actions: &mut Actions) {
        self.due_at = None;
        if response.double_clicked() {
            return;
        }
        let Some(pointed) = state.pointed_storm() else {
            return;
        };
        actions.push(AppAction::PickStorm(Some(pointed.storm.picked())));
        // The other tabs tell of what is clicked too.
        if !matches!(
            state.tab,
            Some(Tab::Tables | Tab::Bytes | Tab::Scene | Tab::Storms)
        ) {
            let delay = response
                .ctx
                .options(|options| options.input_options.max_double_click_delay);
            self.due_at = Some(response.ctx.input(|input| input.time) + delay);
        }
    }

    pub fn open_card_when_due(&mut self, actions: &mut Actions, ui: &Ui) {
        let Some(due_at) = self.due_at else { return };
        let seconds_left = due_at - ui.input(|input| input.time);
        if seconds_left > 0.0 {
            ui.request_repaint_after_secs(seconds_left as f32);
        } else {
            self.due_at = None;
            actions.push(AppAction::ShowTab(Some(Tab::Storms)));
            ui.request_repaint();
        }
    }
}

/// On a bare echo it is one line, since the user may be there to read the echo.
pub fn show_tooltip(pointed: &PointedStorm<'_>, response: &Response, state: &SharedState) {
    let storm = pointed.storm;
    let is_open = state
        .storms
        .picked_now()
        .is_some_and(|open| open.picked() == storm.picked());
    if !pointed.is_on_symbol && (is_open || !has_pointer_rested(&response.ctx)) {
        return;
    }
    Tooltip::for_widget(response)
        .at_pointer()
        .gap(26.0)
        .show(|ui| {
            ui.set_max_width(storm_card::TOOLTIP_WIDTH);
            if pointed.is_on_symbol {
                storm_card::show(storm, state.options(), ui);
            } else {
                ui.strong(storm_card::summary(storm.card));
            }
            if !is_open {
                ui.weak(if pointed.is_on_symbol {
                    "Click to keep this card open"
                } else {
                    "Click for its card"
                });
            }
        });
}

/// Marks a storm's centre and its circulations, ties them together, and draws its forecast track.
pub fn paint_mark(
    card: &StormCard,
    view: &View,
    corner: Pos2,
    colours: &ThemeColours,
    painter: &Painter,
) {
    let place =
        |position: LatLon| Some(convert::window_from_pane(view.to_screen(position)?, corner));
    let Some(centre) = card.positions().next().and_then(place) else {
        return;
    };
    let track: Vec<Pos2> = card
        .track
        .iter()
        .filter_map(|point| place(point.position))
        .collect();
    let circulations: Vec<(Aspect, Pos2)> = card
        .circulations
        .iter()
        .filter_map(|found| Some((found.kind, place(found.position)?)))
        .collect();
    let text = convert::colour(colours.text);
    let halo = convert::colour(colours.halo);
    for stroke in [Stroke::new(3.5, halo), Stroke::new(1.5, text)] {
        painter.circle_stroke(centre, RING_RADIUS, stroke);
        painter.line(track.clone(), stroke);
        for &forecast in track.iter().skip(1) {
            painter.circle_filled(forecast, stroke.width + 1.0, stroke.color);
        }
        for &(kind, circulation) in &circulations {
            if kind == Aspect::Vortex {
                let corners = VORTEX_CORNERS.map(|corner| circulation + corner);
                painter.add(Shape::closed_line(corners.to_vec(), stroke));
            } else {
                let thinner = Stroke::new(stroke.width - 0.7, stroke.color);
                painter.circle_stroke(circulation, RING_RADIUS, thinner);
            }
            // Far zoomed in, there would be too many dots to draw.
            if (3.0 * RING_RADIUS..LONGEST_TIE).contains(&centre.distance(circulation)) {
                let step = RING_RADIUS * (circulation - centre).normalized();
                let ends = [centre + step, circulation - step];
                painter.extend(Shape::dotted_line(
                    &ends,
                    stroke.color,
                    6.0,
                    stroke.width / 2.0,
                ));
            }
        }
    }
    let galley = painter.layout_no_wrap(card.identifier.clone(), FontId::proportional(12.0), text);
    let rect =
        Align2::RIGHT_CENTER.anchor_size(centre - vec2(RING_RADIUS + 5.0, 0.0), galley.size());
    painter.rect_filled(rect.expand(2.0), 3.0, convert::colour(colours.overlay));
    painter.galley(rect.min, galley, text);
}
