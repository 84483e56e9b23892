//! The least sizes over every encoding of one length.
//!
//! Permuting or complementing bits leaves the size of `Q` alone. So an encoding is a set of
//! columns, each a way to split the alternatives in two, with the first alternative on side 0.
//! A constant or repeated column only adds an equation.

use anyhow::Result;
use rayon::prelude::*;

use crate::embedding::Embedding;
use crate::files::Union;
use crate::hull::Budget;

/// The best of the encodings of one length.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Least {
    /// How many encodings there are, up to symmetry.
    pub encodings: u64,
    /// The fewest general inequalities.
    pub general: usize,
    /// The least total of inequalities and bounds, with each equation counted twice.
    pub total: usize,
    /// The first codes with that total.
    pub codes: Vec<Vec<i64>>,
}

impl Least {
    fn merge(a: Option<Self>, b: Option<Self>) -> Option<Self> {
        let (a, b) = match (a, b) {
            (Some(a), Some(b)) => (a, b),
            (a, b) => return a.or(b),
        };
        let (encodings, general) = (a.encodings + b.encodings, a.general.min(b.general));
        Some(Self { encodings, general, ..if b.total < a.total { b } else { a } })
    }
}

/// The number of sets of `length` columns, which bounds the hulls to compute.
pub fn column_sets(alternatives: usize, length: usize) -> f64 {
    let columns = 2f64.powi(alternatives.min(1000) as i32 - 1) - 1.0;
    (0..length).map(|taken| (columns - taken as f64) / (taken + 1) as f64).product()
}

/// Searches every encoding of `length` bits of at most 64 alternatives. `None` if there is none.
pub fn least(union: &Union, length: usize, budget: &Budget) -> Result<Option<Least>> {
    let search = Search { union, length, budget };
    if length == 0 {
        return search.extend(&mut Vec::new());
    }
    let columns = search.columns_after(0);
    if let Some(progress) = &budget.progress {
        progress.set_length(columns.end - 1);
        progress.set_position(0);
        progress.set_message(format!("{length} bits"));
    }
    let from = |first: u64| {
        let least = search.extend(&mut vec![first]);
        budget.progress.iter().for_each(|progress| progress.inc(1));
        least
    };
    columns.into_par_iter().map(from).try_reduce(|| None, |a, b| Ok(Least::merge(a, b)))
}

struct Search<'a> {
    union: &'a Union,
    length: usize,
    budget: &'a Budget,
}

impl Search<'_> {
    /// Bit `i` of a column is the side of alternative `i + 1`.
    fn columns_after(&self, column: u64) -> std::ops::Range<u64> {
        column + 1..1 << (self.union.alternatives() - 1)
    }

    fn extend(&self, columns: &mut Vec<u64>) -> Result<Option<Least>> {
        let code = |alternative: usize| {
            columns.iter().map(|column| (column << 1 >> alternative & 1) as i64).collect()
        };
        let codes: Vec<Vec<i64>> = (0..self.union.alternatives()).map(code).collect();
        let mut sorted: Vec<_> = codes.iter().collect();
        sorted.sort_unstable();
        if sorted
            .chunk_by(|a, b| a == b)
            .any(|alike| alike.len() > 1 << (self.length - columns.len()))
        {
            return Ok(None);
        }
        if columns.len() == self.length {
            let embedding = Embedding::new(self.union.clone(), codes);
            let hull = embedding.hull(&mut Budget { progress: None, ..*self.budget })?;
            let total = hull.facets.len() + hull.bounds.len() + 2 * hull.equations.len();
            return Ok(Some(Least {
                encodings: 1,
                general: hull.facets.len(),
                total,
                codes: embedding.codes,
            }));
        }
        let mut best = None;
        for column in self.columns_after(columns.last().copied().unwrap_or(0)) {
            columns.push(column);
            best = Least::merge(best, self.extend(columns)?);
            columns.pop();
        }
        Ok(best)
    }
}
