//! Draws a [`Plot`] with egui_plot.

use eframe::egui::{Color32, Label, RichText, Ui};
use egui_plot::{GridInput, GridMark, Line, MarkerShape, Points};

use crate::app::{theme, widgets};
use crate::render::DisplayOptions;
use crate::scene::units::{multiples, round_step};
use crate::scene::{Axes, Bound, Plot};

const TIME_STEPS_MINUTES: [f64; 11] = [
    1.0, 2.0, 5.0, 10.0, 15.0, 30.0, 60.0, 180.0, 360.0, 720.0, 1440.0,
];

pub fn frame<'a>(
    id: impl std::hash::Hash + std::fmt::Debug,
    x_label: &str,
    y_label: &str,
) -> egui_plot::Plot<'a> {
    let plot = egui_plot::Plot::new(id)
        .x_axis_label(x_label)
        .y_axis_label(y_label)
        .y_axis_min_width(30.0);
    let plot = plot
        .x_grid_spacer(|input| round_marks(input, 4.5))
        .y_grid_spacer(|input| round_marks(input, 5.0));
    plot.height(200.0)
        .allow_scroll(false)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
}

pub fn ink(index: usize, look: &DisplayOptions) -> Color32 {
    let inks = look.theme.colours().charts;
    theme::colour(inks[index % inks.len()])
}

fn round_marks(
    GridInput {
        bounds: (low, high),
        ..
    }: GridInput,
    most: f64,
) -> Vec<GridMark> {
    let step = round_step((high - low).abs() / most);
    multiples(low.min(high), high.max(low), step, 20)
        .map(|value| GridMark {
            value,
            step_size: step,
        })
        .collect()
}

fn time_marks(input: GridInput) -> Vec<GridMark> {
    let (low, high) = input.bounds;
    let wanted = (high - low) / 5.0;
    let step = TIME_STEPS_MINUTES
        .into_iter()
        .map(|minutes| 60.0 * minutes)
        .find(|step| *step >= wanted)
        .unwrap_or((wanted / 86_400.0).ceil() * 86_400.0);
    multiples(low, high, step, 20)
        .map(|value| GridMark {
            value,
            step_size: step,
        })
        .collect()
}

fn clock(seconds: f64, with_date: bool, look: &DisplayOptions) -> String {
    let words = jiff::Timestamp::from_second(seconds as i64)
        .map(|time| look.format_time(time))
        .unwrap_or_default();
    words
        .get(if with_date { 5..16 } else { 11..16 })
        .unwrap_or_default()
        .to_owned()
}

/// A point that is not finite is a gap in its line.
pub fn show(plot: &Plot, look: &DisplayOptions, ui: &mut Ui) {
    let x_label = if plot.axes == Axes::Time {
        if look.local_time {
            "Local time"
        } else {
            "Time (UTC)"
        }
    } else {
        &plot.x_label
    };
    let mut frame = frame((&plot.subject, &plot.y_label), x_label, &plot.y_label);
    // A level line would otherwise be given a range of hundreds.
    let mut heights = plot
        .lines
        .iter()
        .flat_map(|series| &series.points)
        .map(|point| point[1])
        .filter(|y| y.is_finite());
    if let Some(level) = heights.next().filter(|first| heights.all(|y| y == *first)) {
        frame =
            frame
                .include_y(level + 1.0)
                .include_y(if level == 0.0 { 0.0 } else { level - 1.0 });
    }
    if plot.lines.len() > 1 {
        ui.horizontal_wrapped(|ui| {
            for (index, series) in plot.lines.iter().enumerate().take(12) {
                ui.add(
                    Label::new(RichText::new(format!("— {}", series.name)).color(ink(index, look)))
                        .extend(),
                );
            }
        });
    }
    let bounds = || plot.lines.iter().flat_map(|series| &series.bounds);
    if bounds().next().is_some() {
        ui.weak("A triangle is a limit, and points to where the true value lies");
    }
    frame = match plot.axes {
        Axes::Plain => frame,
        Axes::Time => {
            let point_words = |hover: &egui_plot::HoverPosition<'_>| match hover {
                egui_plot::HoverPosition::NearDataPoint { position, .. }
                | egui_plot::HoverPosition::Elsewhere { position } => {
                    let bound = bounds().find(|(point, _)| *point == [position.x, position.y]);
                    let sign = bound
                        .map(|(_, bound)| bound.sign().to_string())
                        .unwrap_or_default();
                    Some(format!(
                        "{}\n{sign}{:.2}",
                        clock(position.x, true, look),
                        position.y
                    ))
                }
            };
            frame
                .x_grid_spacer(time_marks)
                .x_axis_formatter(|mark, _| clock(mark.value, mark.step_size >= 43_200.0, look))
                .label_formatter(point_words)
        }
        Axes::Pressure => frame.invert_y(true).height(340.0),
        Axes::Hodograph => frame
            .data_aspect(1.0)
            .include_x(0.0)
            .include_y(0.0)
            .height(340.0),
    };
    let drawn = frame.show(ui, |canvas| {
        for (index, series) in plot.lines.iter().enumerate() {
            for run in series
                .points
                .split(|point| !(point[0].is_finite() && point[1].is_finite()))
                .filter(|run| !run.is_empty())
            {
                canvas.line(
                    Line::new(&series.name, run.to_vec())
                        .color(ink(index, look))
                        .width(1.5_f32),
                );
                if series.points.len() <= 120 || run.len() == 1 {
                    canvas.points(
                        Points::new(&series.name, run.to_vec())
                            .color(ink(index, look))
                            .radius(2.2_f32),
                    );
                }
            }
            for &(point, bound) in &series.bounds {
                let shape = if bound == Bound::Above {
                    MarkerShape::Up
                } else {
                    MarkerShape::Down
                };
                canvas.points(
                    Points::new(&series.name, vec![point])
                        .color(ink(index, look))
                        .shape(shape)
                        .radius(6.0_f32),
                );
            }
        }
    });
    widgets::named(drawn.response, &format!("Plot of {}", plot.y_label));
}
