//! Writes the rows of a stack, in time linear in their size and with a fixed number of allocations.

use super::matrix::Matrix;
use super::segments::Segments;
use super::stack::{Layer, Stack};
use super::{Layout, Subject};
use crate::catalog::tables::{Packed, StoredRow};
use crate::limits::MAX_COEFFICIENTS;
use crate::{Bound, Error, Options, Piecewise, Place, Role};

pub(super) fn matrix(
    subject: &Subject,
    layout: &Layout,
    stack: &Stack,
    options: &Options,
) -> Result<Matrix, Error> {
    let weights = stack.vertices.len();
    let linking =
        1 + if let Subject::Function(function) = subject { function.columns().len() } else { 0 };
    let (mut rows, mut terms) = (linking, linking.saturating_mul(weights + 2));
    for axis in &stack.axes {
        rows += 2 * axis.breakpoints() + 1;
        terms = terms.saturating_add(weights + (6 + 2 * linking) * axis.breakpoints());
    }
    for layer in &stack.layers {
        let count =
            layer.entry.equations() + layer.entry.facets() - usize::from(!subject.is_polyhedra());
        rows += count;
        terms =
            terms.saturating_add(count.saturating_mul(layer.span.len() + layer.integers.len() + 1));
    }
    Error::check_at_most("coefficients", MAX_COEFFICIENTS, terms)?;

    let mut writer = Writer {
        layout,
        stack,
        matrix: Matrix {
            rows: Vec::with_capacity(rows),
            columns: Vec::with_capacity(terms),
            coefficients: Vec::with_capacity(terms),
            port_bounds: Vec::with_capacity(layout.outputs.end),
            integer_limits: Vec::with_capacity(stack.integers),
        },
        marks: Vec::with_capacity(weights),
    };
    match subject {
        Subject::Function(function) => writer.link(function, options)?,
        _ if subject.is_polyhedra() => {
            writer.matrix.port_bounds.resize(weights, [f64::NEG_INFINITY, f64::INFINITY])
        }
        _ => writer.matrix.port_bounds.resize(weights, [0.0, 1.0]),
    }
    if let Subject::Function(function) = subject {
        stack.axes.iter().for_each(|axis| writer.choose_segment(axis, function));
    }
    if !subject.is_polyhedra() && stack.axes.is_empty() {
        writer.row(None, None, Bound::Eq, 1.0, |matrix, _| {
            matrix.push_ones([layout.weights.clone()])
        });
    }
    for layer in &stack.layers {
        writer.limit_integers(layer);
        if subject.is_polyhedra() {
            layer.entry.0.rows().for_each(|row| writer.pull_back(layer, &row));
        } else {
            layer.rows().for_each(|row| writer.pull_back(layer, &row));
        }
    }
    Ok(writer.matrix)
}

struct Writer<'a> {
    layout: &'a Layout,
    stack: &'a Stack,
    matrix: Matrix,
    /// Room for a byte for each weight.
    marks: Vec<u8>,
}

