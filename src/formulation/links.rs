//! The rows that tie the ports to the weights.
//!
//! A port is the mix `Σ λ_v·value_v`. Two options widen that, and both keep it ideal.
//!
//! With a **capacity** `S`, the graph becomes a cone. Each vertex is scaled by `S`, and the origin
//! joins every cell, with the weight `λ₀`. The size in use is then `S·(on − λ₀)`.
//!
//! A port that is **free while off** is its mix plus an idle part, from `low·(1 − on)` to
//! `high·(1 − on)`. That needs no column, since it says that the difference lies between those two.
//! The size is such a port. With both options, the idle part of the size stands for `1 − on`.

use std::ops::Range;

use super::rows::{Room, Rows};
use super::subject::Vertices;
use super::weights::Form;
use super::{Layout, Sense};
use crate::interval::Interval;

/// A row that holds the user's numbers. Its terms on the switch and the weights may be 0.
pub(super) struct Link {
    pub(super) port: usize,
    /// The values that the port can take with the switch on.
    pub(super) range: Interval,
    /// The place of its term on the switch.
    pub(super) switch: Option<usize>,
    /// The places of terms whose columns sum to 1, or to the switch, where the range lacks 0.
    pub(super) shares: Range<usize>,
}

/// Writes them as the first rows.
pub(super) struct Linker<'a> {
    pub(super) vertices: &'a Vertices<'a>,
    pub(super) form: &'a dyn Form,
    pub(super) layout: &'a Layout,
}

impl Linker<'_> {
    pub(super) fn room(&self) -> Room {
        let free = self.layout.inputs.clone().filter(|&input| self.layout.is_free(input)).count();
        let of_size = Room::rows_of(2 * self.layout.size.iter().len(), 3);
        let terms = self.form.weights() + self.form.binaries() + 4;
        Room::rows_of(self.vertices.columns.len() + free, terms) + of_size
    }

    pub(super) fn write(&self, rows: &mut Rows, links: &mut Vec<Link>) {
        for (port, range) in self.vertices.ranges.iter().enumerate() {
            if self.layout.is_free(port) {
                links.push(self.tie(port, Sense::AtLeast, range.least, rows));
                links.push(self.tie(port, Sense::AtMost, range.greatest, rows));
            } else {
                links.push(self.tie(port, self.layout.bound_of(port).into(), 0.0, rows));
            }
        }
        let Some(size) = self.layout.size else { return };
        let mut tie = |sense: Sense, on_switch: f64, constant: f64| {
            rows.push([(size.column, 1.0)]);
            let switch = self.push_switch(on_switch, rows);
            rows.push([(size.origin, size.capacity)]);
            rows.end_row(sense, constant);
            let range = Interval::new(0.0, size.capacity);
            links.push(Link { port: size.column, range, switch, shares: 0..0 });
        };
        if self.layout.switch.is_some() {
            tie(Sense::AtLeast, -size.capacity, 0.0);
            tie(Sense::AtMost, 0.0, size.capacity);
        } else {
            tie(Sense::Equal, 0.0, size.capacity);
        }
    }

    /// Relates a port to its mix, plus `idle` for each unit that is off.
    fn tie(&self, port: usize, sense: Sense, idle: f64, rows: &mut Rows) -> Link {
        let (size, scale) = (self.layout.size, self.layout.scale());
        rows.push([(port, 1.0)]);
        rows.push(size.map(|size| (size.column, -idle)));
        let switch = self.push_switch(idle * scale, rows);
        let start = rows.coefficients.len();
        let shares = self.form.push_mix(port, &self.vertices.columns[port], self.layout, rows);
        if let Some(size) = size {
            rows.coefficients[start..].iter_mut().for_each(|term| *term *= scale);
            rows.push([(size.origin, -idle * scale)]);
        }
        rows.end_row(sense, if size.is_some() { 0.0 } else { idle });
        Link { port, range: self.layout.while_on(self.vertices.ranges[port]), switch, shares }
    }

    fn push_switch(&self, coefficient: f64, rows: &mut Rows) -> Option<usize> {
        self.layout.switch.map(|on| rows.push_dense(on, [coefficient].into_iter()).start)
    }
}
