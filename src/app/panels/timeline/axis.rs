//! Where times lie along the timeline.
//!
//! Frames are spaced by time, so that a gap shows. A long gap is drawn shorter than it is, or the
//! frames on either side of it would be crushed together.

/// An interval is a gap if it is this many times the usual one.
const GAP_RATIO: f64 = 2.5;
/// No interval is drawn longer than this many usual ones, or than this share of all the others.
const LONGEST_RATIO: f64 = 6.0;
const LONGEST_SHARE: f64 = 0.12;

/// From one frame to the next.
pub struct Interval {
    /// Shares of the axis's length, from 0 to 1.
    pub shares: [f64; 2],
    pub seconds: [i64; 2],
    pub is_gap: bool,
    pub is_shortened: bool,
}

/// The axis of some frames.
pub struct Axis {
    pub intervals: Vec<Interval>,
    /// The time that the whole axis would hold if no gap were shortened.
    pub length_seconds: f64,
}

impl Axis {
    /// `seconds` are the times of the frames, in order.
    pub fn of(seconds: &[i64]) -> Self {
        let length_of = |[from, to]: &[i64; 2]| (to - from) as f64;
        let mut lengths: Vec<f64> = seconds.array_windows().map(length_of).collect();
        let middle = lengths.len().saturating_sub(1) / 2;
        let usual = match lengths.len() {
            0 => 1.0,
            _ => lengths
                .select_nth_unstable_by(middle, f64::total_cmp)
                .1
                .max(1.0),
        };
        let is_gap = |length: f64| length > GAP_RATIO * usual;
        let without_gaps: f64 = lengths.iter().filter(|length| !is_gap(**length)).sum();
        let longest = (LONGEST_RATIO * usual).max(LONGEST_SHARE * without_gaps);
        let length_seconds = lengths
            .iter()
            .map(|length| length.min(longest))
            .sum::<f64>()
            .max(1.0);

        let mut intervals = Vec::new();
        let mut start = 0.0;
        for ends in seconds.array_windows() {
            let length = length_of(ends);
            let end = start + length.min(longest) / length_seconds;
            intervals.push(Interval {
                shares: [start, end],
                seconds: *ends,
                is_gap: is_gap(length),
                is_shortened: length > longest,
            });
            start = end;
        }
        Self {
            intervals,
            length_seconds,
        }
    }

    /// A lone frame stands at the end, as the newest does.
    pub fn share_of_frame(&self, index: usize) -> f64 {
        self.intervals
            .get(index)
            .map_or(1.0, |interval| interval.shares[0])
    }

    pub fn nearest_frame(&self, share: f64) -> usize {
        self.intervals
            .partition_point(|interval| interval.shares[0].midpoint(interval.shares[1]) < share)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_gap_is_true_to_scale_and_a_long_one_is_shortened() {
        let axis = Axis::of(&[0, 100, 200, 600, 700, 1_000_000, 1_000_100]);
        let shares: Vec<f64> = (0..7)
            .map(|index| (axis.share_of_frame(index) * 1400.0).round())
            .collect();
        assert_eq!(shares, [0.0, 100.0, 200.0, 600.0, 700.0, 1300.0, 1400.0]);
        let kinds: Vec<_> = axis
            .intervals
            .iter()
            .map(|part| (part.is_gap, part.is_shortened))
            .collect();
        assert_eq!(
            (kinds[1], kinds[2], kinds[4]),
            ((false, false), (true, false), (true, true))
        );
        assert_eq!(
            [-1.0, 0.27, 0.3, 2.0].map(|share| axis.nearest_frame(share)),
            [0, 2, 3, 6]
        );
    }
}
