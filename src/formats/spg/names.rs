//! What a product and its source are called, and which series the product belongs to.
//!
//! A product's name comes from its code. Where products of one code differ in more than their
//! time, a [`Qualifier`] is added both to the name and to the series traits.

use std::fmt;

use super::products::{self, ContentLayout, Sender};
use super::{Decoder, codes, dependent};
use crate::geo::places;
use crate::scene::{Product, RenamedGroup};
use crate::text::counted;

/// The codes that release 0.1.0 did not know. It showed their bare levels as "Radar product N".
const CODES_ADDED_SINCE_0_1: &[i64] = &[
    43, 44, 45, 55, 93, 95, 96, 97, 98, 113, 132, 133, 144, 145, 146, 147, 150, 151, 158, 160, 162,
    164, 168, 193, 195, 197,
];

// The halfwords of Table V that hold qualifiers. A layer's top follows its bottom.
const CHANNEL_AND_SEGMENT: usize = 27;
const REQUESTED_LAYER_BOTTOM: usize = 27;
const TIME_SPAN: usize = 28;
const WIND_ALTITUDE: usize = 30;
const LAYER_BOTTOM: usize = 48;

/// What sets a product apart from others of its code.
#[derive(Clone, Copy)]
enum Qualifier {
    /// How long an accumulation ran.
    Period {
        minutes: u16,
    },
    Layer {
        bottom_kft: i16,
        top_kft: i16,
    },
    /// The channel and elevation segment of a clutter filter map.
    ChannelAndSegment {
        bits: u16,
    },
    /// The altitude of a velocity azimuth display.
    Altitude {
        kft: i16,
    },
}

impl Qualifier {
    /// `None` for a period of 0, which means that none is given.
    fn period(minutes: u16) -> Option<Self> {
        (minutes > 0).then_some(Self::Period { minutes })
    }

    /// Saved workspaces store these names and values, so they must not change.
    fn add_series_traits(self, product: &mut Product) {
        match self {
            Self::Period { minutes } => product.add_series_trait("period_minutes", minutes),
            Self::Layer {
                bottom_kft,
                top_kft,
            } => {
                product.add_series_trait("layer_bottom_kft", bottom_kft);
                product.add_series_trait("layer_top_kft", top_kft);
            }
            Self::ChannelAndSegment { bits } => {
                product.add_series_trait("channel_and_segment", bits);
            }
            Self::Altitude { kft } => product.add_series_trait("altitude_kft", kft),
        }
    }
}

impl fmt::Display for Qualifier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Period { minutes } if minutes.is_multiple_of(60) => {
                f.write_str(&counted(usize::from(minutes / 60), "hour"))
            }
            Self::Period { minutes } => f.write_str(&counted(usize::from(minutes), "minute")),
            Self::Layer {
                bottom_kft,
                top_kft,
            } => write!(f, "{bottom_kft}-{top_kft} kft"),
            Self::ChannelAndSegment { bits } => {
                f.write_str(&dependent::CHANNEL_AND_SEGMENT.describe(bits.into()))
            }
            Self::Altitude { kft } => write!(f, "{kft} kft"),
        }
    }
}

impl Decoder {
    /// Where the heading names no radar, names it by its position, or else by its source ID.
    pub(super) fn name_source(&mut self) {
        if !self.product.source.is_empty() {
            return;
        }
        self.product.source = match self.letters_of_radar_at_site() {
            Some(letters) => letters.to_owned(),
            None => format!("radar {}", self.halfwords.source_id()),
        };
    }

    /// The identifier of the radar at the product's position, less the first of its four letters.
    fn letters_of_radar_at_site(&self) -> Option<&'static str> {
        let radar = places::radar_at(self.product.site?.position)?;
        radar.name.get(1..)
    }

    /// Sets the name and the series traits, and the source of a mosaic.
    pub(super) fn name_product(&mut self) {
        let code = self.code;
        self.product.name = match self.spec.layout {
            ContentLayout::Unknown if self.sender.is_radar() => format!("Radar product {code}"),
            ContentLayout::Unknown => format!("Mosaic product {code}"),
            _ => self.spec.name.to_owned(),
        };
        self.record_former_name();

        if !self.sender.is_radar() {
            self.product.source = format!("mosaic {}", self.halfwords.source_id());
            if self.sender == Sender::NationalMosaic {
                self.product.shown_source = Some("US".into());
            }
        } else if let Some(qualifier) = self.qualifier() {
            self.product.qualify_name(qualifier);
            qualifier.add_series_traits(&mut self.product);
        }
    }

    fn qualifier(&self) -> Option<Qualifier> {
        let time_span = self.halfwords.unsigned(TIME_SPAN);
        match self.code {
            // These three give their time span in hours.
            codes::SELECTABLE_RAINFALL
            | codes::SELECTABLE_SNOW_WATER
            | codes::SELECTABLE_SNOW_DEPTH => Qualifier::period(time_span.saturating_mul(60)),
            codes::SELECTABLE_ACCUMULATION => Qualifier::period(time_span),
            code if codes::is_fixed_layer(code) => self.layer_at(LAYER_BOTTOM),
            // The radar corrects a layer that was requested wrongly, so the request comes second.
            codes::SELECTABLE_LAYER => self
                .layer_at(LAYER_BOTTOM)
                .or(self.layer_at(REQUESTED_LAYER_BOTTOM)),
            codes::CLUTTER_FILTER_CONTROL => match self.halfwords.unsigned(CHANNEL_AND_SEGMENT) {
                0 => None,
                bits => Some(Qualifier::ChannelAndSegment { bits }),
            },
            codes::VELOCITY_AZIMUTH_DISPLAY => Some(Qualifier::Altitude {
                kft: self.halfwords.signed(WIND_ALTITUDE),
            }),
            _ => None,
        }
    }

    /// The layer whose bottom is in this halfword and whose top is in the next, if it has depth.
    fn layer_at(&self, bottom_halfword: usize) -> Option<Qualifier> {
        let bottom_kft = self.halfwords.signed(bottom_halfword);
        let top_kft = self.halfwords.signed(bottom_halfword + 1);
        (top_kft > bottom_kft).then_some(Qualifier::Layer {
            bottom_kft,
            top_kft,
        })
    }

    /// Records what release 0.1.0 called the product, so that its workspaces still open.
    ///
    /// That release took every mosaic for a radar's product, and knew fewer codes.
    fn record_former_name(&mut self) {
        let code = self.code;
        let is_new_code = CODES_ADDED_SINCE_0_1.contains(&code.abs());
        if self.sender.is_radar() && !is_new_code {
            return;
        }
        let radar_spec = products::find(code, Sender::Wsr88d);
        let was_known = !is_new_code && radar_spec.layout != ContentLayout::Unknown;
        let field_name = self.product.fields().next().map(|field| field.name.clone());

        let former = self.product.keep_former_name();
        let former_field_name = if was_known {
            former.name = radar_spec.name.to_owned();
            former.elevation_deg = radar_spec.is_tilt.then(|| self.halfwords.elevation_deg());
            radar_spec.name
        } else {
            former.name = format!("Radar product {code}");
            former.elevation_deg = None;
            "Levels"
        };
        if let Some(field_name) = field_name {
            former.groups.push(RenamedGroup {
                former: former_field_name.to_owned(),
                present: field_name,
            });
        }
    }
}
