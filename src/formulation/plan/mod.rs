//! Decides which method to use, and which entries to pull back along which maps. It writes no row.

mod axes;
mod cells;
mod default;
mod whole;

use super::stack::{Map, Stack};
use super::weights::{CurveChoice, GridChoice, PerCorner, PerVertex, Weights};
use crate::piecewise::Domain;
use crate::piecewise::grid::Axis;
use crate::{Error, Method, Options, Piecewise};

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
    pub(super) fn for_function(function: &Piecewise, options: &Options) -> Result<Self, Error> {
        match options.method.or_else(|| default::method(function, options)) {
            Some(method) => Self::by_method(function, method),
            None => Ok(Self {
                selection: Selection::Convexity,
                weights: Weights::PerVertex(PerVertex::of(function)?),
                stack: Stack::new(),
            }),
        }
    }

    fn by_method(function: &Piecewise, method: Method) -> Result<Self, Error> {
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
                Weights::CurveChoice(CurveChoice::new(curve, &function.columns()[0])?)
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
                Weights::GridChoice(GridChoice::new(function, grid)?)
            }
            (Domain::Grid(grid), _) => {
                match (method == Method::Logarithmic).then(|| whole::built_in(grid)).flatten() {
                    Some((entry, symmetry)) => stack.push(entry, Map::Symmetry(symmetry)),
                    None => axes::choose_on_grid(&mut stack, grid, method)?,
                }
                per_vertex()?
            }
        };
        Ok(Self { selection: Selection::Method(method), weights, stack })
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
