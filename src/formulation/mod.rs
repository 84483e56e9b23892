//! Formulations: solver-neutral columns and sparse rows.
//!
//! [`select`] decides which stored entries to pull back, [`stack`] holds that decision, [`emit`]
//! writes the rows from it, and [`solution`] moves between points and solutions with it.

mod emit;
mod matrix;
mod segments;
mod select;
mod solution;
mod stack;
mod views;

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use self::matrix::Matrix;
use self::stack::Stack;
pub use self::views::{Column, Role, Row, Size};
use crate::catalog::Entry;
use crate::catalog::tables::Union;
use crate::limits::MAX_POINTS;
use crate::{Error, Method, Options, Piecewise};

/// A block of a mixed-integer model: columns, and sparse rows over them.
///
/// The first columns are its *ports*, which stand for variables of the larger model: the inputs,
/// the outputs and the switch. Weights and integer variables of its own follow. Hand it to a
/// solver through an adapter, as a file, or row by row. It is cheap to clone, and one formulation
/// can be added to a model any number of times.
///
/// ```
/// use mip_formulary::{Options, Piecewise};
///
/// let curve = Piecewise::curve(&[1.0, 2.0, 4.0], &[3.0, 7.0, 2.0])?;
/// let formulation = curve.formulate(&Options::new())?;
/// let names: Vec<_> = formulation.columns().map(|column| column.role().to_string()).collect();
/// assert_eq!(names, ["x1", "z1", "w0", "w1", "w2", "y1"]);
/// for row in formulation.rows() {
///     println!("{:?} {:?} {} {}", row.columns(), row.coefficients(), row.bound(), row.rhs());
/// }
/// # Ok::<(), mip_formulary::Error>(())
/// ```
#[derive(Clone)]
pub struct Formulation(Arc<Parts>);

struct Parts {
    subject: Subject,
    layout: Layout,
    stack: Stack,
    matrix: Matrix,
}

/// What a formulation models.
enum Subject {
    Function(Piecewise),
    /// SOS2 on the inputs.
    Sos2,
    /// An entry's alternatives, on the inputs.
    Entry(&'static Entry),
}

/// Which columns are which.
struct Layout {
    inputs: Range<usize>,
    outputs: Range<usize>,
    switch: Option<usize>,
    /// The same as `inputs` if there is no function.
    weights: Range<usize>,
    integers: Range<usize>,
}

impl Layout {
    fn new(subject: &Subject, stack: &Stack, switch: bool) -> Self {
        let weights = stack.vertices.len() + stack.segment_count();
        let (inputs, outputs, own_weights) = match subject {
            Subject::Function(function) => (function.inputs(), function.outputs(), weights),
            Subject::Sos2 | Subject::Entry(_) => (weights, 0, 0),
        };
        let ports = inputs + outputs + usize::from(switch);
        let first_integer = ports + own_weights;
        Self {
            inputs: 0..inputs,
            outputs: inputs..inputs + outputs,
            switch: switch.then_some(inputs + outputs),
            weights: if own_weights > 0 { ports..first_integer } else { 0..inputs },
            integers: first_integer..first_integer + stack.integers,
        }
    }
}

impl Subject {
    fn is_polyhedra(&self) -> bool {
        matches!(self, Self::Entry(entry) if matches!(entry.0.union, Union::Polyhedra { .. }))
    }
}

impl Piecewise {
    /// Formulates the function from the built-in catalog. The example of [`Formulation`] does so.
    ///
    /// # Errors
    ///
    /// The method does not apply to this domain, the cargo feature of a family that it needs is
    /// off, or the formulation would be past the limits on size.
    pub fn formulate(&self, options: &Options) -> Result<Formulation, Error> {
        Formulation::new(
            Subject::Function(self.clone()),
            select::for_function(self, options)?,
            options,
        )
    }

