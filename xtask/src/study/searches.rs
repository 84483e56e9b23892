//! What the search reaches on the catalog's own grids, and on meshes.

use anyhow::Result;
use rayon::prelude::*;
use spade::{DelaunayTriangulation, Point2, Triangulation};

use super::{Report, cells, family_rows};
use crate::diagonals::Diagonals;
use crate::embedding::Embedding;
use crate::families;
use crate::files::Union;
use crate::hull::Budget;
use crate::key::Key;
use crate::search::{self, Candidate, Preference, Random, Settings, Size, local, sat};

/// The Delaunay triangulation of points drawn uniformly from the unit square.
pub fn delaunay(points: usize, seed: u64) -> Result<Union> {
    let mut random = Random::new(seed);
    let mut mesh = DelaunayTriangulation::<Point2<f64>>::new();
    for _ in 0..points {
        mesh.insert(Point2::new(random.fraction(), random.fraction()))?;
    }
    let mut cells: Vec<Vec<usize>> = mesh
        .inner_faces()
        .map(|face| face.vertices().map(|vertex| vertex.index()).to_vec())
        .collect();
    cells.iter_mut().for_each(|cell| cell.sort_unstable());
    cells.sort();
    Ok(Union::Cells { vertices: points, cells })
}

pub(super) fn delaunay_meshes(
    report: &mut Report,
    seed: u64,
    quick: bool,
    budget: &Budget,
) -> Result<()> {
    let settings = Settings { seed, effort: if quick { 1 } else { 10 } };
    let mut rows = Vec::new();
    for points in [20, 50, 200].into_iter().take(if quick { 1 } else { 3 }) {
        let mesh = delaunay(points, seed)?;
        let outcome = search::search(&mesh, settings, Preference::Rows, budget)?;
        let mut row = |method: &str, size: Option<Size>| {
            let figures = size.map_or(vec!["abandoned".into(); 4], |size| {
                cells([size.continuous, size.integers, size.rows, size.nonzeros])
            });
            rows.push(
                [cells([points, mesh.alternatives()]), vec![method.to_owned()], figures].concat(),
            );
        };
        if let Some((method, _)) = outcome.attempts.iter().find(|(_, found)| {
            found.as_ref().is_some_and(|found| found.size == outcome.chosen().size)
        }) {
            row(&format!("{method} (chosen)"), Some(outcome.chosen().size));
        }
        row(&outcome.attempts[0].0, outcome.attempts[0].1.as_ref().map(|found| found.size));
        row("disaggregated", Some(Size::disaggregated(&mesh)));
    }
    report.table(
        "Delaunay meshes",
        &["points", "triangles", "encoding", "continuous", "integers", "rows", "non-zeros"],
        rows,
    );
    Ok(())
}

/// Four ways to look for fewer general rows than the paper's codes give.
pub(super) fn modified_union_jack(
    report: &mut Report,
    seed: u64,
    quick: bool,
    budget: &mut Budget,
) -> Result<()> {
    let settings = Settings { seed, effort: if quick { 1 } else { 100 } };
    let general = |embedding: &Embedding| super::general_rows(embedding, &mut budget.clone());
    let mut rows = Vec::new();
    for m in [4, 8].into_iter().take(if quick { 1 } else { 2 }) {
        let paper = families::embedding(Key::ModifiedUnionJack(m, m), budget)?;
        let Union::Cells { cells: triangles, .. } = &paper.union else { continue };
        // A square's left triangle has its lower right corner just when the diagonal falls.
        let diagonals = Diagonals::from_fn(m, m, |i, j| {
            triangles[2 * (i * m + j)].contains(&((i + 1) * (m + 1) + j))
        });

        let with_bits = |choice: usize| {
            general(
                &diagonals
                    .with_triangle_bit(|[i, j], right| (choice >> (i * m + j) & 1 == 1) != right),
            )
        };
        let every_bit = (m == 4 && !quick).then(|| {
            (0..1 << 15)
                .into_par_iter()
                .map(with_bits)
                .try_reduce(|| usize::MAX, |a, b| Ok(a.min(b)))
        });
        let improved = |spare_bits: usize| {
            let mut start = paper.clone();
            start.codes.iter_mut().for_each(|code| code.resize(code.len() + spare_bits, 0));
            let mut budget = Budget { max_work: settings.work(), work: 0, ..budget.clone() };
            let found = Candidate::measure(start, &mut budget)
                .map(|start| local::improve(start, &mut Random::new(seed), &mut budget));
            general(found.as_ref().map_or(&paper, |found| &found.embedding))
        };
        let (same_length, longer) = rayon::join(|| improved(0), || improved(1));
        let levels = general(
            &diagonals.with_levels(sat::fewest_levels(&diagonals, settings.work(), budget)?.levels),
        )?;
        let mut row = cells([
            m,
            family_rows(Key::UnionJack(m, m), &mut budget.clone())?,
            general(&paper)?,
            same_length?,
            longer?,
            levels,
        ]);
        row.push(every_bit.transpose()?.map_or("not run".into(), |rows| rows.to_string()));
        rows.push(row);
    }
    let header = [
        "m",
        "union jack",
        "the paper's codes",
        "local search",
        "local search, a bit more",
        "fewest levels",
        "every triangle bit",
    ];
    report.table("General inequalities for the modified union jack", &header, rows);
    Ok(())
}
