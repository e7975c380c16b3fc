//! Vector blocks (mode 4).

use kurbo::{Point, Vec2};

use super::control::Widths;
use super::guesses::COMPASS;
use super::{Block, Chart, Guess, signed};
use crate::formats::context::Budget;
use crate::formats::meaning::Meaning::*;
use crate::formats::reader::Width::*;
use crate::formats::{Reader, Result};
use crate::geo::{unwrap_longitudes, wrap_degrees};
use crate::scene::units::{format_number, with_unit};
use crate::scene::{Arrow, Barb, Fact, Line, Mark, MarkKind, Side, Span};

const CURVE_STEPS: u8 = 8;
const PEN_COMMANDS: Widths = Widths {
    field_bits: 3,
    data_bits: 3,
    is_continuous: false,
    is_left_justified: false,
};

/// A step of more longitude than this says little about which way the line was going.
const NEAR_DEG: f64 = 25.0;

/// What it means when the top bit of a point's N word is set.
#[derive(Clone, Copy, PartialEq)]
enum Flag {
    Draw,
    Blank,
    Clockwise,
}

/// A pen's travels.
struct Path {
    parts: Vec<Vec<Point>>,
    at: Point,
    is_down: bool,
}

impl Path {
    fn starting(at: Point) -> Self {
        Self {
            parts: Vec::new(),
            at,
            is_down: false,
        }
    }

    fn go(&mut self, to: Point, draws: bool) {
        match self.parts.last_mut() {
            Some(part) if draws && self.is_down => part.extend((to != self.at).then_some(to)),
            // A step of nothing is a dot.
            _ if draws => self.parts.push(if to == self.at {
                vec![to]
            } else {
                vec![self.at, to]
            }),
            _ => {}
        }
        (self.at, self.is_down) = (to, draws);
    }
}

/// A smooth curve through the points, closed if they are.
fn smooth(points: &[Point]) -> Vec<Point> {
    let [first, second, .., before_last, last] = *points else {
        return match *points {
            [first, middle, last] => [first, first, middle, last, last]
                .array_windows()
                .flat_map(|&four| span(four))
                .chain([last])
                .collect(),
            _ => points.to_vec(),
        };
    };
    let (lead, trail) = if first == last {
        (before_last, second)
    } else {
        (first, last)
    };
    let padded: Vec<Point> = [&[lead], points, &[trail]].concat();
    padded
        .array_windows()
        .flat_map(|&four| span(four))
        .chain([last])
        .collect()
}

fn span([before, from, to, after]: [Point; 4]) -> impl Iterator<Item = Point> {
    // Tangents no longer than the span keep the curve from looping where the spacing is uneven.
    let reach = from.distance(to) / 3.0;
    let tangent = |along: Vec2| {
        if along.length() > 0.0 {
            along.normalize() * reach.min(along.length() / 3.0)
        } else {
            Vec2::ZERO
        }
    };
    let curve = kurbo::CubicBez::new(
        from,
        from + tangent(to - before),
        to - tangent(after - from),
        to,
    );
    (0..CURVE_STEPS)
        .map(move |step| kurbo::ParamCurve::eval(&curve, f64::from(step) / f64::from(CURVE_STEPS)))
}

impl Chart {
    fn add_path(
        &mut self,
        data: &Reader<'_>,
        parts: Vec<Vec<Point>>,
        block: Block,
        own_label: Option<String>,
    ) -> Result<()> {
        data.spend(Budget::Points, parts.iter().map(Vec::len).sum())?;
        let (group, name, line) = self.styled_line();
        let label = own_label.or(self.line_label.take());
        if !parts.is_empty() {
            let value = label.as_ref().map(|label| {
                Fact::new(
                    "Value",
                    with_unit(label, self.place.contours.map_or("", |contours| contours.2)),
                )
            });
            let name = if label.is_some() && name == "Line" {
                "Contour"
            } else {
                name
            };
            self.add(
                data,
                group,
                name,
                Line {
                    parts,
                    label,
                    ..line
                },
                block.span,
            )?
            .attributes
            .extend(value);
        }
        Ok(())
    }

