//! The hex view. It scrolls by whole rows, since a scroll area's offset is too coarse for a large
//! file.

use std::sync::Arc;

use eframe::egui::{
    self, Align2, Color32, ComboBox, FontId, Painter, Pos2, Rect, Response, Sense, TextStyle, Ui,
    Vec2, Visuals, pos2, vec2,
};

use super::Inspection;
use super::hex_search::{ByteSearch, SearchResult, parse_offset};
use crate::app::services::{Same, Workers};
use crate::app::widgets;
use crate::formats::structure::{Role, Structure};
use crate::scene::Span;

/// The characters that the offset takes at the start of a row.
const OFFSET_CHARACTERS: f32 = 10.0;
/// The characters that a byte's two digits take, with their space.
const BYTE_CHARACTERS: f32 = 3.0;
const ROW_HEIGHT: f32 = 16.0;
const SCROLL_BAR_WIDTH: f32 = 10.0;
const THUMB_HEIGHT: f32 = 24.0;
const MOST_COPIED_BYTES: usize = 1 << 20;
const MOST_STREAMS_LISTED: usize = 1000;
/// Neighbouring fields take these in turn.
const FIELD_TINTS: [Color32; 4] = [
    Color32::from_rgb(70, 140, 255),
    Color32::from_rgb(60, 200, 130),
    Color32::from_rgb(190, 120, 255),
    Color32::from_rgb(60, 200, 220),
];

/// Where the bytes lie on the screen.
#[derive(Clone, Copy, Default)]
struct ByteGrid {
    corner: Pos2,
    character_size: Vec2,
    bytes_per_row: usize,
    row_count: usize,
    first_offset: usize,
}

impl ByteGrid {
    /// The widest grid that fits, starting at offset 0.
    fn fitted(rect: Rect, character_size: Vec2) -> Self {
        // Each byte has its digits and its character. Three more make the gap and the scroll bar.
        let width_of = |bytes: usize| {
            (OFFSET_CHARACTERS + 3.0 + (BYTE_CHARACTERS + 1.0) * bytes as f32) * character_size.x
        };
        let bytes_per_row = [32, 16, 8]
            .into_iter()
            .find(|&bytes| width_of(bytes) <= rect.width())
            .unwrap_or(4);
        Self {
            corner: rect.min,
            character_size,
            bytes_per_row,
            row_count: (rect.height() / character_size.y) as usize,
            first_offset: 0,
        }
    }

    /// `column` and `width` count characters, from the end of the row's offset.
    fn cell(&self, offset: usize, column: f32, width: f32) -> Rect {
        let row = ((offset - self.first_offset) / self.bytes_per_row) as f32;
        Rect::from_min_size(
            self.corner + vec2(OFFSET_CHARACTERS + column, row) * self.character_size,
            vec2(width, 1.0) * self.character_size,
        )
    }

    fn digits_cell(&self, offset: usize) -> Rect {
        self.cell(
            offset,
            BYTE_CHARACTERS * (offset % self.bytes_per_row) as f32,
            BYTE_CHARACTERS,
        )
    }

    fn character_cell(&self, offset: usize) -> Rect {
        let first_column = BYTE_CHARACTERS * self.bytes_per_row as f32 + 1.0;
        self.cell(
            offset,
            first_column + (offset % self.bytes_per_row) as f32,
            1.0,
        )
    }

    fn offsets_in_sight(&self, byte_count: usize) -> std::ops::Range<usize> {
        self.first_offset..byte_count.min(self.first_offset + self.row_count * self.bytes_per_row)
    }
}

/// A search that found nothing.
#[derive(PartialEq)]
struct Miss {
    query: String,
    inspection: Same<Inspection>,
    buffer: usize,
}

/// The hex view's state.
#[derive(Default)]
pub struct HexView {
    /// Which buffer is shown: 0 is the file, and the others are streams unpacked from it.
    buffer: usize,
    /// The first row in sight, with the part of a row that the wheel has turned.
    top_row: f64,
    offset_to_reveal: Option<usize>,
    typed_offset: String,
    query: String,
    search: Option<ByteSearch>,
    /// The query that was last not found, and where. It is said only while those hold.
    missed: Option<Miss>,
    grid: ByteGrid,
}

impl HexView {
    pub fn reveal(&mut self, span: Span) {
        self.buffer = span.buffer;
        self.offset_to_reveal = Some(span.offset);
    }

    #[cfg(test)]
    pub fn position_of(&self, offset: usize) -> Pos2 {
        self.grid.digits_cell(offset).center()
    }

