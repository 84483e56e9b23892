//! Writes the rows of a stack, in time linear in their size and with a fixed number of allocations.

use std::ops::Range;

use super::segments::Segments;
use super::stack::{Layer, Stack};
use super::{Layout, Subject};
use crate::catalog::tables::{Packed, StoredRow};
use crate::limits::MAX_COEFFICIENTS;
use crate::{Bound, Error, Options, Piecewise, Place, Role};

/// Rows in compressed sparse form, and the bounds of the columns that are not weights.
pub(super) struct Matrix {
    pub(super) rows: Vec<RowHeader>,
    pub(super) columns: Vec<u32>,
    pub(super) coefficients: Vec<f64>,
    /// For the inputs and the outputs.
    pub(super) port_bounds: Vec<[f64; 2]>,
    /// The upper bound of each integer variable. The lower ones are 0.
    pub(super) integer_limits: Vec<f64>,
}

pub(super) struct RowHeader {
    pub(super) terms: Range<usize>,
    pub(super) bound: Bound,
    pub(super) rhs: f64,
}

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
        row_columns: vec![0; weights],
        row_coefficients: vec![0.0; weights],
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
        writer.row(None, 0..weights, std::iter::repeat(1.0), None, Bound::Eq, 1.0);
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
    row_columns: Vec<u32>,
    row_coefficients: Vec<f64>,
}

impl Writer<'_> {
    /// Ties each input and output to the weights.
    fn link(&mut self, function: &Piecewise, options: &Options) -> Result<(), Error> {
        for (port, (values, &[least, greatest])) in
            function.columns().iter().zip(function.ranges()).enumerate()
        {
            let bound = port
                .checked_sub(function.inputs())
                .map_or(Bound::Eq, |output| options.bound_of(output));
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
                let role =
                    port.checked_sub(function.inputs()).map_or(Role::Input(port), Role::Output);
                let check = |factor| Error::check_number(factor, || Place::Segment { role });
                axis.lines(values).flatten().try_for_each(check)?;
                let [t, y] = self.columns_of(axis);
                let along = (t..).zip(axis.lines(values).map(|[slope, _]| -slope));
                let starts = (y..).zip(axis.lines(values).map(|[_, intercept]| -intercept));
                self.sparse_row([(port, 1.0)].into_iter().chain(along).chain(starts), bound, 0.0);
                continue;
            }
            self.row(
                Some(port),
                0..vertices.len(),
                vertices.iter().map(|&vertex| -values[vertex as usize]),
                None,
                bound,
                0.0,
            );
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
        let weight_of = |vertex: usize| match vertices.get(vertex) {
            Some(&same) if same as usize == vertex => Some(vertex),
            _ => vertices.binary_search(&(vertex as u32)).ok(),
        };
        for breakpoint in 0..=count {
            let slice = axis.slice(breakpoint, function.vertices()).filter_map(weight_of);
            let as_upper_end = breakpoint.checked_sub(1).map(|below| (t + below, -1.0));
            let as_lower_end = [(t + breakpoint, 1.0), (y + breakpoint, -1.0)];
            let terms = (slice.map(|weight| (layout.weights.start + weight, 1.0)))
                .chain(as_upper_end)
                .chain(as_lower_end.into_iter().filter(|_| breakpoint < count));
            self.sparse_row(terms, Bound::Eq, 0.0);
        }
    }

    fn sparse_row(
        &mut self,
        terms: impl IntoIterator<Item = (usize, f64)>,
        bound: Bound,
        rhs: f64,
    ) {
        let start = self.matrix.columns.len();
        self.push(terms);
        self.matrix.rows.push(RowHeader { terms: start..self.matrix.columns.len(), bound, rhs });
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
        let (images, integers) =
            (self.stack.images(layer), Some((layer.integers.start, layer.kept(row.y))));
        let (bound, constant) =
            (if row.is_equation { Bound::Eq } else { Bound::Le }, (row.constant + shift) as f64);
        if let Some(bytes) = row.x.as_bytes() {
            let coefficients = images
                .iter()
                .map(|&image| f64::from(shift as i32 - i32::from(bytes[image as usize] as i8)));
            self.row(None, layer.span.clone(), coefficients, integers, bound, constant);
        } else {
            let coefficients =
                images.iter().map(|&image| (shift - row.x.get(image as usize)) as f64);
            self.row(None, layer.span.clone(), coefficients, integers, bound, constant);
        }
    }

    /// Writes `port + Σ coefficient·weight + Σ factor·integer`, bounded by `constant`. A switch
    /// multiplies the constant, which makes the hull of the formulation and the origin.
    fn row(
        &mut self,
        port: Option<usize>,
        span: Range<usize>,
        coefficients: impl Iterator<Item = f64>,
        integers: Option<(usize, Packed)>,
        bound: Bound,
        constant: f64,
    ) {
        let (layout, start) = (self.layout, self.matrix.columns.len());
        let switch = layout.switch.map(|column| (column, -constant));
        let (before, after) = if switch.is_some_and(|(column, _)| column < layout.weights.start) {
            (switch, None)
        } else {
            (None, switch)
        };
        self.push(port.map(|column| (column, 1.0)).into_iter().chain(before));

        // Always store and sometimes advance: whether a coefficient is 0 is hard to predict.
        let (columns, values) =
            (&mut self.row_columns[..span.len()], &mut self.row_coefficients[..span.len()]);
        let mut count = 0;
        for (column, coefficient) in
            (layout.weights.start + span.start..layout.weights.start + span.end).zip(coefficients)
        {
            (columns[count], values[count]) = (column as u32, coefficient);
            count += usize::from(coefficient != 0.0);
        }
        self.matrix.columns.extend_from_slice(&columns[..count]);
        self.matrix.coefficients.extend_from_slice(&values[..count]);

        self.push(after);
        if let Some((first, factors)) = integers {
            self.push(
                (layout.integers.start + first..).zip(factors.iter().map(|factor| factor as f64)),
            );
        }
        let rhs = if switch.is_some() { 0.0 } else { constant };
        self.matrix.rows.push(RowHeader { terms: start..self.matrix.columns.len(), bound, rhs });
    }

    fn push(&mut self, terms: impl IntoIterator<Item = (usize, f64)>) {
        for (column, coefficient) in
            terms.into_iter().filter(|&(_, coefficient)| coefficient != 0.0)
        {
            self.matrix.columns.push(column as u32);
            self.matrix.coefficients.push(coefficient);
        }
    }
}
