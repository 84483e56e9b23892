//! Rows in compressed sparse form, and the ways to append terms to them.

use std::ops::Range;

use crate::Bound;

/// The rows, and the bounds of the columns that are not weights.
pub(super) struct Matrix {
    pub(super) rows: Vec<RowHeader>,
    pub(super) columns: Vec<u32>,
    pub(super) coefficients: Vec<f64>,
    /// For the inputs and the outputs.
    pub(super) port_bounds: Vec<[f64; 2]>,
    /// The upper bound of each integer variable. The lower ones are 0.
    pub(super) integer_limits: Vec<f64>,
}

pub(super) struct RowHeader {
    pub(super) terms: Range<usize>,
    pub(super) bound: Bound,
    pub(super) rhs: f64,
}

const BLOCK: usize = 8;

/// For each byte, the places of its set bits in order, and their number.
static PLACES: [([u32; BLOCK], u8); 256] = {
    let mut table = [([0; BLOCK], 0); 256];
    let mut index = 0;
    while index < 256 * BLOCK {
        let (byte, place) = (index / BLOCK, index % BLOCK);
        let (places, count) = &mut table[byte];
        places[*count as usize] = place as u32;
        *count += (byte >> place & 1) as u8;
        index += 1;
    }
    table
};

impl Matrix {
    /// Appends the terms that are not 0 to the open row.
    pub(super) fn push(&mut self, terms: impl IntoIterator<Item = (usize, f64)>) {
        terms.into_iter().filter(|term| term.1 != 0.0).for_each(|(column, coefficient)| {
            self.columns.push(column as u32);
            self.coefficients.push(coefficient);
        });
    }

    /// Appends each column of the runs, with the coefficient 1.
    pub(super) fn push_ones(&mut self, runs: impl IntoIterator<Item = Range<usize>>) {
        runs.into_iter().for_each(|run| self.columns.extend(run.start as u32..run.end as u32));
        self.coefficients.resize(self.columns.len(), 1.0);
    }

    /// Appends column `first + k` with `coefficient(k)`, for each `k` whose mark is not `blank`.
    ///
    /// Most of the time of instantiation is here. Whether a mark is blank is hard to predict, so
    /// this always writes a whole block of columns, and then takes back the surplus.
    pub(super) fn push_marked(
        &mut self,
        first: usize,
        (marks, blank): (&[u8], u8),
        coefficient: impl Fn(usize) -> f64,
    ) {
        let start = self.columns.len();
        self.columns.resize(start + marks.len(), 0);
        let (room, mut count) = (&mut self.columns[start..], 0);
        let (blocks, rest) = marks.as_chunks();
        let mut column = first as u32;
        for &block in blocks {
            let kept = differing(block, blank);
            let (places, length) = &PLACES[usize::from(kept)];
            room[count..count + BLOCK].copy_from_slice(&places.map(|place| column + place));
            count += usize::from(*length);
            column += BLOCK as u32;
        }
        for (column, &mark) in (column..).zip(rest) {
            room[count] = column;
            count += usize::from(mark != blank);
        }
        let places = room[..count].iter().map(|&column| column as usize - first);
        self.coefficients.extend(places.map(coefficient));
        self.columns.truncate(start + count);
    }

    /// Closes the open row.
    pub(super) fn end_row(&mut self, bound: Bound, rhs: f64) {
        let start = self.rows.last().map_or(0, |row| row.terms.end);
        self.rows.push(RowHeader { terms: start..self.columns.len(), bound, rhs });
    }
}

/// A bit for each byte that is not `blank`.
fn differing(block: [u8; BLOCK], blank: u8) -> u8 {
    const LOW: u64 = u64::from_le_bytes([0x7f; BLOCK]);
    let difference = u64::from_le_bytes(block) ^ u64::from_le_bytes([blank; BLOCK]);
    // Adding carries any low bit of a byte into its top bit, and multiplying gathers those.
    let tops = (((difference & LOW) + LOW) | difference) & !LOW;
    (tops.wrapping_mul(0x0002_0408_1020_4081) >> 56) as u8
}
