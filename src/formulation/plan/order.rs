//! Numbers cells so that each bit of the number halves them in space.
//!
//! A branch on a bit then cuts off a region, and not cells from all over the domain. The result
//! depends on where the cells are, and not on the order in which they were listed.

use crate::formulation::subject::Vertices;
use crate::interval::Interval;
use crate::{Error, memory};

/// The centres of cells, with each input as a share of its range.
pub(super) struct Centres {
    inputs: usize,
    coordinates: Vec<f64>,
}

impl Centres {
    pub(super) fn of<'a>(
        cells: impl ExactSizeIterator<Item = &'a [u32]>,
        vertices: &Vertices<'_>,
    ) -> Result<Self, Error> {
        let inputs = vertices.inputs;
        let mut coordinates = memory::with_capacity(cells.len() * inputs)?;
        for cell in cells {
            let centre = |(column, range): (&Vec<f64>, &Interval)| {
                let sum: f64 =
                    cell.iter().map(|&vertex| column[vertex as usize] - range.least).sum();
                if range.width() > 0.0 { sum / cell.len() as f64 / range.width() } else { 0.0 }
            };
            coordinates
                .extend(vertices.columns.iter().zip(vertices.ranges).take(inputs).map(centre));
        }
        Ok(Self { inputs, coordinates })
    }

    /// The places of the cells in their list, in the order of their new numbers.
    pub(super) fn order(&self) -> Result<Vec<usize>, Error> {
        let mut cells = memory::collect(0..self.coordinates.len() / self.inputs)?;
        self.bisect(&mut cells);
        Ok(cells)
    }

    /// Splits at a power of two across the longest side, and then does so to each part.
    fn bisect(&self, cells: &mut [usize]) {
        if cells.len() < 2 {
            return;
        }
        let centre = |cell: usize| &self.coordinates[cell * self.inputs..][..self.inputs];
        let side =
            |&input: &usize| Interval::around(cells.iter().map(|&c| centre(c)[input])).width();
        let longest = (0..self.inputs).max_by(|a, b| side(a).total_cmp(&side(b))).unwrap_or(0);
        let along = |&a: &usize, &b: &usize| {
            let mut orders = (longest..self.inputs)
                .chain(0..longest)
                .map(|at| centre(a)[at].total_cmp(&centre(b)[at]));
            orders.find(|order| order.is_ne()).unwrap_or(a.cmp(&b))
        };
        let half = cells.len().next_power_of_two() / 2;
        cells.select_nth_unstable_by(half, along);
        let (low, high) = cells.split_at_mut(half);
        self.bisect(low);
        self.bisect(high);
    }
}
