//! Which diagonal each square of a surface takes.

use super::union_jack;
use crate::Error;
use crate::catalog::Entry;
use crate::names::named;

/// The diagonal of a square, with the first input running right and the second up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Diagonal {
    /// `/`: from the corner where both inputs are low to the one where both are high.
    Rising,
    /// `\`: the other one.
    Falling,
}

/// How the squares of a surface are cut into triangles. Squares are counted from the lowest
/// value of each axis.
///
/// The patterns that depend on the data go by the first output. Where both diagonals give the
/// same surface they follow the union jack, and where a corner is missing they keep the triangle
/// of the other three.
///
/// ```
/// use mip_formulary::{Pattern, Piecewise};
///
/// let axis = [0.0, 1.0, 2.0];
/// let on = |pattern| Piecewise::grid(&[&axis, &axis]).sample(|x| x[0] * x[1]).pattern(pattern).build();
/// assert_eq!(on(Pattern::Upper)?.eval(&[0.5, 0.5])?, [0.5]);
/// assert_eq!(on(Pattern::Lower)?.eval(&[0.5, 0.5])?, [0.0]);
/// # Ok::<(), mip_formulary::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Pattern {
    /// Square `(i, j)` rises if `i + j` is even. One binary chooses the triangle. With three or
    /// more inputs this is J1, the only pattern there.
    #[default]
    UnionJack,
    /// The union jack with its first and its last square flipped.
    ModifiedUnionJack,
    /// Every diagonal rises. Two binaries choose the triangle.
    K1,
    /// In each square, the diagonal that gives the higher surface.
    Upper,
    /// In each square, the diagonal that gives the lower surface.
    Lower,
    /// In each square, the diagonal whose midpoint is nearer the function at the centre.
    ///
    /// A closure is evaluated there. For a table, the centre is estimated as the mean of the
    /// corners, corrected by the second differences along both axes. So the lower diagonal is
    /// taken where the table curves up, and the upper where it curves down.
    BestFit,
    /// These diagonals. That of square `(i, j)` of `m`×`n` is at `i * n + j`.
    ///
    /// The first square is at the lowest value of both axes, and [`Diagonal::Rising`] rises with
    /// both, even where an axis was given descending. So unlike the values, this list does not
    /// follow the order in which the breakpoints were given.
    Diagonals(Vec<Diagonal>),
}

named!(Pattern {
    UnionJack = "union-jack",
    ModifiedUnionJack = "modified-union-jack",
    K1 = "k1",
    Upper = "upper",
    Lower = "lower",
    BestFit = "best-fit"
} else Diagonals = "given diagonals");

/// Differences below this share of the values are rounding, not shape.
const TIE: f64 = 1e-13;

impl Pattern {
    /// The diagonals of a stored grid.
    ///
    /// # Errors
    ///
    /// The entry's cells do not triangulate a grid.
    ///
    /// ```
    /// use mip_formulary::{Diagonal, Pattern, catalog};
    ///
    /// assert_eq!(Pattern::of(&catalog::k1::GRID_2X2)?, Pattern::Diagonals(vec![Diagonal::Rising; 4]));
    /// # Ok::<(), mip_formulary::Error>(())
    /// ```
    pub fn of(entry: &Entry) -> Result<Self, Error> {
        let not_a_grid = || Error::UnsuitableEntry {
            key: entry.key(),
            reason: "is not a triangulated grid".into(),
        };
        let (_, falling) = entry.0.grid().ok_or_else(not_a_grid)?;
        Ok(Self::Diagonals(falling.iter().map(|falls| Diagonal::falling_if(falls == 1)).collect()))
    }

    /// The diagonals for ascending axes, the first output's values, and its centres if known.
    pub(super) fn diagonals(
        self,
        axes: [&[f64]; 2],
        values: &[f64],
        centres: Option<&[f64]>,
    ) -> Result<Vec<Diagonal>, Error> {
        let [m, n] = axes.map(|axis| axis.len() - 1);
        if let Self::Diagonals(given) = self {
            return Error::check_shape(
                format_args!("diagonals of {m}×{n} squares"),
                m * n,
                given.len(),
            )
            .map(|()| given);
        }
        let falls = |i: usize, j: usize| {
            let union_jack = union_jack::falls(i, j);
            let at = |i: usize, j: usize| values[i * (n + 1) + j];
            let (rising, falling) =
                ((at(i, j) + at(i + 1, j + 1)) / 2.0, (at(i + 1, j) + at(i, j + 1)) / 2.0);
            // Positive where the higher diagonal is wanted.
            let lean = match self {
                Self::ModifiedUnionJack => return union_jack::falls_if_modified([m, n], i, j),
                Self::K1 => return false,
                Self::UnionJack | Self::Diagonals(_) => return union_jack,
                _ if rising.is_nan() != falling.is_nan() => return rising.is_nan(),
                Self::Upper => f64::INFINITY,
                Self::Lower => f64::NEG_INFINITY,
                Self::BestFit => match centres {
                    Some(centres) => centres[i * n + j] - (rising + falling) / 2.0,
                    None => {
                        bulge(axes[0], i, |k| at(k, j) + at(k, j + 1))
                            + bulge(axes[1], j, |k| at(i, k) + at(i + 1, k))
                    }
                },
            };
            let noise = TIE * (rising.abs() + falling.abs());
            if (falling - rising).abs() > noise && lean.abs() > noise {
                (falling > rising) == (lean > 0.0)
            } else {
                union_jack
            }
        };
        Ok((0..m * n).map(|square| Diagonal::falling_if(falls(square / n, square % n))).collect())
    }
}

impl Diagonal {
    fn falling_if(falls: bool) -> Self {
        if falls { Self::Falling } else { Self::Rising }
    }
}

/// How far the middle of a segment lies above its chord, by the parabolas through its ends and
/// each neighbour. `doubled` gives the sum of the values on the square's two sides.
fn bulge(axis: &[f64], segment: usize, doubled: impl Fn(usize) -> f64) -> f64 {
    let slope = |k: usize| (doubled(k + 1) - doubled(k)) / (axis[k + 1] - axis[k]) / 2.0;
    let bends = (segment.max(1)..(segment + 2).min(axis.len() - 1))
        .map(|k| (slope(k) - slope(k - 1)) / (axis[k + 1] - axis[k - 1]));
    let (sum, count) = bends
        .filter(|bend| !bend.is_nan())
        .fold((0.0, 0.0), |(sum, count), bend| (sum + bend, count + 1.0));
    -(axis[segment + 1] - axis[segment]).powi(2) / 4.0 * sum / f64::max(count, 1.0)
}
