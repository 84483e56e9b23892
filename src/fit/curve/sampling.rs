//! Samples a closure of one input until straight lines between the samples can stand for it.

use super::Trace;
use crate::fit::progress::Watch;
use crate::fit::source::Closure;
use crate::fit::target::Target;
use crate::fit::{Error, scatter};
use crate::limits::MAX_POINTS;

/// The intervals of the first look. A feature that is narrower than half of one can be missed.
const FIRST_INTERVALS: usize = 4096;

/// The share of the tolerance by which the lines may miss the closure.
const PRECISION: f64 = 5e-5;

/// Past this many samples the precision eases, so that a little noise is not chased for ever.
const PLENTY: f64 = 65_536.0;

/// The most that the precision eases to.
const ROUGHEST: f64 = 0.1;

impl Trace {
    /// The first look, at points that are uneven so that no period can hide between them.
    pub(in crate::fit) fn glance(closure: &mut Closure<'_>, pins: &[f64]) -> Result<Self, Error> {
        let [low, high] = closure.ranges()[0];
        let share = |index| (index as f64 + scatter(index) / 2.0 - 0.25) / FIRST_INTERVALS as f64;
        let inner = (1..FIRST_INTERVALS).map(|index| low + (high - low) * share(index));
        let mut x: Vec<f64> = inner.chain([low, high]).chain(pins.iter().copied()).collect();
        x.sort_by(f64::total_cmp);
        x.dedup();
        let z = closure.evaluate(std::slice::from_ref(&x))?;
        Ok(Self { x, z, may_jump: true, ..Self::default() })
    }

    /// Halves each interval until its middle is near the line, for errors of `level` tolerances.
    /// A large step between two neighbouring floats is a jump.
    pub(in crate::fit) fn refined(
        &self,
        closure: &mut Closure<'_>,
        target: &Target,
        level: f64,
        watch: &mut Watch<'_>,
    ) -> Result<Self, Error> {
        let Self { mut x, mut z, .. } = self.clone();
        let mut doubt = vec![vec![0.0_f64; x.len()]; z.len()];
        let mut open: Vec<[usize; 2]> = (1..x.len()).map(|right| [right - 1, right]).collect();
        let mut jumps = Vec::new();
        let span = x[x.len() - 1] - x[0];
        let mut roughest_output = 0;
        while !open.is_empty() {
            watch.check()?;
            if x.len() + open.len() > MAX_POINTS {
                let reason = format!("{MAX_POINTS} samples are too few to follow it that closely");
                return Err(target.unreachable(roughest_output, reason));
            }
            let middles: Vec<f64> =
                open.iter().map(|&[left, right]| middle(x[left], x[right], span)).collect();
            let values = closure.evaluate(std::slice::from_ref(&middles))?;
            let crowding = ((x.len() + open.len()) as f64 / PLENTY).max(1.0);
            let precision = level * (PRECISION * crowding.powi(3)).min(ROUGHEST);

            for (index, [left, right]) in std::mem::take(&mut open).into_iter().enumerate() {
                let (new, share) = (x.len(), (middles[index] - x[left]) / (x[right] - x[left]));
                if middles[index] <= x[left] || middles[index] >= x[right] {
                    let mut outputs = z.iter().zip(&target.scales);
                    if outputs.any(|(z, scale)| {
                        (z[right] - z[left]).abs() > level * scale.tolerance / 2.0
                    }) {
                        jumps.push([left, right]);
                    }
                    continue;
                }
                let miss = |output: usize| {
                    let z = &z[output];
                    (values[output][index] - z[left] - share * (z[right] - z[left])).abs()
                };
                let rough = target.scales.iter().enumerate().position(|(output, scale)| {
                    miss(output) > precision * scale.tolerance + scale.rounding
                });
                for (output, doubt) in doubt.iter_mut().enumerate() {
                    // What is convex or concave strays at most twice as far as at the middle.
                    let stray = if rough.is_some() { 0.0 } else { 2.0 * miss(output) };
                    doubt.push(stray);
                    [left, right].into_iter().for_each(|end| doubt[end] = doubt[end].max(stray));
                }
                x.push(middles[index]);
                z.iter_mut().zip(&values).for_each(|(z, values)| z.push(values[index]));
                if let Some(output) = rough {
                    open.extend([[left, new], [new, right]]);
                    roughest_output = output;
                }
            }
        }

        let mut order: Vec<usize> = (0..x.len()).collect();
        order.sort_by(|&a, &b| x[a].total_cmp(&x[b]));
        // `Piecewise` is continuous from the left, so a jump belongs at its left float. Where two
        // follow one another, as at the 0 of a sign function, the middle value stands alone.
        jumps.sort_by(|a, b| x[a[0]].total_cmp(&x[b[0]]));
        for run in jumps.chunk_by(|a, b| a[1] == b[0]).filter(|run| run.len() <= 2) {
            let at = x[run[run.len() / 2][0]];
            run.iter().flatten().for_each(|&sample| x[sample] = at);
        }
        let sorted = |column: &Vec<f64>| order.iter().map(|&index| column[index]).collect();
        let (z, doubt) = (z.iter().map(sorted).collect(), doubt.iter().map(sorted).collect());
        Ok(Self { x: sorted(&x), z, doubt, gaps: Vec::new(), may_jump: true })
    }
}

/// The middle of an interval. In a very short one it is the middle float, so that even a jump at
/// 0, where floats are densest, is cornered in 64 steps.
fn middle(left: f64, right: f64, span: f64) -> f64 {
    if right - left > 1e-15 * span {
        left.midpoint(right)
    } else if left < 0.0 && right > 0.0 {
        0.0
    } else {
        f64::from_bits(left.abs().to_bits().midpoint(right.abs().to_bits())).copysign(left + right)
    }
}
