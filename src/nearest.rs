//! Writes a point as a mix of vertices, though a solver left it just outside their hull.
//!
//! This is Wolfe's algorithm for the nearest point of a polytope. It keeps a *corral* of affinely
//! independent vertices, adds the one that leads furthest towards the target, and drops any whose
//! share would turn negative.

use crate::interval::Interval;

/// A vertex with its share of a convex combination.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Share {
    pub(crate) vertex: usize,
    pub(crate) share: f64,
}

/// A convex combination of vertices.
pub(crate) type Mix = Vec<Share>;

/// The value that a column has at a mix. It is exact at a vertex and on a flat stretch.
pub(crate) fn interpolate(column: &[f64], mix: &[Share]) -> f64 {
    let base = column[mix[0].vertex];
    base + mix[1..].iter().map(|part| part.share * (column[part.vertex] - base)).sum::<f64>()
}

/// A change of less than this share of a length is rounding.
const ROUNDING: f64 = 1e-13;

/// A point that is sought among vertices, whose coordinates are a column for each axis.
pub(crate) struct Target<'a> {
    pub(crate) point: &'a [f64],
    pub(crate) columns: &'a [Vec<f64>],
    /// The range of each column, which sets the slack along it.
    pub(crate) ranges: &'a [Interval],
}

impl Target<'_> {
    /// The mix of these vertices that is nearest the point, if it is within the slack of it.
    pub(crate) fn mix_of(&self, vertices: &[usize]) -> Option<Mix> {
        let axes = || self.point.iter().zip(self.columns).zip(self.ranges);
        let is_in_box = axes().all(|((&value, column), range)| {
            let side = Interval::around(vertices.iter().map(|&vertex| column[vertex]));
            side.least - range.slack() <= value && value <= side.greatest + range.slack()
        });
        if !is_in_box {
            return None;
        }
        let in_slacks = |&vertex: &usize| {
            axes()
                .map(|((value, column), range)| (column[vertex] - value) / range.slack())
                .collect()
        };
        let points: Vec<Vec<f64>> = vertices.iter().map(in_slacks).collect();
        let mut mix = nearest_origin(&points);
        let is_near = position(&points, &mix).iter().all(|miss| miss.abs() <= 1.0);
        mix.iter_mut().for_each(|part| part.vertex = vertices[part.vertex]);
        is_near.then_some(mix)
    }
}

fn nearest_origin(points: &[Vec<f64>]) -> Mix {
    let longest = points.iter().map(|point| length(point)).fold(0.0, f64::max);
    let mut corral = vec![Share { vertex: 0, share: 1.0 }];
    loop {
        let here = position(points, &corral);
        let along = |&vertex: &usize| dot(&points[vertex], &here);
        let best = (0..points.len()).min_by(|a, b| along(a).total_cmp(&along(b))).unwrap_or(0);
        if dot(&here, &here) - along(&best) <= ROUNDING * longest * length(&here) {
            return corral;
        }
        let mut wider = corral.clone();
        wider.push(Share { vertex: best, share: 0.0 });
        // Each step must come nearer, so that rounding cannot make it cycle.
        match settle(points, wider) {
            Some(next) if length(&position(points, &next)) < length(&here) => corral = next,
            _ => return corral,
        }
    }
}

/// Moves towards the nearest point of the corral's affine hull, dropping vertices on the way.
fn settle(points: &[Vec<f64>], mut corral: Mix) -> Option<Mix> {
    loop {
        let goal = affine_shares(points, &corral)?;
        let blocking = (0..corral.len())
            .filter(|&member| goal[member] < 0.0)
            .map(|member| (member, corral[member].share / (corral[member].share - goal[member])))
            .min_by(|a, b| a.1.total_cmp(&b.1));
        let step = blocking.map_or(1.0, |(_, step)| step);
        for (part, goal) in corral.iter_mut().zip(goal) {
            part.share += step * (goal - part.share);
        }
        let Some((member, _)) = blocking else {
            corral.retain(|part| part.share > 0.0);
            return Some(corral);
        };
        corral.remove(member);
    }
}

/// The shares, of any sign, of the point of the corral's affine hull that is nearest the origin.
/// `None` if its vertices are not affinely independent.
fn affine_shares(points: &[Vec<f64>], corral: &[Share]) -> Option<Vec<f64>> {
    // Gram–Schmidt on the edges from the first vertex. Each vector is followed by the shares
    // that make it, which the same steps keep up to date.
    let dimension = points[0].len();
    let with_shares = |member: usize| {
        let unit = (0..corral.len()).map(|other| f64::from(other == member));
        points[corral[member].vertex].iter().copied().chain(unit).collect::<Vec<f64>>()
    };
    let project_out = |mut vector: Vec<f64>, edges: &[Vec<f64>]| {
        for edge in edges {
            let direction = &edge[..dimension];
            let factor = dot(&vector, direction) / dot(direction, direction);
            vector.iter_mut().zip(edge).for_each(|(entry, along)| *entry -= factor * along);
        }
        vector
    };
    let (first, mut edges) = (with_shares(0), Vec::new());
    for member in 1..corral.len() {
        let edge: Vec<f64> = with_shares(member).iter().zip(&first).map(|(a, b)| a - b).collect();
        let shortest = ROUNDING * length(&edge[..dimension]);
        let edge = project_out(edge, &edges);
        edges.push(Some(edge).filter(|edge| length(&edge[..dimension]) > shortest)?);
    }
    Some(project_out(first, &edges).split_off(dimension))
}

fn position(points: &[Vec<f64>], mix: &[Share]) -> Vec<f64> {
    let along = |axis: usize| mix.iter().map(|part| part.share * points[part.vertex][axis]).sum();
    (0..points[0].len()).map(along).collect()
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn length(vector: &[f64]) -> f64 {
    dot(vector, vector).sqrt()
}
