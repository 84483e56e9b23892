//! Triangulated grids of two or more inputs.
//!
//! Each box is cut along one of its long diagonals. Its simplices are the paths along its edges
//! from one end of that diagonal, the *origin*, to the other: one for each order of the axes.

use super::levels::Label;
use super::{Diagonal, Weights};
use crate::limits::MAX_INPUTS;

pub(crate) struct Grid {
    /// The breakpoints, ascending.
    pub(crate) axes: Vec<Vec<f64>>,
    /// For a surface, each square's diagonal. More inputs are triangulated as J1.
    pub(crate) diagonals: Vec<Diagonal>,
    /// For a surface, the levels that choose the triangle: on each, a label for each vertex.
    pub(crate) levels: Vec<Vec<Label>>,
}

/// A box of a grid, as seen from its origin.
pub(super) struct Corner {
    /// The origin's vertex number.
    pub(super) origin: usize,
    /// For each axis, what a step along it from the origin adds to the vertex number.
    pub(super) steps: [isize; MAX_INPUTS],
}

impl Grid {
    /// What one step up an axis adds to a vertex number.
    pub(crate) fn stride(&self, axis: usize) -> usize {
        self.axes[axis + 1..].iter().map(Vec::len).product()
    }

    pub(super) fn boxes(&self) -> usize {
        self.axes.iter().map(|axis| axis.len() - 1).product()
    }

    fn orders(&self) -> usize {
        (1..=self.axes.len()).product()
    }

    pub(super) fn simplices(&self) -> usize {
        self.boxes().saturating_mul(self.orders())
    }

    pub(super) fn corner(&self, box_index: usize) -> Corner {
        let mut corner = Corner { origin: 0, steps: [0; MAX_INPUTS] };
        let (mut rest, mut stride) = (box_index, 1);
        for (axis, breakpoints) in self.axes.iter().enumerate().rev() {
            let low = rest % (breakpoints.len() - 1);
            let starts_high = match self.diagonals.get(box_index) {
                Some(&diagonal) => axis == 1 && diagonal == Diagonal::Falling,
                // In J1 every index of the origin is even.
                None => low % 2 == 1,
            };
            corner.origin += (low + usize::from(starts_high)) * stride;
            corner.steps[axis] = if starts_high { -(stride as isize) } else { stride as isize };
            rest /= breakpoints.len() - 1;
            stride *= breakpoints.len();
        }
        corner
    }

    /// The vertices of a simplex, along its path. Within a box, the index spells the order of
    /// the axes in the factorial number system.
    pub(super) fn simplex(&self, index: usize) -> impl Iterator<Item = usize> {
        let Corner { origin, mut steps } = self.corner(index / self.orders());
        let mut rank = index % self.orders();
        let path = (1..=self.axes.len()).rev().scan(origin, move |vertex, left| {
            *vertex = vertex.wrapping_add_signed(steps[rank % left]);
            steps.copy_within(rank % left + 1.., rank % left);
            rank /= left;
            Some(*vertex)
        });
        [origin].into_iter().chain(path)
    }

    /// The index of a simplex that holds a point of the grid's box, and the point's weights.
    pub(super) fn locate(&self, point: &[f64]) -> (usize, Weights) {
        let (mut box_index, mut shares) = (0, Vec::new());
        for (axis, &value) in self.axes.iter().zip(point) {
            let low = axis[1..axis.len() - 1].partition_point(|&breakpoint| breakpoint < value);
            box_index = box_index * (axis.len() - 1) + low;
            shares.push((value - axis[low]) / (axis[low + 1] - axis[low]));
        }
        let steps = self.corner(box_index).steps;
        let mut remaining: Vec<f64> = shares
            .iter()
            .zip(steps)
            .map(|(&share, step)| if step < 0 { 1.0 - share } else { share })
            .collect();
        // The path takes first the axis along which the point is furthest from the origin.
        let (mut rank, mut place, mut distances) = (0, 1, vec![1.0]);
        while let Some(next) =
            (0..remaining.len()).max_by(|&a, &b| remaining[a].total_cmp(&remaining[b]))
        {
            rank += next * place;
            place *= remaining.len();
            distances.push(remaining.remove(next));
        }
        distances.push(0.0);
        let index = box_index * self.orders() + rank;
        (
            index,
            self.simplex(index).zip(distances.windows(2).map(|pair| pair[0] - pair[1])).collect(),
        )
    }
}
