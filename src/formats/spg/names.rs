//! What a product is called, and the facts that take more than one halfword to work out.

use super::products::{self, Layout, Sender};
use super::{Decoder, halfwords, scales};
use crate::geo::places;
use crate::scene::units::{format_number, with_unit};
use crate::text::counted;

/// The codes that release 0.1.0 did not know. It showed their bare levels as "Radar product N".
const CODES_ADDED_SINCE_0_1: &[i64] = &[
    43, 44, 45, 55, 93, 95, 96, 97, 98, 113, 132, 133, 144, 145, 146, 147, 150, 151, 158, 160, 162,
    164, 168, 193, 195, 197,
];

const MISSING_PERIOD: &str = "Part of the period is missing";

fn period(minutes: u16) -> Option<String> {
    match usize::from(minutes) {
        0 => None,
        minutes if minutes.is_multiple_of(60) => Some(counted(minutes / 60, "hour")),
        minutes => Some(counted(minutes, "minute")),
    }
}

/// Table V, note 5: a product, a halfword, and a fact that is not valid when that halfword is -9999.
const INVALID_WITH: [(i64, usize, &str); 4] = [
    (48, 49, "Maximum wind speed"),
    (48, 49, "Direction of maximum wind"),
    (84, 47, "Wind direction"),
    (84, 50, "Elevation angle"),
];

impl Decoder {
    fn blank_invalid_winds(&mut self, code: i64) {
        for (product_code, halfword, name) in INVALID_WITH {
            if code == product_code
                && self.halfwords.signed(halfword) == -9999.0
                && let Some(fact) = self.product.facts.iter_mut().find(|fact| fact.name == name)
            {
                fact.value = "not available".into();
            }
        }
    }

    /// The layer whose bottom is in this halfword and whose top is in the next.
    fn layer(&self, number: usize) -> Option<String> {
        let bottom_kft = self.halfwords.signed(number);
        let top_kft = self.halfwords.signed(number + 1);
        (top_kft > bottom_kft).then(|| format!("{bottom_kft}-{top_kft} kft"))
    }

    /// What tells this product from others of its code.
    fn qualifier(&self, code: i64) -> Option<String> {
        let halfword = |number| self.halfwords.unsigned(number);
        match code {
            _ if !self.sender.is_radar() => None,
            31 | 150 | 151 => period(halfword(28).saturating_mul(60)),
            173 => period(halfword(28)),
            63..=67 | 89 | 90 => self.layer(48),
            // The radar corrects a layer that was asked for wrongly.
            137 => self.layer(48).or_else(|| self.layer(27)),
            34 if halfword(27) != 0 => {
                Some(halfwords::CHANNEL_AND_SEGMENT.describe(halfword(27).into()))
            }
            84 => Some(format!("{} kft", self.halfwords.signed(30))),
            _ => None,
        }
    }

    /// Release 0.1.0 took every product for a radar's, and knew fewer codes.
    fn record_former_name(&mut self, code: i64) {
        let is_added = CODES_ADDED_SINCE_0_1.contains(&code.abs());
        if self.sender.is_radar() && !is_added {
            return;
        }
        let as_radar = products::find(code, Sender::Wsr88d);
        let was_known = !is_added && as_radar.layout != Layout::Unknown;
        let field_name = self.product.fields().next().map(|field| field.name.clone());
        let former = self.product.keep_former_name();
        former.name = if was_known {
            as_radar.name.to_owned()
        } else {
            format!("Radar product {code}")
        };
        former.elevation_deg =
            (was_known && as_radar.tilt).then(|| self.halfwords.signed(30) / 10.0);
        let former_field_name = if was_known { as_radar.name } else { "Levels" };
        former
            .groups
            .extend(field_name.map(|name| (former_field_name.to_owned(), name)));
    }

    /// For a message whose heading does not name its radar.
    pub(super) fn name_source(&mut self) {
        if self.product.source.is_empty() {
            let radar = self
                .product
                .site
                .and_then(|site| places::radar_at(site.position));
            self.product.source = match radar.and_then(|radar| radar.name.get(1..)) {
                Some(letters) => letters.to_owned(),
                None => format!("radar {}", self.halfwords.unsigned(7)),
            };
        }
    }

    pub(super) fn name_product(&mut self, code: i64) {
        self.product.name = match self.spec.layout {
            Layout::Unknown if self.sender.is_radar() => format!("Radar product {code}"),
            Layout::Unknown => format!("Mosaic product {code}"),
            _ => self.spec.name.to_owned(),
        };
        self.record_former_name(code);
        if !self.sender.is_radar() {
            self.product.source = format!("mosaic {}", self.halfwords.unsigned(7));
            self.product.shown_source =
                (self.sender == Sender::NationalMosaic).then(|| "US".into());
        }
        if let Some(qualifier) = self.qualifier(code) {
            self.product.qualify_name(qualifier);
        }
    }

    pub(super) fn add_derived_facts(&mut self, code: i64) {
        if !self.sender.is_radar() {
            return;
        }
        self.blank_invalid_winds(code);
        let has_high_flag = self.halfwords.unsigned(30) >> 8 != 0;
        let maximum = match code {
            134 => scales::scale(&self.spec, &self.halfwords, 8)
                .and_then(|scale| scale.value(self.halfwords.unsigned(47).into()))
                .map(|value| ("Maximum VIL", with_unit(format_number(value, 3), "kg/m2"))),
            150 | 151 => {
                let units_an_inch = if code == 150 { 1000.0 } else { 100.0 }
                    / if has_high_flag { 10.0 } else { 1.0 };
                let inches = self.halfwords.signed(47) / units_an_inch;
                Some((
                    "Maximum accumulation",
                    with_unit(format_number(inches, 6), "in"),
                ))
            }
            _ => None,
        };
        if let Some((name, value)) = maximum {
            self.product.fact(name, value);
        }
        let is_incomplete = match code {
            173 => has_high_flag,
            144..=147 => self.halfwords.signed(27) > 0.0,
            _ => false,
        };
        if is_incomplete {
            self.product.fact("Period", MISSING_PERIOD.to_lowercase());
            self.product.notices.push(MISSING_PERIOD.into());
        }
    }
}
