//! Keeps the worst errors of a fit, among the points that its source shows it.

use std::ops::Range;

use super::problem::Leverage;
use super::{Interpolant, Odometer, Pin, Place, Point, Problem, Witness};
use crate::fit::extent;

/// An error above the source or below it, in units and after leverage.
#[derive(Clone, Copy)]
pub(in crate::fit) struct Peak {
    pub(in crate::fit) height: f64,
    pub(in crate::fit) witness: Witness,
    /// 0 for above, and 1 for below.
    pub(in crate::fit) direction: usize,
}

pub(in crate::fit) struct Audit<'a> {
    pub(in crate::fit) fit: &'a Interpolant,
    pins: &'a [Pin],
    units: Vec<f64>,
    roundings: Vec<f64>,
    leverage: Leverage,
    /// The highest in each direction, for each output, each first step of a path and each tile.
    peaks: Vec<Option<Peak>>,
    /// The greatest height in each direction, for each output.
    heights: Vec<[f64; 2]>,
    visits: usize,
    goal: f64,
}

/// What a finished audit has found.
pub(super) struct Findings {
    pub(super) error: f64,
    pub(super) peaks: Vec<Peak>,
    pub(super) heights: Vec<[f64; 2]>,
}

impl<'a> Audit<'a> {
    pub(super) fn new(fit: &'a Interpolant, problem: &'a Problem<'_>) -> Self {
        let outputs = fit.values.len();
        Self {
            fit,
            pins: &problem.pins,
            units: (0..outputs).map(|output| problem.unit(output)).collect(),
            roundings: problem.target.scales.iter().map(|scale| scale.rounding).collect(),
            leverage: Leverage::new(problem, &fit.grid),
            peaks: vec![None; fit.grid.tiles() * fit.grid.inputs() * outputs * 2],
            heights: vec![[f64::NEG_INFINITY; 2]; outputs],
            visits: 0,
            goal: f64::INFINITY,
        }
    }

    /// Lets the source stop early, once the error is known to be over a goal.
    pub(super) fn against(self, goal: f64) -> Self {
        Self { goal, ..self }
    }

    pub(in crate::fit) fn has_failed(&self) -> bool {
        self.error() > self.goal
    }

    /// Notes the source's value at a place, and gives the height of the error in each direction.
    /// A NaN, for a hole in either function, is passed over.
    #[inline]
    pub(in crate::fit) fn record(&mut self, place: &Place, witness: Witness) -> [f64; 2] {
        let Witness { output, value, .. } = witness;
        let error = place.height_above(&self.fit.values[output], value);
        let region = place.tile * self.fit.grid.inputs() + usize::from(place.steps[0]);
        let slot = (region * self.units.len() + output) * 2;
        let factors = self.leverage.at(place);
        self.visits += 1;
        [0, 1].map(|direction| {
            let error = if direction == 0 { error } else { -error };
            // Leverage is for the error, and not for its rounding.
            let excused = self.roundings[output] * (factors[direction] - 1.0).max(0.0);
            let height = (error * factors[direction] - excused) / self.units[output];
            let peak = &mut self.peaks[slot + direction];
            if height > peak.as_ref().map_or(f64::NEG_INFINITY, |peak| peak.height) {
                *peak = Some(Peak { height, witness, direction });
                let highest = &mut self.heights[output][direction];
                *highest = highest.max(height);
            }
            height
        })
    }

    /// Notes the source's outputs on a product of axes. `visit` gets each point's number, an
    /// output and its heights.
    pub(in crate::fit) fn record_table(
        &mut self,
        axes: &[Vec<f64>],
        values: &[Vec<f64>],
        mut visit: impl FnMut(usize, usize, [f64; 2]),
    ) {
        let mut number = 0;
        self.fit.grid.scan(axes, |index, _, place| {
            let point = super::point_at(axes, index);
            for (output, values) in values.iter().enumerate() {
                let heights = self.record(place, Witness { point, output, value: values[number] });
                visit(number, output, heights);
            }
            number += 1;
        });
    }

    pub(in crate::fit) fn pins(&self) -> &'a [Pin] {
        self.pins
    }

    pub(in crate::fit) fn peaks(&self) -> impl Iterator<Item = &Peak> {
        self.peaks.iter().flatten()
    }

    /// The greatest height of an output in each direction.
    pub(in crate::fit) fn heights(&self, output: usize) -> [f64; 2] {
        self.heights[output]
    }

    /// The greatest height of all.
    pub(in crate::fit) fn error(&self) -> f64 {
        self.heights.iter().flatten().copied().fold(0.0, f64::max)
    }

    pub(super) fn findings(self) -> Findings {
        let (error, peaks) = (self.error(), self.peaks().copied().collect());
        Findings { error, peaks, heights: self.heights }
    }

    /// How many values it has been shown.
    pub(in crate::fit) fn visits(&self) -> usize {
        self.visits
    }

    pub(in crate::fit) fn slopes(&self) -> Slopes {
        let Interpolant { grid, values } = self.fit;
        let mut slopes = Slopes { shape: grid.shape(), outputs: values.len(), ranges: Vec::new() };
        let mut tiles = Odometer::new(grid.shape());
        while let Some(strips) = tiles.next() {
            let corners = grid.corners_of(strips);
            let is_distorted = corners.iter().any(|&vertex| self.leverage.distorts(vertex));
            for (values, unit) in values.iter().zip(&self.units) {
                for (axis, knots) in grid.axes.iter().enumerate() {
                    let run = unit * (knots[strips[axis] + 1] - knots[strips[axis]]);
                    let bit = 1 << axis;
                    let edges = (0..corners.len()).filter(|corner| corner & bit == 0);
                    let rise = |low: usize| values[corners[low | bit]] - values[corners[low]];
                    let range = extent(edges.map(|low| rise(low) / run));
                    slopes.ranges.push(if is_distorted { [f64::MIN, f64::MAX] } else { range });
                }
            }
        }
        slopes
    }
}

/// The least and the greatest slope of a fit in each tile, for each output and axis, in units.
pub(in crate::fit) struct Slopes {
    shape: Vec<usize>,
    outputs: usize,
    ranges: Vec<[f64; 2]>,
}

impl Slopes {
    /// In a box of some widths that meets these strips, how far the fit can be from any convex
    /// combination of its own values there.
    pub(in crate::fit) fn bend(&self, strips: &[Range<usize>], widths: &Point) -> f64 {
        let inputs = self.shape.len();
        let mut bend = 0.0_f64;
        for output in 0..self.outputs {
            let (mut least, mut greatest) = (widths.map(|_| f64::MAX), widths.map(|_| f64::MIN));
            let mut offsets = Odometer::new(strips.iter().map(Range::len));
            while let Some(offset) = offsets.next() {
                let strip = |axis: usize| strips[axis].start + offset[axis];
                let tile = (0..inputs).fold(0, |tile, axis| tile * self.shape[axis] + strip(axis));
                let ranges = &self.ranges[(tile * self.outputs + output) * inputs..][..inputs];
                for (axis, &[low, high]) in ranges.iter().enumerate() {
                    (least[axis], greatest[axis]) =
                        (least[axis].min(low), greatest[axis].max(high));
                }
            }
            let spreads =
                (0..inputs).map(|axis| ((greatest[axis] - least[axis]) * widths[axis]).max(0.0));
            bend = bend.max(spreads.sum::<f64>() / 4.0);
        }
        bend
    }
}
