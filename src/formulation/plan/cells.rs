//! Chooses among cells that each have weights of their own.

use crate::catalog::Key;
use crate::catalog::lookup::nearest;
use crate::formulation::stack::{Map, Stack};
use crate::{Error, Method};

pub(super) fn choose(stack: &mut Stack, cells: usize, method: Method) -> Result<(), Error> {
    if method == Method::DisaggregatedUnary { unary(stack, cells) } else { binary(stack, cells) }
}

/// Chooses the cell digit by digit, in the base of the largest stored entry.
fn binary(stack: &mut Stack, cells: usize) -> Result<(), Error> {
    let mut place = 1;
    while place < cells {
        let entry = nearest(Key::ChoiceBinary, cells.div_ceil(place))?;
        let base = entry.alternatives().min(cells.div_ceil(place));
        stack.push_first(entry, base, Map::Digit { place, base });
        place *= base;
    }
    Ok(())
}

/// Past the stored sizes, each cell's binary is its own choice between that cell and the rest.
fn unary(stack: &mut Stack, cells: usize) -> Result<(), Error> {
    let entry = nearest(Key::ChoiceUnary, cells)?;
    if cells > entry.alternatives() {
        stack.push_series(nearest(Key::ChoiceBinary, 2)?, Map::Only { cell: 0 }, cells);
    } else if cells > 1 {
        stack.push_first(entry, cells, Map::Identity);
    }
    Ok(())
}
