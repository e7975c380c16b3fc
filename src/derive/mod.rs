//! Recipes: pure functions that make a product out of other products.
//!
//! What a recipe makes is an ordinary [`Product`], so everything downstream styles, probes and
//! exports it like a decoded one. Nothing here reads a file or keeps a result: the workspace's
//! cache does that.
//!
//! To add a recipe, write its function in a file of its own, start its product with
//! [`product_made_from`], and give it a row in [`RECIPES`]. That makes it known to `--derive` and
//! to workspaces.
//!
//! [`storms`] is no recipe: it joins the tables of one scan into a card for each storm.
//!
//! This module may use `scene` and `geo`.

mod agreement;
mod difference;
pub mod storms;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;
use std::sync::Arc;

pub use agreement::Agreement;

use crate::scene::{Field, FieldNode, Node, Product, Warning};
use crate::text::{capitalised, counted};

/// One way to make a product from others.
#[derive(Clone, Copy, Debug)]
pub struct Recipe {
    /// As `--derive` takes it. Workspaces store it, so it never changes.
    pub name: &'static str,
    /// What it gives, in a few words, for the help and the list of layers.
    pub summary: &'static str,
    /// What each input is to the recipe, in order, as in "the second" or "Second input".
    pub input_roles: &'static [&'static str],
    /// The title of the result, from the titles of the inputs.
    pub title: fn(&[String]) -> String,
    make: fn(&[Input<'_>]) -> Result<Derived, DeriveError>,
}

/// The first input minus the second.
pub const DIFFERENCE: Recipe = Recipe {
    name: "difference",
    summary: "first minus second",
    input_roles: &["first", "second"],
    title: difference::title,
    make: difference::make,
};

/// Every recipe.
pub const RECIPES: &[Recipe] = &[DIFFERENCE];

/// A product that a recipe works on, and which of its fields.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub product: &'a Product,
    pub node: &'a Node,
    pub field: &'a Field,
}

/// What a recipe made.
#[derive(Clone, Debug)]
pub struct Derived {
    pub product: Arc<Product>,
    /// How closely the inputs agree, from a recipe that compares two.
    pub agreement: Option<Arc<Agreement>>,
}

/// Why a recipe gives nothing for its inputs.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum DeriveError {
    #[error("{recipe} takes {}, not {given}", counted(*wanted, "input"))]
    InputCount {
        recipe: &'static str,
        wanted: usize,
        given: usize,
    },
    #[error("{title} has no field")]
    NoField { title: String },
    #[error("classes and colours cannot be subtracted")]
    NotNumbers,
    #[error("{first} and {second} are not the same quantity")]
    DifferentQuantities { first: String, second: String },
    #[error("one of the fields is not located on the earth")]
    NotLocated,
    #[error("the two fields hold values in no common place")]
    NoOverlap,
}

/// A name that is not in [`RECIPES`].
#[derive(Debug, thiserror::Error)]
#[error("no recipe is named `{name}`; there is: {}", recipe_names().join(", "))]
pub struct UnknownRecipe {
    name: String,
}

pub fn recipe_names() -> Vec<&'static str> {
    RECIPES.iter().map(|recipe| recipe.name).collect()
}

impl Recipe {
    pub fn check_input_count(&self, given: usize) -> Result<(), DeriveError> {
        let wanted = self.input_roles.len();
        if given == wanted {
            return Ok(());
        }
        Err(DeriveError::InputCount {
            recipe: self.name,
            wanted,
            given,
        })
    }

    pub fn apply(&self, inputs: &[Input<'_>]) -> Result<Derived, DeriveError> {
        self.check_input_count(inputs.len())?;
        (self.make)(inputs)
    }
}

impl FromStr for Recipe {
    type Err = UnknownRecipe;

    fn from_str(name: &str) -> Result<Self, UnknownRecipe> {
        match RECIPES.iter().find(|recipe| recipe.name == name) {
            Some(recipe) => Ok(*recipe),
            None => Err(UnknownRecipe {
                name: name.to_owned(),
            }),
        }
    }
}

impl fmt::Display for Recipe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

impl PartialEq for Recipe {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Recipe {}

impl Hash for Recipe {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

impl<'a> Input<'a> {
    /// The product's first field, which is the one that is drawn and probed by default.
    pub fn main_field_of(product: &'a Product) -> Result<Self, DeriveError> {
        match product.field_nodes().next() {
            Some(FieldNode { node, field }) => Ok(Self {
                product,
                node,
                field,
            }),
            None => Err(DeriveError::NoField {
                title: product.full_title(),
            }),
        }
    }
}

/// A product with no field yet, which says what it was made from.
///
/// It has the source and time of the first input, and every input's notices and warnings: a doubt
/// about an input is a doubt about the result.
fn product_made_from(recipe: Recipe, first: &Product, inputs: &[Input<'_>]) -> Product {
    let mut product = Product::new(first.format);
    product.source.clone_from(&first.source);
    product.shown_source = Some(first.source_name().to_owned());
    product.time = first.time;
    product.time_kind = first.time_kind;
    product.site = first.site;

    // The source stands before the whole title, so the first input's is not repeated.
    let mut titles = vec![first.title()];
    titles.extend(
        inputs
            .iter()
            .skip(1)
            .map(|input| input.product.full_title()),
    );
    product.name = (recipe.title)(&titles);

    product.fact("Recipe", recipe.name);
    for (role, input) in recipe.input_roles.iter().zip(inputs) {
        product.fact(
            format!("{} input", capitalised(role)),
            describe_input(input),
        );
        for notice in &input.product.notices {
            if !product.notices.contains(notice) {
                product.notices.push(notice.clone());
            }
        }
        for warning in &input.product.warnings {
            let message = format!("{role} input: {}", warning.message);
            product.warnings.push(Warning::new(warning.span, message));
        }
    }
    product
}

fn describe_input(input: &Input<'_>) -> String {
    let mut description = input.product.full_title();
    if input.product.fields().count() > 1 {
        description += &format!(" ({})", input.field.name);
    }
    if let Some(time) = input.product.time {
        description += &format!(", {}", time.strftime("%Y-%m-%dT%H:%M:%SZ"));
    }
    description
}

#[cfg(test)]
mod tests;
