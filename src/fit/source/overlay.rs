//! Cuts the simplices of a source along those of a fit.
//!
//! Both functions are linear on each piece, so their difference is greatest at a corner of one.
//! A simplex that a plane crosses is halved where one of its edges does, until none is crossed.

use std::ops::Range;

use crate::fit::grid::{Grid, Place, Point, Position};
use crate::limits::MAX_INPUTS;

/// A corner is on a diagonal plane if it is within this share of the tile.
const ON_PLANE: f64 = 1e-8;

/// What to do with the new corners.
pub(super) trait Surveyor {
    /// Looks at a corner, and gives its *room*: how much the error there is below what matters.
    fn visit(&mut self, place: &Place, point: Point, values: &[f64]) -> f64;

    /// Whether a box that meets these strips can be passed over, when its corners have this room.
    fn skips(&self, _strips: &[Range<usize>], _widths: &Point, _room: f64) -> bool {
        false
    }
}

#[derive(Clone, Copy)]
struct Corner {
    /// Measured from the overlay's origin.
    point: Point,
    room: f64,
}

/// Indices of corners, padded.
type Simplex = [usize; MAX_INPUTS + 1];

pub(super) struct Overlay<S> {
    pub(super) surveyor: S,
    /// The fit's grid, moved to the origin, since a large offset would round the cuts.
    grid: Grid,
    origin: Point,
    corners: Vec<Corner>,
    /// The source's values, corner by corner.
    values: Vec<f64>,
}

impl<S: Surveyor> Overlay<S> {
    pub(super) fn new(grid: &Grid, surveyor: S) -> Self {
        let (mut grid, mut origin) = (grid.clone(), Point::default());
        for (knots, origin) in grid.axes.iter_mut().zip(&mut origin) {
            *origin = knots[0];
            knots.iter_mut().for_each(|knot| *knot -= *origin);
        }
        Self { surveyor, grid, origin, corners: Vec::new(), values: Vec::new() }
    }

    /// Adds a corner to the simplex that [`cut`](Self::cut) takes next.
    pub(super) fn push(&mut self, point: Point, values: impl Iterator<Item = f64>, room: f64) {
        let point = std::array::from_fn(|axis| point[axis] - self.origin[axis]);
        self.corners.push(Corner { point, room });
        self.values.extend(values);
    }

    pub(super) fn cut(&mut self) {
        if self.corners.is_empty() {
            return;
        }
        self.divide(std::array::from_fn(|corner| corner), self.corners.len());
        self.corners.clear();
        self.values.clear();
    }

    fn divide(&mut self, simplex: Simplex, size: usize) {
        let (corners, inputs) = (&simplex[..size], self.grid.inputs());
        let mut strips: [Range<usize>; MAX_INPUTS] = Default::default();
        let mut widths = Point::default();
        for (axis, knots) in self.grid.axes.iter().enumerate() {
            let ends = self.extremes(corners, |point| point[axis]).map(|(_, x)| x);
            (strips[axis], widths[axis]) = (strips_between(knots, ends), ends[1] - ends[0]);
        }
        let room = corners.iter().map(|&corner| self.corners[corner].room).fold(f64::MAX, f64::min);
        if self.surveyor.skips(&strips[..inputs], &widths, room) {
            return;
        }
        let Some((edge, point, share)) = self.crossing(corners, &strips[..inputs]) else { return };

        let (new, outputs) = (self.corners.len(), self.values.len() / self.corners.len());
        for output in 0..outputs {
            let [from, to] = edge.map(|slot| self.values[simplex[slot] * outputs + output]);
            self.values.push(from + share * (to - from));
        }
        let unmoved = std::array::from_fn(|axis| point[axis] + self.origin[axis]);
        let room =
            self.surveyor.visit(&self.grid.locate(&point), unmoved, &self.values[new * outputs..]);
        self.corners.push(Corner { point, room });
        for slot in edge {
            let mut half = simplex;
            half[slot] = new;
            self.divide(half, size);
        }
        self.corners.truncate(new);
        self.values.truncate(new * outputs);
    }

    /// An edge that a plane of the fit crosses: the slots of its ends, the point, and its share
    /// of the way along.
    fn crossing(
        &self,
        corners: &[usize],
        strips: &[Range<usize>],
    ) -> Option<([usize; 2], Point, f64)> {
        let along = |[(from, below), (to, above)]: [(usize, f64); 2]| {
            let share = below / (below - above);
            let [a, b] = [from, to].map(|slot| &self.corners[corners[slot]].point);
            let between = |axis: usize| {
                (a[axis] + share * (b[axis] - a[axis]))
                    .clamp(a[axis].min(b[axis]), a[axis].max(b[axis]))
            };
            ([from, to], std::array::from_fn(between), share)
        };
        if let Some(axis) = strips.iter().position(|strips| strips.len() > 1) {
            let knot = self.grid.axes[axis][strips[axis].start.midpoint(strips[axis].end)];
            let (edge, mut point, share): (_, Point, _) =
                along(self.extremes(corners, |point| point[axis] - knot));
            point[axis] = knot;
            return Some((edge, point, share));
        }
        // Within a tile, simplices meet where two axes are equally far from its origin.
        let tile = self.grid.tile(strips.iter().map(|strips| strips.start));
        let distance = |point: &Point, axis: usize| {
            let (knots, strip) = (&self.grid.axes[axis], strips[axis].start);
            let share = (point[axis] - knots[strip]) / (knots[strip + 1] - knots[strip]);
            if self.grid.starts_high(tile, axis, strip) { 1.0 - share } else { share }
        };
        let pairs =
            (0..strips.len()).flat_map(|first| (0..first).map(move |second| (first, second)));
        pairs
            .map(|(first, second)| {
                self.extremes(corners, |point| distance(point, first) - distance(point, second))
            })
            .find(|&[(_, below), (_, above)]| below < -ON_PLANE && above > ON_PLANE)
            .map(along)
    }

    /// The slots of the corners at which a function is least and greatest, with its values.
    fn extremes(&self, corners: &[usize], function: impl Fn(&Point) -> f64) -> [(usize, f64); 2] {
        let mut extremes = [(0, f64::INFINITY), (0, f64::NEG_INFINITY)];
        for (slot, &corner) in corners.iter().enumerate() {
            let value = function(&self.corners[corner].point);
            if value < extremes[0].1 {
                extremes[0] = (slot, value);
            }
            if value > extremes[1].1 {
                extremes[1] = (slot, value);
            }
        }
        extremes
    }
}

/// The strips whose insides an interval meets, or one that holds it.
pub(super) fn strips_between(knots: &[f64], [low, high]: [f64; 2]) -> Range<usize> {
    let last = Position::on(knots, high).strip;
    knots[1..=last].partition_point(|&knot| knot <= low)..last + 1
}
