//! Chooses a cell of a curve or grid: a run on each axis, and then the simplex in that box.

use std::sync::Arc;

use super::bits;
use crate::catalog::Key;
use crate::catalog::lookup::nearest;
use crate::formulation::chain::Chain;
use crate::formulation::stack::{Map, Stack};
use crate::piecewise::convexity::{Boxes, Graphs};
use crate::piecewise::curve::Curve;
use crate::piecewise::grid::{Axis, Grid};
use crate::{Error, Method};

/// What is to be chosen on a grid.
pub(super) struct Choices {
    pub(super) chains: Vec<Chain>,
    /// The map of each level that chooses the simplex.
    levels: Vec<Map>,
    /// Whether convexity has made any choice needless.
    pub(super) is_merged: bool,
}

impl Choices {
    pub(super) fn on(grid: &Grid, graphs: Option<&Graphs<'_>>) -> Self {
        let (inputs, boxes) = (grid.axes.len(), graphs.map(|graphs| graphs.on_grid(grid)));
        let chain = |input: usize| match &boxes {
            Some(boxes) => Chain::of_runs(grid.axis(input), &boxes.runs(input)),
            None => Chain::of_segments(grid.axis(input)),
        };
        let chains: Vec<Chain> = (0..inputs).map(chain).collect();
        let (levels, all_levels): (Vec<Map>, _) = if inputs == 2 {
            let fewer = boxes.as_ref().map(Boxes::levels);
            let levels = fewer.as_ref().unwrap_or(&grid.levels);
            (levels.iter().cloned().map(Map::Labels).collect(), grid.levels.len())
        } else {
            let pairs = (0..inputs).flat_map(|b| (0..b).map(move |a| [a, b]));
            let is_needed = |&pair: &_| boxes.as_ref().is_none_or(|boxes| boxes.needs_order(pair));
            let map = |pair: [usize; 2]| Map::UnionJack(pair.map(|input| grid.axis(input)));
            (pairs.clone().filter(is_needed).map(map).collect(), pairs.count())
        };
        let is_merged = levels.len() < all_levels || chains.iter().any(Chain::is_merged);
        Self { chains, levels, is_merged }
    }

    pub(super) fn choose_box(&self, stack: &mut Stack, method: Method) -> Result<(), Error> {
        self.chains.iter().try_for_each(|chain| choose_run(stack, chain.clone(), method))
    }

    pub(super) fn choose_simplex(&self, stack: &mut Stack) -> Result<(), Error> {
        self.levels.iter().try_for_each(|level| push_levels(stack, level.clone(), 1))
    }
}

/// Chooses among all the cells of a curve.
pub(super) fn choose_on_curve(
    stack: &mut Stack,
    curve: &Arc<Curve>,
    axis: Axis,
    method: Method,
) -> Result<(), Error> {
    if !curve.breaks.is_empty() && method == Method::Logarithmic {
        let chain = Chain::of_runs(axis, &curve.cells);
        return push_levels(
            stack,
            Map::FoldBit { chain, runs: 1, bit: 0 },
            bits(curve.cells.len()),
        );
    }
    choose_run(stack, Chain::of_segments(axis), method)?;
    push_levels(stack, Map::Piece(curve.clone()), usize::from(!curve.breaks.is_empty()))
}

pub(super) fn choose_run(stack: &mut Stack, chain: Chain, method: Method) -> Result<(), Error> {
    let family = match method {
        Method::Logarithmic => Key::Sos2Gray,
        Method::Zigzag => Key::Sos2Zigzag,
        Method::Unary => Key::Sos2Unary,
        Method::Incremental => Key::Sos2Incremental,
        Method::NativeSos2 => return Ok(()),
        Method::MultipleChoice | Method::DisaggregatedBinary | Method::DisaggregatedUnary => {
            return Err(Error::Method { method, scope: "functions" });
        }
    };
    let count = chain.len();
    if count <= 1 {
        return Ok(());
    }
    let entry = nearest(family, count)?;
    let runs = entry.alternatives();
    if count > runs && method == Method::Incremental {
        // Each binary says on which side of one joint the run is, which is a level.
        return push_levels(stack, Map::Side { chain, joint: 1 }, count - 1);
    }
    // A longer axis is folded back and forth onto the stored one. A Gray code chooses the fold.
    stack.push_first(entry, count.min(runs), Map::Fold { chain: chain.clone(), runs });
    push_levels(stack, Map::FoldBit { chain, runs, bit: 0 }, bits(count.div_ceil(runs)))
}

/// Pulls back SOS2 with two segments, along `first` and its successors. Each is a *level*: one
/// binary that keeps the weight off the B vertices when it is 0, and off the A when it is 1.
fn push_levels(stack: &mut Stack, first: Map, count: usize) -> Result<(), Error> {
    if count > 0 {
        stack.push_series(nearest(Key::Sos2Gray, 2)?, first, count);
    }
    Ok(())
}
