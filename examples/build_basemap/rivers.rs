//! Natural Earth's rivers.

use kurbo::Point;

use crate::nearby::{PointGrid, densified, length_m};
use crate::sources::{Row, Sources, all_lines};
use crate::{Lines, Result};

/// A river follows a border if it stays within this distance of it for at least this length.
const NEAR_BORDER_M: f64 = 4500.0;
const MIN_SHARED_M: f64 = 30_000.0;
const SAMPLE_STEP_M: f64 = 500.0;

/// The rivers, without their lines through lakes.
pub struct Rivers(Vec<Row>);

impl Rivers {
    pub fn read(sources: &Sources) -> Result<Self> {
        let mut rows = sources.natural_earth("physical/ne_10m_rivers_lake_centerlines")?;
        rows.retain(|river| river.text("featurecla").starts_with("River"));
        Ok(Self(rows))
    }

    /// A greater rank is a smaller river.
    pub fn up_to_rank(&self, max_rank: f64) -> Lines {
        let rivers = self.0.iter();
        all_lines(rivers.filter(|river| river.number("scalerank") <= max_rank))
    }
}

/// Where a river is a border, as the Mississippi is, the border's far finer line takes its place.
pub fn moved_on_to(borders: &Lines, rivers: &Lines) -> Lines {
    let rivers = Stretches::of(rivers, borders);
    let borders = Stretches::of(borders, &rivers.alongside);
    [rivers.apart, borders.alongside].concat()
}

/// Lines, cut into the stretches that follow some others and those that do not.
#[derive(Default)]
struct Stretches {
    alongside: Lines,
    apart: Lines,
}

impl Stretches {
    fn of(lines: &Lines, others: &Lines) -> Self {
        let mut grid = PointGrid::new(NEAR_BORDER_M);
        for point in others
            .iter()
            .flat_map(|line| densified(line, SAMPLE_STEP_M))
        {
            grid.insert(point);
        }
        let is_near = |point: &Point| grid.clearance_m(*point, NEAR_BORDER_M) < NEAR_BORDER_M;

        let mut stretches = Self::default();
        for line in lines {
            let mut apart = Vec::new();
            for run in densified(line, SAMPLE_STEP_M).chunk_by(|a, b| is_near(a) == is_near(b)) {
                if is_near(&run[0]) && length_m(run) >= MIN_SHARED_M {
                    stretches.alongside.push(run.to_vec());
                    stretches.apart.push(std::mem::take(&mut apart));
                } else {
                    apart.extend_from_slice(run);
                }
            }
            stretches.apart.push(apart);
        }
        stretches
    }
}
