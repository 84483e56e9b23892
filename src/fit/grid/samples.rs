//! What a trial is measured on.

use super::lattice::Lattice;
use super::{Interpolant, Place, Position, Witness};
use crate::limits::MAX_INPUTS;

#[derive(Clone, Copy)]
pub(super) struct Samples<'a> {
    pub(super) lattice: Option<&'a Lattice>,
    pub(super) witnesses: &'a [Witness],
    /// See [`Problem::limits`](super::Problem::limits).
    pub(super) limits: &'a [[f64; 2]],
}

/// A value that one output should have at one point.
pub(super) struct Sample<'a> {
    pub(super) positions: &'a [Position; MAX_INPUTS],
    pub(super) place: &'a Place,
    pub(super) output: usize,
    pub(super) value: f64,
    pub(super) kind: Kind,
}

#[derive(Clone, Copy)]
pub(super) enum Kind {
    /// The lattice's sample of this number, which moves with the knots.
    Lattice(usize),
    Witness,
    /// A limit on the value at a vertex, with the factors on being above it and below it.
    Limit([f64; 2]),
}

impl Samples<'_> {
    pub(super) fn visit(self, fit: &Interpolant, mut visit: impl FnMut(Sample<'_>)) {
        if let Some(lattice) = self.lattice {
            let mut number = 0;
            fit.grid.scan(&lattice.axes, |_, positions, place| {
                for (output, values) in lattice.values.iter().enumerate() {
                    let (value, kind) = (values[number], Kind::Lattice(number));
                    if !value.is_nan() {
                        visit(Sample { positions, place, output, value, kind });
                    }
                }
                number += 1;
            });
        }
        for &Witness { ref point, output, value } in self.witnesses {
            let positions = &fit.grid.positions(point);
            let place = &fit.grid.place(positions);
            visit(Sample { positions, place, output, value, kind: Kind::Witness });
        }
        for (output, &[low, high]) in self.limits.iter().enumerate() {
            fit.grid.scan(&fit.grid.axes, |_, positions, place| {
                for (value, factors) in [(low, [0.0, 1.0]), (high, [1.0, 0.0])] {
                    visit(Sample { positions, place, output, value, kind: Kind::Limit(factors) });
                }
            });
        }
    }
}
