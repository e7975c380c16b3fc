//! Which marks stay where there is no room for all of them.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::Highlight;
use crate::scene::{Colour, Content, Mark, MarkKind, Node};

/// The order in which the marks of one layer claim their room.
pub struct Precedence<'a> {
    highlight: &'a Highlight,
    /// The number of barbs in each band of winds, which is known by its colour.
    barbs_by_band: HashMap<Option<Colour>, u64>,
}

/// The least goes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Turn {
    may_be_thinned: bool,
    rank: Reverse<u16>,
    draw: u64,
}

/// A fixed number for each node that looks like a random one (the finaliser of MurmurHash3).
fn scrambled(id: u32) -> u32 {
    let mixed = (id ^ id >> 16).wrapping_mul(0x85EB_CA6B);
    let mixed = (mixed ^ mixed >> 13).wrapping_mul(0xC2B2_AE35);
    mixed ^ mixed >> 16
}

impl<'a> Precedence<'a> {
    /// `nodes` are all of the layer's, in view or not, so that panning changes nothing.
    pub fn new(nodes: &[&Node], highlight: &'a Highlight) -> Self {
        let mut barbs_by_band = HashMap::new();
        for node in nodes {
            if let Content::Mark(Mark {
                kind: MarkKind::Barb(_),
                colour,
                ..
            }) = node.content
            {
                *barbs_by_band.entry(colour).or_default() += 1;
            }
        }
        Self {
            highlight,
            barbs_by_band,
        }
    }

    /// Whether the mark is drawn however crowded it is.
    pub fn keeps(&self, node: &Node, mark: &Mark) -> bool {
        mark.rank.is_none_or(|rank| rank == Mark::ESSENTIAL) || self.highlight.selects(node)
    }

    pub fn of(&self, node: &Node, mark: &Mark) -> Turn {
        // Barbs draw lots, and a band's lots are spread as widely as it is large. So the bands take turns.
        let draw = match (&mark.kind, self.barbs_by_band.get(&mark.colour)) {
            (MarkKind::Barb(_), Some(count)) if self.barbs_by_band.len() > 1 => {
                u64::from(scrambled(node.id)) * count
            }
            _ => 0,
        };
        Turn {
            may_be_thinned: !self.keeps(node, mark),
            rank: Reverse(mark.rank.map_or(256, u16::from)),
            draw,
        }
    }
}
