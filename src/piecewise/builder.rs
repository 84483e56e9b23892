//! Collects a function's data, checks it, and brings it to one form.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::curve::Curve;
use super::grid::Grid;
use super::mesh::Mesh;
use super::{Domain, Function, Pattern, Piecewise, checks, levels, precision};
use crate::interval::Interval;
use crate::limits::{MAX_INPUTS, MAX_POINTS};
use crate::{Error, Place, Warning};

/// A function under construction, from [`Piecewise::grid`] or [`Piecewise::mesh`].
///
/// Each call of [`values`](Self::values), [`rows`](Self::rows), [`partial`](Self::partial) or
/// [`sample`](Self::sample) adds one output. All outputs share one set of variables.
///
/// ```
/// use mip_formulary::Piecewise;
///
/// let pump = Piecewise::grid(&[&[0.0, 40.0, 60.0, 90.0]])
///     .values(&[10.0, 8.4, 7.0, 3.0])
///     .partial(&[Some(2.0), None, Some(8.0), Some(9.0)])
///     .sample(|flow| 0.1 * flow[0])
///     .build()?;
/// assert_eq!(pump.eval(&[40.0])?, [8.4, 6.0, 4.0]);
/// # Ok::<(), mip_formulary::Error>(())
/// ```
#[must_use]
pub struct Builder<'a> {
    shape: Shape,
    outputs: Vec<Output<'a>>,
    pattern: Option<Pattern>,
    gaps: Vec<usize>,
}

enum Shape {
    Grid { axes: Vec<Vec<f64>> },
    Mesh { points: Vec<Vec<f64>>, simplices: Vec<Vec<usize>> },
}

type Closure<'a> = Box<dyn FnMut(&[f64]) -> f64 + 'a>;

enum Output<'a> {
    Values(Vec<Option<f64>>),
    Rows(Vec<Vec<f64>>),
    Sample(Closure<'a>),
}

impl<'a> Builder<'a> {
    pub(super) fn grid(axes: Vec<Vec<f64>>) -> Self {
        Self { shape: Shape::Grid { axes }, outputs: Vec::new(), pattern: None, gaps: Vec::new() }
    }

    pub(super) fn mesh(points: Vec<Vec<f64>>, simplices: Vec<Vec<usize>>) -> Self {
        Self { shape: Shape::Mesh { points, simplices }, ..Self::grid(Vec::new()) }
    }

    fn output(mut self, output: Output<'a>) -> Self {
        self.outputs.push(output);
        self
    }

    /// Adds an output with a value for each point. On a grid they follow the axes as given, with
    /// the last running fastest.
    pub fn values(self, values: &[f64]) -> Self {
        self.output(Output::Values(values.iter().copied().map(Some).collect()))
    }

    /// Adds an output to a surface, as a row for each breakpoint of the first axis. Unlike
    /// [`values`](Self::values), this notices a transposed table.
    pub fn rows(self, rows: &[impl AsRef<[f64]>]) -> Self {
        self.output(Output::Rows(rows.iter().map(|row| row.as_ref().to_vec()).collect()))
    }

    /// Like [`values`](Self::values), but some may be missing. A curve runs straight across a
    /// missing value, and ends at its last known one. A grid or mesh has a hole: it loses every
    /// point whose interpolation would need that value.
    pub fn partial(self, values: &[Option<f64>]) -> Self {
        self.output(Output::Values(values.to_vec()))
    }

    /// Adds an output that is a closure's value at each point.
    pub fn sample(self, function: impl FnMut(&[f64]) -> f64 + 'a) -> Self {
        self.output(Output::Sample(Box::new(function)))
    }

    /// Chooses the triangulation of a surface. The default is the union jack.
    pub fn pattern(self, pattern: Pattern) -> Self {
        Self { pattern: Some(pattern), ..self }
    }

    /// Leaves out of a curve what lies strictly between the breakpoints `index` and `index + 1`.
    ///
    /// ```
    /// let turbine = mip_formulary::Piecewise::grid(&[&[10.0, 30.0, 45.0, 80.0]])
    ///     .values(&[8.0, 27.0, 41.0, 70.0])
    ///     .gap_after(1)
    ///     .build()?;
    /// assert!(turbine.eval(&[30.0]).is_ok() && turbine.eval(&[35.0]).is_err());
    /// # Ok::<(), mip_formulary::Error>(())
    /// ```
    pub fn gap_after(mut self, index: usize) -> Self {
        self.gaps.push(index);
        self
    }

