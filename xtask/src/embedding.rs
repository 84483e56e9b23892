//! A disjunction with its codes, and the step from that to the rows of a catalog entry.

use anyhow::{Context, Result, bail, ensure};
use dashu_int::IBig;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::files::{EntryFile, FORMAT, Level, Row, Union};
use crate::hull::general::{self, Description};
use crate::hull::{Budget, Vector, minkowski};
use crate::key::Key;
use crate::levels;

/// Alternatives and the codes that select them: everything that determines `Q`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Embedding {
    /// The numbers of squares, if the cells triangulate a grid.
    pub grid: Option<(usize, usize)>,
    /// The alternatives.
    pub union: Union,
    /// One for each alternative. Cells may share a code if the levels tell them apart.
    pub codes: Vec<Vec<i64>>,
    /// Levels stacked on the codes.
    pub levels: Vec<Level>,
}

/// The minimal description of `Q`, in canonical order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Hull {
    /// For cells, `Σλ = 1` comes first.
    pub equations: Vec<Row>,
    /// The facets that are not bounds on weights.
    pub facets: Vec<Row>,
    /// The vertices whose `λ ≥ 0` is a facet.
    pub bounds: Vec<usize>,
}

impl Embedding {
    /// Cells on the vertices from 0 to the greatest one named.
    pub fn of_cells(cells: Vec<Vec<usize>>, codes: Vec<Vec<i64>>) -> Self {
        let vertices = cells.iter().flatten().max().map_or(0, |last| last.saturating_add(1));
        Self::new(Union::Cells { vertices, cells }, codes)
    }

    /// An embedding with one code for each alternative.
    pub fn new(union: Union, codes: Vec<Vec<i64>>) -> Self {
        Self { grid: None, union, codes, levels: Vec::new() }
    }

    /// The embedding that a file states.
    pub fn of_entry(entry: &EntryFile) -> Self {
        Self {
            grid: entry.grid,
            union: entry.union.clone(),
            codes: entry.codes.clone(),
            levels: entry.levels.clone(),
        }
    }

    /// The number of integer variables.
    pub fn integers(&self) -> usize {
        self.codes[0].len() + self.levels.len()
    }

    /// Checks that integer points of `Q` will be exactly the union.
    pub fn validate(&self) -> Result<()> {
        validate_union(&self.union)?;
        self.validate_codes()?;
        match &self.union {
            Union::Cells { vertices, cells } if !self.levels.is_empty() => {
                levels::check(*vertices, cells, &self.codes, &self.levels)
            }
            _ => Ok(()),
        }
    }

    /// Checks that the codes are binary, and distinct unless there are levels.
    pub fn validate_codes(&self) -> Result<()> {
        let (count, codes) = (self.union.alternatives(), &self.codes);
        ensure!(codes.len() == count, "there are {count} alternatives but {} codes", codes.len());
        let mut seen = FxHashMap::default();
        for (index, code) in codes.iter().enumerate() {
            ensure!(
                code.len() == codes[0].len(),
                "codes of unequal length: code {index} has length {}, but code 0 has length {}",
                code.len(),
                codes[0].len()
            );
            if let Some(digit) = code.iter().find(|digit| !matches!(digit, 0 | 1)) {
                bail!("code {index} contains {digit}, but codes must be 0 or 1");
            }
            if let (Some(first), true) = (seen.insert(code, index), self.levels.is_empty()) {
                bail!("repeated code: alternatives {first} and {index} both have {code:?}");
            }
        }
        Ok(())
    }

    /// Computes `Q`.
    pub fn hull(&self, budget: &mut Budget) -> Result<Hull> {
        let mut hull = match &self.union {
            Union::Cells { vertices, cells } => self.hull_of_cells(*vertices, cells, budget)?,
            Union::Polyhedra { variables, .. } => {
                let description = general::facets(self.generators(budget)?, budget)?;
                budget.admit(description.conic.len(), variables.len() + self.integers())?;
                Hull::of_description(&description, variables.len())?
            }
        };
        hull.equations.sort_by(reading_order);
        hull.facets.sort_by(reading_order);
        Ok(hull)
    }

