//! Synthetic products of real radar sites, for the tests of finding and switching.

use crate::formats::samples::radar::{digital_sweep, message, symbology};
use crate::formats::tests::spg::HALF_DECIBELS;

/// A radar's source ID, and its latitude and longitude in thousandths of a degree.
#[derive(Clone, Copy)]
pub struct Radar(i32, i32, i32);

pub const KTLX: Radar = Radar(1, 35_333, -97_278);
pub const KLSX: Radar = Radar(308, 38_699, -90_683);
pub const KCCX: Radar = Radar(374, 40_923, -78_004);
pub const KLVX: Radar = Radar(348, 37_975, -85_944);
pub const TSTL: Radar = Radar(3043, 38_805, -90_489);

/// 2025-05-01, counting 1970-01-01 as day 1.
const FIRST_DAY: i32 = 20_210;
pub const DAY_MINUTES: i32 = 1440;

impl Radar {
    /// `minutes` count from 2025-05-01 22:00 UTC.
    fn header(self, minutes: i32) -> Vec<(usize, i32)> {
        let Self(source_id, lat, lon) = self;
        let minutes = 22 * 60 + minutes;
        let second = 60 * (minutes % DAY_MINUTES);
        let mut header = vec![(7, source_id), (21, FIRST_DAY + minutes / DAY_MINUTES)];
        for (number, word) in [(11, lat), (13, lon), (22, second)] {
            header.extend([(number, word >> 16), (number + 1, word & 0xFFFF)]);
        }
        header
    }

    /// A sweep of 100 gates, all of one level.
    pub fn sweep(self, code: i32, minutes: i32, tenths_of_degree: i32) -> Vec<u8> {
        // The dual-polarisation products have a scale of 1.0 as a float, and flags below level 2.
        let scale: &[(usize, i32)] = match code {
            159 | 161 => &[(31, 0x3F80), (36, 255), (37, 2)],
            _ => &HALF_DECIBELS,
        };
        let header = [&self.header(minutes)[..], &[(30, tenths_of_degree)], scale].concat();
        message(
            code,
            &header,
            &symbology(&[&digital_sweep(100, |_, _| 126)]),
        )
    }

    /// A product of symbols, or a page, with nothing on it.
    pub fn empty(self, code: i32, minutes: i32) -> Vec<u8> {
        message(code, &self.header(minutes), &symbology(&[]))
    }

    /// Reflectivity, velocity, ZDR and CC, each at 0.5°, 0.9°, 1.3°, 1.8° and 2.4°.
    pub fn volume(self, minutes: i32) -> Vec<Vec<u8>> {
        let tilts = |code| [5, 9, 13, 18, 24].map(|tenths| self.sweep(code, minutes, tenths));
        [94, 99, 159, 161].into_iter().flat_map(tilts).collect()
    }
}