    /// Checks the data and makes the function.
    ///
    /// # Errors
    ///
    /// A number is not finite or is too large for a solver, an axis is unsorted or collapsed, a
    /// list has the wrong length, a simplex is flat, an option does not apply, or there are more
    /// than 8 inputs or 4,000,000 points. The error names the place and the value.
    pub fn build(mut self) -> Result<Piecewise, Error> {
        self.check_options()?;
        let mut warnings = Vec::new();
        let Points { mut columns, lengths, descending } = self.shape.points(&mut warnings)?;
        let inputs = columns.len();
        for (index, output) in self.outputs.iter_mut().enumerate() {
            columns.push(output.column(index, &columns[..inputs], &lengths, &mut warnings)?);
        }
        for axis in (0..descending.len()).filter(|&axis| descending[axis]) {
            columns.iter_mut().for_each(|column| reverse_axis(column, &lengths[axis..]));
        }
        let present = |columns: &[Vec<f64>], vertex: usize| {
            columns[inputs..].iter().all(|column| !column[vertex].is_nan())
        };

        let domain = match self.shape {
            Shape::Mesh { simplices, .. } => {
                Domain::Mesh(Mesh::new(&columns[..inputs], &simplices)?)
            }
            Shape::Grid { .. } if inputs == 1 => Domain::Curve(Arc::new(Curve::new(
                &mut columns,
                &stretches(self.gaps, lengths[0], descending[0])?,
            ))),
            Shape::Grid { mut axes } => {
                axes.iter_mut().for_each(|axis| axis.sort_by(f64::total_cmp));
                let mut grid = Grid { axes, diagonals: Vec::new(), levels: Vec::new() };
                if let [first, second] = &grid.axes[..] {
                    let pattern = self.pattern.unwrap_or_default();
                    let centres = match &mut self.outputs[0] {
                        Output::Sample(function) if pattern == Pattern::BestFit => {
                            Some(centres(first, second, function)?)
                        }
                        _ => None,
                    };
                    let known = (0..columns[2].len()).map(|vertex| {
                        if present(&columns, vertex) { columns[2][vertex] } else { f64::NAN }
                    });
                    grid.diagonals = pattern.diagonals(
                        [first, second],
                        &known.collect::<Vec<_>>(),
                        centres.as_deref(),
                    )?;
                    grid.levels = levels::greedy(
                        [first.len() - 1, second.len() - 1],
                        &grid.diagonals,
                        |vertex| present(&columns, vertex),
                    );
                }
                Domain::Grid(grid)
            }
        };

        let present: Vec<u32> = (0..columns[0].len())
            .filter(|&vertex| present(&columns, vertex))
            .map(|vertex| vertex as u32)
            .collect();
        Error::check_at_least(
            "points at which every output has a value",
            inputs + 1,
            present.len(),
        )?;
        let range = |column: &Vec<f64>| {
            Interval::around(present.iter().map(|&vertex| column[vertex as usize]))
        };
        let ranges = columns.iter().map(range).collect();
        let remnants = OnceLock::new();
        let mut function =
            Function { domain, columns, inputs, present, ranges, warnings, remnants };
        if let Domain::Mesh(mesh) = &function.domain {
            let has_value = |simplex: &&[usize]| simplex.iter().any(|&v| function.is_present(v));
            let with_values = mesh.simplices().filter(has_value).count();
            Error::check_at_least("simplices with a value at some corner", 1, with_values)?;
        }
        if !function.has_whole_cell() {
            function.warnings.push(Warning::NoWholeCell);
        }
        function.warnings.extend(precision::warnings(&function));
        Ok(Piecewise(Arc::new(function)))
    }

    fn check_options(&self) -> Result<(), Error> {
        Error::check_at_least("outputs", 1, self.outputs.len())?;
        let axes = if let Shape::Grid { axes } = &self.shape { axes.len() } else { 0 };
        let is_j1 = axes > 2 && self.pattern == Some(Pattern::UnionJack);
        if self.pattern.is_some() && axes != 2 && !is_j1 {
            return Err(Error::Inapplicable {
                option: "a triangulation pattern",
                scope: "grids of two inputs",
            });
        }
        if !self.gaps.is_empty() && axes != 1 {
            return Err(Error::Inapplicable { option: "a gap", scope: "curves" });
        }
        Ok(())
    }
}

impl fmt::Debug for Builder<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Builder")
            .field("outputs", &self.outputs.len())
            .field("pattern", &self.pattern)
            .finish_non_exhaustive()
    }
}

/// The checked points of a function, in the order given.
struct Points {
    /// A column for each input.
    columns: Vec<Vec<f64>>,
    /// The length of each axis, or the number of points of a mesh.
    lengths: Vec<usize>,
    /// For each axis, whether it descends.
    descending: Vec<bool>,
}

