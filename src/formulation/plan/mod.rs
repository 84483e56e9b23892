//! Decides which method to use, and which entries to pull back along which maps. It writes no row.

mod axes;
mod cells;
mod default;
mod whole;

use super::stack::{Map, Stack, takes_origin};
use super::weights::{CurveChoice, GridChoice, PerCorner, PerVertex, Weights};
use crate::piecewise::Domain;
use crate::piecewise::grid::Axis;
use crate::{Error, Method, Options, Piecewise, Union};

/// Everything about a formulation but its numbers.
pub(super) struct Plan {
    pub(super) selection: Selection,
    pub(super) weights: Weights,
    pub(super) stack: Stack,
}

/// What keeps the weights on one cell.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Selection {
    Method(Method),
    /// An entry that the user gave.
    Entry,
    /// Nothing need do so, since every mix of the vertices satisfies the bounds.
    Convexity,
}

impl Plan {
    /// One plan that serves each of several functions with the same cells.
    pub(super) fn for_functions(functions: &[Piecewise], options: &Options) -> Result<Self, Error> {
        match options.method.or_else(|| default::method(functions, options)) {
            Some(method) => Self::by_method(&functions[0], method, options)?.checked(options),
            None => Ok(Self {
                selection: Selection::Convexity,
                weights: Weights::PerVertex(PerVertex::of(&functions[0])?),
                stack: Stack::new(),
            }),
        }
    }

    fn by_method(function: &Piecewise, method: Method, options: &Options) -> Result<Self, Error> {
        let has_origin = options.capacity.is_some();
        let mut stack = Stack::new();
        let per_vertex = || PerVertex::of(function).map(Weights::PerVertex);
        let weights = match (function.domain(), method) {
            (_, Method::DisaggregatedBinary | Method::DisaggregatedUnary)
            | (Domain::Mesh(_), Method::Logarithmic) => {
                let corners = PerCorner::of(function)?;
                cells::choose(&mut stack, corners.cells(), method)?;
                Weights::PerCorner(corners)
            }
            (Domain::Curve(curve), Method::MultipleChoice) => {
                Weights::CurveChoice(CurveChoice::new(curve, &function.columns()[0], has_origin)?)
            }
            (Domain::Curve(curve), _) => {
                axes::choose_on_curve(&mut stack, curve, function.vertices(), method)?;
                per_vertex()?
            }
            (_, Method::NativeSos2) => return Err(Error::Method { method, scope: "curves" }),
            (Domain::Mesh(_), _) => {
                return Err(Error::Method { method, scope: "curves and grids" });
            }
            (Domain::Grid(grid), Method::MultipleChoice) => {
                axes::choose_simplex(&mut stack, grid)?;
                Weights::GridChoice(GridChoice::new(function, grid, has_origin)?)
            }
            (Domain::Grid(grid), _) => {
                match (method == Method::Logarithmic)
                    .then(|| whole::built_in(grid, has_origin))
                    .flatten()
                {
                    Some((entry, symmetry)) => stack.push(entry, Map::Symmetry(symmetry)),
                    None => axes::choose_on_grid(&mut stack, grid, method)?,
                }
                per_vertex()?
            }
        };
        Ok(Self { selection: Selection::Method(method), weights, stack })
    }

    pub(super) fn for_union(union: &Union, options: &Options) -> Result<Self, Error> {
        let method = options.method.unwrap_or(Method::Logarithmic);
        if ![Method::Logarithmic, Method::DisaggregatedBinary, Method::DisaggregatedUnary]
            .contains(&method)
        {
            return Err(Error::Method {
                method,
                scope: "functions with an axis, which a union lacks",
            });
        }
        let (corners, mut stack) = (PerCorner::of_union(union)?, Stack::new());
        cells::choose(&mut stack, corners.cells(), method)?;
        Ok(Self {
            selection: Selection::Method(method),
            weights: Weights::PerCorner(corners),
            stack,
        })
    }

    /// Refuses a capacity on rows that cannot take the origin into every cell.
    fn checked(self, options: &Options) -> Result<Self, Error> {
        let misfit =
            self.stack.entries().find(|entry| options.capacity.is_some() && !takes_origin(entry));
        let Some(entry) = misfit else { return Ok(self) };
        let second = match self.selection {
            Selection::Method(method) => format!("the method {method}"),
            _ => format!("the entry {}", entry.key()),
        };
        let remedy = "use the default, or the method logarithmic, incremental or multiple-choice";
        Err(Error::Conflict { first: "a capacity", second, remedy })
    }

    pub(super) fn for_sos2(weights: usize, options: &Options) -> Result<Self, Error> {
        let (method, mut stack) = (options.method.unwrap_or(Method::Logarithmic), Stack::new());
        axes::choose_segment(&mut stack, Axis::of_curve(weights), method)?;
        let weights = Weights::PerVertex(PerVertex::numbered(weights)?);
        Ok(Self { selection: Selection::Method(method), weights, stack })
    }

    /// Whether the solver is to enforce SOS2 on the weights, which the rows do not.
    pub(super) fn is_native_sos2(&self) -> bool {
        self.selection == Selection::Method(Method::NativeSos2)
    }
}

/// The binary digits that number so many things.
fn bits(count: usize) -> usize {
    count.next_power_of_two().trailing_zeros() as usize
}
