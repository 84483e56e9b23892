//! The Delaunay triangulation, in coordinates scaled to their range.

use spade::{DelaunayTriangulation, HasPosition, Point2, Triangulation};

use super::values;
use crate::table::{Error, ErrorKind, Result};

/// A triangle is dropped if its area is less than this share of its bounding box.
const SLIVER: f64 = 1e-10;

/// Scaled coordinates are rounded to multiples of this. Otherwise the last digits, which change
/// with the units, would choose the diagonal between four points on a circle.
const STEP: f64 = 1.0 / (1_u64 << 32) as f64;

/// Rounding is left out where it could disturb values that are this close.
const CLOSE: f64 = 1024.0 * STEP;

struct Site {
    index: usize,
    position: Point2<f64>,
}

impl HasPosition for Site {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.position
    }
}

pub fn delaunay(points: &[[f64; 2]]) -> Result<Vec<[usize; 3]>> {
    if points.len() < 3 {
        return Ok(Vec::new());
    }
    let [x, y] = [0, 1].map(|input| scale(&values(points, input)));
    let site = |(index, point): (usize, &[f64; 2])| Site {
        index,
        position: spade::mitigate_underflow(Point2::new(x(point[0]), y(point[1]))),
    };
    let mesh =
        DelaunayTriangulation::<Site>::bulk_load(points.iter().enumerate().map(site).collect())
            .map_err(|error| Error::new(ErrorKind::NotANumber, error.to_string()))?;
    // Points that are collinear but for rounding leave slivers along the boundary.
    let has_area = |corners: &[usize; 3]| {
        let [a, b, c] = corners.map(|corner| points[corner]);
        let (u, v) = ([b[0] - a[0], b[1] - a[1]], [c[0] - a[0], c[1] - a[1]]);
        (u[0] * v[1] - u[1] * v[0]).abs()
            > SLIVER * u[0].abs().max(v[0].abs()) * u[1].abs().max(v[1].abs())
    };
    let corners = mesh.inner_faces().map(|face| face.vertices().map(|vertex| vertex.data().index));
    let mut triangles: Vec<[usize; 3]> = corners.collect();
    triangles.iter_mut().for_each(|corners| corners.sort_unstable());
    triangles.sort_unstable();
    triangles.retain(has_area);
    Ok(triangles)
}

/// Maps ascending values to the range from 0 to 1.
fn scale(values: &[f64]) -> impl Fn(f64) -> f64 + use<> {
    let (low, high) = (values[0], values[values.len() - 1]);
    let range = (high - low).max(f64::MIN_POSITIVE);
    let may_round =
        values.windows(2).all(|pair| pair[0] == pair[1] || pair[1] - pair[0] > CLOSE * range);
    move |value| {
        let scaled = (value - low) / range;
        if may_round { (scaled / STEP).round() * STEP } else { scaled }
    }
}
