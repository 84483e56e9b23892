//! A `Piecewise` as a source.

use super::complex::Complex;
use super::holes::Rim;
use super::points::spread_choice;
use crate::Piecewise;
use crate::fit::curve::{self, Trace};
use crate::fit::grid::{
    self, Audit, Grid, Interpolant, Pin, Point, Problem, Source, Witness, point_at,
};
use crate::fit::progress::Watch;
use crate::fit::target::Request;
use crate::fit::{Columns, Error, Fit, extent};
use crate::limits::MAX_INPUTS;

pub(in crate::fit) struct Table<'a> {
    function: &'a Piecewise,
    pub(super) complex: Complex,
    coverage: Coverage,
}

/// Where the tolerance is promised.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::fit) enum Coverage {
    Vertices,
    Everywhere,
}

/// The share of its points that a source may lose along the edges of its holes.
const MOST_LOST: f64 = 0.05;

/// The work spent on shrinking a fit: a little for any table, and in step with its points.
const EFFORT: usize = 500_000;
const EFFORT_PER_POINT: usize = 2;

impl<'a> Table<'a> {
    pub(in crate::fit) fn fit(
        function: &'a Piecewise,
        coverage: Coverage,
        request: &Request,
        watch: &mut Watch<'_>,
    ) -> Result<Fit, Error> {
        let result = if function.inputs() == 1 {
            fit_curve(function, request, watch)
        } else {
            Self { function, complex: Complex::of(function), coverage }.fit_grid(request, watch)
        };
        // The source meets any tolerance, and any budget that it is within.
        let is_within = |cells: usize| function.cells().nth(cells).is_none();
        match result {
            Ok(fit) if !is_within(fit.function.cells().count()) => Ok(fit),
            Ok(_) | Err(Error::Unreachable { .. } | Error::Budget { .. })
                if request.budget.is_none_or(is_within) =>
            {
                Ok(Fit::unchanged(function))
            }
            other => other,
        }
    }

    fn fit_grid(mut self, request: &Request, watch: &mut Watch<'_>) -> Result<Fit, Error> {
        let function = self.function;
        let (inputs, outputs) = function.columns().split_at(function.inputs());
        let present = self.complex.vertices();
        let ranges: Vec<[f64; 2]> = match function.axes() {
            Some(axes) => axes.iter().map(|knots| [knots[0], knots[knots.len() - 1]]).collect(),
            None => {
                inputs.iter().map(|x| extent(present.iter().map(|&vertex| x[vertex]))).collect()
            }
        };
        let target = request.target(outputs)?;
        let mut pins = Vec::new();
        for (index, point) in request.pinned_points(&ranges)?.into_iter().enumerate() {
            match function.eval(&point) {
                Ok(values) => pins.push(Pin { point, values }),
                Err(_) if index < request.pins.len() => return Err(Error::Pin { point }),
                // A corner that lies in a hole is not an end of anything.
                Err(_) => {}
            }
        }

        let rim = Rim::of(function, &self.complex, &ranges)?;
        let loses_little = |fit: &Interpolant| {
            let is_lost = |&&vertex: &&usize| {
                fit.grid
                    .locate(&point_at(inputs, &[vertex; MAX_INPUTS]))
                    .interpolate(&fit.values[0])
                    .is_nan()
            };
            let keeps_pins = pins
                .iter()
                .all(|pin| !fit.grid.locate(&pin.point).interpolate(&fit.values[0]).is_nan());
            rim.is_empty()
                || keeps_pins
                    && present.iter().filter(is_lost).count() as f64
                        <= MOST_LOST * present.len() as f64
        };
        // Closer knots along the rim lose less of the edge.
        for parts in (2..10).map(|doublings| f64::from(1 << doublings)) {
            let mut problem = Problem::new(&target, &ranges, pins.clone());
            problem.finest = function.axes();
            problem.most_tiles = problem.most_tiles.min(self.complex.tiles());
            problem.effort = EFFORT + EFFORT_PER_POINT * present.len();
            for (axis, &[low, high]) in ranges.iter().enumerate() {
                let own = function.axes().map(|axes| &axes[axis][..]);
                problem.fix(axis, rim.knots(axis, [low, high], (high - low) / parts, own));
            }
            let tiles = problem
                .fixed
                .iter()
                .fold(1, |tiles: usize, knots| tiles.saturating_mul(knots.len() - 1));
            if tiles > problem.most_tiles {
                break;
            }
            let grid = Grid::new(problem.fixed.clone());
            let mut outline = Interpolant { values: vec![vec![0.0; grid.vertices()]], grid };
            rim.trim(&mut outline, function);
            let mut is_kept = loses_little(&outline);
            if is_kept {
                let witnesses = self.first_witnesses(&present);
                let fit = grid::fit(&mut self, &problem, witnesses, watch, |fit| {
                    rim.trim(fit, function);
                    is_kept = loses_little(fit);
                });
                if is_kept {
                    return fit;
                }
            }
        }
        match request.budget {
            Some(cells) => Err(Error::Budget { cells, least: function.cells().count() }),
            None => Ok(Fit::unchanged(function)),
        }
    }

    /// A mesh cannot be tabulated quickly, so its vertices guide the search. A grid needs only a
    /// value to start from in its holes.
    fn first_witnesses(&self, present: &[usize]) -> Vec<Witness> {
        let count = if let Complex::Mesh(_) = self.complex { present.len() } else { 1 };
        spread_choice(count).flat_map(|index| self.witnesses(present[index])).collect()
    }

    pub(super) fn point(&self, vertex: usize) -> Point {
        point_at(&self.function.columns()[..self.function.inputs()], &[vertex; MAX_INPUTS])
    }

    pub(super) fn outputs(&self) -> &[Vec<f64>] {
        match &self.complex {
            Complex::Grid(own) => &own.values,
            Complex::Mesh(_) => &self.function.columns()[self.function.inputs()..],
        }
    }

    pub(super) fn witnesses(&self, vertex: usize) -> impl Iterator<Item = Witness> {
        let point = self.point(vertex);
        self.outputs().iter().enumerate().map(move |(output, z)| Witness {
            point,
            output,
            value: z[vertex],
        })
    }
}

fn fit_curve(function: &Piecewise, request: &Request, watch: &mut Watch<'_>) -> Result<Fit, Error> {
    let mut trace = Trace::of_curve(function);
    let pins = request.pinned_points(&[trace.range()])?.concat();
    pins.iter().try_for_each(|&pin| trace.insert(pin))?;
    curve::fit(&trace, &request.target(&trace.z)?, &pins, watch)
}

impl Source for Table<'_> {
    fn tabulate(&mut self, axes: &[Vec<f64>]) -> Result<Option<Columns>, Error> {
        Ok(if let Complex::Grid(own) = &self.complex { Some(own.tabulate(axes)) } else { None })
    }

    fn audit(&mut self, audit: &mut Audit<'_>, watch: &mut Watch<'_>) -> Result<(), Error> {
        let heights = self.audit_vertices(audit);
        if self.coverage == Coverage::Vertices || audit.has_failed() {
            return Ok(());
        }
        self.audit_between(&heights, audit, watch)
    }
}
