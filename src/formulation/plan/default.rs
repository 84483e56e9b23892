//! The method for a user who names none.
//!
//! Multiple choice shows a solver a fixed-charge arc for each run, which its flow cover cuts
//! tighten. That repays the extra binaries where the relaxation errs along a single chord, as with
//! economies of scale, since cuts then close most of the gap. HiGHS's do so reliably. On a curve,
//! SCIP and CBC need the fixed charge of a switch as well, and on a surface CBC gains nothing.
//!
//! Otherwise only branching helps, and few integers branch best. Those are zig-zag codes, for which
//! a branch cuts off a whole end of an axis. On a surface HiGHS does better with binaries.
//! `docs/benchmarks.md` has the measurements.

use std::ops::RangeInclusive;

use crate::catalog::Key;
use crate::catalog::lookup::nearest;
use crate::formulation::chain::Chain;
use crate::interval::Interval;
use crate::{Method, Options, Piecewise, Solver};

/// With fewer segments on an axis there is little to gain, and more were not measured.
const SEGMENTS_FOR_CHOICE: RangeInclusive<usize> = 4..=256;

/// With fewer runs, the codes hardly differ.
const FEWEST_RUNS_FOR_ZIGZAG: usize = 4;

/// A slope that goes back by less than this share of the mean has not turned. Tables are rounded.
const WOBBLE: f64 = 0.2;

/// A slope that varies by less than this share of the mean is constant.
const ROUNDING: f64 = 1e-9;

pub(super) fn method(functions: &[Piecewise], chains: &[Chain], options: &Options) -> Method {
    let (is_curve, is_surface) = (chains.len() == 1, chains.len() == 2);
    let runs = chains.iter().map(Chain::len).max().unwrap_or(0);
    // An S-shaped curve has one chord too. A surface's edge says too little to allow it a turn.
    let has_one_chord = |function: &Piecewise| {
        chains.iter().enumerate().all(|(input, chain)| {
            SEGMENTS_FOR_CHOICE.contains(&chain.axis.segments())
                && turns(function, input, chain).is_some_and(|turns| turns <= usize::from(is_curve))
        })
    };
    let cuts_repay = match options.solver {
        Solver::Highs => is_curve || is_surface,
        Solver::Scip => is_curve && options.switch || is_surface,
        Solver::Cbc => is_curve && options.switch,
    };
    let zigzag_branches_best = is_curve || is_surface && options.solver != Solver::Highs;
    // The default must work with a capacity, and with no family but the Gray one.
    let can_zigzag = || options.capacity.is_none() && nearest(Key::Sos2Zigzag, 2).is_ok();
    if cuts_repay && runs > 2 && functions.iter().all(has_one_chord) {
        Method::MultipleChoice
    } else if zigzag_branches_best && runs >= FEWEST_RUNS_FOR_ZIGZAG && can_zigzag() {
        Method::Zigzag
    } else {
        Method::Logarithmic
    }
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
