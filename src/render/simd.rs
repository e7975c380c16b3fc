//! Eight pixels at once, in the widest vector instructions that the processor has.
//!
//! `dispatch!(simd::level(), simd => …)` compiles its body once for each set of instructions, and
//! picks one when it runs. The results are the same to the bit with any of them. Every function
//! that is given `simd` or a vector must be `#[inline(always)]`, and must not use them in a closure
//! that is not. Otherwise it is compiled for the plainest set, and is many times slower.

use std::sync::LazyLock;

use fearless_simd::prelude::*;
use fearless_simd::{Level, u16x16, u32x4, u32x8};

use super::image::{Pixel, TRANSPARENT};

/// How many pixels a vector holds.
pub const VECTOR_PX: usize = 8;

/// The instructions that this processor has.
#[inline]
pub fn level() -> Level {
    static LEVEL: LazyLock<Level> = LazyLock::new(Level::new);
    *LEVEL
}

/// Premultiplied pixels, one to a lane, with red in the lowest byte and alpha in the highest.
#[derive(Clone, Copy)]
pub struct PixelVector<S: Simd>(pub u32x8<S>);

impl<S: Simd> PixelVector<S> {
    #[inline(always)]
    pub fn load(simd: S, pixels: &[Pixel; VECTOR_PX]) -> Self {
        Self(pixels.map(u32::from_le_bytes).simd_into(simd))
    }

    #[inline(always)]
    pub fn splat(simd: S, pixel: Pixel) -> Self {
        Self(u32x8::splat(simd, u32::from_le_bytes(pixel)))
    }

    #[inline(always)]
    pub fn store(self, pixels: &mut [Pixel; VECTOR_PX]) {
        *pixels = bytemuck::cast(self.0.map(u32::to_le));
    }

    #[inline(always)]
    pub fn alphas(self) -> u32x8<S> {
        self.0 >> 24
    }

    #[inline(always)]
    pub fn is_transparent(self) -> bool {
        self.0.simd_eq(0).all_true()
    }

    /// Multiplies every channel of each pixel by its factor / 255, rounding to the nearest.
    #[inline(always)]
    pub fn scaled(self, factors: u32x8<S>) -> Self {
        let factors: u16x16<S> = (factors | (factors << 16)).bitcast();
        let pairs: u16x16<S> = self.0.bitcast();
        let red_and_blue = divided_by_255((pairs & 0xFF) * factors);
        let green_and_alpha = divided_by_255((pairs >> 8) * factors);
        Self((red_and_blue | (green_and_alpha << 8)).bitcast())
    }

    /// Composites these pixels over others.
    #[inline(always)]
    pub fn blend_onto(self, under: &mut [Pixel; VECTOR_PX]) {
        let showing_through = Self::load(self.0.simd, under).scaled(self.alphas() ^ 0xFF);
        Self(self.0 + showing_through.0).store(under);
    }
}

/// Rounds to the nearest.
#[inline(always)]
fn divided_by_255<S: Simd>(products: u16x16<S>) -> u16x16<S> {
    let rounded = products + 128;
    (rounded + (rounded >> 8)) >> 8
}

/// Each byte in a lane of its own.
#[inline(always)]
pub fn widened<S: Simd>(simd: S, bytes: [u8; VECTOR_PX]) -> u32x8<S> {
    let [a, b, c, d, e, f, g, h] = bytes;
    let low = u32x4::splat(simd, u32::from_le_bytes([a, b, c, d]));
    let high = u32x4::splat(simd, u32::from_le_bytes([e, f, g, h]));
    let shifts = u32x8::simd_from(simd, [0, 8, 16, 24, 0, 8, 16, 24]);
    (low.combine(high) >> shifts) & 0xFF
}

/// Fills a vector with the few pixels that are left at the end of a row.
pub fn padded(pixels: &[Pixel]) -> [Pixel; VECTOR_PX] {
    std::array::from_fn(|index| pixels.get(index).copied().unwrap_or(TRANSPARENT))
}
