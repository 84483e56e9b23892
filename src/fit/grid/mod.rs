//! Fits of two or more inputs.
//!
//! The [`search`] proposes shapes. For each, a [`trial`] moves the values, knots and diagonals to
//! lower the error on a few samples of each tile. That is only a guide: a fit counts once the
//! source has [audited](Audit) it, and the worst points of a failed audit join the samples.

mod audit;
mod geometry;
mod lattice;
mod minimax;
mod model;
mod problem;
mod samples;
mod search;
mod spacing;
mod trial;

pub(super) use self::audit::{Audit, Peak, Slopes};
use self::geometry::simplices_per_tile;
pub(super) use self::geometry::{Grid, Interpolant, Odometer, Place, Point, Position, point_at};
pub(super) use self::lattice::subdivide;
pub(super) use self::problem::{Pin, Problem, Source, Witness};
use self::search::Certified;
use self::trial::{Trial, Workshop};
use super::progress::Watch;
use super::target::Target;
use super::{Deviation, Error, Fit, Side, Tolerance};

/// Fits a source. `witnesses` are values to start from, for one that cannot be tabulated, and
/// `trim` may take vertices out of the fit, by making their values NaN.
pub(super) fn fit(
    source: &mut dyn Source,
    problem: &Problem<'_>,
    witnesses: Vec<Witness>,
    watch: &mut Watch<'_>,
    trim: impl FnOnce(&mut Interpolant),
) -> Result<Fit, Error> {
    let target = problem.target;
    target.check_resolution()?;
    let coarsest = Grid::new(problem.fixed.clone());
    if let Some(cells) = target.budget.filter(|&cells| cells < coarsest.cells()) {
        return Err(Error::Budget { cells, least: coarsest.cells() });
    }
    let level = |output| witnesses.iter().find(|w| w.output == output).map_or(0.0, |w| w.value);
    let values = (0..target.scales.len()).map(|output| vec![level(output); coarsest.vertices()]);
    let guide = Interpolant { values: values.collect(), grid: coarsest };

    let mut workshop = Workshop { problem, source, watch, witnesses, work: 0 };
    let Certified { trial, mut findings } = match workshop.search(&guide)? {
        Ok(certified) => certified,
        Err(last) => return Err(unreachable(&mut workshop, &last)?),
    };
    let mut fit = trial.fit;
    let is_shifted = shift(&mut fit, &findings.heights, problem);
    trim(&mut fit);

    // What is reported is the plain error of the fit as it is handed over.
    let plain = Target { side: Side::Both, scales: target.scales.clone(), budget: target.budget };
    let plain = Problem { target: &plain, pins: Vec::new(), fixed: Vec::new(), ..*problem };
    if is_shifted || fit.values[0].iter().any(|value| value.is_nan()) {
        workshop.witnesses.extend(findings.peaks.iter().map(|peak| peak.witness));
        findings = workshop.audit(Audit::new(&fit, &plain))?;
    }
    let deviation = |output: usize| {
        let peaks = findings.peaks.iter().filter(|peak| peak.witness.output == output);
        let summit = peaks.max_by(|a, b| a.height.total_cmp(&b.height));
        let point = summit.map_or(point_at(&fit.grid.axes, &[0; 8]), |peak| peak.witness.point);
        let error = summit.map_or(0.0, |peak| peak.height.abs() * plain.unit(output));
        Deviation { error, point: point[..fit.grid.inputs()].to_vec() }
    };
    let deviations = (0..fit.values.len()).map(deviation).collect();
    for (values, scale) in fit.values.iter_mut().zip(&target.scales) {
        // A solver would warn of what rounding leaves of a 0.
        values
            .iter_mut()
            .filter(|value| value.abs() <= scale.rounding / 2.0)
            .for_each(|value| *value = 0.0);
    }
    Ok(Fit { function: fit.to_piecewise()?, deviations })
}

/// Moves a fit for one side to that side, pins apart. Returns whether it is one.
fn shift(fit: &mut Interpolant, heights: &[[f64; 2]], problem: &Problem<'_>) -> bool {
    let (direction, sign) = match problem.target.side {
        Side::Both => return false,
        Side::Under => (0, -1.0),
        Side::Over => (1, 1.0),
    };
    let pinned = problem.pinned_vertices(&fit.grid);
    for (output, values) in fit.values.iter_mut().enumerate() {
        let size = heights[output][0].max(heights[output][1]).max(0.0);
        // The side matters more than the distance, so it gets more margin if there is any to spare.
        let spare = if problem.target.budget.is_some() { f64::INFINITY } else { 1.0 - size };
        let margin = (10.0 * problem.margin * size).min(spare);
        let distance = (heights[output][direction] + margin) * problem.unit(output);
        let free = values.iter_mut().enumerate().filter(|(vertex, _)| !pinned.contains(vertex));
        free.for_each(|(_, value)| *value += sign * distance);
    }
    true
}

/// Says how near the last trial came, and where it failed.
fn unreachable(workshop: &mut Workshop<'_, '_>, last: &Trial) -> Result<Error, Error> {
    let (problem, grid) = (workshop.problem, &last.fit.grid);
    let findings = workshop.audit(Audit::new(&last.fit, problem).against(0.0))?;
    let worst = findings.peaks.iter().max_by(|a, b| a.height.total_cmp(&b.height));
    let Witness { point, output, .. } = worst
        .map_or(Witness { point: Point::default(), output: 0, value: 0.0 }, |peak| peak.witness);
    let error = findings.error * problem.target.scales[output].tolerance;
    let reason = format!(
        "{} cells leave an error of {} at {:?}, and it falls too slowly for the limit of {} cells",
        grid.cells(),
        Tolerance::Absolute(format!("{error:.2e}").parse().unwrap_or(error)),
        &point[..grid.inputs()],
        problem.most_tiles * simplices_per_tile(grid.inputs()),
    );
    Ok(problem.target.unreachable(output, reason))
}
