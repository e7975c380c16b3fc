//! The words under the timeline: dates first, then the lengths of gaps, then round times.

use std::ops::Range;

use eframe::egui::{Color32, FontId, Rangef, Ui, pos2};
use jiff::Timestamp;

use super::axis::Axis;
use crate::render::DisplayOptions;
use crate::workspace::{Loop, Stretch, describe_duration};

const STEPS_MINUTES: [i64; 10] = [1, 2, 5, 10, 15, 30, 60, 180, 360, 720];
/// Round times stand at least this far apart, in points.
const LEAST_TIME_SPACING: f64 = 60.0;
const LEAST_GAP: f32 = 8.0;

/// Places labels along one line, leaving out any that would touch one placed before.
pub struct Labels<'a> {
    ui: &'a Ui,
    options: &'a DisplayOptions,
    /// From the first frame to the last.
    x_range: Rangef,
    top: f32,
    placed: Vec<(Range<f32>, String)>,
}

impl<'a> Labels<'a> {
    pub fn new(x_range: Rangef, top: f32, options: &'a DisplayOptions, ui: &'a Ui) -> Self {
        Self {
            ui,
            options,
            x_range,
            top,
            placed: Vec::new(),
        }
    }

    /// Gives the text of those that were painted, from left to right.
    pub fn paint(mut self, present: Loop<'_>, axis: &Axis) -> Vec<String> {
        self.dates(present, axis);
        for gap in axis.intervals.iter().filter(|interval| interval.is_gap) {
            let [from, to] = gap.seconds;
            let text = format!("{} gap", describe_duration(to - from));
            self.place(
                gap.shares[0].midpoint(gap.shares[1]),
                text,
                self.ui.visuals().warn_fg_color,
            );
        }
        self.round_times(axis);
        self.placed
            .sort_by(|(first, _), (second, _)| first.start.total_cmp(&second.start));
        self.placed.into_iter().map(|(_, text)| text).collect()
    }

    /// Each stands under the first frame of its day.
    fn dates(&mut self, present: Loop<'_>, axis: &Axis) {
        let mut index = 0;
        while let Some(frame) = present.frames.get(index) {
            let Some(time) = frame.time else {
                index += 1;
                continue;
            };
            let text = self.options.format_as(time, "%Y-%m-%d %H:%M");
            self.place(
                axis.share_of_frame(index),
                text,
                self.ui.visuals().text_color(),
            );
            let day = Stretch::day_of(time, self.options.time_zone());
            index = day.indices_in(present.frames).end.max(index + 1);
        }
    }

    fn round_times(&mut self, axis: &Axis) {
        let least_seconds =
            axis.length_seconds * LEAST_TIME_SPACING / f64::from(self.x_range.span());
        let mut steps = STEPS_MINUTES.into_iter().map(|minutes| 60 * minutes);
        let Some(step) = steps.find(|step| *step as f64 >= least_seconds) else {
            return;
        };
        for interval in axis
            .intervals
            .iter()
            .filter(|interval| !interval.is_shortened)
        {
            let ([from, to], [start, end]) = (interval.seconds, interval.shares);
            for multiple in from.div_euclid(step) + 1..=to.div_euclid(step) {
                let second = multiple * step;
                let share = start + (end - start) * (second - from) as f64 / (to - from) as f64;
                if let Ok(time) = Timestamp::from_second(second) {
                    self.place(
                        share,
                        self.options.format_as(time, "%H:%M"),
                        self.ui.visuals().weak_text_color(),
                    );
                }
            }
        }
    }

    fn place(&mut self, share: f64, text: String, colour: Color32) {
        let x = self.x_range.min + self.x_range.span() * share as f32;
        let touches = |left: f32, right: f32| {
            self.placed
                .iter()
                .any(|(other, _)| left < other.end + LEAST_GAP && other.start < right + LEAST_GAP)
        };
        // Most are turned away here, before their text is laid out.
        if touches(x, x) {
            return;
        }
        let galley =
            self.ui
                .painter()
                .layout_no_wrap(text.clone(), FontId::proportional(10.0), colour);
        let width = galley.size().x;
        let room = self.x_range.expand(LEAST_GAP);
        let left = (x - width / 2.0).min(room.max - width).max(room.min);
        if !touches(left, left + width) {
            self.ui
                .painter()
                .galley(pos2(left, self.top), galley, colour);
            self.placed.push((left..left + width, text));
        }
    }
}
