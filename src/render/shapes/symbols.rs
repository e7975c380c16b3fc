//! Builds the shape of a symbol from its recipe, which [`recipes`] explains, and caches it.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex};

use kurbo::{Affine, BezPath};

use super::symbol_recipes as recipes;
use crate::panics::locked;
use crate::scene::{Icing, Symbol};

/// The paths of a symbol, about 14 points across and centred on the origin, with y down.
#[derive(Default)]
pub struct SymbolShape {
    pub strokes: BezPath,
    pub fills: BezPath,
}

/// None for a symbol that is letters, or that has no recipe.
pub fn shape_of(symbol: Symbol) -> Option<Arc<SymbolShape>> {
    static CACHE: LazyLock<Mutex<HashMap<Symbol, Option<Arc<SymbolShape>>>>> =
        LazyLock::new(Mutex::default);
    let mut cache = locked(&CACHE);
    let shape = cache
        .entry(symbol)
        .or_insert_with(|| SymbolShape::build(symbol).map(Arc::new));
    shape.clone()
}

impl SymbolShape {
    fn build(symbol: Symbol) -> Option<Self> {
        let rotation_deg = match symbol {
            Symbol::ShipCourse(eighths_of_turn) => 45.0 * f64::from(eighths_of_turn),
            _ => 0.0,
        };
        let mut shape = Self::default();
        shape.add_recipe(
            &recipe_of(symbol)?,
            Affine::rotate(rotation_deg.to_radians()),
        )?;
        Some(shape)
    }

    /// None if the recipe is malformed.
    fn add_recipe(&mut self, recipe: &str, transform: Affine) -> Option<()> {
        for part in recipe.split(';').map(str::trim) {
            if let Some(path) = part.strip_prefix("S ") {
                self.strokes
                    .extend(transform * BezPath::from_svg(path).ok()?);
            } else if let Some(path) = part.strip_prefix("F ") {
                self.fills.extend(transform * BezPath::from_svg(path).ok()?);
            } else {
                let (name, placement) = part.split_once(" @ ").unwrap_or((part, "0 0 1"));
                let named = weather_recipe(name).or_else(|| named_recipe(name))?;
                self.add_recipe(named, transform * parse_placement(placement)?)?;
            }
        }
        Some(())
    }
}

/// Reads `x y scale`.
fn parse_placement(text: &str) -> Option<Affine> {
    let numbers: Vec<f64> = text
        .split(' ')
        .filter_map(|number| number.parse().ok())
        .collect();
    let &[x, y, scale] = numbers.as_slice() else {
        return None;
    };
    Some(Affine::new([scale, 0.0, 0.0, scale.abs(), x, y]))
}

/// The recipe for a name such as `w45`.
fn weather_recipe(name: &str) -> Option<&'static str> {
    let code = name.strip_prefix('w')?.parse().ok()?;
    entry(&recipes::WEATHER, code)
}

fn named_recipe(name: &str) -> Option<&'static str> {
    let &(_, recipe) = recipes::NAMED.iter().find(|(listed, _)| *listed == name)?;
    Some(recipe)
}

fn entry(table: &[&'static str], index: u8) -> Option<&'static str> {
    table.get(usize::from(index)).copied()
}

fn recipe_of(symbol: Symbol) -> Option<String> {
    /// The sky cover that stands for "missing", and for any greater code.
    const MISSING_SKY: u8 = 10;

    let recipe = match symbol {
        Symbol::Weather(code) => entry(&recipes::WEATHER, code)?,
        Symbol::Sky(oktas) => entry(&recipes::SKY, oktas.min(MISSING_SKY))?,
        Symbol::Tendency(code) => entry(&recipes::TENDENCY, code)?,
        Symbol::LowCloud(kind) => entry(&recipes::LOW_CLOUDS, kind.checked_sub(1)?)?,
        Symbol::MiddleCloud(kind) => entry(&recipes::MIDDLE_CLOUDS, kind.checked_sub(1)?)?,
        Symbol::HighCloud(kind) => entry(&recipes::HIGH_CLOUDS, kind.checked_sub(1)?)?,
        Symbol::Turbulence(severity) => entry(&recipes::TURBULENCE, severity.checked_sub(1)?)?,
        Symbol::Icing(kind, severity) => return icing_recipe(kind, severity),
        Symbol::ShipCourse(0) => "calm",
        Symbol::ShipCourse(_) => "S M0 7V-7M-3 -3L0 -7L3 -3",
        Symbol::Feather(knots) => feather_recipe(knots),
        Symbol::Named(name) => {
            named_recipe(name)?;
            // A name is itself a recipe, of one part.
            name
        }
        Symbol::High | Symbol::Low | Symbol::Letters(_) => return None,
    };
    Some(recipe.to_owned())
}

/// The bars that give the severity, under a sign for the kind of ice.
fn icing_recipe(kind: Icing, severity: u8) -> Option<String> {
    let bars = entry(&recipes::ICING, severity)?;
    let sign = match kind {
        Icing::Plain => "",
        Icing::Clear => "; ring @ 0 -6 .35",
        Icing::Rime => "; cross @ 0 -6 .45",
        Icing::Mixed => "; ring @ -2.5 -6.5 .35; cross @ 2.5 -6.5 .45",
    };
    Some(format!("{bars}{sign}"))
}

/// A short staff with nothing, a half feather, a feather, a pennant or two pennants.
fn feather_recipe(knots: u8) -> &'static str {
    match knots {
        0..5 => "S M-6 3H6",
        5..10 => "S M-6 3H6M3 3L4.5 -1",
        10..50 => "S M-6 3H4L7 -5",
        50..100 => "S M-6 3H5; F M0 3L5 -5V3Z",
        _ => "S M-8 3H7; F M2 3L7 -5V3ZM-3 3L2 -5V3Z",
    }
}
