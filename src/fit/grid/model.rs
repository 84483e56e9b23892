//! The errors of a fit at its samples, as linear functions of small changes to the fit.
//!
//! The variables are the value of each output at each vertex, and then each knot. A vertex that
//! moves takes its value along the source, or else the two kinds would nearly cancel.

use super::geometry::Position;
use super::lattice::Lattice;
use super::minimax::{Power, Residual, Rows, Term};
use super::problem::Leverage;
use super::samples::{Kind, Sample, Samples};
use super::{Interpolant, Odometer, Problem};
use crate::fit::Columns;

#[derive(Clone)]
pub(super) struct Model {
    pub(super) rows: Rows,
    /// The tile of each row.
    pub(super) tiles: Vec<u32>,
    /// The variable of the first knot of each axis, and then the number of variables.
    first_knots: Vec<usize>,
    /// For each knot, how far one unit of its variable moves it. 0 if it is fixed.
    reaches: Columns,
    /// For each output and axis, how the value at each vertex changes as the vertex moves.
    drifts: Vec<Columns>,
}

/// The share of a strip by which one unit of a knot's variable moves it, at an error of 1.
const REACH: f64 = 0.5;

impl Model {
    /// `error` is roughly the fit's, and keeps the two kinds of variable on one scale.
    pub(super) fn new(
        fit: &Interpolant,
        samples: Samples<'_>,
        problem: &Problem<'_>,
        error: f64,
    ) -> Self {
        let (grid, inputs) = (&fit.grid, fit.grid.inputs());
        let (vertices, outputs) = (grid.vertices(), fit.values.len());
        let mut first_knots = vec![vertices * outputs];
        for (axis, knots) in grid.axes.iter().enumerate() {
            first_knots.push(first_knots[axis] + knots.len());
        }
        let reaches: Columns =
            (0..inputs).map(|axis| reaches(&grid.axes[axis], axis, problem, error)).collect();
        let along_axes = |output| {
            let slopes =
                |axis| samples.lattice.map_or(Vec::new(), |lattice| lattice.slopes(output, axis));
            (0..inputs).map(slopes).collect()
        };
        let slopes: Vec<Columns> = (0..outputs).map(along_axes).collect();
        let drifts: Vec<Columns> = (0..outputs)
            .map(|output| drifts(fit, output, samples.lattice, &slopes[output]))
            .collect();

        let leverage = Leverage::new(problem, grid);
        let per_unit: Vec<f64> = (0..outputs).map(|output| 1.0 / problem.unit(output)).collect();
        let count = samples.lattice.map_or(0, Lattice::len) * outputs + samples.witnesses.len();
        let width = 3 * inputs + 1;
        let mut terms = Vec::with_capacity(count * width);
        let (mut residuals, mut tiles) = (Vec::with_capacity(count), Vec::with_capacity(count));
        samples.visit(fit, |Sample { positions, place, output, value, kind }| {
            let (values, per_unit) = (&fit.values[output], per_unit[output]);
            tiles.push(place.tile as u32);
            let factors =
                if let Kind::Limit(factors) = kind { factors } else { leverage.at(place) };
            residuals.push(Residual {
                value: place.height_above(values, value) * per_unit,
                leverage: factors.map(|factor| factor as f32),
            });
            terms.extend(place.corners().map(|(vertex, weight)| Term {
                variable: (output * vertices + vertex) as u32,
                coefficient: if leverage.is_pinned(vertex) { 0.0 } else { weight as f32 },
            }));
            for (step, &axis) in place.steps[..inputs].iter().enumerate() {
                let axis = usize::from(axis);
                let Position { strip, share } = positions[axis];
                let [from, to] = place.edge(step);
                // A sample that moves slides along the source. One that stays sees the fit slide.
                let slope = match kind {
                    Kind::Lattice(number) if slopes[output][axis][number].is_finite() => {
                        slopes[output][axis][number]
                    }
                    Kind::Limit(_) => 0.0,
                    _ => {
                        let width = grid.axes[axis][strip + 1] - grid.axes[axis][strip];
                        (values[from.max(to)] - values[from.min(to)]) / width
                    }
                };
                let mut rates = [(share - 1.0) * slope, -share * slope];
                for (corner, (vertex, weight)) in place.corners().enumerate() {
                    let is_high = (corner > step) == (to > from);
                    rates[usize::from(is_high)] += weight * drifts[output][axis][vertex];
                }
                terms.extend([0, 1].map(|end| Term {
                    variable: (first_knots[axis] + strip + end) as u32,
                    coefficient: (rates[end] * reaches[axis][strip + end] * per_unit) as f32,
                }));
            }
        });
        Self { rows: Rows { width, terms, residuals }, tiles, first_knots, reaches, drifts }
    }

