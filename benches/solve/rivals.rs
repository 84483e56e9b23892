//! The formulations that are compared. The rivals take only vertices and cells from the library.
//!
//! CC, MC, DCC and DLog are the rivals in Vielma's paper, and Gray axes with six levels are due to
//! Huchette and Vielma (arXiv 1708.00050). With on/off, each 1 becomes `on`.

use std::collections::BTreeSet;

use anyhow::Result;
use clap::ValueEnum;
use highs::{Col, RowProblem};
use mip_formulary::{Diagonal, Method as Ours, Options, Piecewise, Ports};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum Method {
    /// Ours, with no options.
    Default,
    /// Ours: the embedding formulation where one is stored, and otherwise Gray axes and few levels.
    Logarithmic,
    /// Ours.
    MultipleChoice,
    /// Ours.
    Zigzag,
    /// Ours.
    Incremental,
    /// Gray codes for the axes, and the six-level scheme for the triangle.
    GraySix,
    Dlog,
    Dcc,
    Cc,
    Mc,
}

/// `output = function(inputs)`, or all 0 if `on` is.
pub struct Cost<'a> {
    pub function: &'a Piecewise,
    pub inputs: &'a [Col],
    pub output: Col,
    pub on: Option<Col>,
}

impl Method {
    pub fn add(self, problem: &mut RowProblem, cost: Cost<'_>) -> Result<()> {
        let mut writer = Writer { problem, cost };
        match self {
            Self::Default => writer.ours(Options::new())?,
            Self::Logarithmic => writer.ours(Options::new().method(Ours::Logarithmic))?,
            Self::MultipleChoice => writer.ours(Options::new().method(Ours::MultipleChoice))?,
            Self::Zigzag => writer.ours(Options::new().method(Ours::Zigzag))?,
            Self::Incremental => writer.ours(Options::new().method(Ours::Incremental))?,
            Self::GraySix => writer.gray_six(),
            Self::Dlog => writer.dlog(),
            Self::Dcc => writer.dcc(),
            Self::Cc => writer.cc(),
            Self::Mc => writer.mc(),
        }
        Ok(())
    }
}

type Terms = Vec<(Col, f64)>;

fn times(factor: f64, columns: impl IntoIterator<Item = Col>) -> Terms {
    columns.into_iter().map(|column| (column, factor)).collect()
}

struct Writer<'a> {
    problem: &'a mut RowProblem,
    cost: Cost<'a>,
}

