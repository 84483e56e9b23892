//! Covers by levels: few levels that split every two vertices that share no cell.
//!
//! Levels alone cannot forbid three vertices that are pairwise in cells, such as those around a
//! vertex of degree three in a triangulation. A short code that sorts the cells into groups can,
//! and it leaves the levels fewer pairs to split.

use super::Random;
use crate::codes::digits;
use crate::embedding::Embedding;
use crate::files::MAX_LEVELS;
use crate::levels::{Labels, Stars, admitted, needed_levels};

/// The pairs grow with the square of this.
pub const MAX_VERTICES: usize = 2048;

/// Moves cells between `2^length` groups until levels can finish the job in each, if that works.
pub fn groups(
    vertices: usize,
    cells: &[Vec<usize>],
    mut groups: Vec<usize>,
    length: usize,
    random: &mut Random,
) -> Option<Vec<usize>> {
    let stars = Stars::new(vertices, cells);
    let together = |u, v| stars.is_face(&[u, v]);
    // With one group there is nowhere to move a cell to.
    for _ in 0..if length == 0 { 1 } else { 500 } {
        let stray = admitted(cells, &groups)
            .into_iter()
            .find_map(|group| stars.stray_clique(group, &together));
        let Some(stray) = stray else { return Some(groups) };
        let holds_all = |group: &usize| {
            stray.iter().all(|&vertex| stars.at(vertex).iter().any(|&cell| groups[cell] == *group))
        };
        let crowded = (0..1 << length).find(holds_all)?;
        let target = random.below(1 << length);
        for &cell in stars.at(stray[random.below(stray.len())]) {
            if groups[cell] == crowded {
                groups[cell] = target;
            }
        }
    }
    None
}

/// The groups as codes, under the fewest levels that annealing finds within `work`.
pub fn embedding(
    vertices: usize,
    cells: &[Vec<usize>],
    groups: &[usize],
    length: usize,
    random: &mut Random,
    work: u64,
) -> Option<Embedding> {
    let stars = Stars::new(vertices, cells);
    let mut pairs = Vec::new();
    for group in admitted(cells, groups) {
        for (index, &u) in group.iter().enumerate() {
            pairs
                .extend(group[..index].iter().map(|&v| [v, u]).filter(|pair| !stars.is_face(pair)));
        }
    }
    pairs.sort_unstable();
    pairs.dedup();

    let mut cover = Cover::new(vertices, cells, &stars, &pairs);
    while cover.unsplit > 0 {
        if cover.levels == MAX_LEVELS {
            return None;
        }
        cover.levels += 1;
        cover.anneal(60 * vertices * cover.levels, random);
    }
    let mut best = needed_levels(&cover.labels, cover.levels, &pairs);
    let mut steps = (work as usize / (2 + cover.words)).min(5_000 * pairs.len());
    while cover.unsplit == 0 && cover.levels > 1 {
        cover.drop_least_needed_level(&pairs);
        steps -= cover.anneal(steps, random);
        if cover.unsplit == 0 {
            best = needed_levels(&cover.labels, cover.levels, &pairs);
        }
    }
    let codes = groups.iter().map(|&group| digits(group, length)).collect();
    let embedding = Embedding { levels: best, ..Embedding::of_cells(cells.to_vec(), codes) };
    // With no level, cells inside others would be left sharing a code.
    embedding.validate().is_ok().then_some(embedding)
}

/// Labels that never split a cell, with sets of vertices as bits so that a move is scored fast.
struct Cover {
    words: usize,
    levels: usize,
    labels: Vec<Labels>,
    /// For each vertex, those that share a cell with it.
    neighbours: Vec<Vec<usize>>,
    /// For each vertex, those that it must be split from.
    partners: Vec<Vec<usize>>,
    /// For each level, the A vertices and then the B vertices.
    sides: Vec<u64>,
    /// For each vertex, the partners that no level splits from it, and that exactly one does.
    split_by: [Vec<u64>; 2],
    unsplit: usize,
}

impl Cover {
    fn new(vertices: usize, cells: &[Vec<usize>], stars: &Stars<'_>, pairs: &[[usize; 2]]) -> Self {
        let words = vertices.div_ceil(64);
        let around = |vertex: usize| {
            let mut others: Vec<_> =
                stars.at(vertex).iter().flat_map(|&cell| &cells[cell]).copied().collect();
            others.sort_unstable();
            others.dedup();
            others
        };
        let mut cover = Self {
            words,
            levels: 0,
            labels: vec![Labels::default(); vertices],
            neighbours: (0..vertices).map(around).collect(),
            partners: vec![Vec::new(); vertices],
            sides: vec![0; 2 * MAX_LEVELS * words],
            split_by: [vec![0; vertices * words], vec![0; vertices * words]],
            unsplit: pairs.len(),
        };
        for &[u, v] in pairs {
            cover.partners[u].push(v);
            cover.partners[v].push(u);
            cover.toggle_pair([u, v], 0);
        }
        cover
    }

