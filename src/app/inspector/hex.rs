//! The hex view. It scrolls by whole rows: a scroll area's offset is too coarse for a large file.

use std::sync::Arc;

use eframe::egui::{self, Align2, Color32, ComboBox, Rect, Sense, TextStyle, Ui, pos2, vec2};

use super::Inspected;
use crate::app::widgets;
use crate::app::workers::Workers;
use crate::formats::structure::{Role, Structure};
use crate::scene::Span;

/// The characters that the offset takes at the start of a row.
const OFFSET_COLUMNS: f32 = 10.0;
const MOST_COPIED_BYTES: usize = 1 << 20;
const FIELD_TINTS: [Color32; 4] = [
    Color32::from_rgb(70, 140, 255),
    Color32::from_rgb(60, 200, 130),
    Color32::from_rgb(190, 120, 255),
    Color32::from_rgb(60, 200, 220),
];

#[derive(Default)]
pub struct Hex {
    buffer: usize,
    /// The first row in sight, with the part of a row that the wheel has turned.
    top_row: f64,
    to_reveal: Option<usize>,
    typed_offset: String,
    query: String,
    grid: Grid,
}

/// Where the bytes lie on the screen.
#[derive(Clone, Copy, Default)]
struct Grid {
    corner: egui::Pos2,
    character: egui::Vec2,
    per_row: usize,
    rows: usize,
    first: usize,
}

impl Grid {
    /// The places of a byte's two digits, and of its character.
    fn cells(&self, offset: usize) -> [Rect; 2] {
        let row = ((offset - self.first) / self.per_row) as f32;
        let column = (offset % self.per_row) as f32;
        let at = |column: f32, width: f32| {
            Rect::from_min_size(
                self.corner + vec2(OFFSET_COLUMNS + column, row) * self.character,
                vec2(width, 1.0) * self.character,
            )
        };
        [
            at(3.0 * column, 3.0),
            at(3.0 * self.per_row as f32 + 1.0 + column, 1.0),
        ]
    }
}

/// Decimal, or hexadecimal after `0x`.
fn parse_offset(text: &str) -> Option<usize> {
    let text = text.trim().to_lowercase();
    text.strip_prefix("0x").map_or_else(
        || text.parse().ok(),
        |digits| usize::from_str_radix(digits, 16).ok(),
    )
}

/// Pairs of hex digits are bytes. Anything else, or anything in quotes, is text.
fn parse_query(query: &str) -> Vec<u8> {
    let digits: Vec<u8> = query.bytes().filter(|byte| *byte != b' ').collect();
    let pair = |pair: &[u8]| {
        u8::from_str_radix(
            std::str::from_utf8(pair)
                .ok()
                .filter(|pair| pair.len() == 2)?,
            16,
        )
        .ok()
    };
    digits
        .chunks(2)
        .map(pair)
        .collect::<Option<_>>()
        .unwrap_or_else(|| query.trim_matches('"').into())
}

fn tint(structure: &Structure, buffer: usize, offset: usize, ui: &Ui) -> Color32 {
    match structure
        .leaf_at(buffer, offset)
        .map(|(index, part)| (index, part.record.role))
    {
        Some((_, Role::NotUnderstood)) => ui.visuals().warn_fg_color.gamma_multiply(0.35),
        Some((index, Role::Value)) => FIELD_TINTS[index % FIELD_TINTS.len()].gamma_multiply(0.22),
        Some((index, Role::Data)) => {
            Color32::GRAY.gamma_multiply(if index % 2 == 0 { 0.1 } else { 0.2 })
        }
        _ => Color32::TRANSPARENT,
    }
}

impl Hex {
    pub fn reveal(&mut self, span: Span) {
        (self.buffer, self.to_reveal) = (span.buffer, Some(span.offset));
    }

    #[cfg(test)]
    pub fn position_of(&self, offset: usize) -> egui::Pos2 {
        self.grid.cells(offset)[0].center()
    }

    fn search(&self, inspected: &Arc<Inspected>, chosen: Option<Span>, workers: &Workers) {
        let (inspected, needle, buffer) =
            (Arc::clone(inspected), parse_query(&self.query), self.buffer);
        workers.spawn(move |workers| {
            let bytes = &inspected.structure.buffers[buffer];
            let from = chosen.map_or(0, |span| span.offset + 1);
            let found = (from..bytes.len()).chain(0..from).find(|&at| {
                !needle.is_empty()
                    && bytes
                        .get(at..)
                        .is_some_and(|rest| rest.starts_with(&needle))
            });
            workers.send(move |app| match found {
                Some(offset) => app.select_found(Span {
                    buffer,
                    offset,
                    length: needle.len(),
                }),
                None => app.report(Ok("Those bytes are not in this stream".into())),
            });
        });
    }