    /// The codes and each level are embeddings on the same weights. Their stack is a product at
    /// every vertex, so its rows are theirs together.
    fn hull_of_cells(
        &self,
        vertices: usize,
        cells: &[Vec<usize>],
        budget: &mut Budget,
    ) -> Result<Hull> {
        let integers = self.integers();
        // Each integer variable takes an equation or a facet at the least.
        budget.admit(integers, vertices + integers)?;
        let weights_sum = Row { y: vec![0; integers], x: vec![1; vertices], constant: -1 };
        let mut hull = Hull {
            equations: vec![weights_sum],
            facets: Vec::new(),
            bounds: (0..vertices).collect(),
        };
        let mut offset = 0;
        let mut stack = |cells: &[Vec<usize>], codes: &[Vec<i64>]| -> Result<()> {
            let normals = minkowski::normals(vertices, cells, codes, budget)?;
            budget.admit(
                hull.facets.len() + normals.facets.len() + normals.equations.len(),
                vertices + integers,
            )?;
            let lift = |normal: &Vector| {
                let mut y = vec![0; integers];
                y[offset..][..normal.len()].copy_from_slice(&machine_words(normal)?);
                Ok(Row { x: support(&y[offset..], vertices, cells, codes)?, y, constant: 0 })
            };
            let lift_all = |normals: &[Vector]| -> Result<Vec<Row>> {
                let small = normals.len() * cells.len() < 1 << 18;
                if small {
                    normals.iter().map(lift).collect()
                } else {
                    normals.par_iter().map(lift).collect()
                }
            };
            hull.equations.extend(lift_all(&normals.equations)?);
            hull.facets.extend(lift_all(&normals.facets)?);
            hull.bounds.retain(|&vertex| normals.bounds[vertex]);
            offset += codes[0].len();
            Ok(())
        };
        stack(cells, &self.codes)?;
        for level in &self.levels {
            let outside = |label: &[usize]| {
                (0..vertices).filter(|vertex| label.binary_search(vertex).is_err()).collect()
            };
            stack(&[outside(&level.b), outside(&level.a)], &[vec![0], vec![1]])?;
        }
        Ok(hull)
    }

    /// The vertices and extreme rays of `Q`, homogeneous: a denominator, `λ` or `x`, then `y`.
    pub fn generators(&self, budget: &Budget) -> Result<Vec<Vector>> {
        let columns = 1 + self.union.width() + self.integers();
        let mut generators = Vec::new();
        let mut push = |numbers: &mut dyn Iterator<Item = i64>| {
            generators
                .push(numbers.chain(std::iter::repeat(0)).take(columns).map(IBig::from).collect());
            budget.admit(generators.len(), columns)
        };
        match &self.union {
            Union::Cells { vertices, .. } => self.for_each_point(|vertex, code| {
                let weights = (0..*vertices).map(|other| i64::from(other == vertex));
                Ok(push(&mut [1].into_iter().chain(weights).chain(code.iter().copied()))?)
            })?,
            Union::Polyhedra { rays, polyhedra, .. } => {
                for (polyhedron, code) in polyhedra.iter().zip(&self.codes) {
                    for vertex in &polyhedron.vertices {
                        push(
                            &mut vertex
                                .iter()
                                .copied()
                                .chain(code.iter().map(|digit| digit * vertex[0])),
                        )?;
                    }
                }
                for ray in rays {
                    push(&mut [0].iter().chain(ray).copied())?;
                }
            }
        }
        Ok(generators)
    }

    /// Visits each vertex of the `Q` of cells, as the vertex with all the weight and its `y`.
    fn for_each_point(&self, mut visit: impl FnMut(usize, &[i64]) -> Result<()>) -> Result<()> {
        let Union::Cells { vertices, cells } = &self.union else { return Ok(()) };
        let labels = levels::labels(*vertices, &self.levels);
        let mut seen = FxHashSet::default();
        for (cell, code) in cells.iter().zip(&self.codes) {
            for &vertex in cell.iter().filter(|&&vertex| seen.insert((vertex, code))) {
                for bits in labels[vertex].settings(self.levels.len()) {
                    let on_levels = (0..self.levels.len()).map(|level| (bits >> level & 1) as i64);
                    visit(vertex, &code.iter().copied().chain(on_levels).collect::<Vec<_>>())?;
                }
            }
        }
        Ok(())
    }

    /// Computes `Q`, and makes the catalog entry.
    pub fn into_entry(self, key: Key<'_>, budget: &mut Budget) -> Result<EntryFile> {
        let Hull { equations, facets, bounds } = self.hull(budget)?;
        let Self { grid, union, codes, levels } = self;
        let (family, name) = (key.family().to_owned(), key.name());
        Ok(EntryFile {
            format: FORMAT,
            family,
            name,
            grid,
            union,
            codes,
            levels,
            equations,
            facets,
            bounds,
        })
    }
}

