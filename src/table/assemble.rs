//! Makes a curve, a grid or a triangulation of a table's records.

use anyhow::{Result, anyhow, bail, ensure};
use spade::{DelaunayTriangulation, HasPosition, Point2, Triangulation};

use super::Duplicates;
use super::outline::and_more;
use super::records::Records;
use crate::{Builder, Pattern, Piecewise};

/// Inputs that differ by less than this share are one value, printed twice with rounding.
const SAME_INPUT: f64 = 1e-14;

/// A triangle is dropped if its area is less than this share of its bounding box.
const SLIVER: f64 = 1e-10;

/// A place in the domain, and what the table says of it.
struct Point {
    /// The first record there.
    record: usize,
    /// NaN where blank.
    outputs: Vec<f64>,
}

/// The distinct values of an input, and which of them each record has.
struct Axis {
    values: Vec<f64>,
    indices: Vec<usize>,
}

impl Axis {
    fn new(column: &[f64]) -> Self {
        let mut values = column.to_vec();
        values.sort_unstable_by(f64::total_cmp);
        values.dedup_by(|next, kept| *next - *kept <= SAME_INPUT * kept.abs());
        let indices = column
            .iter()
            .map(|&value| values.partition_point(|&known| known <= value) - 1)
            .collect();
        Self { values, indices }
    }

    fn at(&self, point: &Point) -> f64 {
        self.values[self.indices[point.record]]
    }
}

/// The function, and a few words on its shape.
pub fn function(
    records: &Records<'_>,
    duplicates: Option<Duplicates>,
    pattern: Option<Pattern>,
    warnings: &mut Vec<String>,
) -> Result<(Piecewise, String)> {
    let (inputs, hint) = (records.inputs(), &records.selection.hint);
    ensure!(records.values[0].len() >= 2, "a table needs at least two points{hint}");
    let axes: Vec<Axis> = records.values[..inputs].iter().map(|column| Axis::new(column)).collect();
    if let Some(flat) = axes.iter().position(|axis| axis.values.len() == 1) {
        bail!(
            "{}: the input {} is {} throughout, a collapsed axis{hint}",
            records.position(flat, 0),
            records.describe(flat),
            axes[flat].values[0]
        );
    }
    let mut points = points(records, &axes, duplicates, warnings)?;
    let sizes = axes.iter().map(|axis| axis.values.len().to_string()).collect::<Vec<_>>().join("×");
    let is_complete = |point: &Point| point.outputs.iter().all(|value| !value.is_nan());
    let blanks: Vec<_> = points.iter().filter(|point| !is_complete(point)).collect();
    let mut warn_of_blanks = |effect: &str| {
        if let Some(first) = blanks.iter().min_by_key(|point| point.record) {
            let output = first.outputs.iter().position(|value| value.is_nan()).unwrap_or(0);
            let at = records.position(inputs + output, first.record);
            warnings.push(format!(
                "{at}: a blank value is a missing point, so {effect}{}",
                and_more(blanks.len())
            ));
        }
    };

    let (mut builder, shape): (Builder<'_>, _) = if inputs == 1 {
        warn_of_blanks("the curve runs across it, or ends before it");
        let x: Vec<f64> = points.iter().map(|point| axes[0].at(point)).collect();
        (
            with_outputs(Piecewise::grid(&[&x]), &points, points.len(), |index, _| index),
            format!("a curve of {} points", x.len()),
        )
    } else if let Some(count) = grid_size(&axes, &points) {
        warn_of_blanks("the grid has a hole there");
        if points.len() < count {
            warnings.push(format!(
                "{} of the {count} points of the grid are missing, so it has holes there",
                count - points.len()
            ));
        }
        let breakpoints: Vec<&[f64]> = axes.iter().map(|axis| &axis.values[..]).collect();
        let vertex = |_, point: &Point| {
            axes.iter()
                .fold(0, |vertex, axis| vertex * axis.values.len() + axis.indices[point.record])
        };
        (
            with_outputs(Piecewise::grid(&breakpoints), &points, count, vertex),
            format!("a {sizes} grid"),
        )
    } else if inputs == 2 {
        warn_of_blanks("it is left out of the triangulation");
        points.retain(is_complete);
        let places: Vec<[f64; 2]> =
            points.iter().map(|point| [axes[0].at(point), axes[1].at(point)]).collect();
        let triangles = delaunay(&places)?;
        ensure!(
            !triangles.is_empty(),
            "{}: the points that have values form no grid and span no triangle{hint}",
            records.position(0, 0)
        );
        warnings
            .push(format!("the points form no grid, so they are triangulated (Delaunay){hint}"));
        let shape = format!("{} scattered points in {} triangles", points.len(), triangles.len());
        (
            with_outputs(Piecewise::mesh(places, triangles), &points, points.len(), |index, _| {
                index
            }),
            shape,
        )
    } else {
        let names =
            (0..inputs).take(8).map(|input| records.describe(input)).collect::<Vec<_>>().join(", ");
        let (outputs, at) = (records.values.len() - inputs, records.position(0, 0));
        bail!(
            "{at}: the {inputs} inputs form no grid, for the {outputs} output{}: {names} take {sizes} values over only {} points, and only two inputs can be scattered{hint}",
            if outputs == 1 { "" } else { "s" },
            points.len()
        );
    };
    if let Some(pattern) = pattern {
        builder = builder.pattern(pattern);
    }
    let function =
        builder.build().map_err(|error| anyhow!("{error}; the table is {shape}{hint}"))?;
    Ok((function, shape))
}

