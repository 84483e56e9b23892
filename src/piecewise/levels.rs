//! Levels that choose the triangle within a square, found greedily.
//!
//! The two corners off a square's diagonal must not both have weight. A level labels one of them
//! A and the other B, and may not give opposite labels to the ends of any edge. So edges say
//! "same" and pairs say "opposite", and a union-find with parities tells which pairs still fit.
//!
//! A pair's corners have the same parity of `i + j`. The pairs of one parity in every third
//! column of squares always fit one level: each column's edges and pairs within that parity form
//! a path, and the columns are too far apart to touch. Those six sets hold every pair. A pass
//! takes the pairs set by set, so each level finishes at least one set, and there are never more
//! levels than sets. Its levels, hardest pairs first, are the sets of the next pass.

use std::sync::Arc;

use super::Diagonal;

const MOST_PASSES: usize = 4;
/// A random pattern of some size needs this many levels, so no further pass is made.
const FEW_ENOUGH: usize = 4;

/// A vertex's place on a level. The numbers are its image in SOS2 with two segments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Label {
    A = 0,
    Blank = 1,
    B = 2,
}

/// A label for each vertex.
pub(crate) type Level = Arc<[Label]>;

/// The levels for those of `m`×`n` squares that are wanted. A square that lacks a corner of its pair needs none.
pub(super) fn greedy(
    [m, n]: [usize; 2],
    diagonals: &[Diagonal],
    is_present: impl Fn(usize) -> bool,
    is_wanted: impl Fn(usize) -> bool,
) -> Vec<Level> {
    let pair = |square: usize| {
        let (i, j) = (square / n, square % n);
        if diagonals[square] == Diagonal::Rising {
            [[i, j + 1], [i + 1, j]]
        } else {
            [[i, j], [i + 1, j + 1]]
        }
    };
    let number = |[i, j]: [usize; 2]| i * (n + 1) + j;
    let mut sets = vec![Vec::new(); 6];
    let has_pair = |&square: &usize| pair(square).map(number).into_iter().all(&is_present);
    for square in (0..m * n).filter(|&square| is_wanted(square)).filter(has_pair) {
        let [i, j] = pair(square)[0];
        sets[3 * ((i + j + 1) % 2) + i % 3].push(square);
    }
    let mut levels = Vec::new();
    for _ in 0..MOST_PASSES {
        levels.clear();
        let mut open = sets.concat();
        sets.clear();
        while !open.is_empty() {
            let mut level = Labelling { m, n, diagonals, links: vec![None; (m + 1) * (n + 1)] };
            sets.push(open.extract_if(.., |square| level.split(pair(*square))).collect());
            levels.push((0..level.links.len()).map(|vertex| level.label(vertex)).collect());
        }
        if levels.len() <= FEW_ENOUGH {
            break;
        }
        sets.reverse();
    }
    levels
}

struct Labelling<'a> {
    m: usize,
    n: usize,
    diagonals: &'a [Diagonal],
    /// For a labelled vertex, its parent and whether their labels are opposite.
    links: Vec<Option<(u32, bool)>>,
}

impl Labelling<'_> {
    /// The root of a labelled vertex, and whether their labels are opposite.
    fn root(&mut self, mut vertex: usize) -> Option<(usize, bool)> {
        let mut opposite = false;
        loop {
            let (parent, to_parent) = self.links[vertex]?;
            if parent as usize == vertex {
                return Some((vertex, opposite));
            }
            let (grandparent, onward) = self.links[parent as usize]?;
            self.links[vertex] = Some((grandparent, to_parent != onward));
            (vertex, opposite) = (grandparent as usize, opposite != (to_parent != onward));
        }
    }

    fn label(&mut self, vertex: usize) -> Label {
        self.root(vertex)
            .map_or(Label::Blank, |(_, opposite)| if opposite { Label::B } else { Label::A })
    }

    /// A vertex and those that share a triangle with it.
    fn star(&self, [i, j]: [usize; 2]) -> impl Iterator<Item = usize> + use<> {
        let mut star = [None; 9];
        for a in i.saturating_sub(1)..=self.m.min(i + 1) {
            for b in j.saturating_sub(1)..=self.n.min(j + 1) {
                let is_joined = a == i
                    || b == j
                    || (self.diagonals[a.min(i) * self.n + b.min(j)] == Diagonal::Rising)
                        == ((a > i) == (b > j));
                star[3 * (a + 1 - i) + b + 1 - j] = is_joined.then_some(a * (self.n + 1) + b);
            }
        }
        star.into_iter().flatten()
    }

    /// Gives the two vertices opposite labels, if that contradicts nothing.
    fn split(&mut self, pair: [[usize; 2]; 2]) -> bool {
        // The groups that the pair touches, and whether each root must oppose the first vertex.
        let (mut touched, mut count) = ([(0, false); 18], 0);
        for (vertex, is_second) in pair.into_iter().zip([false, true]) {
            for neighbour in self.star(vertex) {
                let Some((root, opposite)) = self.root(neighbour) else { continue };
                if touched[..count].contains(&(root, opposite == is_second)) {
                    return false;
                }
                touched[count] = (root, opposite != is_second);
                count += 1;
            }
        }
        let [first, second] = pair.map(|[i, j]| i * (self.n + 1) + j);
        let (leader, flipped) = touched[..count].iter().copied().min().unwrap_or((first, false));
        for &(vertex, opposite) in touched[..count].iter().chain(&[(first, false), (second, true)])
        {
            self.links[vertex] = Some((leader as u32, opposite != flipped));
        }
        true
    }
}
