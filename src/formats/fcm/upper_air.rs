//! The upper-air station plots that the National Weather Service sends as text in 2/3 blocks.

use kurbo::Point;

use super::Chart;
use crate::formats::context::Budget;
use crate::formats::reader::printable;
use crate::formats::{Reader, Result};
use crate::scene::{
    Barb, Cell, CoordinateSystem, Mark, MarkKind, Node, Row, Span, Station, Symbol, Table,
};

#[rustfmt::skip]
const COLUMNS: [(&str, &str); 8] = [
    ("Station", ""), ("Platform", ""), ("Direction", "°"), ("Speed", "kt"), ("Height or flight level", ""), ("Temperature", "°C"), ("Dew-point depression", "°C"), ("Height change", ""),
];

/// The blocks' data, joined: records are split anywhere, even inside a number.
#[derive(Default)]
pub struct PlotText {
    bytes: Vec<u8>,
    /// Where each block's data begin in `bytes`, and in the file.
    pieces: Vec<(usize, Span)>,
}

impl PlotText {
    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    pub fn append(&mut self, data: &mut Reader<'_>) {
        self.pieces.push((self.bytes.len(), data.ahead(usize::MAX)));
        self.bytes.extend(data.rest());
        for record in data.rest().split_inclusive(|&byte| byte == b'\n') {
            // The lengths come from the data, so this cannot fail.
            let _ = data.characters("Plot record", record.len());
        }
    }

    /// The bytes of a record, as far as the block that it begins in.
    fn span(&self, offset: usize, length: usize) -> Span {
        let (start, piece) = self
            .pieces
            .get(
                self.pieces
                    .partition_point(|(start, _)| *start <= offset)
                    .saturating_sub(1),
            )
            .copied()
            .unwrap_or_default();
        Span {
            offset: piece.offset + offset - start,
            length: length.min(piece.length.saturating_sub(offset - start)),
            ..piece
        }
    }
}

fn wind(group: &str) -> Option<Barb> {
    let (tens, knots) = (
        group.get(..2)?.parse::<u8>().ok()?,
        group.get(2..)?.parse::<u16>().ok()?,
    );
    (group.len() == 5 && tens <= 36).then(|| Barb::true_wind(f32::from(tens) * 10.0, knots.into()))
}

impl Chart {
    pub(super) fn finish_plot_text(&mut self, reader: &Reader<'_>) -> Result<()> {
        let text = std::mem::take(&mut self.plot_text);
        let (mut table, mut offset, mut places) =
            (Table::new("Upper-air reports", &COLUMNS), 0, Vec::new());
        for bytes in text.bytes.split_inclusive(|&byte| byte == b'\n') {
            let span = text.span(offset, bytes.len());
            offset += bytes.len();
            let record = printable(bytes);
            let is_whole = record.contains(';');
            let mut parts: Vec<&str> = record
                .split([';', '?'])
                .next()
                .unwrap_or_default()
                .split(',')
                .map(str::trim)
                .collect();
            // A doubled comma would shift every later field.
            if let Some(extra) = parts
                .iter()
                .take(3)
                .position(|part| part.is_empty())
                .or_else(|| {
                    (parts.get(3..5) == Some(&["", ""])
                        && parts.get(6).is_some_and(|kind| kind.len() == 1))
                    .then_some(3)
                })
            {
                parts.remove(extra);
            }
            let [x, y, flags, rest @ ..] = parts.as_slice() else {
                continue;
            };
            let (Ok(x), Ok(y)) = (x.parse::<i16>(), y.parse::<i16>()) else {
                continue;
            };
            if flags.ends_with('Z') {
                self.product.legend.extend(
                    Some(rest.join(","))
                        .filter(|title| !title.is_empty() && self.product.legend.len() < 20),
                );
                continue;
            }
            if !is_whole {
                self.product.warn(
                    span,
                    "a station's record is cut short; what arrived of it is shown",
                );
            }
            let field = |index: usize| {
                rest.get(index)
                    .copied()
                    .filter(|_| is_whole || index + 1 < rest.len())
                    .unwrap_or_default()
            };
            let (platform, rank, centre) = match flags.chars().last() {
                Some('D') => ("aircraft", 1, Symbol::Named("square")),
                Some('F') => ("satellite", 0, Symbol::Named("star")),
                _ => (
                    "radiosonde",
                    2,
                    Symbol::Sky(if field(2) == "8" { 8 } else { 0 }),
                ),
            };
            let [id, height, temperature, depression, change] =
                [1, 4, 5, 6, 9].map(|index| field(index).to_owned());
            let wind = wind(field(3));
            let cells = [
                Cell::Text(id.as_str().into()),
                Cell::Text(platform.into()),
                wind.map(|wind| f64::from(wind.direction_deg)).into(),
                wind.map(|wind| f64::from(wind.speed_kt)).into(),
            ];
            let cells = cells
                .into_iter()
                .chain(
                    [&height, &temperature, &depression, &change].map(|word| Cell::from_word(word)),
                )
                .collect();
            let station = Station {
                id,
                centre: Some(centre),
                wind,
                upper_left: temperature,
                lower_left: depression,
                upper_right: height,
                right: change,
                ..Station::default()
            };

            reader.spend(Budget::Shapes, 2)?;
            let at = Point::new(x.into(), y.into());
            let mut node = Node::new(
                "Station",
                Mark::new(at, MarkKind::Station(Box::new(station))).ranked(rank),
                CoordinateSystem::Page,
                span,
            );
            node.row = Some((self.product.tables.len() as u32, table.rows.len() as u32));
            // The first digit is a zoom class.
            node.zoom.from = [('2', 1.5), ('3', 2.5)]
                .into_iter()
                .find(|(class, _)| flags.starts_with(*class))
                .map_or(0.0, |(_, from)| from);
            self.product.add(
                ["Satellite winds", "Aircraft", "Radiosondes"]
                    .get(usize::from(rank))
                    .unwrap_or(&"Stations"),
                node,
            );
            table.rows.push(Row {
                cells,
                position: None,
                span,
            });
            places.push(at);
        }
        if let Some(&(_, span)) = text.pieces.first().filter(|_| !places.is_empty()) {
            self.place_drawing(span);
            let frame = self
                .product
                .extent
                .as_ref()
                .map(|extent| extent.coordinate_system.clone())
                .unwrap_or_default();
            table
                .rows
                .iter_mut()
                .zip(places)
                .for_each(|(row, at)| row.position = frame.to_earth(at));
            self.product.tables.push(table);
        }
        Ok(())
    }
}