fn with_outputs<'a>(
    builder: Builder<'a>,
    points: &[Point],
    count: usize,
    vertex: impl Fn(usize, &Point) -> usize,
) -> Builder<'a> {
    (0..points[0].outputs.len()).fold(builder, |builder, output| {
        let mut values = vec![None; count];
        for (index, point) in points.iter().enumerate() {
            values[vertex(index, point)] =
                Some(point.outputs[output]).filter(|value| !value.is_nan());
        }
        builder.partial(&values)
    })
}

/// The points, sorted, with the records of each merged. A curve keeps both sides of a jump.
fn points(
    records: &Records<'_>,
    axes: &[Axis],
    duplicates: Option<Duplicates>,
    warnings: &mut Vec<String>,
) -> Result<Vec<Point>> {
    let (inputs, outputs) = records.values.split_at(records.inputs());
    let place = |record: usize| axes.iter().map(move |axis| axis.indices[record]);
    let mut order: Vec<usize> = (0..inputs[0].len()).collect();
    order.sort_by(|&a, &b| place(a).cmp(place(b)));
    // Only the order of the rows can say which side of a jump is which.
    let (ascends, descends) =
        (axes[0].indices.is_sorted(), axes[0].indices.iter().rev().is_sorted());
    let may_jump = axes.len() == 1 && duplicates.is_none() && (ascends || descends);

    let (mut points, mut jumps) = (Vec::new(), Vec::new());
    for group in order.chunk_by(|&a, &b| place(a).eq(place(b))) {
        let first = points.len();
        for &record in group {
            let given =
                Point { record, outputs: outputs.iter().map(|column| column[record]).collect() };
            let Some(known): Option<&mut Point> = points[first..].last_mut() else {
                points.push(given);
                continue;
            };
            let clash =
                known.outputs.iter().zip(&given.outputs).position(|(a, b)| (a - b).abs() > 0.0);
            match (clash, duplicates) {
                (Some(output), None) => {
                    let (earlier, series) = (known.record, inputs.len() + output);
                    let (old, new) = (known.outputs[output], given.outputs[output]);
                    let (at, earlier) =
                        (records.position(series, record), records.position(series, earlier));
                    ensure!(
                        may_jump && points.len() == first + 1,
                        "{at}: {new} contradicts {old} at {earlier}, for the same inputs; remove one, or pass --duplicates first, last or mean{}",
                        records.selection.hint
                    );
                    jumps.push(at);
                    points.push(given);
                }
                _ => {
                    let replaces = |old: f64, new: f64| {
                        old.is_nan() || duplicates == Some(Duplicates::Last) && !new.is_nan()
                    };
                    known
                        .outputs
                        .iter_mut()
                        .zip(given.outputs)
                        .filter(|(old, new)| replaces(**old, *new))
                        .for_each(|(old, new)| *old = new);
                }
            }
        }
        if duplicates == Some(Duplicates::Mean) {
            for (mean, column) in points[first].outputs.iter_mut().zip(outputs) {
                let known =
                    group.iter().map(|&record| column[record]).filter(|value| !value.is_nan());
                *mean = known.clone().sum::<f64>() / known.count() as f64;
            }
        }
        if descends {
            points[first..].reverse();
        }
    }
    if let Some(at) = jumps.first() {
        warnings.push(format!("{at}: a second value for the same input is read as a jump{}; if it is not one, pass --duplicates", and_more(jumps.len())));
    }
    Ok(points)
}

/// The number of vertices of the grid, if the points are most of one.
fn grid_size(axes: &[Axis], points: &[Point]) -> Option<usize> {
    let count =
        axes.iter().try_fold(1_usize, |count, axis| count.checked_mul(axis.values.len()))?;
    // An inner breakpoint that one point alone has is a scattered point, not a line of a grid.
    let is_shared = |axis: &Axis| {
        let mut uses = vec![0; axis.values.len()];
        points.iter().for_each(|point| uses[axis.indices[point.record]] += 1);
        uses[1..uses.len() - 1].iter().all(|&uses| uses > 1)
    };
    (points.len() == count
        || points.len() > count / 2 && points.len() > 4 && axes.iter().all(is_shared))
    .then_some(count)
}

struct Site(usize, [f64; 2]);

impl HasPosition for Site {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        spade::mitigate_underflow(self.1.into())
    }
}

fn delaunay(places: &[[f64; 2]]) -> Result<Vec<[usize; 3]>> {
    let mesh = DelaunayTriangulation::<Site>::bulk_load(
        places.iter().enumerate().map(|(index, &place)| Site(index, place)).collect(),
    )?;
    // Points that are collinear but for rounding leave slivers along the boundary.
    let has_area = |corners: &[usize; 3]| {
        let [a, b, c] = corners.map(|corner| places[corner]);
        let (u, v) = ([b[0] - a[0], b[1] - a[1]], [c[0] - a[0], c[1] - a[1]]);
        (u[0] * v[1] - u[1] * v[0]).abs()
            > SLIVER * u[0].abs().max(v[0].abs()) * u[1].abs().max(v[1].abs())
    };
    let mut triangles: Vec<_> = mesh
        .inner_faces()
        .map(|face| face.vertices().map(|vertex| vertex.data().0))
        .filter(has_area)
        .collect();
    triangles.iter_mut().for_each(|corners| corners.sort_unstable());
    triangles.sort_unstable();
    Ok(triangles)
}
