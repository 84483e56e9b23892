//! Proves that the points of `Q` with integer `y` are the alternatives, and no more.
//!
//! Suppose that some integer linear map takes the codes one to one to corners of the unit cube. It
//! takes an integer `y` in their hull to a corner too, and a corner is no mixture of other corners.
//! So `y` is a code, and a point of `Q` with that `y` is a mixture of generators with that `y`.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, bail, ensure};

use super::{Steps, Undecided};
use crate::files::{EntryFile, Level, Union};

pub fn prove(entry: &EntryFile, steps: &mut Steps) -> Result<()> {
    let mut with_code: BTreeMap<&[i64], Vec<usize>> = BTreeMap::new();
    for (index, code) in entry.codes.iter().enumerate() {
        with_code.entry(code).or_default().push(index);
    }
    match &entry.union {
        Union::Cells { vertices, cells } if !entry.levels.is_empty() => {
            let stack = Stack::new(*vertices, cells, &entry.levels);
            stack.prove_each_cell_admitted()?;
            for group in with_code.values() {
                let vertices: BTreeSet<_> = group.iter().flat_map(|&cell| &cells[cell]).collect();
                stack.prove_only_cells_admitted(
                    &Vec::from_iter(vertices.into_iter().copied()),
                    steps,
                )?;
            }
        }
        _ => {
            if let Some((code, group)) = with_code.iter().find(|(_, group)| group.len() > 1) {
                bail!(
                    "repeated code: alternatives {} and {} both have {code:?}",
                    group[0],
                    group[1]
                );
            }
        }
    }
    let maps_to_corners =
        [is_binary, is_zigzag].iter().any(|fits| with_code.keys().all(|code| fits(code)));
    ensure!(maps_to_corners, Undecided::UnknownCodes);
    Ok(())
}

/// The map is the identity.
fn is_binary(code: &[i64]) -> bool {
    code.iter().all(|digit| matches!(digit, 0 | 1))
}

/// The map takes from each coordinate the sum of the later ones.
fn is_zigzag(code: &[i64]) -> bool {
    let mut later = 0;
    code.iter().rev().all(|&digit| {
        let image = i128::from(digit) - later;
        later += i128::from(digit);
        matches!(image, 0 | 1)
    })
}

/// Levels on cells. A level at 0 rules out its B vertices, and at 1 its A vertices.
struct Stack<'a> {
    cells: &'a [Vec<usize>],
    cells_at: Vec<Vec<usize>>,
    /// For each vertex, a bit for each level on which it is A, and then B.
    labels: Vec<[u64; 2]>,
}

impl<'a> Stack<'a> {
    fn new(vertices: usize, cells: &'a [Vec<usize>], levels: &[Level]) -> Self {
        let (mut cells_at, mut labels) = (vec![Vec::new(); vertices], vec![[0; 2]; vertices]);
        for (index, cell) in cells.iter().enumerate() {
            cell.iter().for_each(|&vertex| cells_at[vertex].push(index));
        }
        for (index, level) in levels.iter().enumerate() {
            level.a.iter().for_each(|&vertex| labels[vertex][0] |= 1 << index);
            level.b.iter().for_each(|&vertex| labels[vertex][1] |= 1 << index);
        }
        Self { cells, cells_at, labels }
    }

    /// The first level with both an A and a B in the set. With none, some setting admits it whole.
    fn splitting_level(&self, set: &[usize]) -> Option<u32> {
        let on = |side: usize| set.iter().fold(0, |on, &vertex| on | self.labels[vertex][side]);
        let both = on(0) & on(1);
        (both != 0).then(|| both.trailing_zeros())
    }

    fn prove_each_cell_admitted(&self) -> Result<()> {
        for (index, cell) in self.cells.iter().enumerate() {
            if let Some(level) = self.splitting_level(cell) {
                bail!("level {level} has both an A and a B in cell {index}");
            }
        }
        Ok(())
    }

    /// Of the vertices that one code admits, each setting of the levels must leave part of a cell.
    fn prove_only_cells_admitted(&self, vertices: &[usize], steps: &mut Steps) -> Result<()> {
        steps.take(vertices.len() * vertices.len())?;
        for (index, &first) in vertices.iter().enumerate() {
            // The admitted sets whose lowest vertex is `first` lie within those still pending.
            let may_join = |other: &usize| self.splitting_level(&[first, *other]).is_none();
            let mut pending =
                vec![Vec::from_iter(vertices[index..].iter().copied().filter(may_join))];
            while let Some(set) = pending.pop() {
                steps.take(set.len() * self.cells_at[first].len() + 64)?;
                let holds = |&cell: &usize| {
                    set.iter().all(|vertex| self.cells[cell].binary_search(vertex).is_ok())
                };
                if self.cells_at[first].iter().any(holds) {
                    continue;
                }
                let Some(level) = self.splitting_level(&set) else {
                    bail!(
                        "the codes and levels admit the vertices {set:?} together, but no cell holds them"
                    );
                };
                for side in [0, 1] {
                    let stays = |vertex: &usize| self.labels[*vertex][side] >> level & 1 == 0;
                    pending.push(set.iter().copied().filter(stays).collect());
                }
            }
        }
        Ok(())
    }
}
