//! A fit beside its source, with the error.

use std::collections::HashMap;

use plotters::prelude::*;

use super::{Corners, Error, FONT, Panel, Result, cells, chart, curve, panels, range, surface};
use crate::Piecewise;

const SOURCE: RGBColor = RGBColor(170, 170, 170);
const ERROR: RGBColor = RGBColor(213, 94, 0);

/// For each output, a source, a fit of it and the error. `labels` are as for
/// [`function`](super::function).
///
/// # Errors
///
/// The two differ in their inputs or outputs, or have more than two inputs or 24 outputs.
///
/// ```
/// use mip_formulary::{Piecewise, plot};
///
/// let source = Piecewise::curve(&[0.0, 1.0, 2.0], &[0.0, 1.2, 2.0])?;
/// let fit = Piecewise::curve(&[0.0, 2.0], &[0.1, 2.1])?;
/// assert!(plot::comparison(&source, &fit, &[])?.contains("error"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn comparison(source: &Piecewise, fit: &Piecewise, labels: &[String]) -> Result<String, Error> {
    if (source.inputs(), source.outputs()) != (fit.inputs(), fit.outputs()) {
        return Err(Error::Mismatch);
    }
    let height = if fit.inputs() == 1 { 720 } else { 1440 };
    panels(fit, labels, height, |panel, output, labels| match *labels {
        [x, y, z] => surfaces(panel, [source, fit], output, [x, y, z]),
        _ => curves(panel, [source, fit], output, [labels[0], labels[1]]),
    })
}

/// The fit drawn over its source, and the error below them.
fn curves(
    panel: &Panel<'_>,
    [source, fit]: [&Piecewise; 2],
    output: usize,
    [x, z]: [&str; 2],
) -> Result<()> {
    let (source, fit) = (cells(source, output), cells(fit, output));
    let halves = panel.split_evenly((2, 1));
    let both = [&source[..], &fit].concat();
    let top = halves[0].titled("the source in grey, and the fit in blue", FONT)?;
    let mut upper = chart(&top, range(&both, 0, 0.02), range(&both, 1, 0.05), [x, z])?;
    curve::lines(&mut upper, &source, SOURCE.stroke_width(4))?;
    curve::lines_and_dots(&mut upper, &fit)?;

    let errors = differences(&source, &fit);
    let bottom = halves[1].titled("the error: the fit less the source", FONT)?;
    let mut lower = chart(&bottom, range(&both, 0, 0.02), range(&errors, 1, 0.05), [x, "error"])?;
    curve::lines(&mut lower, &errors, ERROR.stroke_width(2))
}

/// The fit less the source, on each stretch where a segment of one overlaps one of the other.
fn differences(source: &[Corners<2>], fit: &[Corners<2>]) -> Vec<Corners<2>> {
    let ends = |segment: &Corners<2>| [segment[0], segment[segment.len() - 1]];
    let at = |segment: &Corners<2>, x: f64| {
        let [[left, from], [right, to]] = ends(segment);
        if x < right { from + (to - from) * (x - left) / (right - left) } else { to }
    };
    let mut errors = Vec::new();
    for own in source {
        let [[left, _], [right, _]] = ends(own);
        let first = fit.partition_point(|segment| ends(segment)[1][0] <= left);
        for segment in fit[first..].iter().take_while(|segment| segment[0][0] < right) {
            let overlap = [left.max(segment[0][0]), right.min(ends(segment)[1][0])];
            errors.push(overlap.map(|x| [x, at(segment, x) - at(own, x)]).to_vec());
        }
    }
    // A curve of lone points has no overlaps, and its fit is exact.
    if errors.is_empty() { vec![vec![[source[0][0][0], 0.0]]] } else { errors }
}

/// The source, the fit and the error at the source's points, one below the other.
fn surfaces(
    panel: &Panel<'_>,
    [source, fit]: [&Piecewise; 2],
    output: usize,
    [x, y, z]: [&str; 3],
) -> Result<()> {
    let own: Vec<Corners<3>> = cells(source, output);
    let mut fitted = HashMap::new();
    let mut error = |&[x, y, z]: &[f64; 3]| {
        let value = fitted
            .entry([x, y].map(f64::to_bits))
            .or_insert_with(|| Some(fit.eval(&[x, y]).ok()?[output]));
        Some([x, y, (*value)? - z])
    };
    let errors: Vec<Corners<3>> =
        own.iter().filter_map(|cell| cell.iter().map(&mut error).collect()).collect();
    let maps = [
        ("the source", &own, z),
        ("the fit", &cells(fit, output), z),
        ("the error: the fit less the source", &errors, "error"),
    ];
    for (panel, (title, cells, label)) in panel.split_evenly((3, 1)).iter().zip(maps) {
        if !cells.is_empty() {
            surface::draw(&panel.titled(title, FONT)?, cells, [x, y, label])?;
        }
    }
    Ok(())
}
