//! Fits of one input.
//!
//! The source becomes a [`Trace`], the tolerance a corridor around it, and the fit the path of
//! fewest segments through that. The corridor is then narrowed for as long as the count holds,
//! which spreads the error evenly and leaves no sliver at the end.

mod corridor;
mod funnel;
mod links;
mod sampling;
mod trace;

use self::corridor::Corridor;
use self::links::Path;
use self::trace::Stretch;
pub(super) use self::trace::Trace;
use super::progress::Watch;
use super::target::Target;
use super::{Deviation, Error, Fit, Side, extent};
use crate::Piecewise;

/// Errors below this share of the tolerance count as none.
const EXACT: f64 = 1e-13;

/// The bisections of the logarithm of the error, which find its least to about 0.01%.
const BISECTIONS: usize = 18;

/// How often a fit is made again with a wider margin, if rounding took it out of the corridor.
const RETRIES: usize = 8;

/// Fits a trace, which has a sample at each pin.
pub(super) fn fit(
    trace: &Trace,
    target: &Target,
    pins: &[f64],
    watch: &mut Watch<'_>,
) -> Result<Fit, Error> {
    target.check_resolution()?;
    let mut corridor = Corridor { trace, target, level: widest_level(trace, target), margin: 0.0 };
    let mut worst_output = 0;
    for _ in 0..RETRIES {
        let Route { stretches, paths } = best_route(corridor, pins, watch)?;
        let errors: Vec<Errors> = (0..trace.z.len())
            .map(|output| Errors::of(trace, output, &stretches, &paths))
            .collect();
        let trespass = |output: usize| errors[output].trespass(target, output);
        worst_output =
            (0..errors.len()).max_by(|&a, &b| trespass(a).total_cmp(&trespass(b))).unwrap_or(0);
        if trespass(worst_output) <= 0.0 {
            let deviations = errors.into_iter().map(|errors| errors.worst).collect();
            return Ok(Fit { function: assemble(trace, &stretches, &paths)?, deviations });
        }
        corridor.margin = 2.0 * (corridor.margin + trespass(worst_output));
    }
    Err(target.unreachable(worst_output, TOO_STEEP))
}

const TOO_STEEP: &str = "it changes by more than that at one value of the input";

/// A tolerance is its own limit. A budget starts from a corridor that a single line can pass.
fn widest_level(trace: &Trace, target: &Target) -> f64 {
    let ranges = trace.z.iter().zip(&target.scales).map(|(z, scale)| {
        let [low, high] = extent(z.iter().copied());
        2.0 * (high - low) / scale.tolerance
    });
    if target.budget.is_some() { ranges.fold(1.0, f64::max) } else { 1.0 }
}

/// A path for each stretch.
struct Route {
    stretches: Vec<Stretch>,
    paths: Vec<Path>,
}

impl Route {
    /// The smaller of the routes that keep every jump, and that bridge those that leave room.
    fn through(corridor: Corridor<'_>, pins: &[f64], most: usize) -> Option<Self> {
        let Corridor { trace, target, level, .. } = corridor;
        let room = if target.side == Side::Both { 1.5 * level } else { 0.75 * level };
        let is_small = |sample: usize| {
            let mut outputs = trace.z.iter().zip(&target.scales);
            outputs.all(|(z, scale)| (z[sample + 1] - z[sample]).abs() <= room * scale.tolerance)
        };
        let mut choices = vec![trace.stretches(pins, |_| false), trace.stretches(pins, is_small)];
        choices.dedup_by_key(|stretches| stretches.len());
        let route = |stretches: Vec<Stretch>| {
            Some(Self { paths: corridor.paths(&stretches, most)?, stretches })
        };
        choices.into_iter().filter_map(route).min_by_key(Self::cells)
    }

    fn cells(&self) -> usize {
        self.paths.iter().map(Path::cells).sum()
    }
}

