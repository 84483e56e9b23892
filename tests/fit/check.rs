//! Checks a fit against its source through `Piecewise::eval` alone, on points of its own.

use mip_formulary::Piecewise;
use mip_formulary::fit::{Fit, Side};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub const SIDES: [Side; 3] = [Side::Both, Side::Under, Side::Over];

pub fn rng(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

pub fn cells(fit: &Fit) -> usize {
    fit.function().cells().count()
}

pub fn steps((low, high): (f64, f64), count: usize) -> Vec<f64> {
    let at = |step: usize| (low + (high - low) * step as f64 / (count - 1) as f64).min(high);
    (0..count).map(at).collect()
}

pub fn vertices(function: &Piecewise) -> Vec<Vec<f64>> {
    let mut numbers: Vec<usize> =
        function.cells().flat_map(|cell| cell.vertices().to_vec()).collect();
    numbers.sort_unstable();
    numbers.dedup();
    numbers.into_iter().filter_map(|vertex| function.vertex(vertex)).collect()
}

/// Random points of a function's cells. Half are on edges, where errors tend to peak.
pub fn probes(function: &Piecewise, count: usize) -> Vec<Vec<f64>> {
    let corners = |cell: mip_formulary::Cell| -> Vec<Vec<f64>> {
        cell.vertices().iter().filter_map(|&vertex| function.vertex(vertex)).collect()
    };
    let cells: Vec<_> = function.cells().map(corners).collect();
    let mut rng = rng(1);
    let probe = |index: usize| {
        let corners = &cells[rng.random_range(0..cells.len())];
        let mut point = corners[rng.random_range(0..corners.len())][..function.inputs()].to_vec();
        for _ in 0..1 + index % 2 * corners.len() {
            let (corner, share) =
                (&corners[rng.random_range(0..corners.len())], rng.random::<f64>());
            point.iter_mut().zip(corner).for_each(|(x, to)| *x += share * (to - *x));
        }
        point
    };
    (0..count).map(probe).collect()
}

/// What a fit has promised of one output.
#[derive(Clone, Copy)]
pub struct Promise {
    pub output: usize,
    pub tolerance: f64,
    pub side: Side,
}

impl Promise {
    pub fn new(tolerance: f64, side: Side) -> Self {
        Self { output: 0, tolerance, side }
    }

    /// Checks it at some points, and that the reported error is the greatest.
    #[track_caller]
    pub fn check_at(self, fit: &Fit, points: &[Vec<f64>], source: impl Fn(&[f64]) -> f64) {
        let Self { output, tolerance, side } = self;
        let reported = &fit.deviations()[output];
        assert!(reported.error() <= tolerance, "{reported:?} is over {tolerance}");
        for point in points {
            let value = source(point);
            let error = fit.function().eval(point).unwrap()[output] - value;
            let rounding = 1e-15 * value.abs() + 1e-9 * tolerance;
            let is_on_side = match side {
                Side::Both => true,
                Side::Under => error <= rounding,
                Side::Over => error >= -rounding,
            };
            assert!(
                is_on_side && error.abs() <= tolerance,
                "{error} at {point:?}, for {side} {tolerance}"
            );
            let is_reported = error.abs() <= reported.error() + 1e-3 * tolerance + rounding;
            assert!(is_reported, "{error} at {point:?} is over {reported:?}");
        }
    }

    /// Checks it all over a continuous source, and that the reported error is reached.
    #[track_caller]
    pub fn check(self, fit: &Fit, source: impl Fn(&[f64]) -> f64) {
        self.check_at(fit, &probes(fit.function(), 40_000), &source);
        let reported = &fit.deviations()[self.output];
        let value = source(reported.point());
        let error = (fit.function().eval(reported.point()).unwrap()[self.output] - value).abs();
        let slack = 1e-4 * self.tolerance + 1e-15 * value.abs();
        assert!((error - reported.error()).abs() <= slack, "{error} is not {reported:?}");
    }
}
