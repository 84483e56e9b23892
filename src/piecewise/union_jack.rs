//! The union jack, called J1 in three or more dimensions.
//!
//! Its one rule: the simplices of a box are the paths along the box's edges, from the corner whose
//! indices are all even to the corner whose indices are all odd. The rest follows from that.

use super::{Diagonal, Label};

/// Whether paths start at this index of an axis, rather than end there.
pub(super) fn is_start(index: usize) -> bool {
    index.is_multiple_of(2)
}

/// The diagonal of the square whose lowest corner is `(i, j)`.
pub(super) fn diagonal(i: usize, j: usize) -> Diagonal {
    if is_start(i) == is_start(j) { Diagonal::Rising } else { Diagonal::Falling }
}

/// A vertex's label, by its indices on two axes, on the level that chooses along which of them
/// the path steps first.
pub(crate) fn label(i: usize, j: usize) -> Label {
    match (is_start(i), is_start(j)) {
        (true, false) => Label::A,
        (false, true) => Label::B,
        _ => Label::Blank,
    }
}
