//! Proves that given normals are exactly those of the facets of a Minkowski sum `Z`.
//!
//! Let `h(b)` be the greatest `b·y` on `Z`, and `P = {y : b·y ≤ h(b)}` over the given normals.
//! Then `Z ⊆ P`, and no normal is missing just when `P` is bounded and its vertices are in `Z`.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, bail, ensure};
use dashu_int::IBig;

use super::cone::PRODUCT;
use super::linear::{Span, Vector, combination, difference, dot, has_rank, primitive, unit};
use super::{Enumerator, Incomplete, Steps};

/// A polytope with a corner at the origin.
pub struct Summand {
    /// Points whose hull it is, the origin first.
    pub corners: Vec<Vector>,
    /// The vertices whose `C_v` has a translate of it as a part.
    pub vertices: Vec<usize>,
}

impl Summand {
    pub fn directions(&self) -> impl Iterator<Item = Vector> {
        self.corners[1..].iter().cloned()
    }

    fn support(&self, normal: &[IBig]) -> IBig {
        self.corners.iter().map(|corner| dot(normal, corner)).fold(IBig::ZERO, IBig::max)
    }

    /// Vectors that span the face on which the normal is greatest.
    fn face_directions(&self, normal: &[IBig]) -> Vec<Vector> {
        let top = self.support(normal);
        let face: Vec<_> =
            self.corners.iter().filter(|corner| dot(normal, corner) == top).collect();
        face[1..].iter().map(|corner| difference(corner, face[0])).collect()
    }
}

/// The `y` of a stored facet.
pub struct Normal {
    pub name: String,
    pub vector: Vector,
}

/// Some summands, and normals that are constant on all the others.
///
/// If the factors' spans are independent, `Z` and `P` are products, and each factor can be proved
/// alone. Unary SOS2 on 64 segments has 2⁶³ vertices, but is 63 intervals.
#[derive(Default)]
pub struct Factor {
    summands: Vec<Summand>,
    normals: Vec<Normal>,
    span: Span,
}

impl Factor {
    /// Puts two summands in one factor if some normal varies on both.
    pub fn split(summands: Vec<Summand>, normals: Vec<Normal>) -> Result<Vec<Self>> {
        let mut factor_of: Vec<usize> = (0..summands.len()).collect();
        let mut witnesses = Vec::new();
        for Normal { name, vector } in &normals {
            let varies = |&index: &usize| {
                summands[index].corners.iter().any(|corner| !dot(vector, corner).is_zero())
            };
            let joined: BTreeSet<_> =
                (0..summands.len()).filter(varies).map(|index| factor_of[index]).collect();
            let Some(&first) = joined.first() else {
                bail!("{name} is not a facet: it is tight on all of Q");
            };
            factor_of.iter_mut().filter(|old| joined.contains(old)).for_each(|old| *old = first);
            witnesses.push(first);
        }
        let mut factors: BTreeMap<usize, Self> = BTreeMap::new();
        for (summand, &index) in summands.into_iter().zip(&factor_of) {
            let factor = factors.entry(index).or_default();
            summand.directions().for_each(|direction| _ = factor.span.insert(direction));
            factor.summands.push(summand);
        }
        for (normal, witness) in normals.into_iter().zip(witnesses) {
            factors.entry(factor_of[witness]).or_default().normals.push(normal);
        }
        Ok(factors.into_values().collect())
    }

    pub fn dimension(&self) -> usize {
        self.span.dimension()
    }

    fn support(&self, normal: &[IBig]) -> IBig {
        self.summands.iter().map(|summand| summand.support(normal)).sum()
    }

    /// A face of a sum is the sum of the summands' faces. A facet lacks one dimension.
    pub fn prove_facets(&self) -> Result<()> {
        let mut seen = BTreeMap::new();
        for Normal { name, vector } in &self.normals {
            let face = self.summands.iter().flat_map(|summand| summand.face_directions(vector));
            ensure!(has_rank(face, self.dimension() - 1), "{name} is valid, but is not a facet");
            if let Some(first) = seen.insert(primitive(self.span.restrict(vector)), name) {
                bail!("{name} repeats {first}");
            }
        }
        Ok(())
    }

    /// The vertices without which the sum has fewer dimensions, so that `λ ≥ 0` is no facet.
    pub fn indispensable_vertices(&self) -> impl Iterator<Item = usize> {
        let unshared = self.summands.iter().filter(|summand| summand.vertices.len() == 1);
        unshared.map(|summand| summand.vertices[0]).filter(|&vertex| {
            let others = self.summands.iter().filter(|summand| summand.vertices != [vertex]);
            !has_rank(others.flat_map(Summand::directions), self.dimension())
        })
    }

    /// Lists the vertices of `P`, and finds each in `Z`.
    pub fn prove_complete(&self, enumerate: Enumerator, steps: &mut Steps) -> Result<()> {
        // The cone over `P`, in the coordinates `t` of the span: `s·h(b) − b·t ≥ 0`, and `s ≥ 0`.
        let columns = 1 + self.dimension();
        let row = |Normal { vector, .. }: &Normal| {
            let on_t = self.span.restrict(vector).into_iter().map(|factor| -factor);
            [self.support(vector)].into_iter().chain(on_t).collect()
        };
        let rows: Vec<Vector> =
            [unit(columns, 0)].into_iter().chain(self.normals.iter().map(row)).collect();
        let cone = enumerate(&rows, columns, steps)?;
        if let Some(ray) = cone.lines.iter().chain(&cone.rays).find(|ray| ray[0].is_zero()) {
            let direction = self.span.direction(&ray[1..]);
            bail!(Incomplete(format!("the facets leave y unbounded along {direction:?}")));
        }

        let length = self.summands[0].corners[0].len();
        let corners: usize = self.summands.iter().map(|summand| summand.corners.len()).sum();
        steps.take(cone.rays.len() * (rows.len() * columns + corners * length) * PRODUCT)?;
        let one = IBig::ONE;
        for vertex in &cone.rays {
            // The sum of the tight normals is greatest on `P` at this vertex alone. So the vertex
            // is in `Z` just when `Z` reaches as far.
            let (tight, normals): (Vec<_>, Vec<_>) = rows[1..]
                .iter()
                .zip(&self.normals)
                .filter(|(row, _)| dot(row, vertex).is_zero())
                .unzip();
            let sum = combination(length, normals.iter().map(|normal| (&one, &normal.vector)));
            ensure!(
                self.support(&sum) == tight.iter().map(|row| &row[0]).sum(),
                Incomplete(format!("the facets let y pass Q in the direction {sum:?}"))
            );
        }
        Ok(())
    }
}
