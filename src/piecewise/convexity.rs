//! How a function bends, which decides how many integer variables it is given.
//!
//! With no cell chosen, weights on any vertices give the convex hull of the graph. Its underside
//! is the function itself just when the function is convex and so is its domain.

use super::grid::Grid;
use super::{Domain, Piecewise};
use crate::Bound;

/// A bend of less than this share of the values is rounding, not shape.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

impl Piecewise {
    /// Whether `z ≥ f(x)` or `z ≤ f(x)` is a convex set, for one output. Meshes are not examined.
    pub(crate) fn is_convex_bound(&self, output: usize, bound: Bound) -> bool {
        let sign = match bound {
            Bound::Ge => 1.0,
            Bound::Le => -1.0,
            Bound::Eq => return false,
        };
        let values = &self.columns()[self.inputs() + output];
        let graph = Graph { columns: self.columns(), value: |vertex: usize| sign * values[vertex] };
        match self.domain() {
            Domain::Curve(curve) => {
                curve.breaks.is_empty()
                    && (2..values.len())
                        .all(|last| graph.steepens(0, [last - 2, last - 1], [last - 1, last]))
            }
            Domain::Grid(grid) => {
                !self.has_holes() && (0..grid.boxes()).all(|index| graph.is_convex_at(grid, index))
            }
            Domain::Mesh(_) => false,
        }
    }

    /// Whether the first output is concave along every axis from the lowest corner, or convex
    /// along every one, and straight along none.
    pub(crate) fn bends_one_way(&self) -> bool {
        let values = &self.columns()[self.inputs()];
        let edges: Vec<(usize, usize)> = match self.domain() {
            Domain::Curve(curve) if curve.breaks.is_empty() => vec![(1, values.len())],
            Domain::Grid(grid) => grid
                .axes
                .iter()
                .enumerate()
                .map(|(axis, at)| (grid.stride(axis), at.len()))
                .collect(),
            Domain::Curve(_) | Domain::Mesh(_) => return false,
        };
        [1.0, -1.0].into_iter().any(|sign: f64| {
            let graph =
                Graph { columns: self.columns(), value: |vertex: usize| sign * values[vertex] };
            edges.iter().enumerate().all(|(axis, &(stride, breakpoints))| {
                let segment = |high: usize| [(high - 1) * stride, high * stride];
                (2..breakpoints).all(|high| graph.steepens(axis, segment(high - 1), segment(high)))
                    && !graph.steepens(axis, segment(breakpoints - 1), segment(1))
            })
        })
    }
}

struct Graph<'a, F> {
    columns: &'a [Vec<f64>],
    value: F,
}

impl<F: Fn(usize) -> f64> Graph<'_, F> {
    /// Whether the slope along an axis is no less on the second edge than on the first.
    fn steepens(&self, axis: usize, first: [usize; 2], second: [usize; 2]) -> bool {
        let [(before, blur), (after, more_blur)] = [first, second].map(|[a, b]| {
            let (x, [z_a, z_b]) = (&self.columns[axis], [a, b].map(&self.value));
            ((z_b - z_a) / (x[b] - x[a]), (z_a.abs() + z_b.abs()) / (x[b] - x[a]))
        });
        // Between breakpoints that nearly coincide, rounding could hide a real bend.
        before <= after + f64::min(ROUNDING * (blur + more_blur), 1e-10 * before.abs())
    }

    /// Whether the function bends upward across every facet in a box, and into the next boxes.
    fn is_convex_at(&self, grid: &Grid, index: usize) -> bool {
        let inputs = grid.axes.len();
        let here = grid.corner(index);
        let all = (1 << inputs) - 1;
        // Two paths that swap two steps meet on a face's diagonal, which must be the lower one.
        let pairs = (0..inputs).flat_map(|a| (0..a).map(move |b| (1 << a, 1 << b)));
        let inside = pairs
            .flat_map(|(a, b)| {
                (0..all).filter(move |taken| taken & (a | b) == 0).map(move |taken| (taken, a, b))
            })
            .all(|(taken, a, b)| {
                let z = [taken, taken | a | b, taken | a, taken | b]
                    .map(|taken| (self.value)(here.after(taken)));
                z[0] + z[1] <= z[2] + z[3] + ROUNDING * z.iter().map(|z| z.abs()).sum::<f64>()
            });
        // The simplices on a side of a box all have their edge along the axis at the end of the
        // long diagonal that is off that side.
        let across = |axis: usize| {
            let boxes_apart: usize =
                grid.axes[axis + 1..].iter().map(|axis| axis.len() - 1).product();
            let segments = grid.axes[axis].len() - 1;
            index / boxes_apart % segments == segments - 1 || {
                let next = grid.corner(index + boxes_apart);
                let low_end = here.after(if here.steps[axis] > 0 { 0 } else { all });
                let high_end = next.after(if next.steps[axis] > 0 { all } else { 0 });
                self.steepens(
                    axis,
                    [low_end, low_end + grid.stride(axis)],
                    [high_end - grid.stride(axis), high_end],
                )
            }
        };
        inside && (0..inputs).all(across)
    }
}
