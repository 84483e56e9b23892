//! First guesses at the knots of a new shape, from a fit of another.

use super::trial::Trial;
use super::{Interpolant, Odometer, Problem};
use crate::fit::{extent, scatter};

#[derive(Clone, Copy)]
pub(super) enum Spacing {
    /// Closer where the old fit's error is greater.
    Balanced,
    /// The old knots, less the most idle ones or with the worst strips halved. This keeps kinks.
    Edited,
    Even,
    /// Balanced, and then disturbed by this seed.
    Shaken(usize),
}

/// The share of an axis below which moving knots does not narrow a strip. Solvers dislike slivers.
const SLIVER: f64 = 1e-4;

/// The width below which floats cannot sample a strip.
fn resolution(knots: &[f64]) -> f64 {
    let (low, high) = (knots[0], knots[knots.len() - 1]);
    (1e-7 * (high - low)).max(32.0 * f64::EPSILON * low.abs().max(high.abs()))
}

/// Whether knots that have moved still ascend, and have made no new sliver.
pub(super) fn is_resolved(new: &[f64], old: &[f64]) -> bool {
    let sliver = resolution(old).max(SLIVER * (old[old.len() - 1] - old[0]));
    let narrowest = |knots: &[f64]| extent(knots.windows(2).map(|ends| ends[1] - ends[0]))[0];
    new.is_sorted_by(|a, b| a < b)
        && narrowest(new)
            >= sliver.min(0.7 * narrowest(old)).max(resolution(old).min(narrowest(old)))
}

/// Axes of about this shape. They have fewer strips where those would be too narrow.
pub(super) fn axes(
    trial: &Trial,
    shape: &[usize],
    spacing: Spacing,
    problem: &Problem<'_>,
) -> Vec<Vec<f64>> {
    let errors = strip_errors(trial);
    let axis = |(axis, &strips): (usize, &usize)| {
        let (old, fixed, errors) =
            (&trial.fit.grid.axes[axis], &problem.fixed[axis], &errors[axis]);
        let own = problem.finest.map(|axes| &axes[axis]).filter(|own| own.len() <= strips + 1);
        if let Some(own) = own.filter(|own| fixed.iter().all(|knot| own.contains(knot))) {
            return own.clone();
        }
        // An error falls with the square of the width, but other axes have their part in it.
        let worst = extent(errors.iter().copied())[1].max(f64::MIN_POSITIVE);
        let need = |strip: usize| (errors[strip] / worst).max(0.02).powf(0.4);
        let by = |mass: &dyn Fn(usize) -> f64| {
            share_out(old, &(0..errors.len()).map(mass).collect::<Vec<_>>(), fixed, strips)
        };
        let mut knots = match spacing {
            Spacing::Balanced => by(&need),
            Spacing::Even => by(&|strip| old[strip + 1] - old[strip]),
            Spacing::Shaken(seed) => shake(by(&need), seed + 101 * axis, fixed),
            Spacing::Edited if strips < old.len() => thin(&trial.fit, axis, strips, problem),
            Spacing::Edited => split(old.clone(), errors.clone(), strips),
        };
        let resolution = resolution(old);
        let mut previous = f64::NEG_INFINITY;
        knots.retain(|&knot| {
            let next_fixed =
                fixed[fixed.partition_point(|&other| other < knot).min(fixed.len() - 1)];
            let is_kept = knot == next_fixed && knot > previous
                || (knot - previous).min(next_fixed - knot) >= resolution;
            previous = if is_kept { knot } else { previous };
            is_kept
        });
        knots
    };
    shape.iter().enumerate().map(axis).collect()
}

/// For each axis, the greatest error in each strip.
fn strip_errors(trial: &Trial) -> Vec<Vec<f64>> {
    let shape = trial.fit.grid.shape();
    let mut errors: Vec<Vec<f64>> = shape.iter().map(|&strips| vec![0.0; strips]).collect();
    let mut tiles = Odometer::new(shape);
    for error in trial.tile_errors() {
        for (errors, &strip) in errors.iter_mut().zip(tiles.next().unwrap_or_default()) {
            errors[strip] = errors[strip].max(error);
        }
    }
    errors
}

