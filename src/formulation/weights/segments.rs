//! The multiple-choice form of one axis.
//!
//! Pull the unary choice back to a copy of each end of each segment, and it says that the two
//! copies sum to the segment's binary `y`. So only the upper end keeps a weight `t ≤ y`, and the
//! lower has `y − t`. That is a change of variables, so it stays ideal. It shows a solver that a
//! binary bounds a continuous variable, which is what its flow cover cuts look for.
//!
//! With a capacity, the two copies sum to less where the origin has weight. Their sum is then a
//! column `u ≤ y` of its own, the segment's *share*, which takes the place of `y` in the other rows.
//!
//! After that change the rows no longer look like the stored ones, so they are written here.

use std::ops::Range;

use super::write_total;
use crate::formulation::rows::{Room, Rows};
use crate::formulation::{Layout, Sense};
use crate::interval::Interval;
use crate::nearest::Share;
use crate::piecewise::grid::Axis;
use crate::{Error, memory};

/// A binary and a weight for each segment of an axis.
pub(super) struct Segments {
    pub(super) axis: Axis,
    pub(super) segments: Vec<Segment>,
    /// The weights and the binaries of the form that come before its own.
    weights_before: usize,
    binaries_before: usize,
    has_origin: bool,
}

pub(super) struct Segment {
    /// The breakpoints at its two ends, ascending.
    pub(super) ends: [usize; 2],
    /// Its column is `t` stretched: it runs from `least·y` to `greatest·y`.
    pub(super) travel: Interval,
}

impl Segments {
    pub(super) fn new(
        axis: Axis,
        ends: impl ExactSizeIterator<Item = [usize; 2]>,
        weights_before: usize,
        binaries_before: usize,
        has_origin: bool,
    ) -> Result<Self, Error> {
        let segments = memory::collect(ends.map(|ends| Segment { ends, travel: Interval::UNIT }))?;
        Ok(Self { axis, segments, weights_before, binaries_before, has_origin })
    }

    pub(super) fn len(&self) -> usize {
        self.segments.len()
    }

    /// Its continuous columns.
    pub(super) fn weights(&self) -> usize {
        if self.has_origin { 2 * self.len() } else { self.len() }
    }

    /// For each segment, the column that is the sum of the weights of its two ends.
    pub(super) fn shares(&self, layout: &Layout) -> Range<usize> {
        let own = self.first_weight(layout) + self.len();
        if self.has_origin { own..own + self.len() } else { self.binaries(layout) }
    }

    /// The column of the first segment's weight.
    pub(super) fn first_weight(&self, layout: &Layout) -> usize {
        layout.weights.start + self.weights_before
    }

    fn binaries(&self, layout: &Layout) -> Range<usize> {
        let first = layout.integers.start + self.binaries_before;
        first..first + self.len()
    }

    /// Appends minus the value of a port that depends on this axis alone, as a line on each
    /// segment. Returns the places of the terms on the shares.
    pub(super) fn push_lines(
        &self,
        values: &[f64],
        layout: &Layout,
        rows: &mut Rows,
    ) -> Range<usize> {
        let at = |breakpoint: usize| values[breakpoint * self.axis.stride as usize];
        let slope = |segment: &Segment| {
            (at(segment.ends[1]) - at(segment.ends[0])) / segment.travel.width()
        };
        let intercept =
            |segment: &Segment| at(segment.ends[0]) - segment.travel.least * slope(segment);
        rows.push_dense(self.first_weight(layout), self.segments.iter().map(|one| -slope(one)));
        rows.push_dense(self.shares(layout).start, self.segments.iter().map(|one| -intercept(one)))
    }

    /// One segment is chosen, and only its weight moves.
    pub(super) fn write_rows(&self, layout: &Layout, rows: &mut Rows) {
        write_total(self.binaries(layout), None, layout, rows);
        let columns = (self.first_weight(layout)..).zip(self.shares(layout));
        for (Segment { travel, .. }, (t, y)) in self.segments.iter().zip(columns) {
            rows.push([(t, 1.0), (y, -travel.greatest)]);
            rows.end_row(Sense::AtMost, 0.0);
            if travel.least > 0.0 {
                rows.push([(t, 1.0), (y, -travel.least)]);
                rows.end_row(Sense::AtLeast, 0.0);
            }
        }
        for (u, y) in self.shares(layout).zip(self.binaries(layout)).filter(|(u, y)| u != y) {
            rows.push([(u, 1.0), (y, -1.0)]);
            rows.end_row(Sense::AtMost, 0.0);
        }
    }

    pub(super) fn room(&self) -> Room {
        Room::rows_of(1, self.len() + 1) + Room::rows_of(self.len() + self.weights(), 2)
    }

    /// Sets its columns to a mix of one cell's vertices.
    pub(super) fn place(&self, mix: &[Share], layout: &Layout, values: &mut [f64]) {
        let breakpoint = |part: &Share| self.axis.index_of(part.vertex);
        let highest = mix.iter().map(breakpoint).max().unwrap_or(0);
        let chosen = self.segments.partition_point(|segment| segment.ends[1] < highest);
        let Segment { ends, travel } = self.segments[chosen];
        let at_upper_end = mix.iter().filter(|part| breakpoint(part) > ends[0]);
        values[self.first_weight(layout) + chosen] =
            at_upper_end.fold(travel.least, |sum, part| sum + part.share * travel.width());
        values[self.shares(layout).start + chosen] = 1.0;
        values[self.binaries(layout).start + chosen] = 1.0;
    }

    /// The number of the segment whose binary is 1, if just one is, given all the form's binaries.
    pub(super) fn chosen(&self, binaries: &[f64]) -> Option<usize> {
        let own = binaries[self.binaries_before..][..self.len()].iter().map(|value| value.round());
        let mut chosen = own.enumerate().filter(|&(_, value)| value != 0.0);
        match (chosen.next(), chosen.next()) {
            (Some((segment, 1.0)), None) => Some(segment),
            _ => None,
        }
    }
}
