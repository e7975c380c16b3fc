//! How closely two fields agree: the bias, the RMS difference and the points of a scatter plot.

use crate::scene::units::DisplayUnits;
use crate::scene::{Field, Quantity};

/// The most pairs that are kept for a scatter plot.
const MOST_PAIRS: usize = 5000;

/// The values of two fields at one place, both in the first field's unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ValuePair {
    pub first: f64,
    pub second: f64,
}

/// Statistics of one field minus another.
#[derive(Debug)]
pub struct Agreement {
    /// The first field's unit, which every value here is in.
    pub unit: String,
    /// The number of cells in which both fields hold a value.
    pub cells: usize,
    pub bias: f64,
    pub rms: f64,
    /// An even sample of those cells.
    pub pairs: Vec<ValuePair>,
}

impl Agreement {
    /// `differences` has a number for each cell of `first`, or NaN. Gives None if all are NaN.
    pub(super) fn measure(first: &Field, differences: &[f32]) -> Option<Self> {
        let valid = || {
            let numbered = differences
                .iter()
                .map(|&difference| f64::from(difference))
                .enumerate();
            numbered.filter(|(_, difference)| difference.is_finite())
        };
        let mut cells = 0_usize;
        let mut sum = 0.0;
        let mut sum_of_squares = 0.0;
        for (_, difference) in valid() {
            cells += 1;
            sum += difference;
            sum_of_squares += difference * difference;
        }
        if cells == 0 {
            return None;
        }

        let mut pairs = Vec::new();
        for (index, difference) in valid().step_by(cells.div_ceil(MOST_PAIRS)) {
            if let Some(value) = first.value(index / first.columns, index % first.columns) {
                pairs.push(ValuePair {
                    first: value,
                    second: value - difference,
                });
            }
        }
        Some(Self {
            unit: first.unit.clone(),
            cells,
            bias: sum / cells as f64,
            rms: (sum_of_squares / cells as f64).sqrt(),
            pairs,
        })
    }

    /// A difference of this size in the user's units, such as "2.5 K".
    pub fn show(&self, difference: f64, units: &DisplayUnits) -> String {
        units.show(difference, &self.unit, Quantity::Difference)
    }

    /// Such as "Bias 2 K, RMS 3 K, over 1000 cells".
    pub fn summary(&self, units: &DisplayUnits) -> String {
        let bias = self.show(self.bias, units);
        let rms = self.show(self.rms, units);
        format!("Bias {bias}, RMS {rms}, over {} cells", self.cells)
    }
}
