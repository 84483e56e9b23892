//! Chooses how many strips each axis has: grows a grid until it fits, and then shrinks it.

use std::collections::{BTreeMap, BTreeSet};

use super::Interpolant;
use super::audit::{Audit, Findings};
use super::geometry::simplices_per_tile;
use super::spacing::{self, Spacing};
use super::trial::{Cut, Trial, Workshop};
use crate::Diagonal;
use crate::fit::Error;

/// A trial that an audit has passed.
pub(super) struct Certified {
    pub(super) trial: Trial,
    pub(super) findings: Findings,
}

/// The strips of each axis.
type Shape = Vec<usize>;

/// The share of the progress bar that growing has.
const GROWING: f64 = 0.3;

/// How often the shapes next to the best are tried, each time from another start.
const ROUNDS: usize = 16;

impl Workshop<'_, '_> {
    /// The best fit that is found, or else the last trial before the limit on size.
    pub(super) fn search(
        &mut self,
        guide: &Interpolant,
    ) -> Result<Result<Certified, Trial>, Error> {
        let first = self.start(guide, self.problem.fixed.clone(), Cut::Tightest)?;
        let fitting = match self.budget() {
            Some(tiles) => self.fill(first, tiles)?,
            None => match self.grow(first)? {
                Ok(fitting) => fitting,
                Err(last) => return Ok(Err(last)),
            },
        };
        // With many axes, there are too many shapes nearby to reach the idle ones that way.
        let fitting = if self.problem.fixed.len() > 2 { self.coarsen(fitting)? } else { fitting };
        let shrunk = self.shrink(fitting)?;
        self.coarsen(shrunk).map(Ok)
    }

    /// The budget, in tiles.
    fn budget(&self) -> Option<usize> {
        let tiles = self.problem.target.budget? / simplices_per_tile(self.problem.fixed.len());
        Some(tiles.min(self.problem.most_tiles))
    }

    /// The error that meets the tolerance.
    fn acceptable(&self) -> f64 {
        1.0 - self.problem.margin
    }

    fn grow(&mut self, mut trial: Trial) -> Result<Result<Certified, Trial>, Error> {
        let (goal, first_error) = (self.acceptable(), trial.error().max(2.0));
        let mut history: Vec<(usize, f64)> = Vec::new();
        loop {
            if trial.error() < 3.0 * goal || trial.fit.grid.tiles() <= 16 {
                trial = self.polish(trial, goal, 0.98 * goal)?;
            }
            if let Some(findings) = self.certify(&mut trial, goal)? {
                return Ok(Ok(Certified { trial, findings }));
            }
            let (tiles, error) = (trial.fit.grid.tiles(), trial.error());
            self.watch.advance(GROWING * (1.0 - error.ln() / first_error.ln()).min(1.0), 0)?;
            history.push((tiles, error));
            if self.is_hopeless(&trial, &history) {
                return Ok(Err(trial));
            }
            match self.refine(&trial, error.clamp(1.15, 2.0), self.problem.most_tiles)? {
                Some(finer) => trial = finer,
                None => return Ok(Err(trial)),
            }
        }
    }

    /// Whether the error has stalled, as it does at a jump, or would pass the limit on size even
    /// if it fell as fast as that of a smooth function can.
    fn is_hopeless(&self, trial: &Trial, history: &[(usize, f64)]) -> bool {
        let (grid, error) = (&trial.fit.grid, trial.error());
        let tiles = grid.tiles();
        let busy_axes = grid.shape().into_iter().filter(|&strips| strips > 2).count();
        let needed = tiles as f64 * (error / 4.0).powf(busy_axes as f64 / 2.0);
        let earlier = history.iter().rfind(|&&(earlier, _)| 16 * earlier <= tiles);
        let has_stalled =
            tiles > 2000 && earlier.is_some_and(|&(_, earlier)| error > 0.7 * earlier);
        has_stalled || tiles > 200 && needed > self.problem.most_tiles as f64
    }