impl Shape {
    fn points(&self, warnings: &mut Vec<Warning>) -> Result<Points, Error> {
        let (inputs, lengths) = match self {
            Self::Grid { axes } => (axes.len(), axes.iter().map(Vec::len).collect()),
            Self::Mesh { points, .. } => (points.first().map_or(0, Vec::len), vec![points.len()]),
        };
        let count = lengths.iter().fold(1, |count: usize, &length| count.saturating_mul(length));
        Error::check_at_least("inputs", 1, inputs)?;
        Error::check_at_most("inputs", MAX_INPUTS, inputs)?;
        Error::check_at_most("points", MAX_POINTS, count)?;
        let (mut columns, mut descending) = (Vec::new(), Vec::new());
        match self {
            Self::Grid { axes } => {
                for (axis, breakpoints) in axes.iter().enumerate() {
                    descending.push(checks::axis(axis, breakpoints, inputs == 1, warnings)?);
                }
                for (axis, breakpoints) in axes.iter().enumerate() {
                    let stride = lengths[axis + 1..].iter().product();
                    columns.push(
                        breakpoints
                            .iter()
                            .flat_map(|&value| std::iter::repeat_n(value, stride))
                            .cycle()
                            .take(count)
                            .collect(),
                    );
                }
            }
            Self::Mesh { points, .. } => {
                for (index, point) in points.iter().enumerate() {
                    Error::check_shape(
                        format_args!("coordinates of point {index}"),
                        inputs,
                        point.len(),
                    )?;
                }
                for axis in 0..inputs {
                    let column = points.iter().map(|point| point[axis]);
                    checks::numbers(
                        column.clone().enumerate(),
                        |point| Place::Point { point, axis },
                        warnings,
                    )?;
                    columns.push(column.collect());
                }
            }
        }
        Ok(Points { columns, lengths, descending })
    }
}

impl Output<'_> {
    /// The checked values in the order given, with NaN for a missing one.
    fn column(
        &mut self,
        output: usize,
        inputs: &[Vec<f64>],
        lengths: &[usize],
        warnings: &mut Vec<Warning>,
    ) -> Result<Vec<f64>, Error> {
        let (count, name) = (inputs[0].len(), output + 1);
        let values = match self {
            Self::Values(values) => std::mem::take(values),
            Self::Rows(rows) => {
                let &[height, width] = lengths else {
                    return Err(Error::Inapplicable {
                        option: "a table of rows",
                        scope: "grids of two inputs",
                    });
                };
                Error::check_shape(
                    format_args!(
                        "rows of output z{name}, one for each breakpoint of the first axis"
                    ),
                    height,
                    rows.len(),
                )?;
                for (index, row) in rows.iter().enumerate() {
                    Error::check_shape(
                        format_args!("values in row {index} of output z{name}"),
                        width,
                        row.len(),
                    )?;
                }
                rows.iter().flatten().copied().map(Some).collect()
            }
            Self::Sample(function) => {
                let mut point = vec![0.0; inputs.len()];
                let value = |vertex: usize| {
                    point
                        .iter_mut()
                        .zip(inputs)
                        .for_each(|(coordinate, column)| *coordinate = column[vertex]);
                    Some(function(&point))
                };
                (0..count).map(value).collect()
            }
        };
        Error::check_shape(format_args!("values of output z{name}"), count, values.len())?;
        let place = |flat: usize| {
            let index = (0..lengths.len())
                .map(|axis| flat / lengths[axis + 1..].iter().product::<usize>() % lengths[axis]);
            Place::Value { output, index: index.collect() }
        };
        checks::numbers(
            values.iter().enumerate().filter_map(|(flat, value)| Some((flat, (*value)?))),
            place,
            warnings,
        )?;
        Ok(values.into_iter().map(|value| value.unwrap_or(f64::NAN)).collect())
    }
}

/// Reverses a row-major array along the first of its last axes, which have these lengths.
fn reverse_axis(values: &mut [f64], lengths: &[usize]) {
    let stride: usize = lengths[1..].iter().product();
    for block in values.chunks_mut(lengths[0] * stride) {
        block.reverse();
        block.chunks_mut(stride).for_each(<[f64]>::reverse);
    }
}

/// For each breakpoint in ascending order, a number that changes across each gap.
fn stretches(
    mut gaps: Vec<usize>,
    breakpoints: usize,
    descends: bool,
) -> Result<Vec<usize>, Error> {
    gaps.sort_unstable();
    gaps.last()
        .map_or(Ok(()), |&last| Error::check_index("the index of a gap", last, breakpoints - 1))?;
    let given = |point: usize| if descends { breakpoints - 1 - point } else { point };
    Ok((0..breakpoints).map(|point| gaps.partition_point(|&gap| gap < given(point))).collect())
}

fn centres(first: &[f64], second: &[f64], function: &mut Closure<'_>) -> Result<Vec<f64>, Error> {
    let middles = |axis: &[f64]| {
        axis.windows(2).map(|ends| ends[0].midpoint(ends[1])).enumerate().collect::<Vec<_>>()
    };
    let (mut centres, across) = (Vec::new(), middles(second));
    for (i, x1) in middles(first) {
        for &(j, x2) in &across {
            let value = function(&[x1, x2]);
            Error::check_number(value, || Place::Centre { output: 0, square: [i, j] })?;
            centres.push(value);
        }
    }
    Ok(centres)
}