    /// A point whose N word has a flag in its top bit. `last` is the point before it.
    fn flagged_point(
        &mut self,
        data: &mut Reader<'_>,
        flag: Flag,
        last: Point,
    ) -> Result<(Point, bool)> {
        let name = if flag == Flag::Clockwise {
            "Clockwise"
        } else {
            "Beam"
        };
        let m = data.i16("M")?;
        let word = u32::from(data.u16(format_args!("{name} and N"))?);
        let mut n = signed(word, 15);
        let is_set = word >> 15 == 1;
        if self.place.is_in_degrees() {
            let is_move = match flag {
                Flag::Draw => !is_set,
                Flag::Blank => is_set,
                Flag::Clockwise => false,
            };
            n = self.longitude(n, m, last, is_move, data.behind(2));
        }
        data.means(|| format!("{name} {}, N {n}", word >> 15));
        Ok((self.point(m.into(), n.into()), is_set))
    }

    /// Fifteen bits reach only 163.83 degrees each way, so near the date line they stand for two longitudes. This is
    /// the one nearer to the last point, in hundredths of a degree west.
    fn longitude(
        &mut self,
        stored: i32,
        latitude: i16,
        last: Point,
        is_move: bool,
        span: Span,
    ) -> i32 {
        let other = if stored < 0 {
            stored + 0x8000
        } else {
            stored - 0x8000
        };
        let degrees_from = |lon: f64, west: i32| wrap_degrees(-f64::from(west) / 100.0 - lon).abs();
        let is_near = |west: i32| degrees_from(last.x, west) <= NEAR_DEG;
        // Some writers count on past 180 degrees west.
        let is_possible = other.abs() <= 18_000 || (other > 0 && last.x < -160.0 && is_near(other));
        if !is_possible {
            return stored;
        }
        let [nearer, farther] = if degrees_from(last.x, other) < degrees_from(last.x, stored) {
            [other, stored]
        } else {
            [stored, other]
        };
        let is_on_chart = |west: i32| {
            self.place.extent.is_none_or(|area| {
                (area.y0..=area.y1).contains(&(f64::from(latitude) / 100.0))
                    && degrees_from(area.center().x, west) <= area.width() / 2.0
            })
        };
        let doubt = if !is_on_chart(farther) {
            None
        } else if !is_on_chart(nearer) {
            Some("only the other is on the chart")
        } else if nearer != stored && (is_move || !is_near(nearer)) {
            Some("the line jumps there, so it may be 32° out")
        } else {
            None
        };
        if let Some(doubt) = doubt {
            let message = format!(
                "a longitude has two readings; the one nearer to the point before is taken, though {doubt}"
            );
            self.product.warn(span, message);
        }
        nearer
    }

    fn step(&self, path: &mut Path, m: f64, n: f64, draws: bool) {
        path.go(path.at + self.point(m, n).to_vec2(), draws);
    }

    /// In 4/1 a set beam flag draws; in the curves of 4/12 it does not.
    pub(super) fn absolute_vectors(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let (mut path, is_curve) = (Path::starting(self.read_point(data)?), block.submode != 1);
        while data.len() >= 4 {
            let (to, beam) = self.flagged_point(
                data,
                if is_curve { Flag::Blank } else { Flag::Draw },
                path.at,
            )?;
            path.go(to, beam != is_curve);
        }
        if self.place.is_in_degrees() {
            path.parts
                .iter_mut()
                .for_each(|part| unwrap_longitudes(part));
        }
        let parts = if is_curve {
            path.parts.iter().map(|part| smooth(part)).collect()
        } else {
            path.parts
        };
        self.add_path(data, parts, block, None)
    }

    pub(super) fn relative_vectors(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let mut path = Path::starting(self.read_point(data)?);
        while data.len() >= 2 {
            let [m, n] = data.numbers([("Delta M", I8, Plain), ("Delta N", I8, Plain)])?;
            self.step(&mut path, m as f64, n as f64, true);
        }
        self.add_path(data, path.parts, block, None)
    }

    pub(super) fn long_short_vectors(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let mut path = Path::starting(self.read_point(data)?);
        while let Some(first) = data
            .peek_u16(0)
            .filter(|first| first >> 15 == 1 || data.len() >= 4)
        {
            let (m, n, is_move) = if first >> 15 == 1 {
                let word = u32::from(data.u16("Short vector")?);
                (signed(word >> 8, 7), signed(word, 7), word & 0x80 != 0)
            } else {
                let words = data.number("Long vector", U32, Plain)? as u32;
                (
                    signed(words >> 16, 13),
                    signed(words, 13),
                    words & 0x2000 != 0,
                )
            };
            data.means(|| format!("{} {m:+}, {n:+}", if is_move { "move" } else { "draw" }));
            self.step(&mut path, m.into(), n.into(), !is_move);
        }
        self.add_path(data, path.parts, block, None)
    }

