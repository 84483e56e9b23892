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
