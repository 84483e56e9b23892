//! The multiple-choice form of an axis.
//!
//! Pull the unary choice back to a copy of each end of each segment, and it says that the two
//! copies sum to the segment's binary `y`. So only the upper end keeps a weight `t ≤ y`, and the
//! lower has `y − t`. That is a change of variables, so it stays ideal. It shows a solver that a
//! binary bounds a continuous variable, which is what its flow cover cuts look for.
//!
//! The column is `t` stretched to an interval: it runs from `low·y` to `high·y`.

use std::ops::Range;

use crate::piecewise::Weights;

/// From this many segments, a curve solves faster with its intervals laid end to end.
const LONG_CURVE: usize = 32;

/// An interval shorter than this would magnify a solver's tolerance too much.
const SHORTEST_INTERVAL: f64 = 0.01;

/// A binary and a weight for each segment of one input.
pub(super) struct Segments {
    pub(super) input: usize,
    /// What one step up the axis adds to a vertex number.
    pub(super) stride: usize,
    /// The breakpoints at the two ends of each segment, ascending.
    pub(super) ends: Vec<[usize; 2]>,
    /// The segments of earlier axes.
    pub(super) before: usize,
    /// For each segment, its column's value at the two ends.
    pub(super) intervals: Vec<[f64; 2]>,
}

impl Segments {
    /// Measures a long curve's segments from its first breakpoint, in mean segments.
    pub(super) fn lay_end_to_end(&mut self, x: &[f64]) {
        let unit = (x[x.len() - 1] - x[0]) / self.ends.len() as f64;
        let interval = |ends: &[usize; 2]| ends.map(|end| (x[end] - x[0]) / unit);
        let is_long = |[low, high]: [f64; 2]| high - low >= SHORTEST_INTERVAL;
        if self.ends.len() >= LONG_CURVE && self.ends.iter().map(interval).all(is_long) {
            self.intervals = self.ends.iter().map(interval).collect();
        }
    }

    /// For each segment, the factors on its column and on its binary that interpolate `values`.
    pub(super) fn lines(&self, values: &[f64]) -> impl Iterator<Item = [f64; 2]> {
        self.ends.iter().zip(&self.intervals).map(|(ends, &[low, high])| {
            let [first, second] = ends.map(|end| values[end * self.stride]);
            let slope = (second - first) / (high - low);
            let intercept = first - low * slope;
            // A line through the origin must not get a coefficient from rounding.
            [slope, if intercept.abs() > 1e-11 * first.abs() { intercept } else { 0.0 }]
        })
    }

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

    /// The runs of vertices at a breakpoint, ascending, in a grid of `vertices`.
    pub(super) fn slice(
        &self,
        breakpoint: usize,
        vertices: usize,
    ) -> impl Iterator<Item = Range<usize>> {
        let starts = (breakpoint * self.stride..vertices).step_by(self.breakpoints() * self.stride);
        starts.map(|start| start..start + self.stride)
    }

    /// The place of a segment that holds these vertices of one cell, and its column's value.
    pub(super) fn locate(&self, on_vertices: &Weights) -> (usize, f64) {
        let shares = on_vertices.iter().map(|&(vertex, share)| (self.breakpoint_of(vertex), share));
        let highest = shares.clone().map(|(breakpoint, _)| breakpoint).max().unwrap_or(0);
        let segment = self.ends.partition_point(|&[_, high]| high < highest);
        let above = shares.filter(|&(breakpoint, _)| breakpoint > self.ends[segment][0]);
        let [low, high] = self.intervals[segment];
        (self.before + segment, above.fold(low, |sum, (_, share)| sum + share * (high - low)))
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
