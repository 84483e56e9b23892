//! The public view of a stored formulation.

use std::fmt;

use super::Key;
use super::tables::{Packed, Tables, Union};
use crate::interval::Interval;

/// A stored ideal formulation: the convex hull `Q` of alternatives, each lifted by its own code.
///
/// The alternatives are either *cells*, sets of vertices whose weights `λ` may be positive
/// together, or general polyhedra over named variables. Instantiate an entry on points and
/// values with [`Piecewise::formulate_with`](crate::Piecewise::formulate_with), or on your own
/// variables with [`Formulation::from_entry`](crate::Formulation::from_entry).
///
/// It is displayed as its equations and inequalities.
///
/// ```
/// let entry = &mip_formulary::catalog::sos2_gray::N2;
/// assert_eq!(entry.cells().collect::<Vec<_>>(), [[0, 1], [1, 2]]);
/// assert_eq!(entry.to_string(), "λ0 + λ1 + λ2 = 1\nλ2 ≤ y1\ny1 ≤ λ1 + λ2\nλ ≥ 0\ny integer\n");
/// ```
pub struct Entry(pub(crate) Tables);

impl Entry {
    /// Its family, and its size or name.
    pub const fn key(&self) -> Key<'static> {
        self.0.key
    }

    /// The number of cells or polyhedra.
    pub const fn alternatives(&self) -> usize {
        self.0.alternatives
    }

    /// The number of continuous variables: one weight per vertex, or the named variables.
    pub const fn continuous(&self) -> usize {
        self.0.width
    }

    /// The number of integer variables.
    pub const fn integers(&self) -> usize {
        self.0.integers
    }

    /// The number of equations, `Σλ = 1` included.
    pub const fn equations(&self) -> usize {
        self.0.equations
    }

    /// The number of general inequalities: the facets of `Q` that are not bounds on weights.
    pub const fn facets(&self) -> usize {
        self.0.constants.len() - self.0.equations
    }

    /// The number of bounds `λ ≥ 0` that are facets of `Q`.
    pub const fn bounds(&self) -> usize {
        self.0.bounds
    }

    /// The numbers of squares, if the cells triangulate a grid. Vertex `(i, j)` of a grid of
    /// `[m, n]` squares has the number `i * (n + 1) + j`.
    pub const fn grid(&self) -> Option<[usize; 2]> {
        match self.0.grid() {
            Some((squares, _)) => Some(squares),
            None => None,
        }
    }

    /// The vertices of each cell, ascending. Polyhedra have no cells.
    pub fn cells(&self) -> impl Iterator<Item = Vec<usize>> {
        self.0.cells().map(|cell| cell.iter().map(|vertex| vertex as usize).collect())
    }

    /// For each alternative, values of the integer variables that select it.
    pub fn codes(&self) -> impl Iterator<Item = Vec<i64>> {
        (0..self.alternatives()).map(|alternative| self.0.code(alternative).iter().collect())
    }

    /// The names of the variables of a union of polyhedra, in order. Empty for cells.
    pub const fn variable_names(&self) -> &'static [&'static str] {
        match self.0.union {
            Union::Polyhedra { variables, .. } => variables,
            Union::Cells { .. } => &[],
        }
    }

    /// The names of the polyhedra, in order. Empty for cells.
    pub const fn alternative_names(&self) -> &'static [&'static str] {
        match self.0.union {
            Union::Polyhedra { names, .. } => names,
            Union::Cells { .. } => &[],
        }
    }

    /// The range of each variable of a union of polyhedra, over its vertices. Nothing for cells.
    pub(crate) fn ranges(&self) -> impl Iterator<Item = Interval> {
        let ranges = if let Union::Polyhedra { ranges, .. } = self.0.union { ranges } else { &[] };
        ranges.iter().map(|&[least, greatest]| Interval::new(least, greatest))
    }

    fn continuous_name(&self, index: usize) -> String {
        match (self.variable_names().get(index), self.grid()) {
            (Some(name), _) => (*name).to_owned(),
            (None, Some([_, n])) => format!("λ({},{})", index / (n + 1), index % (n + 1)),
            (None, None) => format!("λ{index}"),
        }
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for row in self.0.rows() {
            // Each term goes to the side where it is positive.
            let mut sides = [Vec::new(), Vec::new()];
            let mut place = |terms: Packed, side: usize, name: &dyn Fn(usize) -> String| {
                for (index, factor) in terms.iter().enumerate().filter(|&(_, factor)| factor != 0) {
                    sides[side ^ usize::from(factor < 0)].push(match factor.unsigned_abs() {
                        1 => name(index),
                        size => format!("{size} {}", name(index)),
                    });
                }
            };
            place(row.y, 0, &|index| format!("y{}", index + 1));
            place(row.x, 1, &|index| self.continuous_name(index));
            if row.constant != 0 {
                sides[usize::from(row.constant > 0)].push(row.constant.unsigned_abs().to_string());
            }
            if row.is_equation && row.y.iter().all(|factor| factor == 0) {
                sides.reverse();
            }
            let [left, right] =
                sides.map(|terms| if terms.is_empty() { "0".into() } else { terms.join(" + ") });
            writeln!(f, "{left} {} {right}", if row.is_equation { '=' } else { '≤' })?;
        }
        if let Union::Cells { .. } = self.0.union {
            writeln!(f, "λ ≥ 0")?;
        }
        writeln!(f, "y integer")
    }
}

impl fmt::Debug for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Entry").field(&self.key()).finish()
    }
}

/// Entries are statics, and equal only to themselves.
impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Entry {}
