//! A storm's card, as its tooltip and the Storms tab show it.

use eframe::egui::{Label, Pos2, RichText, Role, Sense, Ui, WidgetInfo, remap, vec2};
use jiff::SignedDuration;

use crate::app::state::ScanStorm;
use crate::derive::storms::{StormCard, TOWN_REACH_KM};
use crate::render::DisplayOptions;
use crate::scene::Quantity;
use crate::scene::storm::{Aspect, Finding, Trend};

pub const TOOLTIP_WIDTH: f32 = 370.0;
const MOST_LINES: usize = 3;
const LABEL_WIDTH: f32 = 82.0;
const TREND_WIDTH: f32 = 44.0;

/// Its identifier and its hazards, on one line.
pub fn summary(card: &StormCard) -> String {
    let hazards = Aspect::ALL
        .into_iter()
        .filter(|aspect| aspect.is_hazard() && card.has(*aspect));
    let hazards: Vec<&str> = hazards.map(Aspect::label).collect();
    if hazards.is_empty() {
        format!("Storm {}", card.identifier)
    } else {
        format!("Storm {}: {}", card.identifier, hazards.join(" · "))
    }
}

pub fn show(storm: ScanStorm<'_>, options: &DisplayOptions, ui: &mut Ui) {
    let ScanStorm { scan, card } = storm;
    ui.horizontal(|ui| {
        ui.label(
            RichText::new(format!("Storm {}", card.identifier))
                .strong()
                .size(15.0),
        );
        ui.weak(format!("{} {}", scan.site, options.format_time(scan.time)));
    });
    if let Some(place) = card.centre.and_then(|centre| options.whereabouts(centre)) {
        ui.label(format!("Centre: {place}"));
    }
    // A tornado can be far from the centre of its cell.
    let mut circulations = card.circulations.iter();
    if let Some(vortex) = circulations.find(|found| found.kind == Aspect::Vortex)
        && let Some(place) = options.whereabouts(vortex.position)
    {
        ui.label(format!("TVS: {place}"));
    }

    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = vec2(4.0, 3.0);
        ui.spacing_mut().interact_size.y = 0.0;
        for aspect in Aspect::ALL {
            ui.horizontal_top(|ui| aspect_row(aspect, card, options, ui));
        }
    });
    ui.add_space(4.0);
    towns(storm, options, ui);
}

fn aspect_row(aspect: Aspect, card: &StormCard, options: &DisplayOptions, ui: &mut Ui) {
    let text_width = (ui.available_width() - LABEL_WIDTH - TREND_WIDTH - 12.0).max(LABEL_WIDTH);
    ui.vertical(|ui| {
        ui.set_width(LABEL_WIDTH);
        ui.add(Label::new(RichText::new(aspect.label()).weak()).extend());
    });
    ui.vertical(|ui| {
        ui.set_width(text_width);
        ui.add(Label::new(finding_text(aspect, card, options, ui)).wrap());
    });
    if let Some(trend) = card.trends.iter().find(|trend| trend.aspect == aspect) {
        trend_line(trend, ui);
    }
}

fn finding_text(aspect: Aspect, card: &StormCard, options: &DisplayOptions, ui: &Ui) -> RichText {
    match card.findings.get(&aspect) {
        None => RichText::new("No open product says").weak(),
        Some(Finding::Absent) => RichText::new("None detected"),
        Some(Finding::Unknown(reason)) => RichText::new(format!("Not known: {reason}")),
        Some(Finding::Weak(found)) => {
            RichText::new(format!("Weak: {}", first_lines(found, options)))
        }
        Some(Finding::Found(found)) if aspect.is_hazard() => {
            RichText::new(first_lines(found, options)).color(ui.visuals().warn_fg_color)
        }
        Some(Finding::Found(found)) => RichText::new(first_lines(found, options)).strong(),
    }
}

fn first_lines(found: &[String], options: &DisplayOptions) -> String {
    let shown = found.iter().take(MOST_LINES);
    let mut lines: Vec<String> = shown.map(|line| options.units.restate(line)).collect();
    if found.len() > MOST_LINES {
        lines.push(format!("and {} more", found.len() - MOST_LINES));
    }
    lines.join("\n")
}

/// A small line through the last scans, from its least value to its greatest.
fn trend_line(trend: &Trend, ui: &mut Ui) {
    let [[start, _], .., [end, _]] = trend.points[..] else {
        return;
    };
    let (rect, response) = ui.allocate_exact_size(vec2(TREND_WIDTH, 13.0), Sense::hover());
    let name = format!(
        "Trend of {} over {:.0} min",
        trend.aspect.label(),
        (end - start) / 60.0
    );
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, &name));
    response.on_hover_text(name);

    let values = || trend.points.iter().map(|[_, value]| *value);
    // The margin keeps a steady value in the middle.
    let range = values().fold(f64::MAX, f64::min) - 0.5..=values().fold(f64::MIN, f64::max) + 0.5;
    let place = |[time, value]: [f64; 2]| {
        let x = remap(time, start..=end.max(start + 1.0), 0.0..=1.0);
        rect.lerp_inside([x as f32, remap(value, range.clone(), 1.0..=0.0) as f32])
    };
    let points: Vec<Pos2> = trend.points.iter().copied().map(place).collect();
    let colour = ui.visuals().hyperlink_color;
    for &ends in points.array_windows() {
        ui.painter().line_segment(ends, (1.2, colour));
    }
    if let Some(&newest) = points.last() {
        ui.painter().circle_filled(newest, 2.0, colour);
    }
}

fn towns(ScanStorm { scan, card }: ScanStorm<'_>, options: &DisplayOptions, ui: &mut Ui) {
    let reach = options.units.show(TOWN_REACH_KM, "km", Quantity::Other);
    if card.track.is_empty() {
        ui.weak("No forecast track");
        return;
    }
    if card.towns.is_empty() {
        ui.weak(format!(
            "No town within {reach} of its centre's forecast track"
        ));
        return;
    }
    ui.weak(format!("Within {reach} of its centre's forecast track"));
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = vec2(14.0, 0.0);
        for passing in &card.towns {
            let delay = SignedDuration::from_secs((60.0 * passing.minutes) as i64);
            if let Ok(time) = scan.time.checked_add(delay) {
                let name = passing.town.name_in(options.language());
                ui.add(Label::new(format!("{name} {}", options.format_clock(time))).extend());
            }
        }
    });
}