/// The route of least error among those with the fewest cells, or within the budget.
fn best_route(widest: Corridor<'_>, pins: &[f64], watch: &mut Watch<'_>) -> Result<Route, Error> {
    let Some(mut best) = Route::through(widest, pins, usize::MAX - 1) else {
        return Err(widest.target.unreachable(0, TOO_STEEP));
    };
    let most = widest.target.budget.unwrap_or(best.cells());
    if best.cells() > most {
        return Err(Error::Budget { cells: most, least: best.cells() });
    }
    let (mut narrow, mut wide) = (EXACT * widest.level, widest.level);
    for step in 0..=BISECTIONS {
        watch.advance(step as f64 / BISECTIONS as f64, best.cells())?;
        let level = if step == 0 { narrow } else { (narrow * wide).sqrt() };
        match Route::through(Corridor { level, ..widest }, pins, most) {
            Some(route) if step == 0 => return Ok(route),
            Some(route) => (best, wide) = (route, level),
            None => narrow = level,
        }
    }
    Ok(best)
}

/// How one output of a fit differs from the trace.
struct Errors {
    /// The least and the greatest of the fit less the trace.
    extent: [f64; 2],
    worst: Deviation,
}

impl Errors {
    /// Both are linear between their breakpoints, so those are the places to look.
    fn of(trace: &Trace, output: usize, stretches: &[Stretch], paths: &[Path]) -> Self {
        let mut errors =
            Self { extent: [0.0; 2], worst: Deviation { error: 0.0, point: vec![trace.x[0]] } };
        for (stretch, Path { x, z }) in stretches.iter().zip(paths) {
            let (z, mut vertex) = (&z[output], 0);
            for sample in stretch.samples.clone() {
                let at = trace.x[sample];
                while x[vertex] < at {
                    if x[vertex] > trace.x[sample - 1] {
                        errors.note(
                            x[vertex],
                            z[vertex] - trace.between(output, sample - 1, x[vertex]),
                        );
                    }
                    vertex += 1;
                }
                let fall = if x[vertex] == at {
                    0.0
                } else {
                    (z[vertex] - z[vertex - 1]) * ((x[vertex] - at) / (x[vertex] - x[vertex - 1]))
                };
                errors.note(at, z[vertex] - trace.z[output][sample] - fall);
            }
        }
        errors
    }

    fn note(&mut self, x: f64, error: f64) {
        // A NaN must not pass for a small error.
        let error = if error.is_nan() { f64::INFINITY } else { error };
        self.extent = [self.extent[0].min(error), self.extent[1].max(error)];
        if error.abs() > self.worst.error {
            (self.worst.error, self.worst.point[0]) = (error.abs(), x);
        }
    }

    /// By how many tolerances the fit breaks its promise, if this is above 0.
    fn trespass(&self, target: &Target, output: usize) -> f64 {
        let scale = target.scales[output];
        let wrong_side = match target.side {
            Side::Both => 0.0,
            Side::Under => self.extent[1],
            Side::Over => -self.extent[0],
        };
        let too_far =
            if target.budget.is_some() { 0.0 } else { self.worst.error - scale.tolerance };
        too_far.max(wrong_side - scale.rounding) / scale.tolerance
    }
}

fn assemble(trace: &Trace, stretches: &[Stretch], paths: &[Path]) -> Result<Piecewise, Error> {
    let (mut x, mut z, mut gaps) = (Vec::new(), vec![Vec::new(); trace.z.len()], Vec::new());
    let mut reached = 0;
    for (stretch, path) in stretches.iter().zip(paths) {
        // At a pin, two stretches share a vertex.
        let shared = usize::from(stretch.samples.start < reached);
        x.extend(&path.x[shared..]);
        z.iter_mut().zip(&path.z).for_each(|(z, values)| z.extend(&values[shared..]));
        reached = stretch.samples.end;
        gaps.extend(trace.has_gap_after(reached - 1).then_some(x.len() - 1));
    }
    let builder = z.iter().fold(Piecewise::grid(&[&x]), |builder, z| builder.values(z));
    Ok(gaps.into_iter().fold(builder, |builder, gap| builder.gap_after(gap)).build()?)
}
