//! The multiple-choice form of one axis.
//!
//! Pull the unary choice back to a copy of each end of each segment, and it says that the two
//! copies sum to the segment's binary `y`. So only the upper end keeps a weight `t ≤ y`, and the
//! lower has `y − t`. That is a change of variables, so it stays ideal. It shows a solver that a
//! binary bounds a continuous variable, which is what its flow cover cuts look for. A run of
//! several segments has a `t` for each breakpoint but its first, and their sum is at most `y`.
//!
//! With a capacity, the copies sum to less where the origin has weight. Their sum is then a column
//! `u ≤ y` of its own, the run's *share*, which takes the place of `y` in the other rows.
//!
//! After that change the rows no longer look like the stored ones, so they are written here.

use std::ops::Range;

use super::write_total;
use crate::formulation::chain::Chain;
use crate::formulation::rows::{Room, Rows};
use crate::formulation::{Layout, Sense};
use crate::interval::Interval;
use crate::nearest::Share;
use crate::piecewise::convexity::Run;
use crate::piecewise::grid::Axis;
use crate::{Error, memory};

/// A binary for each run of an axis, and a weight for each segment.
pub(super) struct Segments {
    pub(super) axis: Axis,
    pub(super) choices: Vec<Choice>,
    /// The weights and the binaries of the form that come before its own.
    weights_before: usize,
    binaries_before: usize,
    has_origin: bool,
}

pub(super) struct Choice {
    pub(super) run: Run,
    /// Its `t`, among those of the axis. A lone point has one too, which does nothing.
    pub(super) weights: Range<usize>,
    /// Its columns are `t` stretched: their sum runs from `least·y` to `greatest·y`.
    pub(super) travel: Interval,
}

impl Segments {
    pub(super) fn new(
        chain: &Chain,
        weights_before: usize,
        binaries_before: usize,
        has_origin: bool,
    ) -> Result<Self, Error> {
        let mut end = 0;
        let choices = memory::collect(chain.runs().map(|run| {
            let weights = end..end + (run[1] - run[0]).max(1);
            end = weights.end;
            Choice { run, weights, travel: Interval::UNIT }
        }))?;
        Ok(Self { axis: chain.axis, choices, weights_before, binaries_before, has_origin })
    }

    pub(super) fn len(&self) -> usize {
        self.choices.len()
    }

    /// The number of its `t`.
    fn segments(&self) -> usize {
        self.choices.last().map_or(0, |choice| choice.weights.end)
    }

    /// The number of its continuous columns.
    pub(super) fn weights(&self) -> usize {
        self.segments() + if self.has_origin { self.len() } else { 0 }
    }

    /// The columns of a run's `t`.
    pub(super) fn columns_of(&self, choice: &Choice, layout: &Layout) -> Range<usize> {
        let first = layout.weights.start + self.weights_before;
        first + choice.weights.start..first + choice.weights.end
    }

    /// For each run, the column that is the sum of the weights of its breakpoints.
    pub(super) fn shares(&self, layout: &Layout) -> Range<usize> {
        let own = layout.weights.start + self.weights_before + self.segments();
        if self.has_origin { own..own + self.len() } else { self.binaries(layout) }
    }

    fn binaries(&self, layout: &Layout) -> Range<usize> {
        let first = layout.integers.start + self.binaries_before;
        first..first + self.len()
    }

    /// Appends minus the value of a port that depends on this axis alone. Returns the places of
    /// the terms on the shares.
    pub(super) fn push_lines(
        &self,
        values: &[f64],
        layout: &Layout,
        rows: &mut Rows,
    ) -> Range<usize> {
        let at = |breakpoint: usize| values[breakpoint * self.axis.stride as usize];
        let slope =
            |choice: &Choice, to: usize| (at(to) - at(choice.run[0])) / choice.travel.width();
        let slopes = self.choices.iter().flat_map(|choice| {
            let [first, last] = choice.run;
            (last.min(first + 1)..last + 1).map(move |to| -slope(choice, to))
        });
        rows.push_dense(layout.weights.start + self.weights_before, slopes);
        let intercept = |one: &Choice| at(one.run[0]) - one.travel.least * slope(one, one.run[1]);
        rows.push_dense(self.shares(layout).start, self.choices.iter().map(|one| -intercept(one)))
    }

    /// One run is chosen, and only its weights move.
    pub(super) fn write_rows(&self, layout: &Layout, rows: &mut Rows) {
        write_total(self.binaries(layout), None, layout, rows);
        for (choice, share) in self.choices.iter().zip(self.shares(layout)) {
            let mut relate = |sense: Sense, end: f64| {
                rows.push(self.columns_of(choice, layout).map(|t| (t, 1.0)));
                rows.push([(share, -end)]);
                rows.end_row(sense, 0.0);
            };
            relate(Sense::AtMost, choice.travel.greatest);
            if choice.travel.least > 0.0 {
                relate(Sense::AtLeast, choice.travel.least);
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
        let chosen = self.choices.partition_point(|choice| choice.run[1] < highest);
        let choice @ Choice { run: [first, _], travel, .. } = &self.choices[chosen];
        let weights = &mut values[self.columns_of(choice, layout)];
        weights[0] = travel.least;
        for part in mix.iter().filter(|part| breakpoint(part) > *first) {
            weights[breakpoint(part) - first - 1] += part.share * travel.width();
        }
        values[self.shares(layout).start + chosen] = 1.0;
        values[self.binaries(layout).start + chosen] = 1.0;
    }

    /// The breakpoints of the run whose binary is 1, if just one is, given all the form's binaries.
    pub(super) fn chosen(&self, binaries: &[f64]) -> Option<Range<usize>> {
        let own = binaries[self.binaries_before..].iter().map(|value| value.round());
        let mut chosen = self.choices.iter().zip(own).filter(|&(_, value)| value != 0.0);
        match (chosen.next(), chosen.next()) {
            (Some((choice, 1.0)), None) => Some(choice.run[0]..choice.run[1] + 1),
            _ => None,
        }
    }
}