    /// Formulates the function from one entry, built in or from a catalog of your own. A program
    /// that formulates only this way links no other entry.
    ///
    /// # Errors
    ///
    /// The entry's cells are not the function's (a grid may be reflected or transposed), or a
    /// method was asked for.
    ///
    /// ```
    /// use mip_formulary::{Options, Pattern, Piecewise, catalog};
    ///
    /// let entry = &catalog::modified_union_jack::GRID_4X4;
    /// let axis = [0.0, 1.0, 2.0, 4.0, 8.0];
    /// let f = Piecewise::grid(&[&axis, &axis]).sample(|x| x[0] * x[1]).pattern(Pattern::of(entry)?).build()?;
    /// assert_eq!(f.formulate_with(entry, &Options::new())?.size().integers(), 5);
    /// # Ok::<(), mip_formulary::Error>(())
    /// ```
    pub fn formulate_with(
        &self,
        entry: &'static Entry,
        options: &Options,
    ) -> Result<Formulation, Error> {
        check_entry(entry, options)?;
        Formulation::new(
            Subject::Function(self.clone()),
            select::for_function_with(self, entry)?,
            options,
        )
    }
}

impl Formulation {
    /// SOS2 on `weights` variables of your own, which are the inputs: none is negative, they sum
    /// to 1 (or to the switch), and at most two are positive, which are neighbours.
    ///
    /// # Errors
    ///
    /// There are fewer than two weights, or the options ask for a bound, or for a method that
    /// has weights of its own.
    ///
    /// ```
    /// use mip_formulary::{Formulation, Options};
    ///
    /// assert_eq!(Formulation::sos2(101, &Options::new())?.size().integers(), 7);
    /// # Ok::<(), mip_formulary::Error>(())
    /// ```
    pub fn sos2(weights: usize, options: &Options) -> Result<Self, Error> {
        Error::check_at_least("weights", 2, weights)?;
        Error::check_at_most("weights", MAX_POINTS, weights)?;
        Self::new(
            Subject::Sos2,
            select::for_sos2(weights, options.method.unwrap_or(Method::Logarithmic))?,
            options,
        )
    }

    /// An entry on variables of your own, which are the inputs: the named variables of a union of
    /// polyhedra, or a weight for each vertex of cells.
    ///
    /// # Errors
    ///
    /// The options ask for a method or a bound, or for a switch on unbounded polyhedra, or a
    /// coefficient is too large for a solver or for `f64` to hold exactly.
    ///
    /// ```
    /// use mip_formulary::{Formulation, Options, catalog};
    ///
    /// let one_of_eight = Formulation::from_entry(&catalog::choice_binary::N8, &Options::new())?;
    /// assert_eq!(one_of_eight.size().variables(), 8 + 3);
    /// # Ok::<(), mip_formulary::Error>(())
    /// ```
    pub fn from_entry(entry: &'static Entry, options: &Options) -> Result<Self, Error> {
        check_entry(entry, options)?;
        if options.switch && matches!(entry.0.union, Union::Polyhedra { bounded: false, .. }) {
            return Err(Error::Inapplicable {
                option: "a switch",
                scope: "bounded polyhedra, since off would leave their rays",
            });
        }
        let mut stack = Stack::new((0..entry.continuous() as u32).collect(), 1);
        stack.pull_back_whole(entry, |vertex| vertex)?;
        Self::new(Subject::Entry(entry), stack, options)
    }

    fn new(subject: Subject, stack: Stack, options: &Options) -> Result<Self, Error> {
        let layout = Layout::new(&subject, &stack, options.switch);
        if layout.outputs.is_empty() && options.has_bounds() {
            return Err(Error::Inapplicable {
                option: "a bound",
                scope: "the outputs of a function",
            });
        }
        for &(output, _) in &options.output_bounds {
            Error::check_index("the output of a bound", output, layout.outputs.len())?;
        }
        let matrix = emit::matrix(&subject, &layout, &stack, options)?;
        Ok(Self(Arc::new(Parts { subject, layout, stack, matrix })))
    }
}

fn check_entry(entry: &Entry, options: &Options) -> Result<(), Error> {
    if options.method.is_some() {
        return Err(Error::Inapplicable {
            option: "a method",
            scope: "formulations for which no entry is given",
        });
    }
    match [entry.0.x, entry.0.y, entry.0.constants].into_iter().find_map(|table| table.first_huge())
    {
        Some(number) => {
            let reason = format!(
                "has the coefficient {number}, which solvers refuse and f64 may not hold exactly"
            );
            Err(Error::UnsuitableEntry { key: entry.key(), reason })
        }
        None => Ok(()),
    }
}

impl fmt::Debug for Formulation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Formulation").field("size", &self.size()).finish_non_exhaustive()
    }
}
