//! Improves a fit of a given shape: its values, its knots and its diagonals.

use super::audit::Findings;
use super::lattice::Lattice;
use super::minimax::Power;
use super::model::Model;
use super::samples::Samples;
use super::spacing::is_resolved;
use super::{Audit, Grid, Interpolant, Odometer, Problem, Source, Witness};
use crate::Diagonal;
use crate::fit::progress::Watch;
use crate::fit::{Error, scatter};

/// A fit, with its errors at the samples.
#[derive(Clone)]
pub(super) struct Trial {
    pub(super) fit: Interpolant,
    lattice: Option<Lattice>,
    model: Model,
}

impl Trial {
    /// The greatest error at the samples, which the true one is at least.
    pub(super) fn error(&self) -> f64 {
        self.model.rows.greatest()
    }

    pub(super) fn tile_errors(&self) -> Vec<f64> {
        let mut errors = vec![0.0_f64; self.fit.grid.tiles()];
        for (&tile, residual) in self.model.tiles.iter().zip(&self.model.rows.residuals) {
            errors[tile as usize] = errors[tile as usize].max(residual.size());
        }
        errors
    }
}

/// The diagonals that a trial starts with.
#[derive(Clone, Copy)]
pub(super) enum Cut {
    /// In each tile, the one whose errors spread least.
    Tightest,
    All(Diagonal),
    /// Mostly the tightest, with exceptions chosen by this seed.
    Shaken(usize),
}

/// The norms that stand for the maximum in turn. After each, a trial is given up if its error is
/// over that many times its goal.
const STAGES: [(Power, f64); 4] =
    [(Power(3), 1.6), (Power(4), 1.25), (Power(6), 1.06), (Power(8), 1.0)];

const MOST_MOVES: usize = 12;
const MOST_AUDITS: usize = 8;

/// What trials are made with.
pub(super) struct Workshop<'a, 'w> {
    pub(super) problem: &'a Problem<'a>,
    pub(super) source: &'a mut dyn Source,
    pub(super) watch: &'a mut Watch<'w>,
    /// The points at which audits found more error than the samples showed.
    pub(super) witnesses: Vec<Witness>,
    /// The samples visited so far. Unlike a clock, this is the same on every run.
    pub(super) work: usize,
}

impl Workshop<'_, '_> {
    /// A trial on some axes. It starts on the source, or on `guide` where that is not known.
    pub(super) fn start(
        &mut self,
        guide: &Interpolant,
        axes: Vec<Vec<f64>>,
        cut: Cut,
    ) -> Result<Trial, Error> {
        let mut fit = Interpolant { values: guide.tabulate(&axes), grid: Grid::new(axes) };
        let lattice = Lattice::new(&fit.grid, self.source)?;
        if let Some(lattice) = &lattice {
            revalue(&mut fit, |output, knots, guess| {
                Some(lattice.values[output][lattice.sample_at(knots)])
                    .filter(|z| !z.is_nan())
                    .unwrap_or(guess)
            });
        }
        for (pin, vertex) in self.problem.pins.iter().zip(self.problem.pinned_vertices(&fit.grid)) {
            fit.values
                .iter_mut()
                .zip(&pin.values)
                .for_each(|(values, &value)| values[vertex] = value);
        }
        if let Cut::All(diagonal) = cut {
            fit.grid.diagonals.fill(diagonal);
        } else {
            self.recut(&mut fit, lattice.as_ref(), |[low, high]| high - low);
        }
        if let Cut::Shaken(seed) = cut {
            let diagonals = fit.grid.diagonals.iter_mut().enumerate();
            diagonals
                .filter(|(tile, _)| scatter((tile + seed).pow(2)) < 0.3)
                .for_each(|(_, d)| flip(d));
        }
        let mut trial = self.measure(fit, lattice, 1.0)?;
        if trial.lattice.is_none() {
            // With nothing to start on, least squares gets near in the fewest steps.
            self.settle(&mut trial, Power(1), 2);
        }
        self.settle(&mut trial, STAGES[0].0, 2);
        Ok(trial)
    }

    /// Works on a trial until its error is at most `enough`, or is unlikely to get down to `goal`.
    pub(super) fn polish(
        &mut self,
        mut trial: Trial,
        goal: f64,
        enough: f64,
    ) -> Result<Trial, Error> {
        for (power, patience) in STAGES {
            if trial.error() <= enough {
                break;
            }
            trial = self.remeasure(trial)?;
            self.settle(&mut trial, power, 3);
            let mut trust = 0.4;
            for _ in 0..MOST_MOVES {
                if trial.error() <= enough {
                    return Ok(trial);
                }
                let norm = trial.model.rows.norm(power);
                let next = self.advance(&trial, power, trust)?;
                let gain =
                    next.as_ref().map_or(0.0, |next| 1.0 - next.model.rows.norm(power) / norm);
                match next {
                    Some(next) if gain > 0.0 => trial = next,
                    _ if trust > 0.03 => {
                        trust /= 3.0;
                        continue;
                    }
                    _ => {}
                }
                // Small gains are worth having only near the goal.
                if gain < 0.003_f64.max(0.05 * (1.0 - goal / trial.error())) {
                    break;
                }
            }
            if trial.error() > patience * goal {
                break;
            }
        }
        Ok(trial)
    }

