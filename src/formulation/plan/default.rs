//! The method for a user who names none.

use std::ops::RangeInclusive;

use crate::piecewise::Domain;
use crate::{Method, Options, Piecewise};

/// Multiple choice was measured on curves of 8 to 256 segments, and on surfaces of 4 to 32.
const WON_BY_CHOICE: RangeInclusive<usize> = 4..=256;

/// The method that `docs/benchmarks.md` finds fastest, or `None` if no cell need be chosen.
pub(super) fn method(functions: &[Piecewise], options: &Options) -> Option<Method> {
    let is_convex = |function: &Piecewise| {
        (0..function.outputs()).all(|at| function.is_convex_bound(at, options.bound_of(at)))
    };
    if functions.iter().all(is_convex) {
        return None;
    }
    let fits = |axis: &Vec<f64>| WON_BY_CHOICE.contains(&(axis.len() - 1));
    let has_the_size = match functions[0].domain() {
        Domain::Curve(curve) => WON_BY_CHOICE.contains(&curve.cells.len()),
        Domain::Grid(grid) => grid.axes.len() == 2 && grid.axes.iter().all(fits),
        Domain::Mesh(_) => false,
    };
    let is_won_by_choice = has_the_size && functions.iter().all(Piecewise::bends_one_way);
    Some(if is_won_by_choice { Method::MultipleChoice } else { Method::Logarithmic })
}
