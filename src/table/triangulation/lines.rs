//! A curve for each value of one input, joined to its neighbours by a strip of triangles.

use super::{Triangulation, sorted, values};

/// Diagonals this close in length are equal, so that rounding in other units changes nothing.
const TIE: f64 = 1e-9;

/// The input that is constant along each line.
pub struct SharedInput {
    pub index: usize,
    /// How many distinct values it has.
    pub values: usize,
    /// Whether most points share their value with another point.
    pub is_shared_by_most: bool,
    sharing: usize,
}

pub fn shared_input(points: &[[f64; 2]]) -> SharedInput {
    let survey = |index| {
        let values = values(points, index);
        let sizes = values.chunk_by(|a, b| a == b).map(<[f64]>::len);
        let sharing = sizes.clone().filter(|&size| size > 1).sum();
        SharedInput {
            index,
            values: sizes.count(),
            is_shared_by_most: 2 * sharing > points.len(),
            sharing,
        }
    };
    let first = survey(0);
    if first.is_shared_by_most {
        return first;
    }
    let second = survey(1);
    if second.sharing > first.sharing { second } else { first }
}

pub fn join(mesh: &mut Triangulation) {
    let points = &mesh.points;
    let across = shared_input(points).index;
    mesh.along = 1 - across;
    let order = sorted(points, across);
    let lines: Vec<&[usize]> =
        order.chunk_by(|&a, &b| points[a][across] == points[b][across]).collect();
    for pair in lines.windows(2) {
        let (left, right) = (pair[0], pair[1]);
        if let (&[a], &[b]) = (left, right) {
            mesh.segments.push([a, b]);
        }
        let along = |line: &[usize]| line.iter().map(|&point| points[point][mesh.along]).collect();
        let [a, b] = stations([along(left), along(right)]);
        // Of the two triangles that could come next, take the one with the shorter new edge.
        let (mut i, mut j) = (0, 0);
        while i + 1 < a.len() || j + 1 < b.len() {
            let goes_left = j + 1 == b.len()
                || i + 1 < a.len() && (a[i + 1] - b[j]).abs() <= (a[i] - b[j + 1]).abs() + TIE;
            let mut triangle =
                [left[i], right[j], if goes_left { left[i + 1] } else { right[j + 1] }];
            triangle.sort_unstable();
            mesh.triangles.push(triangle);
            (i, j) = if goes_left { (i + 1, j) } else { (i, j + 1) };
        }
    }
}

/// How far along each point of two lines is, from 0 to 1.
///
/// Lines that share most breakpoints are cut from one grid, and like joins like. Otherwise each is
/// measured against its own length, as a pump's curves at two speeds correspond.
fn stations(lines: [Vec<f64>; 2]) -> [Vec<f64>; 2] {
    let [a, b] = &lines;
    let shared =
        a.iter().filter(|x| b.binary_search_by(|other| other.total_cmp(x)).is_ok()).count();
    let ends = |line: &[f64]| [line[0], line[line.len() - 1]];
    let both = [ends(a)[0].min(ends(b)[0]), ends(a)[1].max(ends(b)[1])];
    let is_one_grid = 2 * shared > a.len().min(b.len());
    lines.map(|line| {
        let [low, high] = if is_one_grid { both } else { ends(&line) };
        line.iter().map(|x| (x - low) / (high - low).max(f64::MIN_POSITIVE)).collect()
    })
}
