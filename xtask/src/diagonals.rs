//! Triangulated grids, and the text files that draw them.

use anyhow::{Result, bail, ensure};

use crate::codes::{bits, gray_digit};
use crate::embedding::Embedding;
use crate::files::{Level, triangles};

/// A diagonal in each of `m`×`n` squares.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagonals {
    m: usize,
    n: usize,
    falling: Vec<bool>,
}

impl Diagonals {
    /// The grid in whose square `(i, j)` the diagonal is `\` if `falls(i, j)`, and `/` if not.
    pub fn from_fn(m: usize, n: usize, mut falls: impl FnMut(usize, usize) -> bool) -> Self {
        Self { m, n, falling: (0..m * n).map(|square| falls(square / n, square % n)).collect() }
    }

    /// Reads one `/` or `\` per square, with the first coordinate running right and the second up.
    pub fn parse(text: &str) -> Result<Self> {
        let mut rows: Vec<Vec<bool>> = Vec::new();
        for (line, content) in (1..).zip(text.lines()) {
            let width = rows.first().map(Vec::len);
            let mut row = Vec::new();
            for (column, mark) in
                (1..).zip(content.chars()).filter(|(_, mark)| !mark.is_whitespace())
            {
                ensure!(
                    matches!(mark, '/' | '\\'),
                    "line {line}, column {column}: expected / or \\, found {mark:?}"
                );
                if width == Some(row.len()) {
                    bail!(
                        "line {line}, column {column}: ragged lines: the first has only {} marks",
                        row.len()
                    );
                }
                row.push(mark == '\\');
            }
            match width {
                _ if row.is_empty() => {}
                Some(width) if row.len() < width => {
                    let column = content.trim_end().chars().count() + 1;
                    bail!(
                        "line {line}, column {column}: ragged lines: this has {} marks, the first has {width}",
                        row.len()
                    );
                }
                _ => rows.push(row),
            }
        }
        ensure!(!rows.is_empty(), "line 1, column 1: there is no / or \\: a size of 0");
        Ok(Self::from_fn(rows[0].len(), rows.len(), |i, j| rows[rows.len() - 1 - j][i]))
    }

    /// The number of vertices.
    pub fn vertices(&self) -> usize {
        (self.m + 1) * (self.n + 1)
    }

    /// The left and right triangle of each square.
    pub fn squares(&self) -> impl Iterator<Item = ([usize; 2], [[usize; 3]; 2])> {
        self.falling.iter().enumerate().map(|(index, &falls)| {
            let square = [index / self.n, index % self.n];
            (square, triangles(square, self.n, falls))
        })
    }

    /// Gray codes for the square, and levels for the triangle.
    pub fn with_levels(&self, levels: Vec<Level>) -> Embedding {
        let (mut cells, mut codes) = (Vec::new(), Vec::new());
        for ([i, j], pair) in self.squares() {
            let gray =
                |index, count| (0..bits(count)).map(move |place| gray_digit(index, place) as i64);
            for triangle in pair {
                cells.push(triangle.to_vec());
                let mut code = Vec::with_capacity(bits(self.m) + bits(self.n) + 1);
                code.extend(gray(i, self.m).chain(gray(j, self.n)));
                codes.push(code);
            }
        }
        Embedding { grid: Some((self.m, self.n)), levels, ..Embedding::of_cells(cells, codes) }
    }

    /// Gray codes for the square, and `bit(square, is the right triangle)`.
    pub fn with_triangle_bit(&self, bit: impl Fn([usize; 2], bool) -> bool) -> Embedding {
        let mut embedding = self.with_levels(Vec::new());
        for (index, code) in embedding.codes.iter_mut().enumerate() {
            code.push(bit([index / 2 / self.n, index / 2 % self.n], index % 2 == 1).into());
        }
        embedding
    }
}
