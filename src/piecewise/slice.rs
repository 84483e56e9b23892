//! Cuts a mesh where one input has a given value.
//!
//! The corners of the cut through a simplex are its vertices at that value, and a point on each
//! edge from a vertex below to one above. Set those edges in a table, a row for each vertex below
//! and a column for each above. Each staircase through the table is then a simplex of the cut,
//! and neighbouring cuts agree because both sort their vertices.

use std::collections::{BTreeMap, BTreeSet};

use super::Piecewise;
use super::outline::Outline;
use crate::Error;

/// A corner of the cut: the vertices below and above it, or one vertex twice.
type Edge = [usize; 2];

/// `None` if no cell has the value.
pub(super) fn through(
    mesh: &Piecewise,
    input: usize,
    value: f64,
) -> Option<Result<Piecewise, Error>> {
    let (along, slack) = (&mesh.columns()[input], mesh.ranges()[input].slack());
    let mut cuts: BTreeSet<Vec<Edge>> = BTreeSet::new();
    let mut vertices = Vec::new();
    for index in 0..mesh.simplices() {
        mesh.cell_vertices(index, &mut vertices);
        // A vertex within rounding of the value is on it, which saves a sliver.
        let side = |test: fn(f64) -> bool| -> Vec<usize> {
            vertices
                .iter()
                .copied()
                .filter(|&vertex| test((along[vertex] - value) / slack))
                .collect()
        };
        let on = side(|offset| offset.abs() <= 1.0).into_iter().map(|vertex| [vertex; 2]).collect();
        staircases(&side(|offset| offset < -1.0), &side(|offset| offset > 1.0), on, &mut cuts);
    }

    let point = |&[below, above]: &Edge| -> Vec<f64> {
        let rise = along[above] - along[below];
        let share = if below == above { 0.0 } else { (value - along[below]) / rise };
        let others = mesh.columns().iter().enumerate().filter(|&(column, _)| column != input);
        others.map(|(_, at)| at[below] + share * (at[above] - at[below])).collect()
    };
    let inputs = mesh.inputs() - 1;
    if inputs == 1
        && let Some(outline) = as_curve(cuts.iter().map(|cut| cut.iter().map(point).collect()))
    {
        return outline.build();
    }
    cuts.retain(|cut| cut.len() > inputs);
    let corners: BTreeSet<&Edge> = cuts.iter().flatten().collect();
    let numbers: BTreeMap<&Edge, usize> = corners.iter().copied().zip(0..).collect();
    let points: Vec<Vec<f64>> = corners.into_iter().map(point).collect();
    let simplices = cuts.iter().map(|cut| cut.iter().map(|edge| numbers[edge]).collect::<Vec<_>>());
    let builder = Piecewise::mesh(points.iter().map(|point| &point[..inputs]), simplices);
    let output = |column: usize| points.iter().map(|point| point[column]).collect::<Vec<_>>();
    let outputs = inputs..points.first()?.len();
    Some(outputs.fold(builder, |all, column| all.values(&output(column))).build())
}

/// Adds `path`, continued by each staircase from the first edge of the table to its last.
fn staircases(
    below: &[usize],
    above: &[usize],
    mut path: Vec<Edge>,
    cuts: &mut BTreeSet<Vec<Edge>>,
) {
    path.extend(below.first().zip(above.first()).map(|(&below, &above)| [below, above]));
    if below.len().min(above.len()) == 0 || below.len() + above.len() == 2 {
        cuts.extend((!path.is_empty()).then_some(path));
        return;
    }
    if below.len() > 1 {
        staircases(&below[1..], above, path.clone(), cuts);
    }
    if above.len() > 1 {
        staircases(below, &above[1..], path, cuts);
    }
}

/// Segments and lone points, as one curve. `None` if they overlap, as a mesh's cells may.
fn as_curve(cuts: impl Iterator<Item = Vec<Vec<f64>>>) -> Option<Outline> {
    let ends = |mut cut: Vec<Vec<f64>>| {
        cut.sort_by(|a, b| a[0].total_cmp(&b[0]));
        [cut[0].clone(), cut[cut.len() - 1].clone()]
    };
    let mut segments: Vec<[Vec<f64>; 2]> = cuts.map(ends).collect();
    segments.sort_by(|[a, b], [c, d]| a[0].total_cmp(&c[0]).then(b[0].total_cmp(&d[0])));
    let (mut outline, mut reached) = (Outline::default(), f64::NEG_INFINITY);
    for [from, to] in segments {
        if from[0] < std::mem::replace(&mut reached, to[0]) {
            return None;
        }
        outline.move_to(from);
        outline.line_to(to);
    }
    Some(outline)
}
