//! The header facts that take more than one halfword to work out.

use super::{Decoder, codes, scales};
use crate::scene::units::{format_number, with_unit};

// Halfwords of Table V.
const MISSING_MINUTES: usize = 27;
const FLAGS: usize = 30;
const MAXIMUM: usize = 47;

const MISSING_PERIOD_NOTICE: &str = "Part of the period is missing";

impl Decoder {
    pub(super) fn add_derived_facts(&mut self) {
        if !self.sender.is_radar() {
            return;
        }
        match self.code {
            codes::DIGITAL_VIL => self.add_maximum_vil(),
            codes::SELECTABLE_SNOW_WATER => self.add_maximum_snow(1000.0),
            codes::SELECTABLE_SNOW_DEPTH => self.add_maximum_snow(100.0),
            _ => {}
        }
        if self.is_period_incomplete() {
            let product = &mut self.product;
            product.fact("Period", MISSING_PERIOD_NOTICE.to_lowercase());
            product.notices.push(MISSING_PERIOD_NOTICE.into());
        }
    }

    /// The header gives the maximum as a data level, so it goes through the product's scale.
    fn add_maximum_vil(&mut self) {
        let level = self.halfwords.unsigned(MAXIMUM);
        if let Some(scale) = scales::main_field_scale(&self.spec, &self.halfwords, u8::BITS)
            && let Some(vil) = scale.value(level.into())
        {
            let value = with_unit(format_number(vil, 3), "kg/m2");
            self.product.fact("Maximum VIL", value);
        }
    }

    fn add_maximum_snow(&mut self, usual_units_per_inch: f64) {
        let uses_high_scale = self.has_flag_in_high_byte();
        let units_per_inch = if uses_high_scale {
            usual_units_per_inch / 10.0
        } else {
            usual_units_per_inch
        };
        let inches = self.halfwords.signed_f64(MAXIMUM) / units_per_inch;
        let value = with_unit(format_number(inches, 6), "in");
        self.product.fact("Maximum accumulation", value);
    }

    /// Whether the radar has no data for part of an accumulation's period.
    fn is_period_incomplete(&self) -> bool {
        if self.code == codes::SELECTABLE_ACCUMULATION {
            return self.has_flag_in_high_byte();
        }
        codes::is_fixed_period_snow(self.code) && self.halfwords.signed(MISSING_MINUTES) > 0
    }

    /// What this flag means depends on the product.
    fn has_flag_in_high_byte(&self) -> bool {
        self.halfwords.unsigned(FLAGS) >> 8 != 0
    }
}
