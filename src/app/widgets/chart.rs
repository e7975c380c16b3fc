//! Draws a [`Plot`] with egui_plot.

use std::fmt::Debug;
use std::hash::Hash;

use eframe::egui::{Color32, Label, RichText, Ui};
use egui_plot::{
    GridInput, GridMark, HoverPosition, Line, MarkerShape, PlotPoint, PlotTransform, PlotUi, Points,
};
use jiff::Timestamp;

use super::{convert, hodograph, named};
use crate::render::DisplayOptions;
use crate::scene::units::{multiples, round_step};
use crate::scene::{Axes, Bound, BoundedPoint, Plot, PlotLine};

const DAY_SECONDS: f64 = 86_400.0;
const TIME_STEPS_MINUTES: [f64; 11] = [
    1.0, 2.0, 5.0, 10.0, 15.0, 30.0, 60.0, 180.0, 360.0, 720.0, 1440.0,
];
const CLOCK_FORMAT: &str = "%H:%M";
const DATE_AND_CLOCK_FORMAT: &str = "%m-%d %H:%M";
const HEIGHT: f32 = 200.0;
/// The height of a sounding or a hodograph.
const TALL_HEIGHT: f32 = 340.0;
const MOST_MARKS: usize = 20;
const MOST_NAMED_LINES: usize = 12;
/// A line of more points than this has no dot on each.
const MOST_DOTTED_POINTS: usize = 120;

/// Empty axes with round ticks, which the pointer cannot move.
pub fn axes<'a>(id: impl Hash + Debug, x_label: &str, y_label: &str) -> egui_plot::Plot<'a> {
    egui_plot::Plot::new(id)
        .x_axis_label(x_label)
        .y_axis_label(y_label)
        .y_axis_min_width(30.0)
        .x_grid_spacer(|input| round_marks(input, 4.5))
        .y_grid_spacer(|input| round_marks(input, 5.0))
        .height(HEIGHT)
        .allow_scroll(false)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
}

pub fn line_colour(index: usize, options: &DisplayOptions) -> Color32 {
    let colours = options.theme.colours().charts;
    convert::colour(colours[index % colours.len()])
}

fn marks_between(low: f64, high: f64, step: f64) -> Vec<GridMark> {
    multiples(low, high, step, MOST_MARKS)
        .map(|value| GridMark {
            value,
            step_size: step,
        })
        .collect()
}

fn round_marks(input: GridInput, most_steps: f64) -> Vec<GridMark> {
    let (start, end) = input.bounds;
    marks_between(
        start.min(end),
        start.max(end),
        round_step((end - start).abs() / most_steps),
    )
}

fn time_marks(input: GridInput) -> Vec<GridMark> {
    let (start, end) = input.bounds;
    let least_step = (end - start) / 5.0;
    let mut steps = TIME_STEPS_MINUTES.into_iter().map(|minutes| 60.0 * minutes);
    let whole_days = (least_step / DAY_SECONDS).ceil() * DAY_SECONDS;
    marks_between(
        start,
        end,
        steps.find(|step| *step >= least_step).unwrap_or(whole_days),
    )
}

fn format_seconds(unix_seconds: f64, format: &str, options: &DisplayOptions) -> String {
    let Ok(time) = Timestamp::from_second(unix_seconds as i64) else {
        return String::new();
    };
    options.format_as(time, format)
}

fn with_time_axis<'a>(
    frame: egui_plot::Plot<'a>,
    plot: &'a Plot,
    options: &'a DisplayOptions,
) -> egui_plot::Plot<'a> {
    let tick_label = |mark: GridMark, _: &_| {
        let format = if mark.step_size >= DAY_SECONDS / 2.0 {
            DATE_AND_CLOCK_FORMAT
        } else {
            CLOCK_FORMAT
        };
        format_seconds(mark.value, format, options)
    };
    let hover_label = |hover: &HoverPosition<'_>| {
        let (HoverPosition::NearDataPoint { position, .. } | HoverPosition::Elsewhere { position }) =
            hover;
        let mut bounds = plot.lines.iter().flat_map(|line| &line.bounds);
        let sign = match bounds.find(|bounded| bounded.point == [position.x, position.y]) {
            Some(bounded) => bounded.bound.sign().to_string(),
            None => String::new(),
        };
        let time = format_seconds(position.x, DATE_AND_CLOCK_FORMAT, options);
        Some(format!("{time}\n{sign}{:.2}", position.y))
    };
    frame
        .x_grid_spacer(time_marks)
        .x_axis_formatter(tick_label)
        .label_formatter(hover_label)
}

