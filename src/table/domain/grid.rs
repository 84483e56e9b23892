//! Points that are all or most of a grid.

use super::{Built, blank_outputs, finish, known};
use crate::Piecewise;
use crate::limits::{MAX_INPUTS, MAX_POINTS};
use crate::table::points::Points;
use crate::table::{Error, ErrorKind, MAX_FIELDS, Options, Result, Warning, WarningKind, counted};

pub fn is_grid(points: &Points<'_>) -> bool {
    let Some(count) = vertex_count(points) else { return false };
    // An inner breakpoint that one point alone has is a scattered point, not a line of a grid.
    let is_shared = |axis: usize| {
        let mut uses = vec![0; points.axes[axis].values.len()];
        (0..points.len()).for_each(|point| uses[points.index(axis, point)] += 1);
        uses[1..uses.len() - 1].iter().all(|&uses| uses > 1)
    };
    let inputs = points.axes.len();
    let is_dense = points.len() > count / 2 && points.len() > 4;
    points.len() == count
        || is_dense && (0..inputs).all(is_shared)
        || (3..=MAX_INPUTS).contains(&inputs)
            && count <= MAX_POINTS
            && 2 * corners_of_boxes(points, count) > points.len()
}

pub fn build(points: &Points<'_>, options: &Options, warnings: &mut Vec<Warning>) -> Result<Built> {
    let count = vertex_count(points).unwrap_or(usize::MAX);
    Error::check_limit(count, MAX_POINTS, "vertices of a grid, holes included")?;
    Error::check_limit(count * points.outputs.len(), 4 * MAX_FIELDS, "values of a grid")?;
    warnings.extend(blank_outputs(points, "the grid has a hole there"));
    if points.len() < count {
        let missing = count - points.len();
        let message = format!(
            "{missing} of the {count} points of the grid are missing, so it has holes there"
        );
        warnings.push(Warning::new(WarningKind::Blank, message));
    }
    let breakpoints: Vec<&[f64]> = points.axes.iter().map(|axis| &axis.values[..]).collect();
    let builder = points.outputs.iter().fold(Piecewise::grid(&breakpoints), |builder, output| {
        let mut values = vec![None; count];
        for (point, &value) in output.iter().enumerate() {
            values[vertex(points, point)] = known(value);
        }
        builder.partial(&values)
    });
    finish(builder, format!("a {} grid", sizes(points)), options)
}

/// The error for three or more inputs.
pub fn no_grid(points: &Points<'_>) -> Error {
    let names: Vec<String> =
        points.records.inputs().take(MAX_INPUTS).map(|head| head.describe()).collect();
    let (inputs, outputs) = (points.axes.len(), counted(points.outputs.len(), "output"));
    let message = format!(
        "the {inputs} inputs form no grid, for the {outputs}: {} take {} values over only {} points, and only two inputs can be scattered",
        names.join(", "),
        sizes(points),
        points.len()
    );
    Error::new(ErrorKind::Shape, message).at(points.records.input_position(0, 0))
}

fn sizes(points: &Points<'_>) -> String {
    let sizes = points.axes.iter().take(MAX_INPUTS).map(|axis| axis.values.len().to_string());
    sizes.collect::<Vec<_>>().join("×") + if points.axes.len() > MAX_INPUTS { "×…" } else { "" }
}

fn vertex_count(points: &Points<'_>) -> Option<usize> {
    points.axes.iter().try_fold(1_usize, |count, axis| count.checked_mul(axis.values.len()))
}

fn vertex(points: &Points<'_>, point: usize) -> usize {
    let axes = points.axes.iter().enumerate();
    axes.fold(0, |vertex, (at, axis)| vertex * axis.values.len() + points.index(at, point))
}

/// How many points are corners of a box of the grid that has all its corners.
fn corners_of_boxes(points: &Points<'_>, count: usize) -> usize {
    let (mut offsets, mut stride) = (vec![0], 1);
    for axis in points.axes.iter().rev() {
        offsets = offsets.iter().flat_map(|&offset| [offset, offset + stride]).collect();
        stride *= axis.values.len();
    }
    let (mut is_given, mut is_corner) = (vec![false; count], vec![false; count]);
    (0..points.len()).for_each(|point| is_given[vertex(points, point)] = true);
    let starts_box = |&point: &usize| {
        let mut axes = points.axes.iter().enumerate();
        axes.all(|(at, axis)| points.index(at, point) + 1 < axis.values.len())
    };
    for lowest in (0..points.len()).filter(starts_box).map(|point| vertex(points, point)) {
        if offsets.iter().all(|offset| is_given[lowest + offset]) {
            offsets.iter().for_each(|offset| is_corner[lowest + offset] = true);
        }
    }
    is_corner.into_iter().filter(|&is_corner| is_corner).count()
}
