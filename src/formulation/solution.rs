//! From a point to a solution of a formulation, and from a solution to its cell.

use super::stack::Stack;
use super::{Formulation, Subject};
use crate::piecewise::Weights;
use crate::{Bound, Cell, Error};

/// How far a point given for a warm start may miss a row, as a share of the row's terms.
const START_TOLERANCE: f64 = 1e-9;

/// How far a solver's answer may miss an integer, and how much weight may stray from its cell.
const SOLVER_TOLERANCE: f64 = 1e-4;

impl Formulation {
    /// A value for every column that satisfies every row, with the inputs at `point`, the outputs
    /// at the function's values and the switch on. With the switch off, every column is 0.
    ///
    /// # Errors
    ///
    /// The point has the wrong length, or is in no cell.
    ///
    /// ```
    /// use mip_formulary::{Options, Piecewise};
    ///
    /// let curve = Piecewise::curve(&[1.0, 2.0, 4.0], &[3.0, 7.0, 2.0])?;
    /// let start = curve.formulate(&Options::new())?.warm_start(&[3.0])?;
    /// assert_eq!(start, [3.0, 4.5, 0.0, 0.5, 0.5, 1.0]);
    /// # Ok::<(), mip_formulary::Error>(())
    /// ```
    pub fn warm_start(&self, point: &[f64]) -> Result<Vec<f64>, Error> {
        let (layout, stack) = (&self.0.layout, &self.0.stack);
        Error::check_shape("coordinates of the point", layout.inputs.len(), point.len())?;
        let outside = || Error::OutsideDomain {
            point: point.to_vec(),
            reason: "it is in no alternative".into(),
        };
        let mut values = vec![0.0; layout.integers.end];
        values[layout.inputs.clone()].copy_from_slice(point);
        layout.switch.into_iter().for_each(|column| values[column] = 1.0);
        let support: Vec<usize> = match &self.0.subject {
            Subject::Function(function) => {
                let on_vertices = function.locate(point)?;
                values[layout.outputs.clone()]
                    .iter_mut()
                    .zip(function.outputs_at(&on_vertices))
                    .for_each(|(slot, z)| *slot = z);
                for (segment, share) in stack.axes.iter().map(|axis| axis.locate(&on_vertices)) {
                    values[layout.weights.start + stack.vertices.len() + segment] = share;
                    values[layout.integers.start + segment] = 1.0;
                }
                if stack.vertices.is_empty() {
                    return Ok(values);
                }
                let weights = stack.weights_at(&on_vertices).ok_or_else(outside)?;
                weights
                    .iter()
                    .for_each(|&(weight, share)| values[layout.weights.start + weight] = share);
                weights.into_iter().map(|(weight, _)| weight).collect()
            }
            Subject::Entry(entry) if self.0.subject.is_polyhedra() => {
                for code in entry.codes() {
                    values[layout.integers.clone()]
                        .iter_mut()
                        .zip(code)
                        .for_each(|(slot, digit)| *slot = digit as f64);
                    if self.is_satisfied_by(&values) {
                        return Ok(values);
                    }
                }
                return Err(outside());
            }
            Subject::Sos2 | Subject::Entry(_) => {
                let support: Vec<usize> =
                    (0..point.len()).filter(|&weight| point[weight] != 0.0).collect();
                let is_convex = point.iter().all(|&weight| weight >= 0.0)
                    && (point.iter().sum::<f64>() - 1.0).abs() <= START_TOLERANCE;
                if !is_convex || self.cell_with(&support).is_none() {
                    return Err(outside());
                }
                support
            }
        };
        for layer in &stack.layers {
            let holds = |cell: crate::catalog::tables::Packed| {
                support.iter().all(|&weight| {
                    cell.iter().any(|vertex| vertex as usize == stack.image(layer, weight))
                })
            };
            let cell =
                layer.entry.0.cells().take(layer.cells).position(holds).ok_or_else(outside)?;
            let slots = &mut values[layout.integers.clone()][layer.integers.clone()];
            slots
                .iter_mut()
                .zip(layer.entry.0.code(cell).iter())
                .for_each(|(slot, digit)| *slot = digit as f64);
        }
        Ok(values)
    }

