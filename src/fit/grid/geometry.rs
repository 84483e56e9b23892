//! Triangulated grids, cut as [`Piecewise`] cuts them, and functions on them.
//!
//! An axis has *knots*, with a *strip* between each two. A strip of each axis makes a *tile*.

use crate::fit::{Columns, Error};
use crate::limits::MAX_INPUTS;
use crate::{Diagonal, Pattern, Piecewise};

/// The inputs at a point, padded.
pub(in crate::fit) type Point = [f64; MAX_INPUTS];

#[derive(Clone)]
pub(in crate::fit) struct Grid {
    pub(in crate::fit) axes: Vec<Vec<f64>>,
    /// For a surface, each tile's diagonal. More inputs are triangulated as J1.
    pub(in crate::fit) diagonals: Vec<Diagonal>,
}

/// Where a number lies on an axis.
#[derive(Clone, Copy, Default)]
pub(in crate::fit) struct Position {
    pub(in crate::fit) strip: usize,
    /// The way along the strip, from 0 to 1.
    pub(in crate::fit) share: f64,
}

impl Position {
    pub(in crate::fit) fn on(knots: &[f64], x: f64) -> Self {
        let strip = knots[1..knots.len() - 1].partition_point(|&knot| knot < x);
        Self { strip, share: (x - knots[strip]) / (knots[strip + 1] - knots[strip]) }
    }
}

/// A point as a convex combination. Its simplex is a path along the edges of a tile.
pub(in crate::fit) struct Place {
    pub(in crate::fit) tile: usize,
    /// The axis of each step of the path.
    pub(in crate::fit) steps: [u8; MAX_INPUTS],
    corners: usize,
    vertices: [u32; MAX_INPUTS + 1],
    weights: [f64; MAX_INPUTS + 1],
}

impl Place {
    /// The vertices along the path, with their weights.
    pub(in crate::fit) fn corners(&self) -> impl Iterator<Item = (usize, f64)> {
        let vertices = self.vertices[..self.corners].iter().map(|&vertex| vertex as usize);
        vertices.zip(self.weights.iter().copied())
    }

    /// The vertices before and after a step.
    pub(in crate::fit) fn edge(&self, step: usize) -> [usize; 2] {
        [self.vertices[step] as usize, self.vertices[step + 1] as usize]
    }

    /// The interpolant less `level`, without the rounding that a large offset would bring.
    pub(in crate::fit) fn height_above(&self, values: &[f64], level: f64) -> f64 {
        self.corners().map(|(vertex, weight)| weight * (values[vertex] - level)).sum()
    }

    /// The interpolant. It is NaN only if a vertex with some weight is.
    pub(in crate::fit) fn interpolate(&self, values: &[f64]) -> f64 {
        let mut corners = self.corners().filter(|&(_, weight)| weight > 0.0);
        let base = corners.next().map_or(f64::NAN, |(vertex, _)| values[vertex]);
        base + corners.map(|(vertex, weight)| weight * (values[vertex] - base)).sum::<f64>()
    }
}

impl Grid {
    /// A surface starts as a union jack, which needs the fewest binaries.
    pub(in crate::fit) fn new(axes: Vec<Vec<f64>>) -> Self {
        let mut diagonals = Vec::new();
        if let [first, second] = &axes[..] {
            let (height, width) = (first.len() - 1, second.len() - 1);
            let parity =
                |tile| [Diagonal::Rising, Diagonal::Falling][(tile / width + tile % width) % 2];
            diagonals.extend((0..height * width).map(parity));
        }
        Self { axes, diagonals }
    }

    pub(in crate::fit) fn inputs(&self) -> usize {
        self.axes.len()
    }

    /// The strips of each axis.
    pub(in crate::fit) fn shape(&self) -> Vec<usize> {
        self.axes.iter().map(|knots| knots.len() - 1).collect()
    }

    pub(in crate::fit) fn tiles(&self) -> usize {
        self.axes.iter().map(|knots| knots.len() - 1).product()
    }