    /// The `count` codes that fill the rest of a block.
    fn counted_codes(
        &mut self,
        data: &mut Reader<'_>,
        name: &str,
        widths: Widths,
        count: usize,
    ) -> Vec<u32> {
        let span = data.ahead(usize::MAX);
        let codes: Vec<u32> = widths
            .unpack(data.data(name, widths.bytes_for(count)))
            .take(count)
            .collect();
        if codes.len() < count {
            self.product.warn(
                span,
                format!(
                    "a line is cut short: {} of its {count} steps are here",
                    codes.len()
                ),
            );
        }
        codes
    }

    pub(super) fn pen_command_vectors(
        &mut self,
        data: &mut Reader<'_>,
        block: Block,
    ) -> Result<()> {
        self.guess(Guess::PenCommands, block.span);
        let mut path = Path::starting(self.read_point(data)?);
        let count = data.count("Vector count", U16)?;
        let widths = self.widths.get(&(4, 3)).copied().unwrap_or(PEN_COMMANDS);
        let codes = self.counted_codes(data, "Pen commands", widths, count);
        for &(m, n) in codes
            .into_iter()
            .filter_map(|code| COMPASS.get(code as usize % 8))
        {
            self.step(&mut path, m, n, true);
        }
        self.add_path(data, path.parts, block, None)
    }

    pub(super) fn exception_vectors(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        self.guess(Guess::ExceptionVectors, block.span);
        let mut path = Path::starting(self.read_point(data)?);
        let start = (
            "Increment length and initial direction",
            U8,
            With(|raw| format!("length {}, direction {}", raw >> 4, raw & 15)),
        );
        let [band, start, count] =
            data.numbers([("Band index", U8, Plain), start, ("Bit count", U16, Plain)])?;
        let (length, mut direction) = ((start >> 4).max(1) as f64, start as usize & 7);
        let bits = self.counted_codes(
            data,
            "Exception bits",
            Widths::continuous(1),
            count as usize,
        );
        for (index, bit) in bits.into_iter().enumerate() {
            // Even bits turn counter-clockwise and odd ones clockwise.
            direction = (direction + bit as usize * if index % 2 == 0 { 7 } else { 1 }) % 8;
            if let Some((m, n)) = COMPASS.get(direction) {
                self.step(&mut path, m * length, n * length, true);
            }
        }
        let value = self
            .place
            .contours
            .filter(|_| band != 0xFF)
            .map(|(interval, origin, _)| format_number(band as f64 * interval + origin, 6));
        self.add_path(data, path.parts, block, value)
    }

    pub(super) fn point_slope_vector(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        self.guess(Guess::Octants, block.span);
        let mut path = Path::starting(self.read_point(data)?);
        let slope_and_octant = With(|raw| {
            format!(
                "slope {:.4}, octant {}",
                (raw >> 4) as f64 / 4096.0,
                raw & 15
            )
        });
        let [length, packed] = data.numbers([
            ("Vector length", U16, Plain),
            ("Slope and octant", U16, slope_and_octant),
        ])?;
        if packed & 8 != 0 {
            self.product.warn(
                data.behind(1),
                "an octant is past 7, so the sender counts them otherwise and these lines may point the wrong way",
            );
        }
        // An octant lies between an axis and a diagonal.
        let octant = packed as usize & 7;
        if let Some((&axis, &diagonal)) = COMPASS
            .get(octant.next_multiple_of(2) % 8)
            .zip(COMPASS.get(octant | 1))
        {
            let end = Vec2::from(axis).lerp(diagonal.into(), (packed >> 4) as f64 / 4096.0)
                * length as f64;
            // The slope is rounded, but the steps that it came from were whole.
            self.step(&mut path, end.x.round(), end.y.round(), true);
        }
        self.add_path(data, path.parts, block, None)
    }

