//! A function that can be asked for its value anywhere in a box.

use super::{check_outputs, check_ranges};
use crate::fit::curve::{self, Trace};
use crate::fit::grid::{
    self, Audit, Odometer, Peak, Pin, Point, Problem, Source, Witness, point_at, subdivide,
};
use crate::fit::progress::Watch;
use crate::fit::target::Request;
use crate::fit::{Columns, Deviation, Error, Fit, scatter};
use crate::limits::MAX_INPUTS;

type Function<'a> = dyn FnMut(&[Vec<f64>]) -> Result<Columns, Error> + 'a;

pub(in crate::fit) struct Closure<'a> {
    function: &'a mut Function<'a>,
    ranges: Vec<[f64; 2]>,
    /// Known after the first call.
    outputs: Option<usize>,
}

/// The least number of points on which a fit of several inputs is checked, and in each tile.
const CHECKS: f64 = 40_000.0;
const CHECKS_PER_TILE: f64 = 49.0;

/// The share of the tolerance kept for peaks that lie between those points.
const MARGIN: f64 = 1e-3;

/// The share of a strip at which the slopes beside a pin are checked.
const BESIDE_PIN: f64 = 2e-4;

/// About a second's work.
const EFFORT: usize = 12_000_000;

/// The rounds of the climb to a peak. Its step halves in each round that finds nothing higher.
const CLIMBS: usize = 20;

impl<'a> Closure<'a> {
    pub(in crate::fit) fn new(
        ranges: &[(f64, f64)],
        function: &'a mut Function<'a>,
    ) -> Result<Self, Error> {
        let ranges: Vec<[f64; 2]> = ranges.iter().map(|&ends| ends.into()).collect();
        check_ranges(&ranges)?;
        Ok(Self { function, ranges, outputs: None })
    }

    pub(in crate::fit) fn ranges(&self) -> &[[f64; 2]] {
        &self.ranges
    }

    pub(in crate::fit) fn evaluate(&mut self, inputs: &[Vec<f64>]) -> Result<Columns, Error> {
        let outputs = (self.function)(inputs)?;
        check_outputs(inputs, &outputs)?;
        let expected = *self.outputs.get_or_insert(outputs.len());
        crate::Error::check_shape("outputs, as in the first call", expected, outputs.len())?;
        Ok(outputs)
    }

    pub(in crate::fit) fn fit(
        mut self,
        request: &Request,
        watch: &mut Watch<'_>,
    ) -> Result<Fit, Error> {
        let pins = request.pinned_points(&self.ranges)?;
        if self.ranges.len() == 1 {
            return self.fit_curve(request, &pins.concat(), watch);
        }
        let parts = CHECKS.powf(1.0 / self.ranges.len() as f64) as usize;
        let axes: Columns = self.ranges.iter().map(|ends| subdivide(ends, parts & !1)).collect();
        let target = request.target(&self.evaluate_product(&axes)?)?;
        let pin = |point: Vec<f64>| {
            let inputs: Columns = point.iter().map(|&x| vec![x]).collect();
            Ok(Pin { values: self.evaluate(&inputs)?.concat(), point })
        };
        let pins = pins.into_iter().map(pin).collect::<Result<_, Error>>()?;
        let problem =
            Problem { margin: MARGIN, effort: EFFORT, ..Problem::new(&target, &self.ranges, pins) };
        grid::fit(&mut self, &problem, Vec::new(), watch, |_| {})
    }

    fn fit_curve(
        mut self,
        request: &Request,
        pins: &[f64],
        watch: &mut Watch<'_>,
    ) -> Result<Fit, Error> {
        let glance = Trace::glance(&mut self, pins)?;
        let target = request.target(&glance.z)?;
        target.check_resolution()?;
        // How closely to sample for a budget depends on the error, which a rough fit shows.
        let mut level = 1.0;
        if target.budget.is_some() {
            let rough = glance.refined(&mut self, &target, 0.01, watch)?;
            let rough = curve::fit(&rough, &target, pins, &mut Watch::default())?;
            let levels = rough
                .deviations
                .iter()
                .zip(&target.scales)
                .map(|(found, scale)| found.error / scale.tolerance);
            level = levels.fold(1e-9, f64::max);
        }
        let trace = glance.refined(&mut self, &target, level, watch)?;
        let mut fit = curve::fit(&trace, &target, pins, watch)?;

        // The worst points may lie between samples, so the closure has the last word on them.
        for (output, Deviation { error, point }) in fit.deviations.iter_mut().enumerate() {
            let is_sample = trace.x.binary_search_by(|x| x.total_cmp(&point[0])).is_ok();
            if !is_sample {
                let value = self.evaluate(std::slice::from_ref(point))?[output][0];
                *error = (fit.function.eval(point)?[output] - value).abs();
            }
        }
        Ok(fit)
    }

    fn evaluate_product(&mut self, axes: &[Vec<f64>]) -> Result<Columns, Error> {
        let count: usize = axes.iter().map(Vec::len).product();
        let column = |(axis, knots): (usize, &Vec<f64>)| {
            let stride: usize = axes[axis + 1..].iter().map(Vec::len).product();
            let block: Vec<f64> =
                knots.iter().flat_map(|&x| std::iter::repeat_n(x, stride)).collect();
            block.repeat(count / block.len())
        };
        self.evaluate(&axes.iter().enumerate().map(column).collect::<Columns>())
    }

