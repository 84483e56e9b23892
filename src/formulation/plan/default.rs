//! The method for a user who names none.
//!
//! Multiple choice shows a solver a fixed-charge arc for each run, which its flow cover cuts
//! tighten. That repays the extra binaries where the relaxation errs along a single chord, as with
//! economies of scale, since cuts then close most of the gap. On a surface CBC gets little from
//! those cuts, and does better by branching on the sides of breakpoints.
//!
//! Where the slope goes up and down, only branching helps, and few integers branch best. On a curve
//! those are zig-zag codes, for which a branch cuts off a whole end of it.
//! `docs/benchmarks.md` has the measurements.

use std::ops::RangeInclusive;

use crate::catalog::Key;
use crate::catalog::lookup::nearest;
use crate::formulation::chain::Chain;
use crate::interval::Interval;
use crate::{Method, Options, Piecewise, Solver};

/// With fewer segments on an axis there is little to gain, and more were not measured.
const SEGMENTS_FOR_CHOICE: RangeInclusive<usize> = 4..=256;

/// The incremental rows of a surface grow with the cube of its runs.
const MOST_RUNS_FOR_INCREMENTAL: usize = 16;

/// With fewer runs, the codes hardly differ.
const FEWEST_RUNS_FOR_ZIGZAG: usize = 5;

/// A slope that goes back by less than this share of the mean has not turned. Tables are rounded.
const WOBBLE: f64 = 0.2;

/// A slope that varies by less than this share of the mean is constant.
const ROUNDING: f64 = 1e-9;

pub(super) fn method(functions: &[Piecewise], chains: &[Chain], options: &Options) -> Method {
    let (is_curve, runs) = (chains.len() == 1, chains.iter().map(Chain::len).max().unwrap_or(0));
    // An S-shaped curve has one chord too. A surface's edge says too little to allow it a turn.
    let has_one_chord = |function: &Piecewise| {
        chains.iter().enumerate().all(|(input, chain)| {
            SEGMENTS_FOR_CHOICE.contains(&chain.axis.segments())
                && turns(function, input, chain).is_some_and(|turns| turns <= usize::from(is_curve))
        })
    };
    if chains.len() <= 2 && runs > 2 && functions.iter().all(has_one_chord) {
        if is_curve || options.solver != Solver::Cbc {
            return Method::MultipleChoice;
        } else if runs <= MOST_RUNS_FOR_INCREMENTAL && is_stored(Key::Sos2Incremental) {
            return Method::Incremental;
        }
    }
    if is_curve
        && runs >= FEWEST_RUNS_FOR_ZIGZAG
        && options.capacity.is_none()
        && is_stored(Key::Sos2Zigzag)
    {
        Method::Zigzag
    } else {
        Method::Logarithmic
    }
}

/// The default must work with no family but the Gray one.
fn is_stored(family: fn(usize) -> Key<'static>) -> bool {
    nearest(family, 2).is_ok()
}

/// How often the first output's slope turns between rising and falling, along an axis from the
/// lowest corner. `None` if it is constant.
fn turns(function: &Piecewise, input: usize, chain: &Chain) -> Option<usize> {
    let ports = [input, function.inputs()];
    let [x, z] = ports.map(|port| &function.columns()[port]);
    let [width, height] = ports.map(|port| function.ranges()[port].width());
    let slope = |low: usize| {
        let [a, b] = [low, low + 1].map(|breakpoint| breakpoint * chain.axis.stride as usize);
        Some((z[b] - z[a]) / (x[b] - x[a])).filter(|slope| slope.is_finite())
    };
    let (mut stretch, mut rises, mut count) = (Interval::around([]), None, 0);
    let slopes = (0..chain.axis.segments()).filter_map(slope);
    for slope in slopes.clone() {
        stretch = stretch.including(slope);
        if stretch.width() > WOBBLE * height / width {
            let is_rising = slope == stretch.greatest;
            count += usize::from(rises.replace(is_rising) == Some(!is_rising));
            stretch = Interval::around([slope]);
        }
    }
    (Interval::around(slopes).width() > ROUNDING * height / width).then_some(count)
}
