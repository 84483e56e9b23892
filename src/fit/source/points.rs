//! Scattered points, with nothing known between them.

use super::{check_outputs, check_ranges};
use crate::Place;
use crate::fit::curve::{self, Trace};
use crate::fit::grid::{self, Audit, Pin, Problem, Source, Witness, point_at};
use crate::fit::progress::Watch;
use crate::fit::target::Request;
use crate::fit::{Columns, Error, Fit, extent, scatter};
use crate::limits::{MAX_INPUTS, MAX_POINTS};

pub(in crate::fit) struct Points {
    inputs: Columns,
    outputs: Columns,
}

/// The search starts on this many of the points, and audits add those that matter.
const FIRST_WITNESSES: usize = 3000;

/// The share of the data's range by which a fit may pass it, in the corners where there are none.
const OVERSHOOT: f64 = 0.25;

/// A third of a second's work.
const EFFORT: usize = 4_000_000;

impl Points {
    pub(in crate::fit) fn new(inputs: Columns, outputs: Columns) -> Result<Self, Error> {
        let count = inputs.first().map_or(0, Vec::len);
        crate::Error::check_at_least("points", inputs.len() + 1, count)?;
        crate::Error::check_at_most("points", MAX_POINTS, count)?;
        for (axis, column) in inputs.iter().enumerate() {
            crate::Error::check_shape(
                format_args!("values of input x{}", axis + 1),
                count,
                column.len(),
            )?;
            for (point, &x) in column.iter().enumerate() {
                crate::Error::check_number(x, || Place::Point { point, axis })?;
            }
        }
        check_outputs(&inputs, &outputs)?;
        Ok(Self { inputs, outputs })
    }

    pub(in crate::fit) fn fit(
        mut self,
        request: &Request,
        watch: &mut Watch<'_>,
    ) -> Result<Fit, Error> {
        let ranges: Vec<[f64; 2]> =
            self.inputs.iter().map(|column| extent(column.iter().copied())).collect();
        check_ranges(&ranges)?;
        let target = request.target(&self.outputs)?;
        let pins = request.pinned_points(&ranges)?.into_iter().map(|point| self.pin(point));
        let pins: Vec<Pin> = pins.collect::<Result<_, _>>()?;
        if let [x] = &self.inputs[..] {
            let pins: Vec<f64> = pins.iter().map(|pin| pin.point[0]).collect();
            return curve::fit(&Trace::of_points(x, &self.outputs), &target, &pins, watch);
        }
        let limit = |values: &Vec<f64>| {
            let [low, high] = extent(values.iter().copied());
            [low - OVERSHOOT * (high - low), high + OVERSHOOT * (high - low)]
        };
        let limits: Vec<[f64; 2]> = self.outputs.iter().map(limit).collect();
        let mut problem =
            Problem { effort: EFFORT, limits: &limits, ..Problem::new(&target, &ranges, pins) };
        // With many more tiles than points, a grid would only be drawing the noise.
        problem.most_tiles = problem.most_tiles.min(16 * self.len());
        let witnesses = spread_choice(self.len()).flat_map(|index| self.witnesses(index)).collect();
        grid::fit(&mut self, &problem, witnesses, watch, |_| {})
    }

    fn len(&self) -> usize {
        self.inputs[0].len()
    }

    fn witnesses(&self, index: usize) -> impl Iterator<Item = Witness> {
        let point = point_at(&self.inputs, &[index; MAX_INPUTS]);
        self.outputs.iter().enumerate().map(move |(output, z)| Witness {
            point,
            output,
            value: z[index],
        })
    }

    fn pin(&self, point: Vec<f64>) -> Result<Pin, Error> {
        let is_there =
            |&index: &usize| self.inputs.iter().zip(&point).all(|(column, &x)| column[index] == x);
        match (0..self.len()).find(is_there) {
            Some(index) => {
                Ok(Pin { values: self.outputs.iter().map(|z| z[index]).collect(), point })
            }
            None => Err(Error::Pin { point }),
        }
    }
}

/// The indices of the first witnesses among some points, whatever order those are in.
pub(super) fn spread_choice(count: usize) -> impl Iterator<Item = usize> {
    (0..count).filter(move |&index| scatter(index) * (count as f64) < FIRST_WITNESSES as f64)
}

impl Source for Points {
    fn tabulate(&mut self, _: &[Vec<f64>]) -> Result<Option<Columns>, Error> {
        Ok(None)
    }

    fn audit(&mut self, audit: &mut Audit<'_>, _: &mut Watch<'_>) -> Result<(), Error> {
        for witness in (0..self.len()).flat_map(|index| self.witnesses(index)) {
            audit.record(&audit.fit.grid.locate(&witness.point), witness);
        }
        Ok(())
    }
}
