//! What a stack of levels admits.
//!
//! Two vertices are *split* if some level labels one A and the other B. One setting of the levels
//! admits a set of vertices exactly when no two of them are split, so a stack models its cells
//! if every such set lies within a cell.

use std::collections::BTreeMap;

use anyhow::{Result, bail};

use crate::files::Level;

/// A vertex's labels, a bit for each level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Labels {
    /// The levels on which it is A.
    pub a: u64,
    /// The levels on which it is B.
    pub b: u64,
}

impl Labels {
    /// The levels that split the two vertices.
    pub fn splitting(self, other: Self) -> u64 {
        self.a & other.b | self.b & other.a
    }

    /// The values of the first `levels` binaries that admit the vertex.
    pub fn settings(self, levels: usize) -> impl Iterator<Item = u64> {
        let blank = !(self.a | self.b) & u64::MAX.checked_shr(64 - levels as u32).unwrap_or(0);
        let next = move |&bits: &u64| (bits != blank).then(|| bits.wrapping_sub(blank) & blank);
        std::iter::successors(Some(0), next).map(move |bits| bits | self.b)
    }
}

/// The labels of each vertex.
pub fn labels(vertices: usize, levels: &[Level]) -> Vec<Labels> {
    let mut labels = vec![Labels::default(); vertices];
    for (index, level) in levels.iter().enumerate() {
        level.a.iter().for_each(|&vertex| labels[vertex].a |= 1 << index);
        level.b.iter().for_each(|&vertex| labels[vertex].b |= 1 << index);
    }
    labels
}

/// The first `count` levels of the labels, less the labels that split none of `pairs` first.
pub fn needed_levels(labels: &[Labels], count: usize, pairs: &[[usize; 2]]) -> Vec<Level> {
    let mut needed = vec![0; labels.len()];
    for &[u, v] in pairs {
        let splitting = labels[u].splitting(labels[v]);
        // Prefer a level on which both labels are kept already.
        let choices =
            [splitting & needed[u] & needed[v], splitting & (needed[u] | needed[v]), splitting];
        let choice = choices.into_iter().find(|&levels| levels != 0).unwrap_or(0);
        needed[u] |= choice & choice.wrapping_neg();
        needed[v] |= choice & choice.wrapping_neg();
    }
    let with = |level: usize, side: fn(Labels) -> u64| {
        (0..labels.len())
            .filter(|&vertex| (side(labels[vertex]) & needed[vertex]) >> level & 1 == 1)
            .collect()
    };
    let levels = (0..count).map(|level| Level {
        a: with(level, |labels| labels.a),
        b: with(level, |labels| labels.b),
    });
    levels.filter(|level| !level.a.is_empty()).collect()
}

/// The cells at each vertex.
pub struct Stars<'a> {
    cells: &'a [Vec<usize>],
    at: Vec<Vec<usize>>,
}

impl<'a> Stars<'a> {
    /// Indexes cells whose vertices are ascending.
    pub fn new(vertices: usize, cells: &'a [Vec<usize>]) -> Self {
        let mut at = vec![Vec::new(); vertices];
        for (index, cell) in cells.iter().enumerate() {
            cell.iter().for_each(|&vertex| at[vertex].push(index));
        }
        Self { cells, at }
    }

    /// The cells that contain a vertex.
    pub fn at(&self, vertex: usize) -> &[usize] {
        &self.at[vertex]
    }

    /// Whether some cell contains all of `set`, which is not empty.
    pub fn is_face(&self, set: &[usize]) -> bool {
        self.at[set[0]]
            .iter()
            .any(|&cell| set.iter().all(|vertex| self.cells[cell].binary_search(vertex).is_ok()))
    }

    /// A minimal set of `candidates`, pairwise `together`, that no cell contains.
    pub fn stray_clique(
        &self,
        candidates: Vec<usize>,
        together: &impl Fn(usize, usize) -> bool,
    ) -> Option<Vec<usize>> {
        let mut clique = Vec::new();
        if !self.grow_stray(&mut clique, candidates, together) {
            return None;
        }
        for index in (0..clique.len()).rev() {
            let vertex = clique.remove(index);
            if self.is_face(&clique) {
                clique.insert(index, vertex);
            }
        }
        clique.sort_unstable();
        Some(clique)
    }

    /// Bron and Kerbosch's recursion with a pivot, which reaches every maximal clique.
    fn grow_stray(
        &self,
        clique: &mut Vec<usize>,
        mut candidates: Vec<usize>,
        together: &impl Fn(usize, usize) -> bool,
    ) -> bool {
        if !clique.is_empty() && !self.is_face(clique) {
            return true;
        }
        let Some(&pivot) = candidates.first() else { return false };
        let branches: Vec<_> = candidates
            .iter()
            .copied()
            .filter(|&vertex| vertex == pivot || !together(vertex, pivot))
            .collect();
        for vertex in branches {
            candidates.retain(|&other| other != vertex);
            clique.push(vertex);
            if self.grow_stray(
                clique,
                candidates.iter().copied().filter(|&other| together(vertex, other)).collect(),
                together,
            ) {
                return true;
            }
            clique.pop();
        }
        false
    }
}

/// For each distinct code, the vertices that it admits.
pub fn admitted<Code: Ord>(cells: &[Vec<usize>], codes: &[Code]) -> Vec<Vec<usize>> {
    let mut groups: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    cells.iter().zip(codes).for_each(|(cell, code)| groups.entry(code).or_default().extend(cell));
    let sorted = |mut vertices: Vec<usize>| {
        vertices.sort_unstable();
        vertices.dedup();
        vertices
    };
    groups.into_values().map(sorted).collect()
}

/// Checks that the codes and levels admit every cell, and nothing that is not within one.
pub fn check(
    vertices: usize,
    cells: &[Vec<usize>],
    codes: &[Vec<i64>],
    levels: &[Level],
) -> Result<()> {
    let labels = labels(vertices, levels);
    for (index, cell) in cells.iter().enumerate() {
        let (a, b) = cell
            .iter()
            .fold((0, 0), |(a, b), &vertex| (a | labels[vertex].a, b | labels[vertex].b));
        if a & b != 0 {
            bail!("level {} has both an A and a B in cell {index}", (a & b).trailing_zeros());
        }
    }
    let stars = Stars::new(vertices, cells);
    for group in admitted(cells, codes) {
        if let Some(stray) = stars.stray_clique(group, &|u, v| labels[u].splitting(labels[v]) == 0)
        {
            bail!(
                "the codes and levels admit the vertices {stray:?} together, but no cell holds them"
            );
        }
    }
    Ok(())
}