    /// Grows a grid for as long as a budget allows.
    fn fill(&mut self, mut trial: Trial, tiles: usize) -> Result<Certified, Error> {
        loop {
            let is_full = trial.error() < 1e-9 || 2 * trial.fit.grid.tiles() > tiles;
            if is_full {
                trial = self.polish(trial, f64::INFINITY, 1e-9)?;
            }
            let findings = self.audit(Audit::new(&trial.fit, self.problem))?;
            self.learn(&mut trial, &findings)?;
            let finer = if findings.error < 1e-9 { None } else { self.refine(&trial, 2.0, tiles)? };
            match finer {
                Some(finer) => trial = finer,
                None => return Ok(Certified { trial, findings }),
            }
            self.watch.advance(GROWING * trial.fit.grid.tiles() as f64 / tiles as f64, 0)?;
        }
    }

    /// Multiplies the strips of the axis on which that helps most, within a number of tiles.
    fn refine(
        &mut self,
        trial: &Trial,
        factor: f64,
        most_tiles: usize,
    ) -> Result<Option<Trial>, Error> {
        let (shape, tiles) = (trial.fit.grid.shape(), trial.fit.grid.tiles());
        let baseline = roughness(&self.reshape(trial, &shape, 0)?);
        let mut best: Option<(f64, Trial)> = None;
        for (axis, &strips) in shape.iter().enumerate() {
            let mut finer = shape.clone();
            finer[axis] =
                ((strips as f64 * factor).ceil() as usize).min(most_tiles / (tiles / strips));
            if finer[axis] <= strips {
                continue;
            }
            let candidate = self.reshape(trial, &finer, 0)?;
            let growth = candidate.fit.grid.tiles() as f64 / tiles as f64;
            // Where nothing helps yet, as on waves that no axis resolves, the axes take turns.
            let merit =
                (baseline / roughness(&candidate)).ln() / growth.ln() - 0.04 * (strips as f64).ln();
            if growth > 1.0 && best.as_ref().is_none_or(|(best, _)| merit > *best) {
                best = Some((merit, candidate));
            }
        }
        Ok(best.map(|(_, trial)| trial))
    }

    /// Takes strips from one axis at a time, until none can spare any.
    fn coarsen(&mut self, mut best: Certified) -> Result<Certified, Error> {
        if self.budget().is_some() {
            return Ok(best);
        }
        let goal = self.acceptable();
        let mut open: Vec<usize> = (0..self.problem.fixed.len()).collect();
        while !open.is_empty() {
            for axis in std::mem::take(&mut open) {
                let mut shape = best.trial.fit.grid.shape();
                shape[axis] -= shape[axis].div_ceil(16);
                if shape[axis] + 1 < self.problem.fixed[axis].len() {
                    continue;
                }
                let (balanced, edited) =
                    (self.reshape(&best.trial, &shape, 0)?, self.reshape(&best.trial, &shape, 1)?);
                let trial = if edited.error() < balanced.error() { edited } else { balanced };
                if trial.error() > 3.0 * goal {
                    continue;
                }
                let mut trial = self.polish(trial, goal, 0.98 * goal)?;
                if let Some(findings) = self.certify(&mut trial, goal)? {
                    best = Certified { trial, findings };
                    open.push(axis);
                }
            }
        }
        Ok(best)
    }