    /// Moves each climber to the highest of some points around it, or else halves its step.
    fn climb(
        &mut self,
        climbers: &mut [Climber],
        round: usize,
        audit: &mut Audit<'_>,
    ) -> Result<(), Error> {
        let directions = directions(self.ranges.len(), round);
        let mut inputs = vec![Vec::new(); self.ranges.len()];
        for Climber { peak, step } in climbers.iter() {
            for direction in &directions {
                for (axis, (column, &[low, high])) in
                    inputs.iter_mut().zip(&self.ranges).enumerate()
                {
                    column.push(
                        (peak.witness.point[axis] + step[axis] * direction[axis]).clamp(low, high),
                    );
                }
            }
        }
        let values = self.evaluate(&inputs)?;
        for (number, Climber { peak, step }) in climbers.iter_mut().enumerate() {
            let (before, output) = (peak.height, peak.witness.output);
            let own = values[output].iter().enumerate().skip(number * directions.len());
            for (index, &value) in own.take(directions.len()) {
                let point = point_at(&inputs, &[index; MAX_INPUTS]);
                let witness = Witness { point, output, value };
                let height = audit.record(&audit.fit.grid.locate(&point), witness)[peak.direction];
                if height > peak.height {
                    (peak.height, peak.witness) = (height, witness);
                }
            }
            if peak.height <= before {
                step.iter_mut().for_each(|step| *step /= 2.0);
            }
        }
        Ok(())
    }
}

/// A search for the top of a peak of the error.
struct Climber {
    peak: Peak,
    step: Point,
}

/// Directions to look in. Errors have ridges along the axes and the diagonals, and the source may
/// add its own at any angle, so a few directions differ in each round.
fn directions(inputs: usize, round: usize) -> Vec<Point> {
    let mut directions: Vec<Point> = Vec::new();
    if inputs <= 3 {
        let mut signs = Odometer::new(vec![3; inputs]);
        while let Some(signs) = signs.next() {
            directions.push(std::array::from_fn(|axis| {
                signs.get(axis).map_or(0.0, |&sign| sign as f64 - 1.0)
            }));
        }
        directions.remove(directions.len() / 2);
    } else {
        for (first, second) in
            (0..inputs).flat_map(|first| (0..=first).map(move |second| (first, second)))
        {
            for [a, b] in [[1.0, 1.0], [-1.0, -1.0], [1.0, -1.0], [-1.0, 1.0]]
                .into_iter()
                .take(if first == second { 2 } else { 4 })
            {
                let mut direction = Point::default();
                (direction[first], direction[second]) = (a, b);
                directions.push(direction);
            }
        }
    }
    for turn in 0..inputs {
        let odd: Point = std::array::from_fn(|axis| {
            2.0 * scatter((1 + axis + 8 * (turn + 8 * round)).pow(2)) - 1.0
        });
        directions.extend([odd, odd.map(|x| -x)]);
    }
    directions
}

impl Source for Closure<'_> {
    fn tabulate(&mut self, axes: &[Vec<f64>]) -> Result<Option<Columns>, Error> {
        self.evaluate_product(axes).map(Some)
    }

    /// Looks at a dense lattice, and then climbs from the highest points of each simplex.
    fn audit(&mut self, audit: &mut Audit<'_>, watch: &mut Watch<'_>) -> Result<(), Error> {
        let grid = &audit.fit.grid;
        let root = 1.0 / grid.inputs() as f64;
        // An odd number, so that these are not the points that the fit was made for.
        let parts = |knots: &Vec<f64>| {
            let per_strip = CHECKS.powf(root) / (knots.len() - 1) as f64;
            per_strip.max(CHECKS_PER_TILE.powf(root)).max(2.0).round() as usize | 1
        };
        let axes: Columns = grid.axes.iter().map(|knots| subdivide(knots, parts(knots))).collect();
        audit.record_table(&axes, &self.evaluate_product(&axes)?, |_, _, _| {});

        // A fit touches its source at a pin, so there it is the slopes that must be on one side.
        for pin in audit.pins() {
            let beside = |(knots, &x): (&Vec<f64>, &f64)| {
                let knot = knots.partition_point(|&other| other < x);
                let around = &knots[knot.saturating_sub(1)..knots.len().min(knot + 2)];
                around.iter().map(|other| x + BESIDE_PIN * (other - x)).collect()
            };
            let axes: Columns = grid.axes.iter().zip(&pin.point).map(beside).collect();
            audit.record_table(&axes, &self.evaluate_product(&axes)?, |_, _, _| {});
        }

        // The same share of each axis's strip, so that a climber can follow a diagonal.
        let share = 0.5 / grid.axes.iter().map(parts).min().unwrap_or(1) as f64;
        let climber = |&peak: &Peak| {
            let positions = grid.positions(&peak.witness.point);
            let mut step = Point::default();
            for ((step, knots), position) in step.iter_mut().zip(&grid.axes).zip(positions) {
                *step = share * (knots[position.strip + 1] - knots[position.strip]);
            }
            Climber { peak, step }
        };
        let mut climbers: Vec<Climber> = audit.peaks().map(climber).collect();
        for round in 0..CLIMBS {
            watch.check()?;
            // Those that stay far below the highest drop out.
            let shortfall = 0.02 + 0.6 / (1 << (round / 2)) as f64;
            climbers.retain(|Climber { peak, .. }| {
                let heights = audit.heights(peak.witness.output);
                peak.height >= heights[peak.direction] - shortfall * heights[0].max(heights[1])
            });
            if climbers.is_empty() {
                break;
            }
            self.climb(&mut climbers, round, audit)?;
        }
        Ok(())
    }
}
