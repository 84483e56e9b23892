//! The multiple-choice form of an axis.
//!
//! Pull the unary choice back to a copy of each end of each segment, and it says that the two
//! copies sum to the segment's binary `y`. So only the upper end keeps a weight `t ≤ y`, and the
//! lower has `y − t`. That is a change of variables, so it stays ideal. It shows a solver that a
//! binary bounds a continuous variable, which is what its flow cover cuts look for.

use std::ops::Range;

use crate::piecewise::Weights;

/// A binary and a weight for each segment of one input.
pub(super) struct Segments {
    pub(super) input: usize,
    /// What one step up the axis adds to a vertex number.
    pub(super) stride: usize,
    /// The breakpoints at the two ends of each segment, ascending.
    pub(super) ends: Vec<[usize; 2]>,
    /// The segments of earlier axes.
    pub(super) before: usize,
}

impl Segments {
    pub(super) fn breakpoints(&self) -> usize {
        self.ends.last().map_or(0, |&[_, last]| last + 1)
    }

    pub(super) fn breakpoint_of(&self, vertex: usize) -> usize {
        vertex / self.stride % self.breakpoints()
    }

    /// Its places among the segments of all axes.
    pub(super) fn span(&self) -> Range<usize> {
        self.before..self.before + self.ends.len()
    }

    /// The vertices at a breakpoint, ascending, in a grid of `vertices`.
    pub(super) fn slice(&self, breakpoint: usize, vertices: usize) -> impl Iterator<Item = usize> {
        let starts = (breakpoint * self.stride..vertices).step_by(self.breakpoints() * self.stride);
        starts.flat_map(|start| start..start + self.stride)
    }

    /// The place of a segment that holds these vertices of one cell, and its upper end's weight.
    pub(super) fn locate(&self, on_vertices: &Weights) -> (usize, f64) {
        let shares = on_vertices.iter().map(|&(vertex, share)| (self.breakpoint_of(vertex), share));
        let highest = shares.clone().map(|(breakpoint, _)| breakpoint).max().unwrap_or(0);
        let segment = self.ends.partition_point(|&[_, high]| high < highest);
        let above = shares.filter(|&(breakpoint, _)| breakpoint > self.ends[segment][0]);
        (self.before + segment, above.fold(0.0, |sum, (_, share)| sum + share))
    }

    /// The ends of the segment whose binary is 1, if just one is.
    pub(super) fn selected(&self, integers: &[i64]) -> Option<[usize; 2]> {
        let mut chosen = self.ends.iter().zip(&integers[self.span()]).filter(|(_, y)| **y != 0);
        match (chosen.next(), chosen.next()) {
            (Some((&ends, 1)), None) => Some(ends),
            _ => None,
        }
    }
}
