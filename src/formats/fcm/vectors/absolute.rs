//! The blocks that give each point's coordinates: polylines (4/1), arcs (4/11) and curves (4/12).
//!
//! In all three, the top bit of a point's N word is a flag, which leaves 15 bits for N.

use std::f64::consts::TAU;

use kurbo::{Point, Vec2};

use super::longitude::AmbiguousPoint;
use super::path::{Beam, Path};
use super::spline::smooth;
use crate::formats::fcm::bits::sign_extend;
use crate::formats::fcm::{Block, Chart};
use crate::formats::{Reader, Result};
use crate::geo::{unwrap_longitudes, wrap_degrees};

const POINT_BYTES: usize = 4;
/// An arc is drawn as straight pieces that each turn by at most this angle.
const MAX_ARC_PIECE_DEG: f64 = 4.0;
/// An arc that turns by no more than this ends where it began, and so is a whole circle.
const MIN_SWEEP_RAD: f64 = 1e-9;

/// What a point's flag means when it is set.
#[derive(Clone, Copy)]
enum FlagMeaning {
    BeamOn,
    BeamOff,
    /// The point is the centre of an arc that turns clockwise.
    Clockwise,
}

impl FlagMeaning {
    fn field_name(self) -> &'static str {
        match self {
            Self::BeamOn | Self::BeamOff => "Beam",
            Self::Clockwise => "Clockwise",
        }
    }

    fn beam(self, is_flag_set: bool) -> Beam {
        match self {
            Self::BeamOn => Beam::on_if(is_flag_set),
            Self::BeamOff => Beam::off_if(is_flag_set),
            // A centre belongs to its line as closely as a point that is drawn to.
            Self::Clockwise => Beam::On,
        }
    }
}

/// A point in local coordinates, and its flag.
struct FlaggedPoint {
    point: Point,
    is_flag_set: bool,
}

/// An arc from wherever the pen is. Its radius changes evenly if its ends differ in radius.
struct Arc {
    centre: Point,
    end: Point,
    is_clockwise: bool,
}

impl Arc {
    fn draw(&self, path: &mut Path) {
        let from = path.position - self.centre;
        let to = self.end - self.centre;
        let sense = if self.is_clockwise { -1.0 } else { 1.0 };
        let turn_rad = (sense * (to.atan2() - from.atan2())).rem_euclid(TAU);
        let sweep_rad = if turn_rad > MIN_SWEEP_RAD {
            turn_rad
        } else {
            TAU
        };
        let pieces = (sweep_rad.to_degrees() / MAX_ARC_PIECE_DEG).ceil() as u8;
        for piece in 1..pieces {
            let fraction = f64::from(piece) / f64::from(pieces);
            let angle_rad = from.atan2() + sense * sweep_rad * fraction;
            let radius = from.length() + (to.length() - from.length()) * fraction;
            path.move_to(self.centre + Vec2::from_angle(angle_rad) * radius, Beam::On);
        }
        path.move_to(self.end, Beam::On);
    }
}

impl Chart {
    /// Block 4/1 (Figure 7-3).
    pub fn read_absolute_vectors(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let parts = self.read_polyline(data, FlagMeaning::BeamOn)?;
        self.add_line(data, parts, block)
    }

    /// Block 4/12 (Figure 7-12). Its beam flag means the opposite of that in 4/1.
    pub fn read_curve(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let parts = self.read_polyline(data, FlagMeaning::BeamOff)?;
        let curves = parts.iter().map(|part| smooth(part)).collect();
        self.add_line(data, curves, block)
    }

    fn read_polyline(
        &mut self,
        data: &mut Reader<'_>,
        meaning: FlagMeaning,
    ) -> Result<Vec<Vec<Point>>> {
        let mut path = self.read_path_start(data)?;
        while data.len() >= POINT_BYTES {
            let next = self.read_flagged_point(data, meaning, path.position)?;
            path.move_to(next.point, meaning.beam(next.is_flag_set));
        }
        if self.placement.is_in_degrees() {
            for part in &mut path.parts {
                unwrap_longitudes(part);
            }
        }
        Ok(path.parts)
    }

    /// Block 4/11 (Figure 7-11): a centre, a start and an end, and then a centre and an end for
    /// each further arc.
    pub fn read_arcs(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        // The first centre comes before the start, but its longitude is judged from the start's.
        let start = self.read_point(&mut data.quiet().after(POINT_BYTES))?;
        let mut centre = self.read_flagged_point(data, FlagMeaning::Clockwise, start)?;
        let mut path = self.read_path_start(data)?;
        loop {
            let end = self.read_flagged_point(data, FlagMeaning::BeamOff, path.position)?;
            let arc = Arc {
                centre: self.unwrapped_near(path.position, centre.point),
                end: self.unwrapped_near(path.position, end.point),
                is_clockwise: centre.is_flag_set,
            };
            match Beam::off_if(end.is_flag_set) {
                Beam::On => arc.draw(&mut path),
                Beam::Off => path.move_to(arc.end, Beam::Off),
            }
            if data.len() < 2 * POINT_BYTES {
                return self.add_line(data, path.parts, block);
            }
            centre = self.read_flagged_point(data, FlagMeaning::Clockwise, path.position)?;
        }
    }

    /// On a chart in degrees, `point` with its longitude within half a turn of `reference`'s.
    fn unwrapped_near(&self, reference: Point, point: Point) -> Point {
        if self.placement.is_in_degrees() {
            Point::new(reference.x + wrap_degrees(point.x - reference.x), point.y)
        } else {
            point
        }
    }

    /// `previous` is the point before, which decides between the readings of a 15-bit longitude.
    fn read_flagged_point(
        &mut self,
        data: &mut Reader<'_>,
        meaning: FlagMeaning,
        previous: Point,
    ) -> Result<FlaggedPoint> {
        let flag_name = meaning.field_name();
        let m = data.i16("M")?;
        let word = u32::from(data.u16(format_args!("{flag_name} and N"))?);
        let flag = word >> 15;
        let is_flag_set = flag == 1;
        let mut n = sign_extend(word, 15);
        if self.placement.is_in_degrees() {
            let ambiguous = AmbiguousPoint {
                stored_west: n,
                lat: f64::from(m) / 100.0,
                previous_lon: previous.x,
                beam: meaning.beam(is_flag_set),
                chart_area: self.placement.area,
            };
            let longitude = ambiguous.resolve();
            if let Some(doubt) = longitude.doubt {
                self.product.warn(
                    data.behind(2),
                    format!(
                        "a longitude has two readings; \
                         the one nearer to the point before is taken, though {doubt}"
                    ),
                );
            }
            n = longitude.west;
        }
        data.means(|| format!("{flag_name} {flag}, N {n}"));
        Ok(FlaggedPoint {
            point: self.local_point(m.into(), n.into()),
            is_flag_set,
        })
    }
}