/// The one height that every point has, if they all have the same.
fn common_level(plot: &Plot) -> Option<f64> {
    let points = plot.lines.iter().flat_map(|line| &line.points);
    let mut heights = points.map(|[_, y]| *y).filter(|y| y.is_finite());
    let first = heights.next()?;
    heights.all(|y| y == first).then_some(first)
}

fn show_key(plot: &Plot, options: &DisplayOptions, ui: &mut Ui) {
    if plot.lines.len() > 1 {
        ui.horizontal_wrapped(|ui| {
            for (index, line) in plot.lines.iter().enumerate().take(MOST_NAMED_LINES) {
                let text =
                    RichText::new(format!("— {}", line.name)).color(line_colour(index, options));
                ui.add(Label::new(text).extend());
            }
        });
    }
    if plot.lines.iter().any(|line| !line.bounds.is_empty()) {
        ui.weak("A triangle is a limit, and points to where the true value lies");
    }
}

/// A point that is not finite is a gap in the line.
fn draw_line(line: &PlotLine, colour: Color32, canvas: &mut PlotUi<'_>) {
    let runs = line
        .points
        .split(|[x, y]| !(x.is_finite() && y.is_finite()));
    for run in runs.filter(|run| !run.is_empty()) {
        // This one is for the bounds and the pointer. `paint_segments` draws what is seen.
        canvas.line(
            Line::new(&line.name, run.to_vec())
                .color(colour)
                .width(0.0_f32),
        );
        if line.points.len() <= MOST_DOTTED_POINTS || run.len() == 1 {
            canvas.points(
                Points::new(&line.name, run.to_vec())
                    .color(colour)
                    .radius(2.2_f32),
            );
        }
    }
    for &BoundedPoint { point, bound } in &line.bounds {
        let shape = if bound == Bound::Above {
            MarkerShape::Up
        } else {
            MarkerShape::Down
        };
        canvas.points(
            Points::new(&line.name, vec![point])
                .color(colour)
                .shape(shape)
                .radius(6.0_f32),
        );
    }
}

/// Each segment is drawn alone, since the joint of a sharp turn would stick out past its value.
fn paint_segments(line: &PlotLine, colour: Color32, transform: &PlotTransform, ui: &Ui) {
    let painter = ui.painter_at(*transform.frame());
    for ends in line.points.array_windows::<2>() {
        if ends.as_flattened().iter().all(|number| number.is_finite()) {
            let ends = ends.map(|[x, y]| transform.position_from_point(&PlotPoint::new(x, y)));
            painter.line_segment(ends, (1.5, colour));
        }
    }
}

pub fn show(plot: &Plot, options: &DisplayOptions, ui: &mut Ui) {
    let mut points = plot.lines.iter().flat_map(|line| &line.points);
    if !points.any(|[_, y]| y.is_finite()) {
        ui.weak(format!("{}: no values", plot.y_label));
        return;
    }
    let x_label = match plot.axes {
        Axes::Time if options.local_time => "Local time",
        Axes::Time => "Time (UTC)",
        _ => &plot.x_label,
    };
    let mut frame = axes((&plot.subject, &plot.y_label), x_label, &plot.y_label);
    // A level line would otherwise be given a range of hundreds.
    if let Some(level) = common_level(plot) {
        let bottom = if level == 0.0 { 0.0 } else { level - 1.0 };
        frame = frame.include_y(level + 1.0).include_y(bottom);
    }
    frame = match plot.axes {
        Axes::Plain => frame,
        Axes::Time => with_time_axis(frame, plot, options),
        Axes::Pressure => frame.invert_y(true).height(TALL_HEIGHT),
        Axes::Hodograph => frame
            .data_aspect(1.0)
            .show_grid(false)
            .include_x(0.0)
            .include_y(0.0)
            .height(TALL_HEIGHT),
    };

    show_key(plot, options, ui);
    let shown = frame.show(ui, |canvas| {
        for (index, line) in plot.lines.iter().enumerate() {
            draw_line(line, line_colour(index, options), canvas);
        }
    });
    let mut name = format!("Plot of {}", plot.y_label);
    for (index, line) in plot.lines.iter().enumerate() {
        paint_segments(line, line_colour(index, options), &shown.transform, ui);
    }
    if plot.axes == Axes::Hodograph {
        let labels = hodograph::paint(plot, &shown.transform, ui);
        name = format!("Hodograph: {}", labels.join(", "));
    }
    named(shown.response, &name);
}
