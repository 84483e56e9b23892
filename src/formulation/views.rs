//! Read access to a formulation's columns and rows.

use std::fmt;
use std::ops::Range;

use super::{Formulation, Subject};
use crate::Bound;

/// What a column stands for. It is displayed as the column's name in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// An input, from 0: `x1`, `x2`, ….
    Input(usize),
    /// An output, from 0: `z1`, ….
    Output(usize),
    /// The binary `on`.
    Switch,
    /// The weight of a vertex or of one cell's copy of it, or the way along a segment: `w0`, `w1`, ….
    Weight(usize),
    /// An integer variable that helps to select the cell, from 0: `y1`, ….
    Integer(usize),
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(index) => write!(f, "x{}", index + 1),
            Self::Output(index) => write!(f, "z{}", index + 1),
            Self::Switch => f.write_str("on"),
            Self::Weight(index) => write!(f, "w{index}"),
            Self::Integer(index) => write!(f, "y{}", index + 1),
        }
    }
}

/// A variable of a formulation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Column {
    role: Role,
    bounds: [f64; 2],
}

impl Column {
    /// What it stands for.
    pub fn role(&self) -> Role {
        self.role
    }

    /// Its lower bound, which may be minus infinity.
    pub fn lower(&self) -> f64 {
        self.bounds[0]
    }

    /// Its upper bound, which may be infinity.
    pub fn upper(&self) -> f64 {
        self.bounds[1]
    }

    /// Whether it must be an integer.
    pub fn is_integer(&self) -> bool {
        matches!(self.role, Role::Switch | Role::Integer(_))
    }
}

/// A constraint: `Σ coefficients[k] · columns[k]` is equal to, at least or at most `rhs`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Row<'a> {
    columns: &'a [u32],
    coefficients: &'a [f64],
    bound: Bound,
    rhs: f64,
}

impl<'a> Row<'a> {
    /// The indices of its columns, ascending.
    pub fn columns(&self) -> &'a [u32] {
        self.columns
    }

    /// Their coefficients, none of which is 0.
    pub fn coefficients(&self) -> &'a [f64] {
        self.coefficients
    }

    /// Each column's index with its coefficient.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (usize, f64)> + use<'a> {
        self.columns
            .iter()
            .zip(self.coefficients)
            .map(|(&column, &coefficient)| (column as usize, coefficient))
    }

    /// How the sum relates to the right side.
    pub fn bound(&self) -> Bound {
        self.bound
    }

    /// The constant on the right side.
    pub fn rhs(&self) -> f64 {
        self.rhs
    }
}

/// The size figures of a formulation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    variables: usize,
    integers: usize,
    rows: usize,
    nonzeros: usize,
}

impl Size {
    /// All columns, the ports included.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The integer columns, the switch included.
    pub fn integers(&self) -> usize {
        self.integers
    }

    /// Equations and inequalities, but not bounds on columns.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The coefficients in the rows.
    pub fn nonzeros(&self) -> usize {
        self.nonzeros
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { variables, integers, rows, nonzeros } = self;
        write!(f, "{variables} variables ({integers} integer), {rows} rows, {nonzeros} non-zeros")
    }
}

impl Formulation {
    /// The variables: inputs, outputs, the switch, weights, and integer variables.
    pub fn columns(&self) -> impl ExactSizeIterator<Item = Column> {
        (0..self.0.layout.integers.end).map(|index| self.column(index))
    }

    pub(crate) fn column(&self, index: usize) -> Column {
        let (layout, matrix) = (&self.0.layout, &self.0.matrix);
        let (role, bounds) = if index >= layout.integers.start {
            let integer = index - layout.integers.start;
            (Role::Integer(integer), [0.0, matrix.integer_limits[integer]])
        } else if index < layout.inputs.end {
            (Role::Input(index), matrix.port_bounds[index])
        } else if index < layout.outputs.end {
            (Role::Output(index - layout.outputs.start), matrix.port_bounds[index])
        } else if Some(index) == layout.switch {
            (Role::Switch, [0.0, 1.0])
        } else {
            let (weight, stack) = (index - layout.weights.start, &self.0.stack);
            let of_curve = stack.axes.first().filter(|_| stack.vertices.is_empty());
            (Role::Weight(weight), [0.0, of_curve.map_or(1.0, |axis| axis.intervals[weight][1])])
        };
        Column { role, bounds }
    }

    /// The constraints.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> {
        let matrix = &self.0.matrix;
        matrix.rows.iter().map(|row| Row {
            columns: &matrix.columns[row.terms.clone()],
            coefficients: &matrix.coefficients[row.terms.clone()],
            bound: row.bound,
            rhs: row.rhs,
        })
    }

    /// For [`Method::NativeSos2`](crate::Method::NativeSos2), the columns that form the SOS2 set,
    /// in order. The rows alone do not enforce it.
    pub fn sos2_set(&self) -> Option<Range<usize>> {
        self.0.stack.is_native_sos2.then(|| self.0.layout.weights.clone())
    }

    /// Its numbers of variables, integers, rows and non-zeros.
    pub fn size(&self) -> Size {
        let (layout, matrix) = (&self.0.layout, &self.0.matrix);
        let integers = layout.integers.len() + usize::from(layout.switch.is_some());
        Size {
            variables: layout.integers.end,
            integers,
            rows: matrix.rows.len(),
            nonzeros: matrix.columns.len(),
        }
    }

    /// Whether the inputs are weights, whose bounds the rows do not imply.
    #[cfg_attr(not(any(feature = "good_lp", feature = "highs")), allow(dead_code))]
    pub(crate) fn inputs_are_weights(&self) -> bool {
        !matches!(self.0.subject, Subject::Function(_)) && !self.0.subject.is_polyhedra()
    }
}