    /// The true error of a trial, if it is at most `goal` or can be brought there. What the audits
    /// find stays on as witnesses.
    pub(super) fn certify(
        &mut self,
        trial: &mut Trial,
        goal: f64,
    ) -> Result<Option<Findings>, Error> {
        for _ in 0..MOST_AUDITS {
            if trial.error() > goal {
                break;
            }
            let mut audit = Audit::new(&trial.fit, self.problem).against(goal);
            if let Some(lattice) = &trial.lattice {
                audit.record_table(&lattice.axes, &lattice.values, |_, _, _| {});
            }
            let findings = self.audit(audit)?;
            if findings.error <= goal {
                return Ok(Some(findings));
            }
            self.learn(trial, &findings)?;
            for power in [Power(5), Power(8)] {
                self.settle(trial, power, 6);
            }
        }
        Ok(None)
    }

    /// Takes as witnesses the peaks that a trial's samples did not show.
    pub(super) fn learn(&mut self, trial: &mut Trial, findings: &Findings) -> Result<(), Error> {
        let seen = trial.error() * (1.0 + 1e-6);
        let surprises = findings.peaks.iter().filter(|peak| peak.height > seen);
        self.witnesses.extend(surprises.map(|peak| peak.witness));
        *trial = self.measure(trial.fit.clone(), trial.lattice.take(), findings.error)?;
        Ok(())
    }

    /// Shows an audit the witnesses, and then hands it to the source.
    pub(super) fn audit(&mut self, mut audit: Audit<'_>) -> Result<Findings, Error> {
        for &witness in &self.witnesses {
            audit.record(&audit.fit.grid.locate(&witness.point), witness);
        }
        self.source.audit(&mut audit, self.watch)?;
        self.work += audit.visits() / 4;
        Ok(audit.findings())
    }

    /// One step in the knots and values, and then in the diagonals. `None` if knots would meet.
    fn advance(&mut self, trial: &Trial, power: Power, trust: f64) -> Result<Option<Trial>, Error> {
        let moved = trial.model.step(&trial.fit, self.problem, power, trust);
        self.work += 3 * trial.model.tiles.len();
        if !moved.grid.axes.iter().zip(&trial.fit.grid.axes).all(|(new, old)| is_resolved(new, old))
        {
            return Ok(None);
        }
        let lattice = Lattice::new(&moved.grid, self.source)?;
        let mut fit = moved.clone();
        revalue(&mut fit, |output, knots, value| {
            let at = |lattice: &Option<Lattice>| {
                lattice
                    .as_ref()
                    .map_or(f64::NAN, |lattice| lattice.values[output][lattice.sample_at(knots)])
            };
            let exact = Some(at(&lattice) - at(&trial.lattice)).filter(|drift| !drift.is_nan());
            value + exact.unwrap_or_else(|| trial.model.drift(output, knots, [&trial.fit, &moved]))
        });
        let mut next = self.measure(fit, lattice, trial.error())?;
        self.settle(&mut next, power, 2);
        Ok(Some(next))
    }

    /// The same trial, with the diagonals that suit its present values, and all the witnesses.
    fn remeasure(&mut self, trial: Trial) -> Result<Trial, Error> {
        let error = trial.error();
        let Trial { mut fit, lattice, .. } = trial;
        self.recut(&mut fit, lattice.as_ref(), |[low, high]| high.max(-low));
        self.measure(fit, lattice, error)
    }

    fn measure(
        &mut self,
        fit: Interpolant,
        lattice: Option<Lattice>,
        error: f64,
    ) -> Result<Trial, Error> {
        self.watch.check()?;
        let samples = Samples {
            lattice: lattice.as_ref(),
            witnesses: &self.witnesses,
            limits: self.problem.limits,
        };
        let model = Model::new(&fit, samples, self.problem, error.max(1e-12));
        self.work += model.tiles.len() * fit.grid.inputs() / 2;
        Ok(Trial { fit, lattice, model })
    }

    fn settle(&mut self, trial: &mut Trial, power: Power, steps: usize) {
        trial.model.settle(&mut trial.fit, self.problem, power, steps);
        self.work += steps * trial.model.tiles.len() / 2;
    }

    /// Flips each diagonal for which that lowers the `cost` of the tile's least and greatest error.
    fn recut(
        &mut self,
        fit: &mut Interpolant,
        lattice: Option<&Lattice>,
        cost: fn([f64; 2]) -> f64,
    ) {
        if fit.grid.diagonals.is_empty() {
            return;
        }
        let samples = Samples { lattice, witnesses: &self.witnesses, limits: &[] };
        let units: Vec<f64> =
            (0..fit.values.len()).map(|output| self.problem.unit(output)).collect();
        let [kept, flipped] = [(); 2].map(|()| {
            let mut extents = vec![[0.0_f64; 2]; fit.grid.tiles()];
            samples.visit(fit, |sample| {
                let error = sample.place.height_above(&fit.values[sample.output], sample.value)
                    / units[sample.output];
                let [low, high] = &mut extents[sample.place.tile];
                (*low, *high) = (low.min(error), high.max(error));
            });
            fit.grid.diagonals.iter_mut().for_each(flip);
            extents
        });
        for (tile, diagonal) in fit.grid.diagonals.iter_mut().enumerate() {
            if cost(flipped[tile]) < 0.99 * cost(kept[tile]) - 1e-9 {
                flip(diagonal);
            }
        }
    }
}

fn flip(diagonal: &mut Diagonal) {
    *diagonal = if *diagonal == Diagonal::Rising { Diagonal::Falling } else { Diagonal::Rising };
}

/// Replaces each value by what a function makes of its output, its knots and itself.
fn revalue(fit: &mut Interpolant, value: impl Fn(usize, &[usize], f64) -> f64) {
    let mut odometer = Odometer::new(fit.grid.axes.iter().map(Vec::len));
    while let Some(knots) = odometer.next() {
        let vertex = fit.grid.vertex(knots);
        for (output, values) in fit.values.iter_mut().enumerate() {
            values[vertex] = value(output, knots, values[vertex]);
        }
    }
}
