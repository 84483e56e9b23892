//! The static form of an entry, as the code generator writes it.

use std::ops::Range;

use super::{Entry, Key};

/// Signed little-endian integers of one width: 1, 2, 4 or 8 bytes.
#[derive(Clone, Copy)]
pub struct Packed {
    width: usize,
    bytes: &'static [u8],
}

impl Packed {
    /// Wraps the bytes of a table.
    pub const fn new(width: usize, bytes: &'static [u8]) -> Self {
        Self { width, bytes }
    }

    pub(crate) const fn len(self) -> usize {
        self.bytes.len() / self.width
    }

    pub(crate) fn slice(self, range: Range<usize>) -> Self {
        Self { bytes: &self.bytes[range.start * self.width..range.end * self.width], ..self }
    }

    /// Row `index` of a matrix with this many columns.
    pub(crate) fn row(self, index: usize, columns: usize) -> Self {
        self.slice(index * columns..(index + 1) * columns)
    }

    /// The numbers, if each is one byte, for a loop that should not ask the width every time.
    pub(crate) fn as_bytes(self) -> Option<&'static [u8]> {
        (self.width == 1).then_some(self.bytes)
    }

    #[inline]
    pub(crate) fn get(self, index: usize) -> i64 {
        match self.width {
            1 => (self.bytes[index] as i8).into(),
            2 => i16::from_le_bytes(self.bytes.as_chunks().0[index]).into(),
            4 => i32::from_le_bytes(self.bytes.as_chunks().0[index]).into(),
            _ => i64::from_le_bytes(self.bytes.as_chunks().0[index]),
        }
    }

    pub(crate) fn iter(self) -> impl ExactSizeIterator<Item = i64> + DoubleEndedIterator + Clone {
        (0..self.len()).map(move |index| self.get(index))
    }

    /// The first number too large for a solver. Only the widest tables can hold one.
    pub(crate) fn first_huge(self) -> Option<i64> {
        let huge = |&number: &i64| number.unsigned_abs() >= crate::limits::HUGE as u64;
        if self.width == 8 { self.iter().find(huge) } else { None }
    }
}

/// What the runtime knows of an entry's alternatives.
#[allow(missing_docs)]
pub enum Union {
    Cells {
        /// Where each cell ends in `vertices`.
        ends: Packed,
        vertices: Packed,
        /// Each row's commonest coefficient of a weight.
        commonest: Packed,
        /// The numbers of squares, or zeros if the cells triangulate no grid.
        grid: [usize; 2],
        /// For each square, 1 if its diagonal falls.
        falling: Packed,
    },
    Polyhedra {
        variables: &'static [&'static str],
        names: &'static [&'static str],
        /// The least and the greatest value of each variable at a vertex.
        ranges: &'static [[f64; 2]],
        bounded: bool,
    },
}

/// An entry's numbers. Row `r` is `y[r]·Y ≤ x[r]·X + constants[r]`, and equations come first.
#[allow(missing_docs)]
pub struct Tables {
    pub key: Key<'static>,
    pub union: Union,
    pub width: usize,
    pub integers: usize,
    pub alternatives: usize,
    pub equations: usize,
    pub bounds: usize,
    /// One complete code for each alternative.
    pub codes: Packed,
    pub x: Packed,
    pub y: Packed,
    pub constants: Packed,
}

/// One equation or facet of an entry.
pub(crate) struct StoredRow {
    pub(crate) is_equation: bool,
    pub(crate) y: Packed,
    pub(crate) x: Packed,
    pub(crate) constant: i64,
    /// The multiple of `Σλ = 1` that leaves the row sparsest; 0 for polyhedra.
    pub(crate) commonest: i64,
}

impl Tables {
    /// Hides the tables behind the public type.
    pub const fn into_entry(self) -> Entry {
        Entry(self)
    }

    pub(crate) fn code(&self, alternative: usize) -> Packed {
        self.codes.row(alternative, self.integers)
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = StoredRow> {
        (0..self.constants.len()).map(|row| StoredRow {
            is_equation: row < self.equations,
            y: self.y.row(row, self.integers),
            x: self.x.row(row, self.width),
            constant: self.constants.get(row),
            commonest: match self.union {
                Union::Cells { commonest, .. } => commonest.get(row),
                Union::Polyhedra { .. } => 0,
            },
        })
    }

    /// The vertices of each cell; nothing for polyhedra.
    pub(crate) fn cells(&self) -> impl Iterator<Item = Packed> {
        let (ends, vertices) = match self.union {
            Union::Cells { ends, vertices, .. } => (ends, vertices),
            Union::Polyhedra { .. } => (Packed::new(1, &[]), Packed::new(1, &[])),
        };
        ends.iter().scan(0, move |start, end| {
            Some(vertices.slice(std::mem::replace(start, end as usize)..end as usize))
        })
    }

    /// The numbers of squares and their falling diagonals, if the cells triangulate a grid.
    pub(crate) const fn grid(&self) -> Option<([usize; 2], Packed)> {
        match self.union {
            Union::Cells { grid, falling, .. } if grid[0] > 0 => Some((grid, falling)),
            _ => None,
        }
    }
}
