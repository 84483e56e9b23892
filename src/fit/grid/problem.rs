//! What the search for a grid is given.

use super::{Audit, Grid, Place, Point};
use crate::fit::progress::Watch;
use crate::fit::target::Target;
use crate::fit::{Columns, Error, Side};

/// What a grid can be fitted to.
pub(in crate::fit) trait Source {
    /// The outputs on a product of axes, NaN where they are not known. `None` if they are known
    /// only at witnesses.
    fn tabulate(&mut self, axes: &[Vec<f64>]) -> Result<Option<Columns>, Error>;

    /// Shows an audit every point at which the error of its fit may be greatest.
    fn audit(&mut self, audit: &mut Audit<'_>, watch: &mut Watch<'_>) -> Result<(), Error>;
}

/// A point at which an output of the source is known.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::fit) struct Witness {
    pub(in crate::fit) point: Point,
    pub(in crate::fit) output: usize,
    pub(in crate::fit) value: f64,
}

/// A point that must be a vertex, with its outputs.
#[derive(Clone)]
pub(in crate::fit) struct Pin {
    pub(in crate::fit) point: Vec<f64>,
    pub(in crate::fit) values: Vec<f64>,
}

pub(in crate::fit) struct Problem<'a> {
    pub(in crate::fit) target: &'a Target,
    pub(in crate::fit) pins: Vec<Pin>,
    /// For each axis, the knots that every fit has, ascending. They include the ends.
    pub(in crate::fit) fixed: Vec<Vec<f64>>,
    /// The axes of a source that is a grid itself. No fit needs finer ones.
    pub(in crate::fit) finest: Option<&'a [Vec<f64>]>,
    /// For each output, values to stay between, give or take the error. Where there are few data,
    /// a fit could otherwise swing wildly to meet them. Empty if there is no such danger.
    pub(in crate::fit) limits: &'a [[f64; 2]],
    /// The search gives up beyond this many tiles.
    pub(in crate::fit) most_tiles: usize,
    /// The share of the tolerance that is kept for what an audit can miss.
    pub(in crate::fit) margin: f64,
    /// The work to spend on shrinking a grid that fits, in samples visited.
    pub(in crate::fit) effort: usize,
}

/// The most tiles times corners that a fit may have: 50,000 squares, or 25,000 cubes.
const MOST_CORNERS: usize = 200_000;

impl<'a> Problem<'a> {
    pub(in crate::fit) fn new(target: &'a Target, ranges: &[[f64; 2]], pins: Vec<Pin>) -> Self {
        let fixed = ranges.iter().map(|ends| ends.to_vec()).collect();
        let most_tiles = MOST_CORNERS >> ranges.len();
        let mut problem = Self {
            target,
            pins,
            fixed,
            finest: None,
            limits: &[],
            most_tiles,
            margin: 1e-6,
            effort: 0,
        };
        for axis in 0..ranges.len() {
            let knots: Vec<f64> = problem.pins.iter().map(|pin| pin.point[axis]).collect();
            problem.fix(axis, knots);
        }
        problem
    }

    pub(in crate::fit) fn fix(&mut self, axis: usize, knots: Vec<f64>) {
        self.fixed[axis].extend(knots);
        self.fixed[axis].sort_by(f64::total_cmp);
        self.fixed[axis].dedup();
    }

    pub(super) fn is_fixed(&self, axis: usize, knot: f64) -> bool {
        let fixed = &self.fixed[axis];
        fixed.get(fixed.partition_point(|&other| other < knot)) == Some(&knot)
    }

    /// The unit in which errors are measured, so that 1 is just acceptable.
    ///
    /// A fit for one side is sought as one for both, of half the tolerance, and shifted at the end.
    pub(in crate::fit) fn unit(&self, output: usize) -> f64 {
        let scale = self.target.scales[output];
        let sides = if self.target.side == Side::Both { 1.0 } else { 2.0 };
        (scale.tolerance / sides - scale.rounding).max(scale.rounding).max(f64::MIN_POSITIVE)
    }

    /// The vertex of each pin.
    pub(super) fn pinned_vertices(&self, grid: &Grid) -> Vec<usize> {
        let vertex = |pin: &Pin| {
            let knot = |(knots, x): (&Vec<f64>, &f64)| knots.partition_point(|knot| knot < x);
            grid.vertex(&grid.axes.iter().zip(&pin.point).map(knot).collect::<Vec<_>>())
        };
        self.pins.iter().map(vertex).collect()
    }
}

/// Weighs errors for the shift that ends a fit for one side.
///
/// Pinned vertices do not shift, so a point whose other vertices have weight φ moves by only φ
/// times the shift `t`. For an error `e` to end up in `[−2t, 0]`, both `e / φ` and `−e / (2 − φ)`
/// must be at most `t`.
pub(super) struct Leverage {
    side: Side,
    /// Empty if nothing is pinned.
    is_pinned: Vec<bool>,
}

impl Leverage {
    pub(super) fn new(problem: &Problem<'_>, grid: &Grid) -> Self {
        let mut is_pinned = vec![false; if problem.pins.is_empty() { 0 } else { grid.vertices() }];
        problem.pinned_vertices(grid).into_iter().for_each(|vertex| is_pinned[vertex] = true);
        Self { side: problem.target.side, is_pinned }
    }

    pub(super) fn is_pinned(&self, vertex: usize) -> bool {
        self.is_pinned.get(vertex) == Some(&true)
    }

    /// Whether errors near a vertex count for more or less than they are.
    pub(super) fn distorts(&self, vertex: usize) -> bool {
        self.side != Side::Both && self.is_pinned(vertex)
    }

    /// The factors on an error above the source, and on one below.
    #[inline]
    pub(super) fn at(&self, place: &Place) -> [f64; 2] {
        if self.side == Side::Both || self.is_pinned.is_empty() {
            return [1.0; 2];
        }
        let free = place.corners().filter(|&(vertex, _)| !self.is_pinned[vertex]);
        let moved = free.map(|(_, weight)| weight).sum::<f64>().max(1e-4);
        let [near, far] = [1.0 / moved, 1.0 / (2.0 - moved)];
        if self.side == Side::Under { [near, far] } else { [far, near] }
    }
}