impl Writer<'_> {
    /// Ties each input and output to the weights.
    fn link(&mut self, function: &Piecewise, options: &Options) -> Result<(), Error> {
        let is_by_vertex =
            self.stack.cell_ends.is_empty() && self.stack.vertices.len() == function.vertices();
        for (port, (values, &[least, greatest])) in
            function.columns().iter().zip(function.ranges()).enumerate()
        {
            let output = port.checked_sub(function.inputs());
            let bound = output.map_or(Bound::Eq, |output| options.bound_of(output));
            let [least, greatest] = if options.switch {
                [least.min(0.0), greatest.max(0.0)]
            } else {
                [least, greatest]
            };
            self.matrix.port_bounds.push(match bound {
                Bound::Eq => [least, greatest],
                Bound::Ge => [least, f64::INFINITY],
                Bound::Le => [f64::NEG_INFINITY, greatest],
            });
            let (vertices, mut axes) = (&self.stack.vertices, self.stack.axes.iter());
            if let Some(axis) = axes.find(|axis| axis.input == port || vertices.is_empty()) {
                let role = output.map_or(Role::Input(port), Role::Output);
                let check = |factor| Error::check_number(factor, || Place::Segment { role });
                axis.lines(values).flatten().try_for_each(check)?;
                let [t, y] = self.columns_of(axis);
                let along = (t..).zip(axis.lines(values).map(|[slope, _]| -slope));
                let starts = (y..).zip(axis.lines(values).map(|[_, intercept]| -intercept));
                self.sparse_row([(port, 1.0)].into_iter().chain(along).chain(starts), bound, 0.0);
                continue;
            }
            let first = self.layout.weights.start;
            self.row(Some(port), None, bound, 0.0, |matrix, marks| {
                if is_by_vertex {
                    marks.extend(values.iter().map(|&value| u8::from(value != 0.0)));
                    return matrix.push_marked(first, (marks, 0), |vertex| -values[vertex]);
                }
                marks.extend(vertices.iter().map(|&v| u8::from(values[v as usize] != 0.0)));
                matrix.push_marked(first, (marks, 0), |weight| -values[vertices[weight] as usize]);
            });
        }
        Ok(())
    }

    /// The columns of an axis's first weight and first binary.
    fn columns_of(&self, axis: &Segments) -> [usize; 2] {
        let weights = self.layout.weights.start + self.stack.vertices.len();
        [weights, self.layout.integers.start].map(|first| first + axis.before)
    }

    /// One segment is chosen, and in a grid the vertices at each breakpoint share its weight.
    fn choose_segment(&mut self, axis: &Segments, function: &Piecewise) {
        let (layout, vertices) = (self.layout, &self.stack.vertices);
        let ([t, y], count) = (self.columns_of(axis), axis.ends.len());
        self.matrix.integer_limits.resize(axis.span().end, 1.0);
        let switch = layout.switch.map(|column| (column, -1.0));
        let binaries = (y..y + count).map(|column| (column, 1.0));
        self.sparse_row(switch.into_iter().chain(binaries), Bound::Eq, f64::from(switch.is_none()));
        for (segment, &[low, high]) in axis.intervals.iter().enumerate() {
            self.sparse_row([(t + segment, 1.0), (y + segment, -high)], Bound::Le, 0.0);
            if low > 0.0 {
                self.sparse_row([(t + segment, 1.0), (y + segment, -low)], Bound::Ge, 0.0);
            }
        }
        if vertices.is_empty() {
            return;
        }
        let has_holes = vertices.len() < function.vertices();
        let column_from = |vertex: usize| {
            let weight = if has_holes {
                vertices.partition_point(|&v| (v as usize) < vertex)
            } else {
                vertex
            };
            layout.weights.start + weight
        };
        for breakpoint in 0..=count {
            let runs = axis.slice(breakpoint, function.vertices());
            self.matrix.push_ones(runs.map(|run| column_from(run.start)..column_from(run.end)));
            let as_upper_end = breakpoint.checked_sub(1).map(|below| (t + below, -1.0));
            let as_lower_end = [(t + breakpoint, 1.0), (y + breakpoint, -1.0)];
            let as_lower_end = as_lower_end.into_iter().filter(|_| breakpoint < count);
            self.sparse_row(as_upper_end.into_iter().chain(as_lower_end), Bound::Eq, 0.0);
        }
    }

    fn sparse_row(
        &mut self,
        terms: impl IntoIterator<Item = (usize, f64)>,
        bound: Bound,
        rhs: f64,
    ) {
        self.matrix.push(terms);
        self.matrix.end_row(bound, rhs);
    }

    /// The greatest value of each integer variable over the codes that the rows allow.
    fn limit_integers(&mut self, layer: &Layer) {
        // Codes are 0/1 or, for zig-zag, rise from cell to cell. The cell after the wanted ones
        // keeps its first vertex, and a bound that cut it off would leave fractional vertices.
        let last = layer.kept(layer.entry.0.code(layer.cells.min(layer.entry.alternatives() - 1)));
        self.matrix.integer_limits.extend(last.iter().map(|digit| digit.max(1) as f64));
    }

    fn pull_back(&mut self, layer: &Layer, row: &StoredRow) {
        // Weights outside the span are not visited, so theirs must be the coefficient made 0.
        let shift =
            if layer.span.len() < self.stack.vertices.len() { row.x.get(0) } else { row.commonest };
        let (images, first) =
            (self.stack.images(layer), self.layout.weights.start + layer.span.start);
        let integers = Some((layer.integers.start, layer.kept(row.y)));
        let bound = if row.is_equation { Bound::Eq } else { Bound::Le };
        self.row(None, integers, bound, (row.constant + shift) as f64, |matrix, marks| {
            let Some(mut bytes) = row.x.as_bytes() else {
                let coefficient = |&image: &u32| (shift - row.x.get(image as usize)) as f64;
                return matrix.push((first..).zip(images.iter().map(coefficient)));
            };
            if layer.is_inclusion {
                bytes = &bytes[..images.len()];
            } else {
                marks.extend(images.iter().map(|&image| bytes[image as usize]));
                bytes = marks;
            }
            let (blank, coefficient) = (shift as u8, |byte| (shift - i64::from(byte as i8)) as f64);
            let other = bytes.iter().copied().find(|&byte| byte != blank).unwrap_or(blank);
            // Most rows have just two values, and filling is much faster than converting.
            if bytes.iter().fold(true, |all, &byte| all & ((byte == blank) | (byte == other))) {
                matrix.push_marked(first, (bytes, blank), |_| coefficient(other));
            } else {
                matrix.push_marked(first, (bytes, blank), |weight| coefficient(bytes[weight]));
            }
        });
    }

    /// Writes `port + weights + Σ factor·integer`, bounded by `constant`. A switch multiplies the
    /// constant, which makes the hull of the formulation and the origin.
    fn row(
        &mut self,
        port: Option<usize>,
        integers: Option<(usize, Packed)>,
        bound: Bound,
        constant: f64,
        weights: impl FnOnce(&mut Matrix, &mut Vec<u8>),
    ) {
        let Self { layout, matrix, marks, .. } = self;
        let switch = layout.switch.map(|column| (column, -constant));
        let (before, after) = if switch.is_some_and(|(column, _)| column < layout.weights.start) {
            (switch, None)
        } else {
            (None, switch)
        };
        matrix.push(port.map(|column| (column, 1.0)).into_iter().chain(before));
        marks.clear();
        weights(matrix, marks);
        matrix.push(after);
        if let Some((first, factors)) = integers {
            let factors = factors.iter().map(|factor| factor as f64);
            matrix.push((layout.integers.start + first..).zip(factors));
        }
        matrix.end_row(bound, if switch.is_some() { 0.0 } else { constant });
    }
}