/// Knots that include the fixed ones, and between those give each strip an equal part of the
/// masses of the old strips.
fn share_out(old: &[f64], masses: &[f64], fixed: &[f64], strips: usize) -> Vec<f64> {
    let mut sums = vec![0.0];
    masses.iter().enumerate().for_each(|(strip, mass)| sums.push(sums[strip] + mass));
    let marks: Vec<f64> =
        fixed.iter().map(|&knot| sums[old.partition_point(|&x| x < knot)]).collect();
    let mut counts = vec![1_u32; fixed.len() - 1];
    for _ in counts.len()..strips {
        let load = |span: usize| (marks[span + 1] - marks[span]) / f64::from(counts[span]);
        let heaviest = (0..counts.len()).max_by(|&a, &b| load(a).total_cmp(&load(b))).unwrap_or(0);
        counts[heaviest] += 1;
    }
    let mut knots = vec![fixed[0]];
    for (span, &count) in counts.iter().enumerate() {
        for part in 1..count {
            let sum =
                marks[span] + (marks[span + 1] - marks[span]) * f64::from(part) / f64::from(count);
            let strip = sums[1..masses.len()].partition_point(|&other| other < sum);
            knots.push(
                old[strip] + (old[strip + 1] - old[strip]) * (sum - sums[strip]) / masses[strip],
            );
        }
        knots.push(fixed[span + 1]);
    }
    knots
}

fn shake(mut knots: Vec<f64>, seed: usize, fixed: &[f64]) -> Vec<f64> {
    for knot in 1..knots.len() - 1 {
        if !fixed.contains(&knots[knot]) {
            let share = scatter((seed + 7 * knot).pow(2)) - 0.5;
            let neighbour = knots[if share < 0.0 { knot - 1 } else { knot + 1 }];
            knots[knot] += share.abs() * (neighbour - knots[knot]);
        }
    }
    knots
}

/// Halves the worst strip until there are enough.
fn split(mut knots: Vec<f64>, mut errors: Vec<f64>, strips: usize) -> Vec<f64> {
    while errors.len() < strips {
        let worst = (0..errors.len()).max_by(|&a, &b| errors[a].total_cmp(&errors[b])).unwrap_or(0);
        knots.insert(worst + 1, knots[worst].midpoint(knots[worst + 1]));
        errors[worst] /= 2.0;
        errors.insert(worst, errors[worst]);
    }
    knots
}

/// Removes the knot at which the fit bends least, until there are few enough.
fn thin(fit: &Interpolant, axis: usize, strips: usize, problem: &Problem<'_>) -> Vec<f64> {
    let (x, stride) = (&fit.grid.axes[axis], fit.grid.stride(axis));
    let bend = |knots: &[usize]| {
        let (left, knot, right) = (knots[0], knots[1], knots[2]);
        if problem.is_fixed(axis, x[knot]) {
            return f64::INFINITY;
        }
        let share = (x[knot] - x[left]) / (x[right] - x[left]);
        let mut bend = 0.0_f64;
        for (output, values) in fit.values.iter().enumerate() {
            for block in values.chunks_exact(x.len() * stride) {
                for line in 0..stride {
                    let [a, b, c] = [left, knot, right].map(|knot| block[knot * stride + line]);
                    bend = bend.max((b - a - share * (c - a)).abs() / problem.unit(output));
                }
            }
        }
        bend
    };
    let mut kept: Vec<usize> = (0..x.len()).collect();
    while kept.len() > strips + 1 {
        let bends = kept.windows(3).map(bend).enumerate();
        let idlest = bends.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index);
        kept.remove(idlest + 1);
    }
    kept.into_iter().map(|knot| x[knot]).collect()
}
