//! Reads the colour tables of GRLevelX version 3, which are a block of assignments.
//!
//! ```text
//! ColorTable {
//!   Units = "KTS"   Scale = 1.9426   RF = rgb(64, 0, 64)
//!   Color[10] = rgb(0, 255, 0)                        // blends to the next stop
//!   Color[20] = solid(hsluv(12, 100, 53))             // one colour up to the next stop
//!   Color[30] = gradient(rgb(9, 9, 9), rgb(0, 0, 0))  // blends to its own second colour
//! }
//! ```

use super::apply_number_setting;
use crate::palette::{Palette, Stop, parse_number};
use crate::scene::Colour;

const BLOCK_NAME: &str = "colortable";

/// A word, a number, a quoted string or one mark.
#[derive(Clone, Copy)]
struct Token<'a> {
    text: &'a str,
    /// Counted from 1.
    line: usize,
}

fn tokens_of(text: &str) -> Vec<Token<'_>> {
    let is_in_word = |mark: char| mark.is_alphanumeric() || "._+-".contains(mark);
    let mut tokens = Vec::new();
    for (line, mut rest) in (1..).zip(text.lines()) {
        loop {
            rest = rest.trim_start();
            let length = match rest.chars().next() {
                None => break,
                _ if rest.starts_with("//") || rest.starts_with([';', '#']) => break,
                Some('"') => rest.match_indices('"').nth(1).map(|(end, _)| end + 1),
                Some(first) if is_in_word(first) => rest.find(|mark| !is_in_word(mark)),
                Some(mark) => Some(mark.len_utf8()),
            };
            let (text, after) = rest.split_at(length.unwrap_or(rest.len()));
            tokens.push(Token { text, line });
            rest = after;
        }
    }
    tokens
}

/// The tokens after the brace that opens the first table.
fn after_opening<'t, 'a>(tokens: &'t [Token<'a>]) -> Option<&'t [Token<'a>]> {
    let start = tokens.array_windows().position(|[name, brace]| {
        name.text.eq_ignore_ascii_case(BLOCK_NAME) && brace.text == "{"
    })?;
    tokens.get(start + 2..)
}

pub fn recognises(text: &str) -> bool {
    text.contains('{') && after_opening(&tokens_of(text)).is_some()
}

/// Fills `palette` in from the first table in the text.
pub fn read(text: &str, palette: &mut Palette) {
    let tokens = tokens_of(text);
    let mut parser = Pal3Parser {
        rest: after_opening(&tokens).unwrap_or_default(),
        palette,
    };
    while let Some(&Token { text, line }) = parser.rest.first() {
        if text == "}" {
            if let Some([first, ..]) = after_opening(parser.rest) {
                parser.palette.warn_of_second_table(first.line);
            }
            return;
        }
        let before = parser.rest;
        if parser.read_assignment(line).is_none() {
            let message = "this is not a setting or a colour that wxlens knows, and is left out";
            parser.palette.warn(line, message);
            let is_on_line = |token: &&Token<'_>| token.line == line && token.text != "}";
            let skipped = before.iter().take_while(is_on_line).count();
            parser.rest = before.get(skipped..).unwrap_or_default();
        }
    }
    let last_line = text.lines().count();
    palette.warn(
        last_line,
        "the table has no closing brace, and may be cut short",
    );
}

struct Pal3Parser<'t, 'a, 'p> {
    rest: &'t [Token<'a>],
    palette: &'p mut Palette,
}

impl<'a> Pal3Parser<'_, 'a, '_> {
    fn next(&mut self) -> Option<&'a str> {
        Some(self.rest.split_off_first()?.text)
    }

    /// Moves past the next token if it is this one.
    fn skip(&mut self, expected: &str) -> bool {
        let first = self.rest.first();
        first.is_some_and(|token| token.text.eq_ignore_ascii_case(expected))
            && self.next().is_some()
    }

    fn expect(&mut self, expected: &str) -> Option<()> {
        self.skip(expected).then_some(())
    }

    fn number(&mut self) -> Option<f64> {
        parse_number(self.next()?)
    }

    /// None if it is not understood.
    fn read_assignment(&mut self, line: usize) -> Option<()> {
        let key = self.next()?.to_lowercase();
        let mut index = None;
        if self.skip("[") {
            index = Some(self.number()?);
            self.expect("]")?;
        }
        self.expect("=")?;
        match (key.as_str(), index) {
            ("color", Some(value)) => {
                let stop = self.read_stop(value)?;
                self.palette.stops.push(stop);
            }
            ("rf", None) => self.palette.range_folded = Some(self.read_colour()?),
            ("nd", None) => self.palette.no_data = Some(self.read_colour()?),
            ("units", None) => {
                let unit = self.next()?.trim_matches('"').trim();
                self.palette.unit = Some(unit.to_owned()).filter(|unit| !unit.is_empty());
            }
            ("scale" | "offset" | "step", None) => {
                let number = self.number();
                apply_number_setting(self.palette, &key, number, line);
            }
            // Such as `Category`, `Decimals` and `Label`, which change no colour.
            _ => {
                self.next()?;
            }
        }
        Some(())
    }

    fn read_stop(&mut self, value: f64) -> Option<Stop> {
        let is_solid = self.skip("solid");
        if !is_solid && !self.skip("gradient") {
            let colour = self.read_colour()?;
            return Some(Stop {
                value,
                colour,
                end: None,
            });
        }
        self.expect("(")?;
        let mut stop = Stop::solid(value, self.read_colour()?);
        if !is_solid {
            self.expect(",")?;
            stop.end = Some(self.read_colour()?);
        }
        self.expect(")")?;
        Some(stop)
    }

    /// Reads `rgb` or `hsluv` with three numbers, and perhaps an alpha from 0 to 255.
    fn read_colour(&mut self) -> Option<Colour> {
        let function = self.next()?.to_lowercase();
        self.expect("(")?;
        let mut numbers = vec![self.number()?];
        while self.skip(",") {
            numbers.push(self.number()?);
        }
        self.expect(")")?;
        let ([first, second, third], alpha) = match *numbers.as_slice() {
            [first, second, third] => ([first, second, third], 255.0),
            [first, second, third, alpha] => ([first, second, third], alpha),
            _ => return None,
        };
        let opaque = match function.as_str() {
            "rgb" | "rgba" => Colour([first, second, third, 255.0].map(|byte| byte.round() as u8)),
            "hsluv" => Colour::from_hsluv(first, second, third),
            _ => return None,
        };
        Some(opaque.faded((alpha / 255.0) as f32))
    }
}
