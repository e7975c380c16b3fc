//! The last step for sweeps and rasters alike: giving the field its scale, and adding it.

use crate::formats::spg::Decoder;
use crate::formats::spg::products::{ContentLayout, Measure};
use crate::formats::spg::scales::{self, Encoding, FIRST_VALUE_LEVEL, FIRST_WIDTH_LEVEL};
use crate::scene::{Colour, CoordinateSystem, Field, Levels, Span};

/// How many levels there are from the first spectrum width to level 255.
const USUAL_WIDTH_LEVELS: u16 = 127;

impl Decoder {
    /// Gives a field of bare levels the scale in the product's header, and adds it to the scene.
    pub fn add_main_field(
        &mut self,
        field: Field,
        bits_per_level: u32,
        coordinate_system: CoordinateSystem,
        span: Span,
    ) {
        if self.spec.encoding == Encoding::SteppedFrom129 {
            self.check_first_width_level(&field, span);
        }
        let mut field = self.with_main_scale(field, bits_per_level, span);
        if let Encoding::Classes(classes) = self.spec.encoding {
            field = field.into_classes(classes);
            // Class 0 is the absence of the others, so the map shows through it.
            if let Some(colours) = &mut field.embedded_colours
                && let Some(absence) = colours.first_mut()
            {
                *absence = Colour::TRANSPARENT;
            }
        }
        if field.shape().contains(&0) {
            self.product.warn(span, "the image has no cells");
        } else {
            self.product.add_field(field, coordinate_system, span);
        }
    }

    fn with_main_scale(&mut self, field: Field, bits_per_level: u32, span: Span) -> Field {
        if self.spec.encoding == Encoding::Bare {
            return field;
        }
        let Some(scale) = scales::main_field_scale(&self.spec, &self.halfwords, bits_per_level)
        else {
            let message = "the header's thresholds make no scale, so bare levels are shown";
            self.product.warn(span, message);
            return field;
        };
        let Measure { quantity, unit } = self.spec.measure;
        field.measuring(self.spec.name, quantity, unit, scale)
    }

    /// Spectrum widths begin at level 129 in every real product. If most of a field lies below that
    /// level and its header has room for so many, this makes it count from level 2 instead.
    fn check_first_width_level(&mut self, field: &Field, span: Span) {
        let Levels::U8(levels) = &field.levels else {
            return;
        };
        let lower_cells = levels
            .iter()
            .filter(|&level| (FIRST_VALUE_LEVEL..FIRST_WIDTH_LEVEL).contains(level))
            .count();
        if lower_cells == 0 {
            return;
        }
        let upper_cells = levels
            .iter()
            .filter(|&&level| level >= FIRST_WIDTH_LEVEL)
            .count();
        let has_room_below = self.halfwords.unsigned(scales::LEVEL_COUNT) > USUAL_WIDTH_LEVELS;
        let message = if has_room_below && lower_cells > upper_cells {
            self.spec.encoding = Encoding::Stepped;
            "the widths lie below level 129, where they usually begin, \
             so they are counted from level 2"
        } else {
            "some levels lie below the first that stands for a width, and are not drawn"
        };
        self.product.warn(span, message);
    }

    /// Call for an image that goes on a page because the product's code does not give its size.
    pub(super) fn warn_of_unknown_cell_size(&mut self, span: Span) {
        // A page has no cell size, and an unknown product has had its warning already.
        if !matches!(
            self.spec.layout,
            ContentLayout::Page | ContentLayout::Unknown
        ) {
            let message = "this product does not usually hold such an image, \
                           so its cell size is unknown and it is shown on a page";
            self.product.warn(span, message);
        }
    }
}
