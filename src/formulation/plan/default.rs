//! The method for a user who names none.

use std::ops::RangeInclusive;

use crate::formulation::chain::Chain;
use crate::piecewise::convexity::Graphs;
use crate::{Bound, Method, Options, Piecewise, Solver};

/// Multiple choice was measured on curves of 8 to 256 segments, and on surfaces of 4 to 32.
const WON_BY_CHOICE: RangeInclusive<usize> = 4..=256;

pub(super) fn method(functions: &[Piecewise], chains: &[Chain], options: &Options) -> Method {
    let fits = chains.len() <= 2 && chains.iter().all(|chain| WON_BY_CHOICE.contains(&chain.len()));
    let bends = |bound: Bound| {
        let graphs = Graphs::new(functions, |_| bound);
        chains.iter().enumerate().all(|(input, chain)| {
            let segment = |low: usize| [low, low + 1].map(|at| at * chain.axis.stride as usize);
            (1..chain.axis.segments())
                .all(|at| graphs.steepens(input, segment(at - 1), segment(at)))
        })
    };
    if fits && options.solver != Solver::Cbc && (bends(Bound::Le) || bends(Bound::Ge)) {
        Method::MultipleChoice
    } else {
        Method::Logarithmic
    }
}
