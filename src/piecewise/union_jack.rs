//! The union jack, called J1 in three or more dimensions. The generator compiles this file too.
//!
//! Its one rule: the simplices of a box are the paths along the box's edges, from the corner whose
//! indices are all even to the corner whose indices are all odd. The rest follows from that.

/// Whether paths start at this index of an axis, rather than end there.
pub(crate) fn is_start(index: usize) -> bool {
    index.is_multiple_of(2)
}

/// Whether the diagonal falls in the square whose lowest corner is `(i, j)`.
pub(crate) fn falls(i: usize, j: usize) -> bool {
    is_start(i) != is_start(j)
}

/// The same for the modified union jack on `m`×`n` squares, whose first and last are flipped.
pub(crate) fn falls_if_modified([m, n]: [usize; 2], i: usize, j: usize) -> bool {
    falls(i, j) != ((i, j) == (0, 0) || (i, j) == (m - 1, n - 1))
}