    /// Improves the values alone, which the model knows exactly.
    pub(super) fn settle(
        &mut self,
        fit: &mut Interpolant,
        problem: &Problem<'_>,
        power: Power,
        steps: usize,
    ) {
        let change = self.rows.minimise(self.first_knots[0], fit.grid.inputs() + 1, power, steps);
        add_to_values(fit, &change, problem);
    }

    /// A better fit by the model, in which no strip changes by much more than the share `trust`
    /// of its width. Its vertices have moved, but their values have not yet drifted.
    pub(super) fn step(
        &self,
        fit: &Interpolant,
        problem: &Problem<'_>,
        power: Power,
        trust: f64,
    ) -> Interpolant {
        // Each limit is one more residual, which reaches the greatest as the trust runs out.
        let mut rows = self.rows.clone();
        let weight = rows.greatest() / trust;
        for (axis, knots) in fit.grid.axes.iter().enumerate() {
            for strip in 0..knots.len() - 1 {
                let width = knots[strip + 1] - knots[strip];
                let term = |knot: usize, sign: f64| Term {
                    variable: (self.first_knots[axis] + knot) as u32,
                    coefficient: (sign * weight * self.reaches[axis][knot] / width) as f32,
                };
                rows.terms.extend([term(strip, -1.0), term(strip + 1, 1.0)]);
                rows.terms.extend(std::iter::repeat_n(term(strip, 0.0), rows.width - 2));
                rows.residuals.push(Residual { value: 0.0, leverage: [1.0; 2] });
            }
        }
        let change = rows.minimise(self.first_knots[fit.grid.inputs()], rows.width, power, 4);
        let mut next = fit.clone();
        add_to_values(&mut next, &change, problem);
        for (axis, knots) in next.grid.axes.iter_mut().enumerate() {
            let moves = change[self.first_knots[axis]..].iter().zip(&self.reaches[axis]);
            knots.iter_mut().zip(moves).for_each(|(knot, (change, reach))| *knot += change * reach);
        }
        next
    }

    /// By the slopes, how much an output changes at a vertex that moves from one grid to another.
    pub(super) fn drift(
        &self,
        output: usize,
        knots: &[usize],
        [from, to]: [&Interpolant; 2],
    ) -> f64 {
        let vertex = from.grid.vertex(knots);
        let along = |(axis, &knot): (usize, &usize)| {
            self.drifts[output][axis][vertex]
                * (to.grid.axes[axis][knot] - from.grid.axes[axis][knot])
        };
        knots.iter().enumerate().map(along).sum()
    }
}

fn reaches(knots: &[f64], axis: usize, problem: &Problem<'_>, error: f64) -> Vec<f64> {
    let reach = |knot: usize| {
        if problem.is_fixed(axis, knots[knot]) {
            return 0.0;
        }
        REACH * (knots[knot] - knots[knot - 1]).min(knots[knot + 1] - knots[knot]) / error
    };
    (0..knots.len()).map(reach).collect()
}

fn add_to_values(fit: &mut Interpolant, change: &[f64], problem: &Problem<'_>) {
    let changes = change.chunks(fit.grid.vertices());
    for (output, (values, changes)) in fit.values.iter_mut().zip(changes).enumerate() {
        let unit = problem.unit(output);
        values.iter_mut().zip(changes).for_each(|(value, change)| *value += unit * change);
    }
}

/// For each axis, the slope at each vertex: the source's where it is known, and else the fit's.
fn drifts(
    fit: &Interpolant,
    output: usize,
    lattice: Option<&Lattice>,
    slopes: &Columns,
) -> Columns {
    let (grid, values) = (&fit.grid, &fit.values[output]);
    let mut drifts = vec![Vec::with_capacity(values.len()); grid.inputs()];
    let mut odometer = Odometer::new(grid.axes.iter().map(Vec::len));
    while let Some(knots) = odometer.next() {
        let sample = lattice.map(|lattice| lattice.sample_at(knots));
        for (axis, drifts) in drifts.iter_mut().enumerate() {
            let known = sample.map(|sample| slopes[axis][sample]).filter(|slope| slope.is_finite());
            drifts.push(known.unwrap_or_else(|| {
                let (x, knot, stride) = (&grid.axes[axis], knots[axis], grid.stride(axis));
                let (low, high) = (knot.saturating_sub(1), (knot + 1).min(x.len() - 1));
                let at = |other: usize| values[grid.vertex(knots) + other * stride - knot * stride];
                (at(high) - at(low)) / (x[high] - x[low])
            }));
        }
    }
    drifts
}