    pub(in crate::fit) fn cells(&self) -> usize {
        self.tiles().saturating_mul(simplices_per_tile(self.inputs()))
    }

    pub(in crate::fit) fn vertices(&self) -> usize {
        self.axes.iter().map(Vec::len).product()
    }

    /// What one step up an axis adds to a vertex number.
    pub(in crate::fit) fn stride(&self, axis: usize) -> usize {
        self.axes[axis + 1..].iter().map(Vec::len).product()
    }

    pub(in crate::fit) fn vertex(&self, knots: &[usize]) -> usize {
        self.axes.iter().zip(knots).fold(0, |vertex, (axis, knot)| vertex * axis.len() + knot)
    }

    pub(in crate::fit) fn tile(&self, strips: impl Iterator<Item = usize>) -> usize {
        self.axes.iter().zip(strips).fold(0, |tile, (axis, strip)| tile * (axis.len() - 1) + strip)
    }

    /// The vertices of a tile. Bit `a` of a corner's index says whether it is high on axis `a`.
    pub(in crate::fit) fn corners_of(&self, strips: &[usize]) -> Vec<usize> {
        let mut corners = vec![self.vertex(strips)];
        for axis in 0..self.inputs() {
            let (count, stride) = (corners.len(), self.stride(axis));
            corners.extend_from_within(..);
            corners[count..].iter_mut().for_each(|corner| *corner += stride);
        }
        corners
    }

    /// Whether the paths of a tile start at the high end of an axis.
    pub(in crate::fit) fn starts_high(&self, tile: usize, axis: usize, strip: usize) -> bool {
        match self.diagonals.get(tile) {
            Some(&diagonal) => axis == 1 && diagonal == Diagonal::Falling,
            None => strip % 2 == 1,
        }
    }

    pub(in crate::fit) fn positions(&self, point: &[f64]) -> [Position; MAX_INPUTS] {
        let mut positions = [Position::default(); MAX_INPUTS];
        for ((position, knots), &x) in positions.iter_mut().zip(&self.axes).zip(point) {
            *position = Position::on(knots, x);
        }
        positions
    }

    pub(in crate::fit) fn locate(&self, point: &[f64]) -> Place {
        self.place(&self.positions(point))
    }

    #[inline]
    pub(in crate::fit) fn place(&self, positions: &[Position; MAX_INPUTS]) -> Place {
        let inputs = self.inputs().min(MAX_INPUTS);
        let tile = self.tile(positions.iter().map(|position| position.strip));
        let (mut distances, mut moves) = ([0.0; MAX_INPUTS], [0_i32; MAX_INPUTS]);
        let (mut steps, mut origin, mut stride) = ([0; MAX_INPUTS], 0, 1);
        for axis in (0..inputs).rev() {
            let Position { strip, share } = positions[axis];
            let starts_high = self.starts_high(tile, axis, strip);
            origin += (strip + usize::from(starts_high)) * stride;
            distances[axis] = if starts_high { 1.0 - share } else { share };
            moves[axis] = if starts_high { -(stride as i32) } else { stride as i32 };
            stride *= self.axes[axis].len();
            // The path takes first the axis along which the point is furthest from the origin.
            let mut slot = axis;
            while slot + 1 < inputs && distances[usize::from(steps[slot + 1])] > distances[axis] {
                steps[slot] = steps[slot + 1];
                slot += 1;
            }
            steps[slot] = axis as u8;
        }
        let mut vertices = [origin as u32; MAX_INPUTS + 1];
        let mut weights = [1.0; MAX_INPUTS + 1];
        for (step, &axis) in steps[..inputs].iter().enumerate() {
            vertices[step + 1] = vertices[step].wrapping_add_signed(moves[usize::from(axis)]);
            weights[step + 1] = distances[usize::from(axis)];
            weights[step] -= weights[step + 1];
        }
        Place { tile, steps, corners: inputs + 1, vertices, weights }
    }