    pub(super) fn arcs(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let start = self.read_point(&mut data.quiet().after(4))?;
        let (mut centre, mut clockwise) = self.flagged_point(data, Flag::Clockwise, start)?;
        let mut path = Path::starting(self.read_point(data)?);
        loop {
            let (mut end, is_blank) = self.flagged_point(data, Flag::Blank, path.at)?;
            if self.place.is_in_degrees() {
                centre.x = path.at.x + wrap_degrees(centre.x - path.at.x);
                end.x = path.at.x + wrap_degrees(end.x - path.at.x);
            }
            let (from, to) = (path.at - centre, end - centre);
            let turn = if clockwise { -1.0 } else { 1.0 };
            // An arc that ends where it began is a whole circle.
            let sweep =
                Some((turn * (to.atan2() - from.atan2())).rem_euclid(std::f64::consts::TAU))
                    .filter(|sweep| *sweep > 1e-9)
                    .unwrap_or(std::f64::consts::TAU);
            let steps = (sweep.to_degrees() / 4.0).ceil() as u8;
            for share in (1..steps)
                .map(|step| f64::from(step) / f64::from(steps))
                .filter(|_| !is_blank)
            {
                path.go(
                    centre
                        + Vec2::from_angle(from.atan2() + turn * sweep * share)
                            * (from.length() + (to.length() - from.length()) * share),
                    true,
                );
            }
            path.go(end, !is_blank);
            if data.len() < 8 {
                return self.add_path(data, path.parts, block, None);
            }
            (centre, clockwise) = self.flagged_point(data, Flag::Clockwise, path.at)?;
        }
    }

    pub(super) fn add_barb(
        &mut self,
        data: &Reader<'_>,
        at: Point,
        barb: Barb,
        shaft_pixels: u8,
        span: Span,
    ) -> Result<()> {
        if !barb.is_possible() {
            self.product.warn(
                span,
                "winds with an impossible direction or speed are not drawn",
            );
            return Ok(());
        }
        let [colour, _] = self.colours();
        let size = if shaft_pixels == 0 {
            1.0
        } else {
            (f32::from(shaft_pixels) / 20.0).clamp(0.7, 1.6)
        };
        let gust = barb
            .gust_kt
            .map(|gust| format!(", gusting {gust} kt"))
            .unwrap_or_default();
        let words = format!(
            "{}° {} {} kt{gust}",
            barb.direction_deg,
            if barb.true_north {
                "true"
            } else {
                "from the top of the chart"
            },
            barb.speed_kt
        );
        let mark = Mark {
            size,
            ..Mark::new(at, MarkKind::Barb(barb))
        }
        .coloured(colour)
        .ranked(0);
        self.add(data, "Winds", "Wind barb", mark, span)?
            .attributes
            .push(Fact::new("Wind", words));
        Ok(())
    }

    pub(super) fn barb_vectors(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        let shaft = data.u8("Shaft length")?;
        data.padding("Not used", 1);
        while data.len() >= 6 {
            let (span, at) = (data.ahead(6), self.read_point(data)?);
            let word = data.u16("Direction, hemisphere and flags")?;
            let speed_kt =
                f32::from(5 * (word >> 8 & 1) + 10 * (word >> 4 & 15) + 50 * (word & 15));
            let barb = Barb {
                direction_deg: f32::from(10 * (word >> 10)),
                true_north: false,
                speed_kt,
                gust_kt: None,
                southern: Some(word >> 9 & 1 == 1),
            };
            data.means(|| format!("{}°, {speed_kt} kt", barb.direction_deg));
            self.add_barb(data, at, barb, shaft, span)?;
        }
        Ok(())
    }

    pub(super) fn arrows(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        while data.len() >= 8 {
            let (span, at) = (data.ahead(8), self.read_point(data)?);
            let [code, tens, length, value] = data.numbers([
                ("Code", U8, Plain),
                ("Direction", U8, Scaled(10.0, "°")),
                ("Arrow length", U8, Unit("px")),
                ("Value", U8, Plain),
            ])?;
            let anchor = match code {
                1 | 4 => 0.5,
                3 | 6 => 1.0,
                _ => 0.0,
            };
            let label = if (4..=6).contains(&code) {
                value.to_string()
            } else {
                String::new()
            };
            let arrow = Arrow {
                heading_deg: 10.0 * tens as f32,
                length: if code == 7 { value } else { length } as f32,
                anchor,
                label,
                label_side: match code {
                    5 => Side::Left,
                    6 => Side::Right,
                    _ => Side::On,
                },
            };
            let [colour, _] = self.colours();
            self.add(
                data,
                "Arrows",
                "Arrow",
                Mark::new(at, MarkKind::Arrow(arrow)).coloured(colour),
                span,
            )?;
        }
        Ok(())
    }
}
