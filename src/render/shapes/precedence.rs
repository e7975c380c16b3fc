//! Which marks stay where there is no room for all of them.

use std::cmp::Reverse;
use std::collections::HashMap;

use crate::render::Highlight;
use crate::scene::{Colour, Content, Mark, MarkKind, Node};

/// A mark with no rank goes before marks of any rank.
const ABOVE_ALL_RANKS: u16 = 256;

/// The order in which the marks of one layer are given room.
pub struct Precedence<'a> {
    highlight: &'a Highlight,
    /// The number of barbs in each height band of winds. A band is known by its colour.
    barbs_in_band: HashMap<Option<Colour>, u64>,
}

/// A mark's place in the order. The least goes first, and the fields are compared in turn.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct PrecedenceKey {
    may_be_thinned: bool,
    rank: Reverse<u16>,
    tie_breaker: u64,
}

impl<'a> Precedence<'a> {
    /// `nodes` are all of the layer's, in view or not, so that panning does not change the order.
    pub fn new(nodes: &[&Node], highlight: &'a Highlight) -> Self {
        let mut barbs_in_band = HashMap::new();
        for node in nodes {
            if let Content::Mark(mark) = &node.content
                && matches!(mark.kind, MarkKind::Barb(_))
            {
                *barbs_in_band.entry(mark.colour).or_default() += 1;
            }
        }
        Self {
            highlight,
            barbs_in_band,
        }
    }

    /// Whether the mark is drawn however crowded it is.
    pub fn is_protected(&self, node: &Node, mark: &Mark) -> bool {
        mark.rank.is_none_or(|rank| rank == Mark::ESSENTIAL) || self.highlight.selects(node)
    }

    pub fn sort_key(&self, node: &Node, mark: &Mark) -> PrecedenceKey {
        PrecedenceKey {
            may_be_thinned: !self.is_protected(node, mark),
            rank: Reverse(mark.rank.map_or(ABOVE_ALL_RANKS, u16::from)),
            tie_breaker: self.tie_breaker(node, mark),
        }
    }

    /// Shuffles the barbs of several bands together, so that no band crowds out the others. Each
    /// band's numbers are spread as widely as the band is large, so the bands take equal turns.
    /// All other marks get zero, and stay in the product's order.
    fn tie_breaker(&self, node: &Node, mark: &Mark) -> u64 {
        if matches!(mark.kind, MarkKind::Barb(_))
            && self.barbs_in_band.len() > 1
            && let Some(band_size) = self.barbs_in_band.get(&mark.colour)
        {
            u64::from(pseudo_random(node.id)) * band_size
        } else {
            0
        }
    }
}

/// A fixed number for each node that looks like a random one: the finaliser of MurmurHash3.
fn pseudo_random(id: u32) -> u32 {
    let mixed = (id ^ (id >> 16)).wrapping_mul(0x85EB_CA6B);
    let mixed = (mixed ^ (mixed >> 13)).wrapping_mul(0xC2B2_AE35);
    mixed ^ (mixed >> 16)
}