    /// Tries smaller shapes, in ever shorter strides. With a budget, it tries others of that size.
    fn shrink(&mut self, mut best: Certified) -> Result<Certified, Error> {
        let (start, effort) = (self.work, self.problem.effort.max(1));
        let mut least_errors: BTreeMap<Shape, f64> = BTreeMap::new();
        let (mut stride, mut round) = (0.2, 0);
        while round < ROUNDS && self.work - start < effort {
            let done = (self.work - start) as f64 / effort as f64;
            self.watch.advance(GROWING + (1.0 - GROWING) * done, best.trial.fit.grid.cells())?;
            let tiles = best.trial.fit.grid.tiles();
            let cut = ((tiles as f64 * stride) as usize).max(1);
            let (ceiling, goal) = match self.budget() {
                Some(_) if best.findings.error < 1e-9 => break,
                Some(budget) => (budget, 0.99 * best.findings.error),
                None => (tiles - cut, self.acceptable()),
            };
            let is_fine = cut == 1 || stride < 0.02 || self.budget().is_some();

            let mut trials = Vec::new();
            for shape in self.neighbours(&best.trial.fit.grid.shape(), ceiling) {
                let hope = goal * (1.0 + 1.0 / (round as f64).sqrt());
                if least_errors.get(&shape).is_none_or(|&error| error < hope) {
                    trials.push((self.reshape(&best.trial, &shape, round)?, shape));
                }
            }
            trials.sort_by(|a, b| a.0.error().total_cmp(&b.0.error()));
            trials.truncate(if is_fine { 6 } else { 1 });
            let mut found = None;
            for (trial, shape) in trials {
                let enough = if self.budget().is_some() { 0.0 } else { 0.98 * goal };
                let mut trial = self.polish(trial, goal, enough)?;
                if let Some(findings) = self.certify(&mut trial, goal)? {
                    found = Some(Certified { trial, findings })
                        .filter(|found| found.trial.fit.grid.tiles() <= ceiling);
                    break;
                }
                least_errors
                    .entry(shape)
                    .and_modify(|error| *error = error.min(trial.error()))
                    .or_insert(trial.error());
                if self.work - start >= effort {
                    break;
                }
            }
            match found {
                Some(found) => (best, round) = (found, 0),
                None if is_fine => round += 1,
                None => stride /= 2.0,
            }
        }
        Ok(best)
    }

    /// The shapes of at most `ceiling` tiles that come from changing one axis a little, and then
    /// making room on another or using the room left.
    fn neighbours(&self, shape: &[usize], ceiling: usize) -> BTreeSet<Shape> {
        let least = |axis: usize| self.problem.fixed[axis].len() - 1;
        let most = |axis: usize| {
            self.problem.finest.map_or(usize::MAX, |axes| axes[axis].len() - 1 + least(axis) - 1)
        };
        let fill = |shape: &mut Shape, axis: usize| {
            let others = shape.iter().product::<usize>() / shape[axis];
            shape[axis] = (ceiling / others).min(most(axis)).max(least(axis));
        };
        let mut shapes = BTreeSet::new();
        for (changed, &strips) in shape.iter().enumerate() {
            let step = strips.div_ceil(10);
            for count in [strips.saturating_sub(step), strips, strips + step, strips + 2 * step] {
                for other in (0..shape.len()).filter(|&other| other != changed) {
                    let mut shape = shape.to_vec();
                    shape[changed] = count.min(most(changed)).max(least(changed));
                    fill(&mut shape, other);
                    fill(&mut shape, changed);
                    shapes.insert(shape);
                }
            }
        }
        shapes.retain(|shape| shape.iter().product::<usize>() <= ceiling);
        shapes
    }

    /// A trial of another shape, from the start that a round calls for.
    fn reshape(&mut self, trial: &Trial, shape: &[usize], round: usize) -> Result<Trial, Error> {
        let cuts = [
            Cut::Tightest,
            Cut::Shaken(round),
            Cut::All(Diagonal::Rising),
            Cut::All(Diagonal::Falling),
        ];
        let (spacing, cut) = match round {
            0 => (Spacing::Balanced, Cut::Tightest),
            1 => (Spacing::Edited, Cut::Tightest),
            2..=4 => (Spacing::Even, cuts[round % 4]),
            _ => (Spacing::Shaken(round), cuts[round % 4]),
        };
        self.start(&trial.fit, spacing::axes(trial, shape, spacing, self.problem), cut)
    }
}

/// A mean of the tiles' errors. Unlike the greatest, it shows progress in any part of the grid.
fn roughness(trial: &Trial) -> f64 {
    let errors = trial.tile_errors();
    let mean = errors.iter().map(|error| error.powi(4)).sum::<f64>() / errors.len() as f64;
    mean.sqrt().sqrt().max(1e-12)
}