    fn toggle_pair(&mut self, [u, v]: [usize; 2], splits: u32) {
        if let Some(sets) = self.split_by.get_mut(splits as usize) {
            sets[u * self.words + v / 64] ^= 1 << (v % 64);
            sets[v * self.words + u / 64] ^= 1 << (u % 64);
        }
    }

    /// Side `2·level` is the level's A, and the next is its B.
    fn is_on(&self, vertex: usize, side: usize) -> bool {
        self.sides[side * self.words + vertex / 64] >> (vertex % 64) & 1 == 1
    }

    /// How many of a vertex's partners on `side` are split from it by `splits` levels.
    fn count(&self, vertex: usize, splits: usize, side: usize) -> i64 {
        let partners = &self.split_by[splits][vertex * self.words..][..self.words];
        partners
            .iter()
            .zip(&self.sides[side * self.words..])
            .map(|(a, b)| i64::from((a & b).count_ones()))
            .sum()
    }

    fn toggle_label(&mut self, vertex: usize, side: usize) {
        let before = self.labels[vertex];
        let labels = &mut self.labels[vertex];
        *if side.is_multiple_of(2) { &mut labels.a } else { &mut labels.b } ^= 1 << (side / 2);
        self.sides[side * self.words + vertex / 64] ^= 1 << (vertex % 64);
        for index in 0..self.partners[vertex].len() {
            let partner = self.partners[vertex][index];
            if self.is_on(partner, side ^ 1) {
                let [old, new] = [before, self.labels[vertex]]
                    .map(|labels| labels.splitting(self.labels[partner]).count_ones());
                self.toggle_pair([vertex, partner], old);
                self.toggle_pair([vertex, partner], new);
                self.unsplit = self.unsplit + usize::from(new == 0) - usize::from(old == 0);
            }
        }
    }

    /// A move gives a vertex a label, and blanks the neighbours that had the opposite one.
    /// Stops when every pair is split, and returns the steps taken.
    fn anneal(&mut self, steps: usize, random: &mut Random) -> usize {
        // Cooling again and again, each time more slowly, suits easy and hard targets alike.
        let (mut start, mut length) = (0, steps.min(400 * self.labels.len() * self.levels));
        for step in 0..steps {
            if self.unsplit == 0 {
                return step;
            }
            if step == start + length {
                (start, length) = (step, (2 * length).min(steps - step));
            }
            let (vertex, side) = (random.below(self.labels.len()), random.below(2 * self.levels));
            if self.is_on(vertex, side) {
                continue;
            }
            let opposed =
                self.neighbours[vertex].iter().filter(|&&other| self.is_on(other, side ^ 1));
            let lost: i64 = opposed.map(|&other| self.count(other, 1, side)).sum();
            let coldness = (12 + 36 * (step - start) / length) as i64;
            let worsening =
                (lost - self.count(vertex, 0, side ^ 1)) * coldness + random.below(8) as i64;
            if random.accepts(worsening / 8) {
                for index in 0..self.neighbours[vertex].len() {
                    let other = self.neighbours[vertex][index];
                    if self.is_on(other, side ^ 1) {
                        self.toggle_label(other, side ^ 1);
                    }
                }
                self.toggle_label(vertex, side);
            }
        }
        steps
    }

    fn drop_least_needed_level(&mut self, pairs: &[[usize; 2]]) {
        let alone = |level: &usize| {
            pairs
                .iter()
                .filter(|&&[u, v]| self.labels[u].splitting(self.labels[v]) == 1 << level)
                .count()
        };
        let dropped = (0..self.levels).min_by_key(alone).unwrap_or(0);
        self.levels -= 1;
        for (vertex, label) in (0..self.labels.len()).flat_map(|vertex| [(vertex, 0), (vertex, 1)])
        {
            if self.is_on(vertex, 2 * dropped + label) {
                self.toggle_label(vertex, 2 * dropped + label);
            }
            if self.is_on(vertex, 2 * self.levels + label) {
                self.toggle_label(vertex, 2 * self.levels + label);
                self.toggle_label(vertex, 2 * dropped + label);
            }
        }
    }
}
