//! Keeps a fit out of the holes in its source's domain.

use std::collections::BTreeMap;

use super::complex::{Complex, for_each_tile};
use super::overlay::{Overlay, Surveyor};
use crate::Piecewise;
use crate::fit::grid::{Interpolant, Odometer, Place, Point, point_at};
use crate::fit::{Error, extent};
use crate::limits::MAX_INPUTS;

/// How far a mesh's rim stands out from a face, as a share of the simplex behind it.
const SKIRT: f64 = 1e-3;

/// Weights up to this are rounding.
const TRACE: f64 = 1e-7;

#[derive(Clone, Copy)]
struct Corner {
    point: Point,
    is_missing: bool,
}

/// Simplices along the edge of the domain. All that has weight on a missing corner is outside.
pub(super) struct Rim(Vec<Vec<Corner>>);

impl Rim {
    pub(super) fn of(
        source: &Piecewise,
        complex: &Complex,
        ranges: &[[f64; 2]],
    ) -> Result<Self, Error> {
        let inputs = source.inputs();
        let point = |vertex| point_at(&source.columns()[..inputs], &[vertex; MAX_INPUTS]);
        let mut rim = Vec::new();
        match complex {
            Complex::Grid(Interpolant { values, .. }) if !values[0].iter().any(|z| z.is_nan()) => {}
            Complex::Grid(Interpolant { grid, values }) => for_each_tile(grid, grid, |tile| {
                let is_missing = |vertex: usize| values[0][vertex].is_nan();
                let is_mixed = |vertices: &[usize]| {
                    vertices.iter().any(|&v| is_missing(v) != is_missing(vertices[0]))
                };
                if is_mixed(tile.corners) {
                    tile.simplices(&mut |vertices| {
                        let corner = |&vertex: &usize| Corner {
                            point: point(vertex),
                            is_missing: is_missing(vertex),
                        };
                        rim.extend(
                            is_mixed(vertices).then(|| vertices.iter().map(corner).collect()),
                        );
                    });
                }
                Ok(())
            })?,
            Complex::Mesh(cells) => {
                for (face, behind) in outer_faces(cells, inputs) {
                    let mut corners: Vec<Corner> = face
                        .iter()
                        .map(|&v| Corner { point: point(v), is_missing: false })
                        .collect();
                    let apex: Point = std::array::from_fn(|axis| {
                        let centre = corners.iter().map(|corner| corner.point[axis]).sum::<f64>()
                            / inputs as f64;
                        centre + SKIRT * (centre - point(behind)[axis])
                    });
                    if ranges.iter().zip(apex).all(|(&[low, high], x)| (low..=high).contains(&x)) {
                        corners.push(Corner { point: apex, is_missing: true });
                        rim.push(corners);
                    }
                }
            }
        }
        Ok(Self(rim))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Knots that confine the loss: at most `spacing` apart wherever the rim runs, and close
    /// around its ends. With `own` knots, each is the nearest of those.
    pub(super) fn knots(
        &self,
        axis: usize,
        [low, high]: [f64; 2],
        spacing: f64,
        own: Option<&[f64]>,
    ) -> Vec<f64> {
        let mut spans: Vec<[f64; 2]> =
            self.0.iter().map(|corners| extent(corners.iter().map(|c| c.point[axis]))).collect();
        spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
        spans.dedup_by(|next, span| {
            let overlaps = next[0] <= span[1];
            span[1] = if overlaps { span[1].max(next[1]) } else { span[1] };
            overlaps
        });
        let mut knots = Vec::new();
        for [start, end] in spans {
            let parts = ((end - start) / spacing).ceil().max(2.0);
            knots.extend(
                (0..parts as usize).map(|part| start + (end - start) * part as f64 / parts),
            );
            knots.extend([end, start - spacing / 8.0, end + spacing / 8.0]);
        }
        knots.retain(|&knot| low + 1e-3 * spacing < knot && knot < high - 1e-3 * spacing);
        let nearest = |knot: f64, own: &[f64]| {
            let above = own.partition_point(|&other| other < knot).clamp(1, own.len() - 1);
            if own[above] - knot < knot - own[above - 1] { own[above] } else { own[above - 1] }
        };
        knots.into_iter().map(|knot| own.map_or(knot, |own| nearest(knot, own))).collect()
    }

    /// Takes vertices out of a fit until its domain lies within that of the source.
    pub(super) fn trim(&self, fit: &mut Interpolant, source: &Piecewise) {
        if self.is_empty() {
            return;
        }
        let mut is_kept = Vec::new();
        let mut vertices = Odometer::new(fit.grid.axes.iter().map(Vec::len));
        while let Some(knots) = vertices.next() {
            is_kept.push(source.eval(&point_at(&fit.grid.axes, knots)[..knots.len()]).is_ok());
        }
        let mut overlay = Overlay::new(&fit.grid, Trimmer { is_kept });
        for corners in &self.0 {
            for &Corner { point, is_missing } in corners {
                let missing = f64::from(u8::from(is_missing));
                overlay.surveyor.visit(&fit.grid.locate(&point), point, &[missing]);
                overlay.push(point, [missing].into_iter(), 0.0);
            }
            overlay.cut();
        }
        for values in &mut fit.values {
            let lost =
                values.iter_mut().zip(&overlay.surveyor.is_kept).filter(|(_, is_kept)| !**is_kept);
            lost.for_each(|(value, _)| *value = f64::NAN);
        }
    }
}

/// The faces that belong to one simplex only, each with the vertex behind it.
fn outer_faces(cells: &[Vec<usize>], inputs: usize) -> BTreeMap<Vec<usize>, usize> {
    let mut faces = BTreeMap::new();
    for cell in cells.iter().filter(|cell| cell.len() > inputs) {
        for &behind in cell {
            let face: Vec<usize> =
                cell.iter().copied().filter(|&vertex| vertex != behind).collect();
            if faces.remove(&face).is_none() {
                faces.insert(face, behind);
            }
        }
    }
    faces
}

/// Where the fit covers a point of a hole, drops the vertex nearest to it.
struct Trimmer {
    is_kept: Vec<bool>,
}

impl Surveyor for Trimmer {
    fn visit(&mut self, place: &Place, _: Point, missing: &[f64]) -> f64 {
        let carriers = || place.corners().filter(|&(_, weight)| weight > 1e-12);
        if missing[0] > TRACE
            && carriers().all(|(vertex, _)| self.is_kept[vertex])
            && let Some((nearest, _)) = carriers().max_by(|a, b| a.1.total_cmp(&b.1))
        {
            self.is_kept[nearest] = false;
        }
        0.0
    }
}
