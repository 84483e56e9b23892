//! Chooses a cell of a curve or grid: a segment on each axis, and then the simplex in that box.

use std::sync::Arc;

use super::bits;
use crate::catalog::Key;
use crate::catalog::lookup::nearest;
use crate::formulation::stack::{Map, Stack};
use crate::piecewise::curve::Curve;
use crate::piecewise::grid::{Axis, Grid};
use crate::{Error, Method};

pub(super) fn choose_on_curve(
    stack: &mut Stack,
    curve: &Arc<Curve>,
    breakpoints: usize,
    method: Method,
) -> Result<(), Error> {
    if !curve.breaks.is_empty() && method == Method::Logarithmic {
        let first_bit = Map::CellBit { curve: curve.clone(), bit: 0 };
        return push_levels(stack, first_bit, bits(curve.cells.len()));
    }
    choose_segment(stack, Axis::of_curve(breakpoints), method)?;
    push_levels(stack, Map::Piece(curve.clone()), usize::from(!curve.breaks.is_empty()))
}

pub(super) fn choose_on_grid(stack: &mut Stack, grid: &Grid, method: Method) -> Result<(), Error> {
    (0..grid.axes.len()).try_for_each(|input| choose_segment(stack, grid.axis(input), method))?;
    choose_simplex(stack, grid)
}

/// Chooses the simplex within a box.
pub(super) fn choose_simplex(stack: &mut Stack, grid: &Grid) -> Result<(), Error> {
    if grid.axes.len() == 2 {
        let mut levels = grid.levels.iter().cloned().map(Map::Labels);
        return levels.try_for_each(|level| push_levels(stack, level, 1));
    }
    let mut pairs = (0..grid.axes.len()).flat_map(|b| (0..b).map(move |a| [a, b]));
    pairs.try_for_each(|pair| push_levels(stack, Map::UnionJack(pair.map(|a| grid.axis(a))), 1))
}

pub(super) fn choose_segment(stack: &mut Stack, axis: Axis, method: Method) -> Result<(), Error> {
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
    if axis.segments() <= 1 {
        return Ok(());
    }
    let entry = nearest(family, axis.segments())?;
    let segments = entry.alternatives();
    if axis.segments() <= segments {
        stack.push_first(entry, axis.segments(), Map::Index(axis));
        Ok(())
    } else if method == Method::Incremental {
        // Each binary says on which side of one breakpoint the segment is, which is a level.
        push_levels(stack, Map::Side { axis, breakpoint: 1 }, axis.segments() - 1)
    } else {
        // Fold the axis back and forth onto the stored one, and choose the fold by a Gray code.
        stack.push(entry, Map::Fold { axis, segments });
        let folds = axis.segments().div_ceil(segments);
        push_levels(stack, Map::FoldBit { axis, segments, bit: 0 }, bits(folds))
    }
}

/// Pulls back SOS2 with two segments, along `first` and its successors. Each is a *level*: one
/// binary that keeps the weight off the B vertices when it is 0, and off the A when it is 1.
fn push_levels(stack: &mut Stack, first: Map, count: usize) -> Result<(), Error> {
    if count > 0 {
        stack.push_series(nearest(Key::Sos2Gray, 2)?, first, count);
    }
    Ok(())
}
