//! From an image's pixels to values, by its calibration table.

use crate::scene::{Flag, Levels, Product, Quantity, Reading, Scale, Span};

/// What the pixels stand for, and how they find their entry in the calibration table.
pub struct Calibration {
    pub entries: Vec<u16>,
    pub span: Span,
    pub quantity: Quantity,
    pub is_polar: bool,
    pub is_fy4: bool,
    pub grid_line: Option<u32>,
}

/// How a pixel finds its entry.
#[derive(Clone, Copy)]
enum Indexing {
    Direct,
    TimesFour,
    OverFour,
}

impl Indexing {
    fn entry(self, pixel: u32) -> usize {
        match self {
            Self::Direct => pixel as usize,
            Self::TimesFour => pixel as usize * 4,
            Self::OverFour => pixel as usize / 4,
        }
    }

    fn words(self) -> &'static str {
        match self {
            Self::Direct => "pixel",
            Self::TimesFour => "pixel × 4",
            Self::OverFour => "pixel ÷ 4",
        }
    }
}

impl Calibration {
    fn indexing(&self, levels: &Levels) -> Indexing {
        let is_full_table = self.entries.iter().skip(64).any(|&entry| entry != 0);
        match levels {
            Levels::U8(pixels) if !self.is_polar && self.entries.len() > 256 => match self.quantity {
                // Nothing in the header tells the two visible conventions apart.
                Quantity::Visible if !is_full_table => {
                    let bits = pixels
                        .iter()
                        .filter(|&&pixel| Some(pixel.into()) != self.grid_line)
                        .fold(0, |bits, pixel| bits | pixel);
                    if bits < 64 && bits & 3 != 0 && !self.is_fy4 { Indexing::Direct } else { Indexing::OverFour }
                }
                _ if self.entries.iter().skip(256).all(|&entry| entry == 0) => Indexing::Direct,
                _ => Indexing::TimesFour,
            },
            _ => Indexing::Direct,
        }
    }

    pub fn scale(&self, product: &mut Product, levels: &Levels) -> (Quantity, &'static str, Scale) {
        let is_calibrated = self.entries.iter().any(|&entry| entry != 0);
        let (quantity, unit) = match self.quantity {
            _ if !is_calibrated => (Quantity::Grey, "1"),
            Quantity::Visible => (Quantity::Visible, "%"),
            Quantity::Other => (Quantity::Other, "1"),
            quantity => (quantity, "K"),
        };
        let indexing = self.indexing(levels);
        if is_calibrated {
            product.fact("Calibration entry", indexing.words());
        } else {
            product.warn(self.span, "the image has no calibration table, so its values are grey levels");
        }
        if quantity == Quantity::Other {
            product.warn(self.span, "the unit of this channel's calibration is not known");
        }
        let count = if matches!(levels, Levels::U8(_)) { 1 << 8 } else { 1 << 16 };
        let scale = Scale::table(count, |pixel| match self.entries.get(indexing.entry(pixel)) {
            _ if Some(pixel) == self.grid_line => Reading::Flag(Flag::GridLine),
            _ if self.is_fy4 && pixel == count - 1 => Reading::NO_DATA,
            _ if !is_calibrated => Reading::Value(pixel.into()),
            Some(0) if unit == "K" => Reading::NO_DATA,
            Some(&entry) => Reading::Value(f64::from(entry) / 100.0),
            None => Reading::other("beyond the calibration table"),
        });
        if is_calibrated
            && count > 256
            && (0..).map_while(|index| levels.get(index)).any(|pixel| pixel as usize >= self.entries.len())
        {
            product.warn(
                self.span,
                format!(
                    "some pixels lie beyond the {} entries of the calibration table, and have no value",
                    self.entries.len()
                ),
            );
        }
        (quantity, unit, scale)
    }
}
