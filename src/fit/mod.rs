//! Chooses the breakpoints: a small [`Piecewise`] that stays within a tolerance of a source.
//!
//! The source is a closure, a `Piecewise` or scattered points. A curve gets the fewest continuous
//! segments. More inputs get a grid with uneven axes, so the logarithmic formulations apply. The
//! values at the breakpoints may leave the source, which halves the error of interpolating it.
//!
//! ```
//! use mip_formulary::fit::{Fitter, Side, Tolerance};
//!
//! let fit = Fitter::within(Tolerance::Absolute(0.02))
//!     .side(Side::Under)
//!     .closure(&[(1.0, 32.0)], |x| x[0].ln())?;
//! assert_eq!(fit.function().cells().count(), 9);
//! assert!(fit.function().eval(&[10.0])?[0] <= 10f64.ln());
//! assert!(fit.deviations()[0].error() <= 0.02);
//! # Ok::<(), mip_formulary::fit::Error>(())
//! ```

mod curve;
mod error;
mod fitter;
mod grid;
mod progress;
mod source;
mod target;

pub use self::error::Error;
pub use self::fitter::Fitter;
pub use self::progress::Progress;
pub use self::target::{Side, Tolerance};
use crate::Piecewise;

/// For each input, or for each output, its value at each of some points.
type Columns = Vec<Vec<f64>>;

/// A fitted function, and how far it is from its source.
#[derive(Clone, Debug)]
pub struct Fit {
    function: Piecewise,
    deviations: Vec<Deviation>,
}

impl Fit {
    /// The function, ready to be formulated.
    pub fn function(&self) -> &Piecewise {
        &self.function
    }

    /// The function alone.
    pub fn into_function(self) -> Piecewise {
        self.function
    }

    /// For each output, the error reached and where.
    pub fn deviations(&self) -> &[Deviation] {
        &self.deviations
    }

    /// A source that is its own best fit.
    fn unchanged(source: &Piecewise) -> Self {
        let mut point = (0..).find_map(|vertex| source.vertex(vertex)).unwrap_or_default();
        point.truncate(source.inputs());
        let deviations = vec![Deviation { error: 0.0, point }; source.outputs()];
        Self { function: source.clone(), deviations }
    }
}

/// The greatest distance between an output of a fit and its source.
///
/// For a closure, this is the greatest that was found.
#[derive(Clone, Debug, PartialEq)]
pub struct Deviation {
    error: f64,
    point: Vec<f64>,
}

impl Deviation {
    /// The distance, in the output's units. It is never negative.
    pub fn error(&self) -> f64 {
        self.error
    }

    /// The inputs at which it is reached.
    pub fn point(&self) -> &[f64] {
        &self.point
    }
}

/// The least and the greatest of some numbers, NaN aside.
fn extent(numbers: impl IntoIterator<Item = f64>) -> [f64; 2] {
    let widen = |[low, high]: [f64; 2], number: f64| [low.min(number), high.max(number)];
    numbers.into_iter().fold([f64::INFINITY, f64::NEG_INFINITY], widen)
}

/// The `index`th of a sequence that spreads evenly over [0, 1) and has no period.
fn scatter(index: usize) -> f64 {
    (index as f64 * std::f64::consts::GOLDEN_RATIO).fract()
}