    /// Gives the bytes that were clicked or gone to.
    pub(in crate::app) fn show(
        &mut self,
        inspected: &Arc<Inspected>,
        chosen: Option<Span>,
        workers: &Workers,
        ui: &mut Ui,
    ) -> Option<Span> {
        let structure = &inspected.structure;
        self.buffer = self.buffer.min(structure.buffers.len().checked_sub(1)?);
        let bytes = structure.buffers.get(self.buffer)?;
        let chosen = chosen.filter(|span| span.buffer == self.buffer);
        let mut sought = None;
        ui.horizontal(|ui| {
            let name = |buffer: usize| {
                if buffer == 0 {
                    "File".to_owned()
                } else {
                    format!("Stream {buffer}")
                }
            };
            let list = ComboBox::from_id_salt("buffer")
                .width(70.0)
                .selected_text(name(self.buffer))
                .show_ui(ui, |ui| {
                    for (buffer, (_, root)) in structure.children(None).enumerate().take(1000) {
                        ui.selectable_value(
                            &mut self.buffer,
                            buffer,
                            format!("{buffer}: {}", root.record.name),
                        );
                    }
                });
            widgets::named(list.response, "Stream");
            if widgets::text_line(ui, &mut self.typed_offset, "Go to offset", 84.0).1 {
                sought = parse_offset(&self.typed_offset);
            }
            if ui
                .button("Copy")
                .on_hover_text("The selected bytes, as hexadecimal")
                .clicked()
            {
                let selected = chosen
                    .and_then(|span| bytes.get(span.offset..span.end()))
                    .unwrap_or_default();
                ui.copy_text(
                    selected
                        .iter()
                        .take(MOST_COPIED_BYTES)
                        .map(|byte| format!("{byte:02x}"))
                        .collect::<Vec<_>>()
                        .join(" "),
                );
            }
            if widgets::text_line(ui, &mut self.query, "Find hex or \"text\"", f32::INFINITY).1 {
                self.search(inspected, chosen, workers);
            }
        });
        let clicked = self.rows(structure, bytes, chosen, ui);
        sought.or(clicked).map(|offset| Span {
            buffer: self.buffer,
            offset,
            length: 1,
        })
    }

    fn scroll(&mut self, area: &egui::Response, total_rows: usize, ui: &mut Ui) {
        let Grid {
            per_row,
            rows,
            character,
            ..
        } = self.grid;
        let last_top = total_rows.saturating_sub(rows) as f64;
        let track = area.rect.with_min_x(area.rect.right() - 10.0);
        if area.hovered() {
            self.top_row -=
                f64::from(ui.input(|input| input.smooth_scroll_delta().y) / character.y);
        }
        if let Some(at) = ui
            .interact(track, area.id.with("bar"), Sense::CLICK | Sense::DRAG)
            .interact_pointer_pos()
        {
            self.top_row =
                f64::from((at.y - track.top() - 12.0) / (track.height() - 24.0)) * last_top;
        }
        let revealed = self.to_reveal.take().map(|offset| offset / per_row);
        if let Some(row) = revealed
            .filter(|row| !(self.top_row as usize..self.top_row as usize + rows).contains(row))
        {
            self.top_row = row.saturating_sub(rows / 3) as f64;
        }
        self.top_row = self.top_row.max(0.0).min(last_top);
        let thumb_top =
            track.top() + (track.height() - 24.0) * (self.top_row / last_top.max(1.0)) as f32;
        ui.painter().rect_filled(
            Rect::from_min_size(pos2(track.left() + 3.0, thumb_top), vec2(6.0, 24.0)),
            3.0,
            ui.visuals().weak_text_color(),
        );
    }

    fn rows(
        &mut self,
        structure: &Structure,
        bytes: &[u8],
        chosen: Option<Span>,
        ui: &mut Ui,
    ) -> Option<usize> {
        let font = TextStyle::Monospace.resolve(ui.style());
        let character = vec2(ui.fonts_mut(|fonts| fonts.glyph_width(&font, '0')), 16.0);
        let area = ui.allocate_response(ui.available_size().max(vec2(40.0, 32.0)), Sense::CLICK);
        area.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Canvas, true, "Hex view"));
        let fits = |per_row: &usize| {
            (OFFSET_COLUMNS + 3.0 + 4.0 * *per_row as f32) * character.x <= area.rect.width()
        };
        let per_row = [32, 16, 8].into_iter().find(fits).unwrap_or(4);
        self.top_row *= if self.grid.per_row > 0 {
            self.grid.per_row as f64 / per_row as f64
        } else {
            1.0
        };
        self.grid = Grid {
            corner: area.rect.min,
            character,
            per_row,
            rows: (area.rect.height() / character.y) as usize,
            first: 0,
        };
        self.scroll(&area, bytes.len().div_ceil(per_row), ui);
        self.grid.first = self.top_row as usize * per_row;

        let (grid, painter, visuals, mut clicked) =
            (self.grid, ui.painter_at(area.rect), ui.visuals(), None);
        for (offset, &byte) in bytes
            .iter()
            .enumerate()
            .skip(grid.first)
            .take(grid.rows * per_row)
        {
            let cells = grid.cells(offset);
            let is_chosen = chosen.is_some_and(|span| (span.offset..span.end()).contains(&offset));
            if offset % per_row == 0 {
                painter.text(
                    pos2(area.rect.left(), cells[0].center().y),
                    Align2::LEFT_CENTER,
                    format!("{offset:9}"),
                    font.clone(),
                    visuals.weak_text_color(),
                );
            }
            let ground = if is_chosen {
                visuals.selection.bg_fill
            } else {
                tint(structure, self.buffer, offset, ui)
            };
            let ink = if is_chosen {
                visuals.strong_text_color()
            } else if ground == Color32::TRANSPARENT {
                visuals.weak_text_color()
            } else {
                visuals.text_color()
            };
            let letter = if byte.is_ascii_graphic() {
                char::from(byte)
            } else {
                '·'
            };
            for (cell, words) in cells
                .into_iter()
                .zip([format!("{byte:02x}"), letter.to_string()])
            {
                painter.rect_filled(cell, 0.0, ground);
                painter.text(
                    cell.center(),
                    Align2::CENTER_CENTER,
                    words,
                    font.clone(),
                    ink,
                );
                clicked = (area.clicked()
                    && area
                        .interact_pointer_pos()
                        .is_some_and(|at| cell.contains(at)))
                .then_some(offset)
                .or(clicked);
            }
        }
        clicked
    }
}