impl Hull {
    fn of_description(description: &Description, width: usize) -> Result<Self> {
        let rows = |vectors: &[Vector], sign: i64| -> Result<Vec<Row>> {
            let row = |vector: &Vector| {
                let numbers: Vec<i64> =
                    machine_words(vector)?.iter().map(|number| sign * number).collect();
                let y = numbers[1 + width..].iter().map(|number| -number).collect();
                Ok(Row { y, x: numbers[1..=width].to_vec(), constant: numbers[0] })
            };
            vectors.iter().map(row).collect()
        };
        Ok(Self {
            equations: rows(&description.linear, -1)?,
            facets: rows(&description.conic, 1)?,
            bounds: Vec::new(),
        })
    }
}

/// The equations and all the facets that an entry states, bounds included, as `c + a·(x, y) ≥ 0`.
pub fn stated_inequalities(entry: &EntryFile) -> Description {
    let vector = |row: &Row| -> Vector {
        let continuous =
            [&row.constant].into_iter().chain(&row.x).map(|&number| IBig::from(number));
        continuous.chain(row.y.iter().map(|&number| -IBig::from(number))).collect()
    };
    let columns = 1 + entry.union.width() + entry.integers();
    let bound =
        |&vertex: &usize| (0..columns).map(|column| IBig::from(column == vertex + 1)).collect();
    Description {
        linear: entry.equations.iter().map(vector).collect(),
        conic: entry.facets.iter().map(vector).chain(entry.bounds.iter().map(bound)).collect(),
    }
}

/// Checks what must hold of the alternatives, whatever their codes.
pub fn validate_union(union: &Union) -> Result<()> {
    ensure!(union.alternatives() > 0, "there are no cells or polyhedra: a size of 0");
    let Union::Cells { vertices, cells } = union else { return Ok(()) };
    if let Some(index) = cells.iter().position(Vec::is_empty) {
        bail!("cell {index} is empty");
    }
    // Sorted rather than marked, because a slip can name a vertex in the billions.
    let mut used = cells.concat();
    used.sort_unstable();
    used.dedup();
    if let Some(unused) = (0..*vertices).find(|&vertex| used.get(vertex) != Some(&vertex)) {
        bail!(
            "vertex {unused} is unused: it is in no cell; number the vertices from 0 without gaps"
        );
    }
    Ok(())
}

/// The numbers as a catalog stores them.
pub fn machine_words(vector: &[IBig]) -> Result<Vec<i64>> {
    let word = |number: &IBig| {
        i64::try_from(number)
            .ok()
            .filter(|&word| word != i64::MIN)
            .with_context(|| too_large(number))
    };
    vector.iter().map(word).collect()
}

fn too_large(number: impl std::fmt::Display) -> String {
    format!(
        "the coefficient {number} is too large for a catalog's 64 bits, and f64 cannot hold it exactly; use rounder numbers or other codes"
    )
}

/// For each vertex, the greatest `normal·h` over the codes of its cells.
fn support(
    normal: &[i64],
    vertices: usize,
    cells: &[Vec<usize>],
    codes: &[Vec<i64>],
) -> Result<Vec<i64>> {
    let terms: Vec<_> =
        normal[..codes[0].len()].iter().enumerate().filter(|(_, factor)| **factor != 0).collect();
    let mut support = vec![i64::MIN; vertices];
    for (cell, code) in cells.iter().zip(codes) {
        let value: i128 = terms
            .iter()
            .map(|&(index, &factor)| i128::from(factor) * i128::from(code[index]))
            .sum();
        let value = i64::try_from(value).ok().with_context(|| too_large(value))?;
        cell.iter().for_each(|&vertex| support[vertex] = support[vertex].max(value));
    }
    Ok(support)
}

/// Rows on few and early integer variables come first.
pub fn reading_order(a: &Row, b: &Row) -> std::cmp::Ordering {
    let shape = |row: &Row| {
        (
            row.y.iter().filter(|&&factor| factor != 0).count(),
            row.y.iter().position(|&factor| factor != 0),
        )
    };
    (shape(a), &a.y, &a.x, a.constant).cmp(&(shape(b), &b.y, &b.x, b.constant))
}
