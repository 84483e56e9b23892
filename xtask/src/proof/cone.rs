//! From inequalities to generators, by Motzkin's double description method as textbooks give it.

use anyhow::Result;
use dashu_int::IBig;

use super::Steps;
use super::linear::{Vector, dot, eliminate, unit};

/// The steps that one product of big integers counts for.
pub(super) const PRODUCT: usize = 4;

/// A cone, as a basis of its lines and its extreme rays modulo those.
#[derive(Default)]
pub struct Generators {
    /// The directions in which it extends both ways.
    pub lines: Vec<Vector>,
    /// One vector on each extreme ray.
    pub rays: Vec<Vector>,
}

struct Ray {
    vector: Vector,
    /// The rows so far that are zero on it, ascending.
    tight: Vec<usize>,
}

/// The generators of `{t : row·t ≥ 0 for each row}`.
pub fn generators(rows: &[Vector], dimension: usize, steps: &mut Steps) -> Result<Generators> {
    let mut lines: Vec<Vector> = (0..dimension).map(|place| unit(dimension, place)).collect();
    let mut rays: Vec<Ray> = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        steps.take((lines.len() + rays.len()) * dimension * PRODUCT)?;
        let Some(crossing) = lines.iter().position(|line| !dot(row, line).is_zero()) else {
            rays = cut(rays, row, index, dimension - lines.len(), steps)?;
            continue;
        };
        // Half of the line stays as a ray. All else slides along it onto the row's hyperplane.
        let mut half = lines.swap_remove(crossing);
        if dot(row, &half) < IBig::ZERO {
            half = half.into_iter().map(|entry| -entry).collect();
        }
        let rise = dot(row, &half);
        for vector in lines.iter_mut().chain(rays.iter_mut().map(|ray| &mut ray.vector)) {
            *vector = eliminate(&rise, vector, &dot(row, vector), &half);
        }
        rays.iter_mut().for_each(|ray| ray.tight.push(index));
        rays.push(Ray { vector: half, tight: (0..index).collect() });
    }
    Ok(Generators { lines, rays: rays.into_iter().map(|ray| ray.vector).collect() })
}

/// Keeps the rays that satisfy row `index`, and adds one on each edge that crosses it. The rows
/// before it have this rank.
fn cut(
    mut rays: Vec<Ray>,
    row: &Vector,
    index: usize,
    rank: usize,
    steps: &mut Steps,
) -> Result<Vec<Ray>> {
    let slacks: Vec<IBig> = rays.iter().map(|ray| dot(row, &ray.vector)).collect();
    let mut rays_on = vec![Vec::new(); index];
    for (number, ray) in rays.iter().enumerate() {
        ray.tight.iter().for_each(|&row| rays_on[row].push(number));
    }
    steps.take(rays_on.iter().map(|rays| 1 + rays.len()).sum())?;

    let mut created = Vec::new();
    for outer in (0..rays.len()).filter(|&ray| slacks[ray] < IBig::ZERO) {
        let tight = &rays[outer].tight;
        steps.take(rays.len() + tight.iter().map(|&row| rays_on[row].len()).sum::<usize>())?;
        let mut shared = vec![0; rays.len()];
        tight.iter().flat_map(|&row| &rays_on[row]).for_each(|&ray| shared[ray] += 1);
        // Two rays span an edge when no third is tight on all the rows that they share. Those
        // rows then number `rank − 2` or more.
        let near: Vec<usize> =
            (0..rays.len()).filter(|&ray| ray != outer && shared[ray] + 2 >= rank).collect();
        for &inner in near.iter().filter(|&&ray| slacks[ray] > IBig::ZERO) {
            steps.take(PRODUCT * (near.len() + tight.len()))?;
            let is_on = |ray: usize, row: &usize| rays[ray].tight.binary_search(row).is_ok();
            let mut common: Vec<_> =
                tight.iter().copied().filter(|row| is_on(inner, row)).collect();
            let is_third = |&ray: &usize| ray != inner && common.iter().all(|row| is_on(ray, row));
            if !near.iter().any(is_third) {
                steps.take(16 * PRODUCT * row.len())?;
                let (u, v) = (&rays[outer].vector, &rays[inner].vector);
                common.push(index);
                let vector = eliminate(&slacks[inner], u, &slacks[outer], v);
                created.push(Ray { vector, tight: common });
            }
        }
    }
    for (ray, _) in rays.iter_mut().zip(&slacks).filter(|(_, slack)| slack.is_zero()) {
        ray.tight.push(index);
    }
    let kept = rays.into_iter().zip(&slacks).filter(|(_, slack)| **slack >= IBig::ZERO);
    Ok(kept.map(|(ray, _)| ray).chain(created).collect())
}
