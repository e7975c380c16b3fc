//! Collects the moves of a pen into the parts of a line.

use kurbo::Point;

/// Whether a move leaves a trace. The standard calls the pen a beam, as on a vector display.
#[derive(Clone, Copy, PartialEq)]
pub enum Beam {
    On,
    Off,
}

impl Beam {
    /// For blocks in which a set flag means "draw".
    pub fn on_if(is_flag_set: bool) -> Self {
        if is_flag_set { Self::On } else { Self::Off }
    }

    /// For blocks in which a set flag means "move without drawing".
    pub fn off_if(is_flag_set: bool) -> Self {
        Self::on_if(!is_flag_set)
    }
}

/// What a pen has drawn, and where it is. Points are in local coordinates.
pub struct Path {
    /// The unbroken stretches. A part of one point is a dot.
    pub parts: Vec<Vec<Point>>,
    pub position: Point,
    /// The beam during the last move.
    last_beam: Beam,
}

impl Path {
    pub fn starting_at(position: Point) -> Self {
        Self {
            parts: Vec::new(),
            position,
            last_beam: Beam::Off,
        }
    }

    pub fn move_to(&mut self, target: Point, beam: Beam) {
        if beam == Beam::On {
            if self.last_beam == Beam::Off {
                self.begin_part(target);
            } else if target != self.position
                && let Some(part) = self.parts.last_mut()
            {
                part.push(target);
            }
        }
        self.position = target;
        self.last_beam = beam;
    }

    fn begin_part(&mut self, target: Point) {
        if target == self.position {
            self.parts.push(vec![target]);
        } else {
            self.parts.push(vec![self.position, target]);
        }
    }
}