impl Writer<'_> {
    fn ours(&mut self, options: Options) -> Result<()> {
        let Cost { function, inputs, output, on } = self.cost;
        let ports = Ports::inputs(inputs.iter().copied()).outputs([output]);
        let ports = on.into_iter().fold(ports, Ports::switch);
        function.formulate(&options.switch(on.is_some()))?.add_to_highs(self.problem, ports)?;
        Ok(())
    }

    fn ports(&self) -> Vec<Col> {
        [self.cost.inputs, &[self.cost.output]].concat()
    }

    fn cells(&self) -> Vec<Vec<usize>> {
        self.cost.function.cells().map(|cell| cell.vertices().to_vec()).collect()
    }

    /// The inputs of a vertex, and then its output.
    fn vertex(&self, vertex: usize) -> Vec<f64> {
        self.cost.function.vertex(vertex).expect("the grid is complete")
    }

    fn binary(&mut self) -> Col {
        self.problem.add_integer_column(0.0, 0.0..=1.0)
    }

    /// `least ≤ terms − units·on ≤ 0`.
    fn row(&mut self, least: f64, mut terms: Terms, units: f64) {
        terms.extend(self.cost.on.map(|on| (on, -units)));
        terms.retain(|term| term.1 != 0.0);
        let shift = if self.cost.on.is_some() { 0.0 } else { units };
        self.problem.add_row(least + shift..=shift, terms);
    }

    fn equal(&mut self, terms: Terms, units: f64) {
        self.row(0.0, terms, units);
    }

    fn at_most(&mut self, terms: Terms, units: f64) {
        self.row(f64::NEG_INFINITY, terms, units);
    }

    /// A weight for each of the vertices, tied to the inputs and the output.
    fn weights(&mut self, vertices: &[usize]) -> Vec<Col> {
        let weights: Vec<_> =
            vertices.iter().map(|_| self.problem.add_column(0.0, 0.0..=1.0)).collect();
        for (axis, port) in self.ports().into_iter().enumerate() {
            let values = vertices.iter().map(|&vertex| -self.vertex(vertex)[axis]);
            self.equal(weights.iter().copied().zip(values).chain([(port, 1.0)]).collect(), 0.0);
        }
        weights
    }

    fn shared_weights(&mut self) -> Vec<Col> {
        let vertices: BTreeSet<usize> = self.cells().into_iter().flatten().collect();
        let weights = self.weights(&Vec::from_iter(vertices));
        self.equal(times(1.0, weights.clone()), 1.0);
        weights
    }

    fn weights_by_cell(&mut self) -> Vec<Vec<Col>> {
        let weights = self.weights(&self.cells().concat());
        weights.chunks(self.cost.inputs.len() + 1).map(<[Col]>::to_vec).collect()
    }

    fn binary_by_cell(&mut self) -> Vec<Col> {
        let binaries: Vec<_> = self.cells().iter().map(|_| self.binary()).collect();
        self.equal(times(1.0, binaries.clone()), 1.0);
        binaries
    }

    /// A binary that allows weight on only one of two sets.
    fn either(&mut self, [if_zero, if_one]: [Vec<Col>; 2]) {
        let binary = self.binary();
        self.at_most([times(1.0, if_one), times(-1.0, [binary])].concat(), 0.0);
        self.at_most([times(1.0, if_zero), times(1.0, [binary])].concat(), 1.0);
    }

    fn cc(&mut self) {
        let mut rows: Vec<Terms> = self.shared_weights().iter().map(|&w| vec![(w, 1.0)]).collect();
        for (cell, binary) in self.cells().into_iter().zip(self.binary_by_cell()) {
            cell.into_iter().for_each(|vertex| rows[vertex].push((binary, -1.0)));
        }
        rows.into_iter().for_each(|terms| self.at_most(terms, 0.0));
    }

    fn dcc(&mut self) {
        for (weights, binary) in self.weights_by_cell().into_iter().zip(self.binary_by_cell()) {
            self.equal([times(1.0, weights), times(-1.0, [binary])].concat(), 0.0);
        }
    }

    /// As in the paper, the cells have the codes of the embedding: a Gray code for each axis, and
    /// the parity of the first coordinate of the triangle's corner off the diagonal.
    fn dlog(&mut self) {
        let (cells, weights) = (self.cells(), self.weights_by_cell());
        self.equal(times(1.0, weights.concat()), 1.0);
        let is_curve = self.cost.inputs.len() == 1;
        let m = if is_curve { cells.len() } else { (cells.len() / 2).isqrt() };
        let (gray, bits) = (|index: usize| index ^ index >> 1, m.next_power_of_two().ilog2());
        let code = |cell: usize| {
            if is_curve {
                return gray(cell);
            }
            let off_diagonal = cells[cell].iter().find(|vertex| !cells[cell ^ 1].contains(vertex));
            let parity = off_diagonal.expect("two triangles differ") / (m + 1) % 2;
            gray(cell / 2 / m) | gray(cell / 2 % m) << bits | parity << (2 * bits)
        };
        for bit in 0..if is_curve { bits } else { 2 * bits + 1 } {
            let mut sides = [Vec::new(), Vec::new()];
            for (cell, weights) in weights.iter().enumerate() {
                sides[code(cell) >> bit & 1].extend(weights);
            }
            self.either(sides);
        }
    }

    /// Each cell has a copy of the inputs, which lies in the cell scaled by its binary.
    fn mc(&mut self) {
        let inputs = self.cost.inputs.len();
        let mut sums: Vec<Terms> =
            self.ports().into_iter().map(|port| vec![(port, -1.0)]).collect();
        for (cell, binary) in self.cells().into_iter().zip(self.binary_by_cell()) {
            let mut columns: Vec<_> =
                (0..inputs).map(|_| self.problem.add_column::<f64, _>(0.0, ..)).collect();
            columns.iter().zip(&mut sums).for_each(|(&copy, sum)| sum.push((copy, 1.0)));
            columns.push(binary);
            let corners: Vec<_> = cell.iter().map(|&vertex| self.vertex(vertex)).collect();
            let mut plane = vec![0.0; inputs + 1];
            for (index, corner) in corners.iter().enumerate() {
                // The opposite side, as an affine function that is 0 on it.
                let other = |offset| &corners[(index + offset) % corners.len()];
                let (p, q) = (other(1), other(2));
                let side = match inputs {
                    1 => vec![1.0, -p[0]],
                    _ => vec![p[1] - q[1], q[0] - p[0], p[0] * q[1] - p[1] * q[0]],
                };
                let height: f64 =
                    side[inputs] + (0..inputs).map(|axis| side[axis] * corner[axis]).sum::<f64>();
                let inward = side.iter().map(|factor| -factor * height.signum());
                self.at_most(columns.iter().copied().zip(inward).collect(), 0.0);
                plane.iter_mut().zip(side).for_each(|(sum, a)| *sum += corner[inputs] * a / height);
            }
            sums[inputs].extend(columns.into_iter().zip(plane).filter(|term| term.1.abs() > 1e-9));
        }
        sums.into_iter().for_each(|terms| self.equal(terms, 0.0));
    }

    fn gray_six(&mut self) {
        let weights = self.shared_weights();
        let m = if self.cost.inputs.len() == 1 { weights.len() } else { weights.len().isqrt() } - 1;
        for stride in (0..self.cost.inputs.len() as u32).rev().map(|power| (m + 1).pow(power)) {
            for bit in 0..m.next_power_of_two().ilog2() {
                let mut sides = [Vec::new(), Vec::new()];
                for (vertex, &weight) in weights.iter().enumerate() {
                    let index = vertex / stride % (m + 1);
                    let [before, after] = [index.saturating_sub(1), index.min(m - 1)]
                        .map(|segment| (segment ^ segment >> 1) >> bit & 1);
                    sides[before].extend((before == after).then_some(weight));
                }
                self.either(sides);
            }
        }
        let Some(diagonals) = self.cost.function.diagonals() else { return };
        for (diagonal, third) in [Diagonal::Falling, Diagonal::Rising]
            .into_iter()
            .flat_map(|d| [0, 1, 2].map(|t| (d, t)))
        {
            // Walk every third line of squares across that diagonal, changing side at each one.
            let (mut sides, mut side_on_line) =
                ([BTreeSet::new(), BTreeSet::new()], vec![0; 2 * m]);
            for square in (0..m * m).filter(|&square| diagonals[square] == diagonal) {
                let (i, j) = (square / m, square % m);
                let low = i * (m + 1) + j;
                let (line, pair) = match diagonal {
                    Diagonal::Falling => (i + m - j, [low, low + m + 2]),
                    Diagonal::Rising => (i + j, [low + 1, low + m + 1]),
                };
                if line % 3 == third {
                    sides[side_on_line[line]].insert(pair[0]);
                    side_on_line[line] ^= 1;
                    sides[side_on_line[line]].insert(pair[1]);
                }
            }
            if !sides[0].is_empty() {
                self.either(sides.map(|side| side.into_iter().map(|v| weights[v]).collect()));
            }
        }
    }
}
