//! Samples of the source at fixed shares of each tile, which move with the knots.

use super::{Grid, Source};
use crate::fit::{Columns, Error};

#[derive(Clone)]
pub(super) struct Lattice {
    pub(super) axes: Vec<Vec<f64>>,
    /// For each axis, the parts that a strip is cut into.
    parts: Vec<usize>,
    strides: Vec<usize>,
    /// NaN where the source is not known.
    pub(super) values: Columns,
}

/// An axis with each strip cut into equal parts.
pub(in crate::fit) fn subdivide(knots: &[f64], parts: usize) -> Vec<f64> {
    let strip = |ends: &[f64]| {
        let (low, step) = (ends[0], (ends[1] - ends[0]) / parts as f64);
        (0..parts).map(move |part| low + step * part as f64)
    };
    knots.windows(2).flat_map(strip).chain(knots.last().copied()).collect()
}

impl Lattice {
    /// A strip has an even number of parts, since a quadratic's error peaks at the middles of
    /// edges. A short axis has more, since its strips may hold any shape.
    pub(super) fn new(grid: &Grid, source: &mut dyn Source) -> Result<Option<Self>, Error> {
        let (least_per_strip, least_per_axis): (usize, usize) = match grid.inputs() {
            ..=2 => (4, 16),
            3 => (2, 10),
            4 => (2, 6),
            _ => (2, 2),
        };
        let parts =
            |strips| least_per_axis.div_ceil(strips).max(least_per_strip).next_multiple_of(2);
        let parts: Vec<usize> = grid.shape().into_iter().map(parts).collect();
        let axes: Vec<Vec<f64>> =
            grid.axes.iter().zip(&parts).map(|(knots, &parts)| subdivide(knots, parts)).collect();
        let stride = |axis: usize| axes[axis + 1..].iter().map(Vec::len).product();
        let strides = (0..axes.len()).map(stride).collect();
        Ok(source.tabulate(&axes)?.map(|values| Self { axes, parts, strides, values }))
    }

    pub(super) fn len(&self) -> usize {
        self.values[0].len()
    }

    /// The number of the sample at the vertex on these knots.
    pub(super) fn sample_at(&self, knots: &[usize]) -> usize {
        (0..knots.len()).map(|axis| knots[axis] * self.parts[axis] * self.strides[axis]).sum()
    }

    /// For each sample, an output's slope along an axis. NaN where it is not known.
    pub(super) fn slopes(&self, output: usize, axis: usize) -> Vec<f64> {
        let (x, stride) = (&self.axes[axis], self.strides[axis]);
        let mut slopes = Vec::with_capacity(self.len());
        for block in self.values[output].chunks_exact(x.len() * stride) {
            for index in 0..x.len() {
                // By the parabola through three samples, which is exact for a quadratic.
                let first = index.saturating_sub(1).min(x.len() - 3);
                let [a, b, c] = [x[first], x[first + 1], x[first + 2]];
                let lean = ((x[index] - a) + (x[index] - b)) / (c - a);
                let (on_left, on_right) = ((1.0 - lean) / (b - a), lean / (c - b));
                slopes.extend((first * stride..(first + 1) * stride).map(|sample| {
                    let [a, b, c] = [0, 1, 2].map(|step| block[sample + step * stride]);
                    on_left * (b - a) + on_right * (c - b)
                }));
            }
        }
        slopes
    }
}