    /// Visits the points of a product of axes, the last running fastest, with their indices.
    pub(in crate::fit) fn scan(
        &self,
        axes: &[Vec<f64>],
        mut visit: impl FnMut(&[usize], &[Position; MAX_INPUTS], &Place),
    ) {
        let along = |(knots, axis): (&Vec<f64>, &Vec<f64>)| -> Vec<Position> {
            axis.iter().map(|&x| Position::on(knots, x)).collect()
        };
        let table: Vec<Vec<Position>> = self.axes.iter().zip(axes).map(along).collect();
        let mut positions = [Position::default(); MAX_INPUTS];
        let mut odometer = Odometer::new(axes.iter().map(Vec::len));
        while let Some(index) = odometer.next() {
            for ((position, along), &index) in positions.iter_mut().zip(&table).zip(index) {
                *position = along[index];
            }
            visit(index, &positions, &self.place(&positions));
        }
    }
}

pub(in crate::fit) fn simplices_per_tile(inputs: usize) -> usize {
    (1..=inputs).product()
}

/// The point at some indices of a product of axes.
pub(in crate::fit) fn point_at(axes: &[Vec<f64>], index: &[usize]) -> Point {
    let mut point = Point::default();
    point.iter_mut().zip(axes).zip(index).for_each(|((x, axis), &index)| *x = axis[index]);
    point
}

/// A function on a grid. NaN marks a missing value.
#[derive(Clone)]
pub(in crate::fit) struct Interpolant {
    pub(in crate::fit) grid: Grid,
    pub(in crate::fit) values: Columns,
}

impl Interpolant {
    /// The outputs on a product of axes.
    pub(in crate::fit) fn tabulate(&self, axes: &[Vec<f64>]) -> Columns {
        let count = axes.iter().map(Vec::len).product();
        let mut columns: Columns = self.values.iter().map(|_| Vec::with_capacity(count)).collect();
        self.grid.scan(axes, |_, _, place| {
            for (column, values) in columns.iter_mut().zip(&self.values) {
                column.push(place.interpolate(values));
            }
        });
        columns
    }

    pub(in crate::fit) fn to_piecewise(&self) -> Result<Piecewise, Error> {
        let axes: Vec<&[f64]> = self.grid.axes.iter().map(Vec::as_slice).collect();
        let mut builder = Piecewise::grid(&axes);
        for values in &self.values {
            let known = values.iter().map(|&value| Some(value).filter(|value| !value.is_nan()));
            builder = builder.partial(&known.collect::<Vec<_>>());
        }
        if axes.len() == 2 {
            builder = builder.pattern(Pattern::Diagonals(self.grid.diagonals.clone()));
        }
        Ok(builder.build()?)
    }
}

/// Counts through every index below some lengths, the last running fastest.
pub(in crate::fit) struct Odometer {
    lengths: [usize; MAX_INPUTS],
    index: [usize; MAX_INPUTS],
    digits: usize,
    has_started: bool,
}

impl Odometer {
    /// No length may be 0.
    pub(in crate::fit) fn new(lengths: impl IntoIterator<Item = usize>) -> Self {
        let zeros = [0; MAX_INPUTS];
        let mut odometer = Self { lengths: zeros, index: zeros, digits: 0, has_started: false };
        for length in lengths {
            odometer.lengths[odometer.digits] = length;
            odometer.digits += 1;
        }
        odometer
    }

    #[inline]
    pub(in crate::fit) fn next(&mut self) -> Option<&[usize]> {
        if std::mem::replace(&mut self.has_started, true) {
            let digit =
                (0..self.digits).rfind(|&digit| self.index[digit] + 1 < self.lengths[digit])?;
            self.index[digit] += 1;
            self.index[digit + 1..self.digits].iter_mut().for_each(|index| *index = 0);
        }
        Some(&self.index[..self.digits])
    }
}
