//! What a fit must achieve: as the user says it, and in each output's own units.

use std::fmt;
use std::str::FromStr;

use super::{Columns, Error, extent};
use crate::names::named;

/// The error that a fit may have in an output.
///
/// ```
/// use mip_formulary::fit::Tolerance;
///
/// assert_eq!("0.5%".parse::<Tolerance>()?, Tolerance::Relative(0.005));
/// assert_eq!("0.5".parse::<Tolerance>()?, Tolerance::Absolute(0.5));
/// # Ok::<(), mip_formulary::fit::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Tolerance {
    /// In the output's units.
    Absolute(f64),
    /// A share of the output's range, its greatest value less its least: 0.01 is 1%.
    Relative(f64),
}

impl Tolerance {
    pub(super) fn checked(self) -> Result<Self, Error> {
        let (Self::Absolute(amount) | Self::Relative(amount)) = self;
        let is_valid = amount > 0.0 && amount.is_finite();
        if is_valid { Ok(self) } else { Err(Error::Tolerance { tolerance: self }) }
    }
}

impl fmt::Display for Tolerance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (amount, unit) = match *self {
            Self::Absolute(amount) => (amount, ""),
            Self::Relative(share) => (100.0 * share, "%"),
        };
        // Without the digits that rounding added.
        let amount: f64 = format!("{amount:.12e}").parse().unwrap_or(amount);
        match amount.abs() {
            0.0 | 1e-4..1e9 => write!(f, "{amount}{unit}"),
            _ => write!(f, "{amount:e}{unit}"),
        }
    }
}

impl FromStr for Tolerance {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let number = |digits: &str| {
            digits.trim().parse::<f64>().map_err(|_| Error::NotATolerance { text: text.into() })
        };
        match text.trim_end().strip_suffix('%') {
            Some(percent) => Self::Relative(number(percent)? / 100.0).checked(),
            None => Self::Absolute(number(text)?).checked(),
        }
    }
}

/// On which side of its source a fit may lie.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Side {
    /// Above or below.
    #[default]
    Both,
    /// Never above, so the least of the fit is a lower bound on the least of the source.
    Under,
    /// Never below.
    Over,
}

named!(Side { Both = "both", Under = "under", Over = "over" });

/// What the user asks for, before the source has been seen.
#[derive(Clone, Debug, Default)]
pub(super) struct Request {
    /// The tolerance of the outputs that have none of their own.
    pub(super) tolerance: Option<Tolerance>,
    pub(super) output_tolerances: Vec<(usize, Tolerance)>,
    pub(super) budget: Option<usize>,
    pub(super) side: Side,
    pub(super) pins: Columns,
    pub(super) pins_corners: bool,
}

impl Request {
    pub(super) fn check_tolerances(&self) -> Result<(), Error> {
        let of_outputs = self.output_tolerances.iter().map(|&(_, tolerance)| tolerance);
        of_outputs.chain(self.tolerance).try_for_each(|tolerance| tolerance.checked().map(drop))
    }

    /// The pinned points, checked against the ranges of the inputs.
    pub(super) fn pinned_points(&self, ranges: &[[f64; 2]]) -> Result<Vec<Vec<f64>>, Error> {
        for point in &self.pins {
            crate::Error::check_shape("coordinates of a pinned point", ranges.len(), point.len())?;
            if !point.iter().zip(ranges).all(|(x, [low, high])| (low..=high).contains(&x)) {
                return Err(Error::Pin { point: point.clone() });
            }
        }
        let corner = |bits: usize| {
            ranges.iter().enumerate().map(|(axis, ends)| ends[bits >> axis & 1]).collect()
        };
        let corners = if self.pins_corners { 1 << ranges.len() } else { 0 };
        Ok(self.pins.iter().cloned().chain((0..corners).map(corner)).collect())
    }

    /// The target for a source whose outputs take these values.
    pub(super) fn target(&self, values: &[Vec<f64>]) -> Result<Target, Error> {
        for &(output, _) in &self.output_tolerances {
            crate::Error::check_index("the output of a tolerance", output, values.len())?;
        }
        let scale = |(output, column): (usize, &Vec<f64>)| {
            let [low, high] = extent(column.iter().copied());
            let magnitude = low.abs().max(high.abs());
            let rounding = 2.0 * f64::EPSILON * magnitude;
            let own = self.output_tolerances.iter().rfind(|&&(index, _)| index == output);
            let tolerance = own.map(|&(_, tolerance)| tolerance).or(self.tolerance);
            let tolerance = match tolerance.unwrap_or(Tolerance::Relative(1.0)) {
                Tolerance::Absolute(amount) => amount,
                // A constant has no range to take a share of, and any fit of it is exact.
                Tolerance::Relative(_) if high - low <= 4.0 * rounding => magnitude.max(1.0),
                Tolerance::Relative(share) => share * (high - low),
            };
            // Past this, a tolerance allows nothing more, and would only swamp the values.
            let ample = if high > low { 4.0 * (high - low) + 64.0 * rounding } else { tolerance };
            Scale { tolerance: tolerance.min(ample), rounding }
        };
        let scales = values.iter().enumerate().map(scale).collect();
        Ok(Target { scales, side: self.side, budget: self.budget })
    }
}

/// A request, in the units of its source.
pub(super) struct Target {
    pub(super) scales: Vec<Scale>,
    pub(super) side: Side,
    /// With a budget of cells, the tolerances only weigh the outputs against each other.
    pub(super) budget: Option<usize>,
}

/// The magnitudes that matter in one output.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub(super) tolerance: f64,
    /// How far floating point may put an interpolated value off.
    pub(super) rounding: f64,
}

impl Target {
    /// Refuses a tolerance that floating point cannot tell from 0.
    pub(super) fn check_resolution(&self) -> Result<(), Error> {
        let is_lost = |scale: &Scale| scale.tolerance < 8.0 * scale.rounding;
        match self.scales.iter().position(is_lost).filter(|_| self.budget.is_none()) {
            Some(output) => {
                Err(self.unreachable(output, "that is lost in the rounding of its values"))
            }
            None => Ok(()),
        }
    }

    pub(super) fn unreachable(&self, output: usize, reason: impl Into<String>) -> Error {
        let tolerance = self.scales[output].tolerance;
        Error::Unreachable { output, tolerance, reason: reason.into() }
    }
}
