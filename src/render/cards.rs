//! What stays still while the map moves: the title, notices, a chart's own legend and the scale bar.

use kurbo::{Affine, Point, Rect, Size};

use super::drawing::{Drawing, Label, path_of};
use super::style::DisplayOptions;
use crate::scene::Colour;
use crate::scene::units::{format_number, round_step};

/// From a card to the edge of the picture, and to the next card.
pub const MARGIN_POINTS: f64 = 8.0;
pub const PADDING_POINTS: f64 = 8.0;

#[derive(Clone, Debug)]
pub struct Card {
    pub rect: Rect,
    /// With the card's corner as its origin.
    pub drawing: Drawing,
}

/// One line of a card.
pub struct Row {
    pub swatch: Option<Colour>,
    pub label: Label,
    /// Stays whole when the line has to be cut short.
    pub tail: Option<Label>,
}

impl From<Label> for Row {
    fn from(label: Label) -> Self {
        Self {
            swatch: None,
            label,
            tail: None,
        }
    }
}

impl Card {
    /// A card round `content`, with its corner at the origin.
    pub fn round(content: Drawing, look: &DisplayOptions) -> Option<Self> {
        let bounds = content
            .bounds()?
            .inflate(PADDING_POINTS, PADDING_POINTS - 1.0)
            .expand();
        let mut drawing = Drawing::default();
        drawing.fill(
            bounds.size().to_rounded_rect(5.0),
            look.theme.colours().overlay,
        );
        drawing.append(content.transformed(Affine::translate(-bounds.origin().to_vec2())));
        Some(Self {
            rect: bounds.size().to_rect(),
            drawing,
        })
    }

    /// As many rows as fit in `room`, from the top.
    pub fn of_rows(rows: Vec<Row>, room: Size, look: &DisplayOptions) -> Option<Self> {
        let (mut content, mut y, count) = (Drawing::default(), 0.0, rows.len());
        let width = room.width - 2.0 * PADDING_POINTS;
        for (
            index,
            Row {
                swatch,
                label,
                tail,
            },
        ) in rows.into_iter().enumerate()
        {
            let (pitch, mut x) = ((1.32 * label.size).round(), 0.0);
            y += pitch;
            if y + pitch + 2.0 * PADDING_POINTS > room.height && index > 0 && index + 1 < count {
                let more = Label::new(
                    format!("and {} more lines", count - index),
                    11.0,
                    look.theme.colours().secondary_text,
                );
                content.labels.push(Label {
                    origin: Point::new(0.0, y),
                    ..more.within(width)
                });
                break;
            }
            if let Some(colour) = swatch {
                content.fill(Rect::new(0.0, y - 6.0, 14.0, y - 3.0), colour);
                x += 20.0;
            }
            let mut label = Label {
                origin: Point::new(x, y),
                ..label
            };
            if let Some(tail) = tail {
                // In a narrow pane the time goes on a line of its own.
                let is_below = x + label.width() + 10.0 + tail.width() > width;
                let origin = if is_below {
                    Point::new(x, y + pitch)
                } else {
                    Point::new(x + label.width() + 10.0, y)
                };
                y = origin.y;
                content.labels.push(Label {
                    origin,
                    ..tail.within(width - x)
                });
            }
            label = label.within(width - x);
            content.labels.push(label);
        }
        Self::round(content, look)
    }

    /// Moves the card so that the point that is these shares right and down it lies on `anchor`.
    pub fn at(self, anchor: Point, right: f64, down: f64) -> Self {
        let origin = anchor - (self.rect.width() * right, self.rect.height() * down);
        Self {
            rect: self.rect.with_origin(origin.round()),
            ..self
        }
    }
}

/// True at the centre of the picture.
pub fn scale_bar(metres_per_point: f64, look: &DisplayOptions) -> Option<Card> {
    let (inks, (unit, shown_from_km)) = (look.theme.colours(), look.units.for_unit("km"));
    let length = round_step(shown_from_km.apply(45.0 * metres_per_point / 1000.0));
    let points = (shown_from_km.undo(length) * 1000.0 / metres_per_point).min(200.0);
    let mut content = Drawing::default();
    content.stroke(
        path_of(
            &[[(0.0, -4.0), (0.0, 2.0), (points, 2.0), (points, -4.0)]
                .map(Point::from)
                .to_vec()],
            false,
        ),
        1.2,
        inks.text,
    );
    content.labels.push(
        Label::new(
            format!("{} {unit}", format_number(length, 3)),
            11.0,
            inks.text,
        )
        .at(Point::new(points + 6.0, -1.0), 0.0, 0.5),
    );
    Card::round(content, look)
}

/// Breaks words into lines no wider than `width`.
pub fn wrapped(label: &Label, width: f64) -> Vec<Row> {
    let mut lines: Vec<Label> = Vec::new();
    for word in label.words.split(' ').take(200) {
        let word = Label {
            words: word.to_owned(),
            ..label.clone()
        };
        match lines.last_mut() {
            Some(line)
                if line.width() + word.width() + 0.3 * label.size
                    < width - 2.0 * PADDING_POINTS =>
            {
                line.words = format!("{} {}", line.words, word.words)
            }
            _ => lines.push(word),
        }
    }
    lines.into_iter().map(Row::from).collect()
}