    /// Gives the bytes that were clicked, gone to or found.
    pub fn show(
        &mut self,
        inspection: &Arc<Inspection>,
        selected: Option<Span>,
        workers: &Workers,
        ui: &mut Ui,
    ) -> Option<Span> {
        let structure = &inspection.structure;
        self.buffer = self.buffer.min(structure.buffers.len().checked_sub(1)?);
        let buffer = self.buffer;
        let bytes = structure.buffers.get(buffer)?;
        let selected = selected.filter(|span| span.buffer == buffer);

        let mut offset_gone_to = None;
        ui.horizontal(|ui| {
            self.stream_list(structure, ui);
            if widgets::text_line(ui, &mut self.typed_offset, "Go to offset", 84.0).is_entered {
                offset_gone_to = parse_offset(&self.typed_offset);
            }
            if ui
                .button("Copy")
                .on_hover_text("The selected bytes, as hexadecimal")
                .clicked()
            {
                let selected_bytes = selected.and_then(|span| bytes.get(span.offset..span.end()));
                ui.copy_text(as_hex(selected_bytes.unwrap_or_default()));
            }
            if widgets::text_line(ui, &mut self.query, "Find hex or \"text\"", f32::INFINITY)
                .is_entered
            {
                self.search = Some(ByteSearch::start(
                    &self.query,
                    inspection,
                    buffer,
                    selected,
                    workers,
                ));
            }
        });
        let present = Miss {
            query: self.query.clone(),
            inspection: Same::of(inspection),
            buffer,
        };
        self.missed.take_if(|missed| *missed != present);
        if self.missed.is_some() {
            widgets::warning(ui, "Those bytes are not in this stream");
        }
        let offset_clicked = self.rows(structure, buffer, bytes, selected, ui);

        match self.search.as_ref().and_then(ByteSearch::take_result) {
            Some(SearchResult::Found(span)) => return Some(span),
            Some(SearchResult::NotFound) => {
                self.missed = Some(present);
                ui.request_repaint();
            }
            None => {}
        }
        offset_gone_to.or(offset_clicked).map(|offset| Span {
            buffer,
            offset,
            length: 1,
        })
    }

    fn stream_list(&mut self, structure: &Structure, ui: &mut Ui) {
        let present = if self.buffer == 0 {
            "File".to_owned()
        } else {
            format!("Stream {}", self.buffer)
        };
        let list = ComboBox::from_id_salt("buffer")
            .width(70.0)
            .selected_text(present)
            .show_ui(ui, |ui| {
                for (buffer, (_, root)) in structure
                    .children(None)
                    .enumerate()
                    .take(MOST_STREAMS_LISTED)
                {
                    ui.selectable_value(
                        &mut self.buffer,
                        buffer,
                        format!("{buffer}: {}", root.record.name),
                    );
                }
            });
        widgets::named(list.response, "Stream");
    }

