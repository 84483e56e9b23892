//! The sizes and magnitudes that the library accepts. `docs/limits.md` lists them.

/// The most inputs of a function. Each box of a grid holds `inputs!` simplices.
pub(crate) const MAX_INPUTS: usize = 8;

/// The most points of a function.
pub(crate) const MAX_POINTS: usize = 4_000_000;

/// The most weights of a formulation, which for a disaggregated one count each cell's corners.
pub(crate) const MAX_WEIGHTS: usize = 16_000_000;

/// The most coefficients, zeros included, that instantiation will look at.
pub(crate) const MAX_COEFFICIENTS: usize = 1_000_000_000;

/// HiGHS refuses a coefficient of this magnitude. Below it, `f64` holds every integer exactly.
pub(crate) const HUGE: f64 = 1e15;

/// HiGHS drops a coefficient up to this magnitude.
pub(crate) const TINY: f64 = 1e-9;

/// A solver's tolerance of 10⁻⁶ on one length is a tenth of another that is this much shorter.
pub(crate) const MAX_SPREAD: f64 = 1e5;

/// A range this many times its width from 0 is blurred by the rounding of a solver's own sums.
pub(crate) const MAX_DISTANCE: f64 = 1e8;

/// The most by which a row is divided. That keeps a port's coefficient well above [`TINY`].
pub(crate) const LARGEST_UNIT: f64 = (1 << 20) as f64;

/// Over a wider range, a solver's tolerance on the reduced cost of a variable outweighs the
/// objective. SCIP then calls about one model in ten infeasible, however its rows are scaled.
pub(crate) const MAX_WIDTH: f64 = 1e10;
