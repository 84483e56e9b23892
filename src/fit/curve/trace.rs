//! A source of one input, as samples joined by straight lines.

use std::ops::Range;

use crate::Piecewise;
use crate::fit::{Columns, Error};

/// Samples in ascending order. Those at the same `x` are the sides of a jump.
#[derive(Clone, Default)]
pub(in crate::fit) struct Trace {
    pub(in crate::fit) x: Vec<f64>,
    pub(in crate::fit) z: Columns,
    /// For each output, how far the source may be from the lines that meet at each sample. Empty
    /// if the lines are the source.
    pub(super) doubt: Columns,
    /// The values of `x` after which the domain has a gap, ascending.
    pub(super) gaps: Vec<f64>,
    /// Whether the fit may jump where the samples do. If not, they are noise.
    pub(super) may_jump: bool,
}

/// Samples that one continuous path must follow.
pub(super) struct Stretch {
    pub(super) samples: Range<usize>,
    /// Whether its first and its last sample must be met exactly.
    pub(super) is_pinned: [bool; 2],
}

impl Trace {
    pub(in crate::fit) fn of_curve(curve: &Piecewise) -> Self {
        let (x, z) = (curve.columns()[0].clone(), curve.columns()[1..].to_vec());
        let (mut gaps, mut reached) = (Vec::new(), x[0]);
        for cell in curve.cells() {
            let vertices = cell.vertices();
            gaps.extend((x[vertices[0]] > reached).then_some(reached));
            reached = x[vertices[vertices.len() - 1]];
        }
        Self { x, z, doubt: Vec::new(), gaps, may_jump: true }
    }

    pub(in crate::fit) fn of_points(x: &[f64], z: &[Vec<f64>]) -> Self {
        let mut order: Vec<usize> = (0..x.len()).collect();
        order.sort_by(|&a, &b| x[a].total_cmp(&x[b]));
        let sorted = |column: &[f64]| order.iter().map(|&index| column[index]).collect();
        Self { x: sorted(x), z: z.iter().map(|column| sorted(column)).collect(), ..Self::default() }
    }

    pub(in crate::fit) fn range(&self) -> [f64; 2] {
        [self.x[0], self.x[self.x.len() - 1]]
    }

    pub(super) fn has_gap_after(&self, sample: usize) -> bool {
        self.x.get(sample + 1).is_some_and(|&next| next > self.x[sample])
            && self.gaps.binary_search_by(|gap| gap.total_cmp(&self.x[sample])).is_ok()
    }

    /// The value at `x` on the line from a sample to the next.
    pub(super) fn between(&self, output: usize, sample: usize, x: f64) -> f64 {
        let z = &self.z[output];
        let share = (x - self.x[sample]) / (self.x[sample + 1] - self.x[sample]);
        z[sample] + share * (z[sample + 1] - z[sample])
    }

    /// Makes sure of a sample at `x`, on the line between its neighbours.
    pub(in crate::fit) fn insert(&mut self, x: f64) -> Result<(), Error> {
        let next = self.x.partition_point(|&sample| sample < x);
        if self.x[next] > x {
            if self.has_gap_after(next - 1) {
                return Err(Error::Pin { point: vec![x] });
            }
            for output in 0..self.z.len() {
                let value = self.between(output, next - 1, x);
                self.z[output].insert(next, value);
            }
            self.x.insert(next, x);
        }
        Ok(())
    }

    /// Cuts the samples at gaps, at pins, and at the jumps that `is_bridged` turns down. It gets
    /// the sample before each jump.
    pub(super) fn stretches(
        &self,
        pins: &[f64],
        is_bridged: impl Fn(usize) -> bool,
    ) -> Vec<Stretch> {
        let is_pin = |sample: usize| pins.contains(&self.x[sample]);
        let (mut stretches, mut first) = (Vec::new(), 0);
        for last in 0..self.x.len() {
            let jumps = self.x.get(last + 1) == Some(&self.x[last]);
            let breaks = last + 1 == self.x.len()
                || self.has_gap_after(last)
                || jumps && self.may_jump && (is_pin(last) || !is_bridged(last));
            let bends = !jumps && self.x[last] > self.x[first] && is_pin(last);
            if breaks || bends {
                let is_pinned = [is_pin(first), is_pin(last)];
                stretches.push(Stretch { samples: first..last + 1, is_pinned });
                first = last + usize::from(breaks);
            }
        }
        stretches
    }
}