    /// Gives the offset of the byte that was clicked.
    fn rows(
        &mut self,
        structure: &Structure,
        buffer: usize,
        bytes: &[u8],
        selected: Option<Span>,
        ui: &mut Ui,
    ) -> Option<usize> {
        let font = TextStyle::Monospace.resolve(ui.style());
        let character_size = vec2(
            ui.fonts_mut(|fonts| fonts.glyph_width(&font, '0')),
            ROW_HEIGHT,
        );
        let area = ui.allocate_response(
            ui.available_size().max(vec2(40.0, 2.0 * ROW_HEIGHT)),
            Sense::CLICK,
        );
        area.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Canvas, true, "Hex view"));

        let previous_bytes_per_row = self.grid.bytes_per_row;
        self.grid = ByteGrid::fitted(area.rect, character_size);
        // When the rows change their length, the same bytes stay at the top.
        if previous_bytes_per_row > 0 {
            self.top_row *= previous_bytes_per_row as f64 / self.grid.bytes_per_row as f64;
        }
        self.scroll(&area, bytes.len().div_ceil(self.grid.bytes_per_row), ui);
        self.grid.first_offset = self.top_row as usize * self.grid.bytes_per_row;

        let painter = BytePainter {
            painter: ui.painter_at(area.rect),
            visuals: ui.visuals(),
            font,
            grid: self.grid,
        };
        for (offset, &byte) in bytes
            .iter()
            .enumerate()
            .skip(self.grid.first_offset)
            .take(self.grid.row_count * self.grid.bytes_per_row)
        {
            if selected.is_some_and(|span| (span.offset..span.end()).contains(&offset)) {
                painter.selected_byte(offset, byte);
            } else {
                painter.byte(offset, byte, tint(structure, buffer, offset, ui.visuals()));
            }
        }

        let click = if area.clicked() {
            area.interact_pointer_pos()?
        } else {
            return None;
        };
        let mut in_sight = self.grid.offsets_in_sight(bytes.len());
        in_sight.rfind(|&offset| {
            self.grid.digits_cell(offset).contains(click)
                || self.grid.character_cell(offset).contains(click)
        })
    }

    /// Follows the wheel, the scroll bar and a request to reveal a byte, and paints the bar.
    fn scroll(&mut self, area: &Response, total_rows: usize, ui: &Ui) {
        let row_count = self.grid.row_count;
        let last_top_row = total_rows.saturating_sub(row_count) as f64;
        let track = area.rect.with_min_x(area.rect.right() - SCROLL_BAR_WIDTH);
        let thumb_travel = track.height() - THUMB_HEIGHT;
        if area.hovered() {
            self.top_row -= f64::from(ui.input(|input| input.smooth_scroll_delta().y) / ROW_HEIGHT);
        }
        if let Some(pointer) = ui
            .interact(track, area.id.with("bar"), Sense::CLICK | Sense::DRAG)
            .interact_pointer_pos()
        {
            self.top_row = f64::from((pointer.y - track.top() - THUMB_HEIGHT / 2.0) / thumb_travel)
                * last_top_row;
        }
        if let Some(offset) = self.offset_to_reveal.take() {
            let row = offset / self.grid.bytes_per_row;
            let top_row = self.top_row as usize;
            if !(top_row..top_row + row_count).contains(&row) {
                self.top_row = row.saturating_sub(row_count / 3) as f64;
            }
        }
        self.top_row = self.top_row.max(0.0).min(last_top_row);

        let thumb_top = track.top() + thumb_travel * (self.top_row / last_top_row.max(1.0)) as f32;
        let thumb =
            Rect::from_min_size(pos2(track.left() + 3.0, thumb_top), vec2(6.0, THUMB_HEIGHT));
        ui.painter()
            .rect_filled(thumb, 3.0, ui.visuals().weak_text_color());
    }
}

/// Paints bytes into a grid.
struct BytePainter<'a> {
    painter: Painter,
    visuals: &'a Visuals,
    font: FontId,
    grid: ByteGrid,
}

impl BytePainter<'_> {
    fn selected_byte(&self, offset: usize, byte: u8) {
        self.paint(
            offset,
            byte,
            self.visuals.selection.bg_fill,
            self.visuals.strong_text_color(),
        );
    }

    fn byte(&self, offset: usize, byte: u8, tint: Option<Color32>) {
        match tint {
            Some(tint) => self.paint(offset, byte, tint, self.visuals.text_color()),
            None => self.paint(
                offset,
                byte,
                Color32::TRANSPARENT,
                self.visuals.weak_text_color(),
            ),
        }
    }

    fn paint(&self, offset: usize, byte: u8, background: Color32, text_colour: Color32) {
        let digits_cell = self.grid.digits_cell(offset);
        if offset.is_multiple_of(self.grid.bytes_per_row) {
            let position = pos2(self.grid.corner.x, digits_cell.center().y);
            self.painter.text(
                position,
                Align2::LEFT_CENTER,
                format!("{offset:9}"),
                self.font.clone(),
                self.visuals.weak_text_color(),
            );
        }
        let character = if byte.is_ascii_graphic() {
            char::from(byte)
        } else {
            '·'
        };
        for (cell, text) in [
            (digits_cell, format!("{byte:02x}")),
            (self.grid.character_cell(offset), character.to_string()),
        ] {
            self.painter.rect_filled(cell, 0.0, background);
            self.painter.text(
                cell.center(),
                Align2::CENTER_CENTER,
                text,
                self.font.clone(),
                text_colour,
            );
        }
    }
}

/// The colour behind a byte, which tells what the decoder made of it. None for padding.
fn tint(structure: &Structure, buffer: usize, offset: usize, visuals: &Visuals) -> Option<Color32> {
    let (index, part) = structure.leaf_at(buffer, offset)?;
    match part.record.role {
        Role::NotUnderstood => Some(visuals.warn_fg_color.gamma_multiply(0.35)),
        Role::Value => Some(FIELD_TINTS[index % FIELD_TINTS.len()].gamma_multiply(0.22)),
        Role::Data => Some(Color32::GRAY.gamma_multiply(if index % 2 == 0 { 0.1 } else { 0.2 })),
        _ => None,
    }
}

fn as_hex(bytes: &[u8]) -> String {
    let pairs: Vec<String> = bytes
        .iter()
        .take(MOST_COPIED_BYTES)
        .map(|byte| format!("{byte:02x}"))
        .collect();
    pairs.join(" ")
}