    /// The cell that a solution selects, or `None` if the switch is off. `values` has a value for
    /// every column. Where convexity left no integer variables, it is the cell of the inputs.
    ///
    /// # Errors
    ///
    /// There is the wrong number of values, or they select no cell, as in a fractional solution.
    ///
    /// ```
    /// use mip_formulary::{Options, Piecewise};
    ///
    /// let formulation = Piecewise::curve(&[1.0, 2.0, 4.0], &[3.0, 7.0, 2.0])?.formulate(&Options::new())?;
    /// let cell = formulation.decode(&[3.0, 4.5, 0.0, 0.5, 0.5, 1.0])?.unwrap();
    /// assert_eq!((cell.index(), cell.vertices()), (1, &[1, 2][..]));
    /// # Ok::<(), mip_formulary::Error>(())
    /// ```
    pub fn decode(&self, values: &[f64]) -> Result<Option<Cell>, Error> {
        let (layout, stack) = (&self.0.layout, &self.0.stack);
        Error::check_shape("values, one for each column", layout.integers.end, values.len())?;
        let fault = |reason| Error::NotASolution { reason };
        if !values.iter().all(|value| value.is_finite()) {
            return Err(fault("one is not finite"));
        }
        if self.columns().zip(values).any(|(column, value)| {
            column.is_integer() && (value - value.round()).abs() > SOLVER_TOLERANCE
        }) {
            return Err(fault("an integer variable is fractional"));
        }
        if layout.switch.is_some_and(|column| values[column] < 0.5) {
            return Ok(None);
        }
        let integers: Vec<i64> =
            values[layout.integers.clone()].iter().map(|value| value.round() as i64).collect();
        let weights = &values[layout.weights.clone()];
        let cell = match &self.0.subject {
            Subject::Entry(entry) if self.0.subject.is_polyhedra() => entry
                .codes()
                .position(|code| code == integers)
                .map(|index| Cell { index, vertices: Vec::new() }),
            Subject::Function(function) if stack.vertices.is_empty() => {
                stack.axes[0].selected(&integers).and_then(|ends| function.cell_with(&ends))
            }
            Subject::Function(function) if integers.is_empty() && !stack.is_native_sos2 => {
                let clamped = function
                    .ranges()
                    .iter()
                    .zip(&values[layout.inputs.clone()])
                    .map(|(range, x)| x.clamp(range[0], range[1]));
                let located = function.locate(&clamped.collect::<Vec<_>>()).ok();
                located
                    .and_then(|located| {
                        function.cell_with(
                            &located.iter().map(|&(vertex, _)| vertex).collect::<Vec<_>>(),
                        )
                    })
                    .or_else(|| {
                        // A solver may step just off the only simplex of a mesh.
                        function.cells().next().filter(|_| function.cell_indices().len() == 1)
                    })
            }
            _ => {
                let mut admitted = stack.admitted(&integers);
                if stack.is_native_sos2 {
                    admitted.retain(|&weight| weights[weight] > SOLVER_TOLERANCE / 10.0);
                }
                if (admitted.iter().map(|&weight| weights[weight]).sum::<f64>() - 1.0).abs()
                    > 10.0 * SOLVER_TOLERANCE
                {
                    return Err(fault(
                        "the weights are not on the cell that the integer variables select",
                    ));
                }
                self.cell_with(
                    &admitted
                        .into_iter()
                        .map(|weight| stack.vertices[weight] as usize)
                        .collect::<Vec<_>>(),
                )
            }
        };
        cell.map(Some).ok_or(fault("they select no cell"))
    }

    /// A cell that has these vertices, which ascend.
    fn cell_with(&self, vertices: &[usize]) -> Option<Cell> {
        match &self.0.subject {
            Subject::Function(function) => function.cell_with(vertices),
            Subject::Sos2 => {
                let index = (*vertices.first()?).min(self.0.layout.inputs.len() - 2);
                Some(Cell { index, vertices: vec![index, index + 1] })
                    .filter(|cell| cell.holds(vertices))
            }
            Subject::Entry(entry) => entry
                .cells()
                .enumerate()
                .map(|(index, vertices)| Cell { index, vertices })
                .find(|cell| cell.holds(vertices)),
        }
    }

    fn is_satisfied_by(&self, values: &[f64]) -> bool {
        values.iter().all(|value| value.is_finite())
            && self.rows().all(|row| {
                let terms = row.terms().map(|(column, coefficient)| coefficient * values[column]);
                let (sum, size) =
                    terms.fold((0.0, 1.0), |(sum, size), term| (sum + term, size + term.abs()));
                let excess = (sum - row.rhs()) / size;
                (row.bound() == Bound::Ge || excess <= START_TOLERANCE)
                    && (row.bound() == Bound::Le || excess >= -START_TOLERANCE)
            })
    }
}

impl Stack {
    /// Moves shares from vertices to weights: their own, or their copies in one cell.
    fn weights_at(&self, on_vertices: &Weights) -> Option<Weights> {
        let within = |span: std::ops::Range<usize>| {
            let find =
                |vertex: usize| self.vertices[span.clone()].binary_search(&(vertex as u32)).ok();
            on_vertices
                .iter()
                .map(|&(vertex, share)| Some((span.start + find(vertex)?, share)))
                .collect()
        };
        if self.cell_ends.is_empty() {
            within(0..self.vertices.len())
        } else {
            (0..self.cell_ends.len()).find_map(|cell| within(self.weights_of(cell)))
        }
    }

    /// The weights that could be 1 at these values of the integer variables.
    fn admitted(&self, integers: &[i64]) -> Vec<usize> {
        let mut admitted: Vec<usize> = (0..self.vertices.len()).collect();
        for axis in &self.axes {
            let ends = axis.selected(integers);
            let breakpoint = |weight: usize| axis.breakpoint_of(self.vertices[weight] as usize);
            admitted.retain(|&weight| ends.is_some_and(|ends| ends.contains(&breakpoint(weight))));
        }
        // Layers whose integers are all 0 go last: past the stored sizes, a unary choice has one
        // for each cell, and the one that is not 0 rules out nearly every weight at once.
        let (idle, active): (Vec<_>, Vec<_>) = self
            .layers
            .iter()
            .partition(|layer| integers[layer.integers.clone()].iter().all(|&y| y == 0));
        for layer in active.into_iter().chain(idle) {
            for row in layer.rows() {
                let left: i128 = row
                    .y
                    .iter()
                    .zip(&integers[layer.integers.clone()])
                    .map(|(factor, &y)| i128::from(factor) * i128::from(y))
                    .sum();
                admitted.retain(|&weight| {
                    let right = i128::from(row.x.get(self.image(layer, weight)) + row.constant);
                    left == right || left < right && !row.is_equation
                });
            }
        }
        admitted
    }
}
