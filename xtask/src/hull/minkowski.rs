//! The hull `Q` of cells and codes, computed in the dimension of the codes.
//!
//! Let `C_v` be the hull of the codes of the cells at vertex `v`. The slice of `Q` at `λ` is the
//! Minkowski sum `Σ λ_v C_v`, so the facets of `Q` are `b·y ≤ Σ_v (max_{h ∈ C_v} b·h) λ_v` for the
//! facet normals `b` of `Σ_v C_v`. Those are the extreme rays of the cone
//! `{(b, t) : t_c ≥ b·h for all h ∈ C_c}`, with one `t_c` for each summand up to translation.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::cone::{Cone, Job, Stop};
use super::echelon::Echelon;
use super::general::Description;
use super::scalar::Scalar;
use super::{Budget, OverBudget, Vector};

/// The hull of cells, less the coefficients of `λ`, which are support values.
#[derive(Debug, PartialEq, Eq)]
pub struct Normals {
    /// The `b` of each equation other than `Σλ = 1`.
    pub equations: Vec<Vector>,
    /// The `b` of each facet that is not a bound.
    pub facets: Vec<Vector>,
    /// For each vertex, whether `λ ≥ 0` is a facet.
    pub bounds: Vec<bool>,
}

/// Finds the normals. Every vertex must be in a cell, and the codes must be of one length.
pub fn normals(
    vertices: usize,
    cells: &[Vec<usize>],
    codes: &[Vec<i64>],
    budget: &mut Budget,
) -> Result<Normals, OverBudget> {
    let length = codes[0].len();
    budget.admit(length, length)?;
    Sum { summands: summands(vertices, cells, codes), length, vertices }.run_exactly(budget)
}

/// A polytope with a corner at the origin, and the vertices whose `C_v` is a translate of it.
struct Summand {
    /// The other corners, one after another.
    corners: Vec<i64>,
    vertices: Vec<usize>,
}

/// The distinct summands that are more than a point, small ones first.
fn summands(vertices: usize, cells: &[Vec<usize>], codes: &[Vec<i64>]) -> Vec<Summand> {
    let mut stars: Vec<Vec<&[i64]>> = vec![Vec::new(); vertices];
    for (cell, code) in cells.iter().zip(codes) {
        cell.iter().for_each(|&vertex| stars[vertex].push(code));
    }
    let mut distinct: FxHashMap<Vec<i64>, Vec<usize>> = FxHashMap::default();
    let mut corners = Vec::new();
    for (vertex, star) in stars.iter_mut().enumerate() {
        star.sort_unstable();
        star.dedup();
        corners.clear();
        for code in &star[1..] {
            corners.extend(code.iter().zip(star[0]).map(|(entry, origin)| entry - origin));
        }
        if let Some(vertices) = distinct.get_mut(&corners) {
            vertices.push(vertex);
        } else if !corners.is_empty() {
            distinct.insert(corners.clone(), vec![vertex]);
        }
    }
    let mut summands: Vec<_> =
        distinct.into_iter().map(|(corners, vertices)| Summand { corners, vertices }).collect();
    summands.sort_unstable_by_key(|summand| (summand.corners.len(), summand.vertices[0]));
    summands
}

struct Sum {
    summands: Vec<Summand>,
    length: usize,
    vertices: usize,
}

impl Job for Sum {
    type Output = Normals;

    fn run<N: Scalar>(&self, budget: &mut Budget) -> Result<Normals, Stop> {
        let length = self.length;
        if let Some(progress) = &budget.progress {
            progress.set_length(
                self.summands
                    .iter()
                    .map(|summand| 1 + (summand.corners.len() / length) as u64)
                    .sum(),
            );
            progress.set_position(0);
        }
        // A ray is `b` and the `t` of the summand at hand.
        let mut cone = Cone::<N>::new(length + 1, length);
        let mut first_constraints = Vec::new();
        for summand in &self.summands {
            first_constraints.push(cone.incidence().constraints());
            cone.replace_last_variable();
            for corner in [&[][..]].into_iter().chain(summand.corners.chunks(length)) {
                let mut normal = vec![(length, N::one())];
                for (index, &entry) in corner.iter().enumerate().filter(|(_, entry)| **entry != 0) {
                    normal.push((index, N::from_big(&-IBig::from(entry))?));
                }
                cone.cut(&normal, budget)?;
            }
        }

        // Removing a vertex with a summand all its own may lower the dimension of the sum. It
        // does not exactly when raising that summand's `t` alone is an extreme ray.
        let mut bounds = vec![self.vertices > 1; self.vertices];
        for summand in self.summands.iter().filter(|summand| summand.vertices.len() == 1) {
            bounds[summand.vertices[0]] = false;
        }
        let (lines, rays) = cone.generators(length);
        let lines = Echelon::new(lines);
        let mut facets = Vec::new();
        for (index, ray) in rays.into_iter().map(|ray| lines.reduce(ray)).enumerate() {
            if !ray.iter().all(IBig::is_zero) {
                facets.push(ray);
            } else if let Some(constraint) = cone.incidence().slack_on(index).next() {
                let summand = first_constraints.partition_point(|&first| first <= constraint) - 1;
                bounds[self.summands[summand].vertices[0]] = true;
            }
        }
        let Description { linear, conic } = Description::new(lines.into_vectors(), facets);
        Ok(Normals { equations: linear, facets: conic, bounds })
    }
}
