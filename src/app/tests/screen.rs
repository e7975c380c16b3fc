//! Stands in for the graphics card, so that tests can read the pictures that the window shows.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use eframe::egui::epaint::{ClippedShape, ImageData};
use eframe::egui::{Color32, ColorImage, Pos2, Shape, TextureId, TexturesDelta};
use egui_kittest::TestRenderer;

/// The textures that the app has uploaded and not yet freed.
#[derive(Clone, Default)]
pub struct Screen(Arc<Mutex<HashMap<TextureId, Arc<ColorImage>>>>);

impl TestRenderer for Screen {
    fn handle_delta(&mut self, delta: &mut TexturesDelta) {
        let mut textures = self.0.lock().unwrap();
        for (id, changes) in delta.set.drain() {
            // The default texture is the font's. The app uploads any other whole.
            if id != TextureId::default() {
                let ImageData::Color(image) = &changes.last().unwrap().image;
                textures.insert(id, Arc::clone(image));
            }
        }
        for id in delta.free.drain() {
            textures.remove(&id);
        }
    }
}

impl Screen {
    /// The colour at a position, from the pictures that a frame paints there, one over another.
    pub fn colour_at(&self, position: Pos2, shapes: &[ClippedShape]) -> [u8; 4] {
        let textures = self.0.lock().unwrap();
        let mut colour = None;
        for clipped in shapes
            .iter()
            .filter(|clipped| clipped.clip_rect.contains(position))
        {
            if let Shape::Mesh(mesh) = &clipped.shape
                && let Some(image) = textures.get(&mesh.texture_id)
                && mesh.calc_bounds().contains(position)
            {
                let bounds = mesh.calc_bounds();
                let share = (position - bounds.min) / bounds.size();
                let column = (share.x * image.width() as f32) as usize;
                let row = (share.y * image.height() as f32) as usize;
                colour = Some(
                    colour
                        .unwrap_or(Color32::TRANSPARENT)
                        .blend(image[(column, row)]),
                );
            }
        }
        colour.expect("no picture is painted there").to_array()
    }
}
