//! One field minus another, on the first one's grid.

use rayon::prelude::*;

use super::units::{DisplayUnits, Linear, conversion};
use super::{Field, Levels, Node, Product, Quantity, Scale};

/// The most pairs kept for a scatter plot.
const MAX_PAIRS: usize = 5000;

#[derive(Debug)]
pub struct Difference {
    pub product: std::sync::Arc<Product>,
    /// The cells in which both fields hold a value.
    pub cells: usize,
    pub bias: f64,
    pub rms: f64,
    /// An even sample of (first, second), both in the first field's unit.
    pub pairs: Vec<[f64; 2]>,
}

impl Difference {
    /// The bias, the RMS and the number of cells, in the user's units.
    pub fn summary(&self, units: &DisplayUnits) -> String {
        let unit = self.product.fields().next().map_or("", Field::unit);
        let [bias, rms] =
            [self.bias, self.rms].map(|value| units.show(value, unit, Quantity::Difference));
        format!("Bias {bias}, RMS {rms}, over {} cells", self.cells)
    }
}

/// How to bring the second field into the first one's unit, if they measure the same thing.
fn comparable(first: &Field, second: &Field) -> Result<Linear, String> {
    let family = |field: &Field| match field.quantity {
        Quantity::WaterVapour | Quantity::Temperature => Quantity::Infrared,
        quantity => quantity,
    };
    if first.is_classes()
        || second.is_classes()
        || first.scale == Scale::Rgb
        || second.scale == Scale::Rgb
    {
        return Err("classes and colours cannot be subtracted".into());
    }
    let convert = conversion(&second.unit, &first.unit).filter(|_| family(first) == family(second));
    convert.ok_or_else(|| {
        format!(
            "{} ({}) and {} ({}) are not the same quantity",
            first.name, first.unit, second.name, second.unit
        )
    })
}

/// For each cell of `first`, the cell of `second` at its centre. None if they share no frame.
pub fn counterpart<'a>(
    first: &'a Node,
    second: &'a Node,
) -> Option<impl Fn(usize, usize) -> Option<(usize, usize)> + Sync + 'a> {
    let (field, other) = (first.field()?, second.field()?);
    let same_frame = first.coordinate_system == second.coordinate_system;
    // Overlapping radials would otherwise be matched with their neighbours.
    let same_grid =
        same_frame && field.geometry == other.geometry && field.shape() == other.shape();
    let cell_at = other.cell_finder();
    (same_frame
        || first
            .coordinate_system
            .georef()
            .and(second.coordinate_system.georef())
            .is_some())
    .then_some(move |row, column| {
        if same_grid {
            return Some((row, column));
        }
        let centre = field.cell_centre(row, column);
        cell_at(if same_frame {
            centre
        } else {
            second
                .coordinate_system
                .to_local(first.coordinate_system.to_earth(centre)?)?
        })
    })
}

pub fn difference(
    (minuend, first): (&Product, &Node),
    (subtrahend, second): (&Product, &Node),
) -> Result<Difference, String> {
    let (field, other) = first
        .field()
        .zip(second.field())
        .ok_or("a difference needs two fields")?;
    let convert = comparable(field, other)?;
    let counterpart =
        counterpart(first, second).ok_or("one of the fields is not located on the earth")?;
    let columns = field.columns.max(1);
    let subtract = |index: usize| {
        let value = field.value(index / columns, index % columns)?;
        let (row, column) = counterpart(index / columns, index % columns)?;
        Some((value - convert.apply(other.value(row, column)?)) as f32)
    };
    let levels: Vec<u32> = (0..field.rows * field.columns)
        .into_par_iter()
        .map(|index| subtract(index).unwrap_or(f32::NAN).to_bits())
        .collect();

    let shared = || {
        levels
            .iter()
            .map(|&bits| f64::from(f32::from_bits(bits)))
            .enumerate()
            .filter(|(_, value)| value.is_finite())
    };
    let cells = shared().count();
    if cells == 0 {
        return Err("the two fields hold values in no common place".into());
    }
    let bias = shared().map(|(_, value)| value).sum::<f64>() / cells as f64;
    let rms = (shared().map(|(_, value)| value * value).sum::<f64>() / cells as f64).sqrt();
    let pair = |(index, difference): (usize, f64)| {
        field
            .value(index / columns, index % columns)
            .map(|value| [value, value - difference])
    };
    let pairs = shared()
        .step_by(cells.div_ceil(MAX_PAIRS))
        .filter_map(pair)
        .collect();

    let mut product = Product::new(minuend.format);
    product.name = format!(
        "{} minus {} {}",
        minuend.title(),
        subtrahend.source,
        subtrahend.title()
    );
    (product.source, product.time, product.site) =
        (minuend.source.clone(), minuend.time, minuend.site);
    let result = Field::new(field.shape(), Levels::U32(levels), field.geometry.clone());
    product.add_field(
        result.measuring(
            "Difference",
            Quantity::Difference,
            &field.unit,
            Scale::Float,
        ),
        first.coordinate_system.clone(),
        first.span,
    );
    product.extent.clone_from(&minuend.extent);
    product.finish(first.span);
    Ok(Difference {
        product: product.into(),
        cells,
        bias,
        rms,
        pairs,
    })
}
