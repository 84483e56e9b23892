//! Finds the edges of a cone that a hyperplane crosses. Nearly all of a hull's time is here.
//!
//! Two rays are adjacent when no third ray is tight on every constraint that they share. The
//! incidence is transposed so that one vector operation asks a question of a whole block of rays.

use std::array;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::incidence::{Incidence, append_if, has, low_bits, ones, shared, transpose};

const LANES: usize = 4;
const BLOCK: usize = 64 * LANES;

/// A bit for each ray of a block.
type Lanes = [u64; LANES];
const NONE: Lanes = [0; LANES];

/// A ray that is slack on at most this many constraints is worth using as a filter.
const WITNESS_SLACK: usize = 16;

/// Below this many probes times blocks, threads cost more than they save.
const PARALLEL_WORK: usize = 256;

#[inline]
fn zip(a: Lanes, b: Lanes, operation: impl Fn(u64, u64) -> u64) -> Lanes {
    array::from_fn(|lane| operation(a[lane], b[lane]))
}

#[inline]
fn is_none(lanes: Lanes) -> bool {
    lanes.iter().fold(0, |any, lane| any | lane) == 0
}

/// The rays that matter to one cut, transposed.
pub struct Crossing<'a> {
    incidence: &'a Incidence,
    /// The rays on the smaller side. Each is tried against all the rays of the other side.
    probes: &'a [usize],
    /// Adjacent rays share at least this many constraints.
    needed: usize,
    /// The other side's rays, and then those that can only be a third ray.
    rays: Vec<usize>,
    partners: usize,
    /// For each block, a column for each constraint.
    columns: Vec<Lanes>,
    /// For some rays on the hyperplane, the few constraints that each is slack on. An adjacent
    /// pair must share one of them, or that ray would be their third.
    witnesses: Vec<Vec<usize>>,
}

/// Buffers that one thread reuses from probe to probe.
#[derive(Default)]
struct Scratch {
    tight: Vec<usize>,
    required: Vec<usize>,
    either: Vec<[usize; 3]>,
    common: Vec<usize>,
    thirds: Vec<usize>,
}

impl<'a> Crossing<'a> {
    pub fn new(
        incidence: &'a Incidence,
        [probes, other_side, on_plane]: [&'a [usize]; 3],
        needed: usize,
    ) -> Self {
        let mut touched = vec![0; incidence.words()];
        for &probe in probes {
            touched.iter_mut().zip(incidence.row(probe)).for_each(|(all, word)| *all |= word);
        }
        let near = |ray| shared(incidence.row(ray), &touched) >= needed;
        let mut rays = Vec::new();
        append_if(&mut rays, other_side.iter().copied(), near);
        let partners = rays.len();
        append_if(&mut rays, on_plane.iter().copied(), near);
        let witnesses = (rays[partners..].iter())
            .filter(|&&ray| {
                shared(incidence.row(ray), incidence.row(ray)) + WITNESS_SLACK
                    >= incidence.constraints()
            })
            .take(incidence.constraints())
            .map(|&ray| incidence.slack_on(ray).collect())
            .collect();
        rays.extend(probes);

        let stride = 64 * incidence.words();
        let mut columns = vec![NONE; rays.len().div_ceil(BLOCK) * stride];
        for (group, members) in rays.chunks(64).enumerate() {
            for word in (0..touched.len()).filter(|&word| touched[word] != 0) {
                let mut matrix = [0; 64];
                matrix
                    .iter_mut()
                    .zip(members)
                    .for_each(|(slot, &ray)| *slot = incidence.row(ray)[word]);
                transpose(&mut matrix);
                let targets = &mut columns[group / LANES * stride + 64 * word..][..64];
                targets
                    .iter_mut()
                    .zip(matrix)
                    .for_each(|(column, bits)| column[group % LANES] = bits);
            }
        }
        Self { incidence, probes, needed, rays, partners, columns, witnesses }
    }

    /// A measure of the work that [`Self::edges`] does.
    pub fn work(&self) -> usize {
        self.probes.len() * self.rays.len().div_ceil(BLOCK)
    }

    /// The adjacent pairs of a probe and a ray of the other side, in a fixed order, or `None`
    /// if there are more than `limit`.
    pub fn edges(&self, limit: usize) -> Option<Vec<[usize; 2]>> {
        let found = AtomicUsize::new(0);
        let search = |probes: &[usize]| {
            let (mut scratch, mut edges) = (Scratch::default(), Vec::new());
            for &probe in probes {
                self.edges_at(probe, &mut scratch, &mut edges);
            }
            (found.fetch_add(edges.len(), Ordering::Relaxed) + edges.len() <= limit)
                .then_some(edges)
        };
        if self.work() < PARALLEL_WORK {
            return search(self.probes);
        }
        let chunk = self.probes.len().div_ceil(32).min(128);
        let edges: Option<Vec<_>> = self.probes.par_chunks(chunk).map(search).collect();
        Some(edges?.concat())
    }

    /// The columns of each block of the first `count` rays, with the rays that exist in it.
    fn blocks(&self, count: usize) -> impl Iterator<Item = (usize, &[Lanes], Lanes)> {
        let blocks = self.columns.chunks(64 * self.incidence.words());
        (0..count).step_by(BLOCK).zip(blocks).map(move |(first, columns)| {
            (
                first,
                columns,
                array::from_fn(|lane| low_bits((count - first).saturating_sub(64 * lane))),
            )
        })
    }

    fn edges_at(&self, probe: usize, scratch: &mut Scratch, edges: &mut Vec<[usize; 2]>) {
        let row = self.incidence.row(probe);
        scratch.tight.clear();
        ones(row.iter().copied()).for_each(|constraint| scratch.tight.push(constraint));
        // Recent constraints are the ones that tell nearby rays apart.
        scratch.tight.reverse();
        scratch.thirds.clear();
        let spare = scratch.tight.len() - self.needed;
        // An edge at a ray whose constraints are independent needs no further test.
        let simple = |row: &[u64]| shared(row, row) == self.needed + 1;
        self.collect_filters(row, spare, scratch);

        for (first, columns, mut alive) in self.blocks(self.partners) {
            for constraints in scratch.required.chunks(4) {
                alive = constraints
                    .iter()
                    .fold(alive, |alive, &c| zip(alive, columns[c], |a, b| a & b));
                if is_none(alive) {
                    break;
                }
            }
            for &[a, b, c] in &scratch.either {
                if is_none(alive) {
                    break;
                }
                alive =
                    array::from_fn(|i| alive[i] & (columns[a][i] | columns[b][i] | columns[c][i]));
            }
            if is_none(alive) {
                continue;
            }
            alive = match spare {
                0..2 => missing_few::<1>(alive, columns, &scratch.tight, spare),
                2..4 => missing_few::<2>(alive, columns, &scratch.tight, spare),
                4..8 => missing_few::<3>(alive, columns, &scratch.tight, spare),
                8..16 => missing_few::<4>(alive, columns, &scratch.tight, spare),
                16..32 => missing_few::<5>(alive, columns, &scratch.tight, spare),
                _ => alive,
            };
            for partner in ones(alive).map(|bit| self.rays[first + bit]) {
                let other = self.incidence.row(partner);
                if shared(row, other) >= self.needed
                    && (spare == 1 || simple(other) || !self.has_third([probe, partner], scratch))
                {
                    edges.push([probe, partner]);
                }
            }
        }
    }

    /// From the witnesses: constraints that a partner must be tight on, alone or one of three.
    fn collect_filters(&self, row: &[u64], spare: usize, scratch: &mut Scratch) {
        scratch.required.clear();
        scratch.either.clear();
        // Counting misses is filter enough for a probe that is nearly simple.
        for slack in self.witnesses.iter().rev().filter(|_| spare > 3) {
            let mut tight = slack.iter().copied().filter(|&constraint| has(row, constraint));
            match [tight.next(), tight.next(), tight.next(), tight.next()] {
                [Some(only), None, ..] => scratch.required.push(only),
                [Some(a), Some(b), c, None] => scratch.either.push([a, b, c.unwrap_or(b)]),
                _ => {}
            }
        }
    }

    fn has_third(&self, pair: [usize; 2], scratch: &mut Scratch) -> bool {
        let [a, b] = pair.map(|ray| self.incidence.row(ray));
        // A ray that ruled out one partner of this probe tends to rule out more.
        let covers = |&third: &usize| {
            let words = a.iter().zip(b).zip(self.incidence.row(third));
            third != pair[1]
                && words.fold(0, |missed, ((a, b), third)| missed | a & b & !third) == 0
        };
        if scratch.thirds.iter().rev().take(32).any(covers) {
            return true;
        }
        scratch.common.clear();
        for constraints in [&scratch.required, &scratch.tight] {
            append_if(&mut scratch.common, constraints.iter().copied(), |c| has(b, c));
        }
        'blocks: for (first, columns, mut alive) in self.blocks(self.rays.len()) {
            for constraints in scratch.common.chunks(4) {
                alive = constraints
                    .iter()
                    .fold(alive, |alive, &c| zip(alive, columns[c], |a, b| a & b));
                if is_none(alive) {
                    continue 'blocks;
                }
            }
            if let Some(third) =
                ones(alive).map(|bit| self.rays[first + bit]).find(|ray| !pair.contains(ray))
            {
                scratch.thirds.push(third);
                return true;
            }
        }
        false
    }
}

/// The rays of `alive` that are slack on at most `spare` of the `constraints`.
///
/// Every ray has a binary counter of misses, one bit in each of `PLANES` vectors, preset so that
/// it overflows on miss `spare + 1`.
#[inline]
fn missing_few<const PLANES: usize>(
    mut alive: Lanes,
    columns: &[Lanes],
    constraints: &[usize],
    spare: usize,
) -> Lanes {
    let mut counter: [Lanes; PLANES] =
        array::from_fn(|plane| if spare >> plane & 1 == 0 { [!0; LANES] } else { NONE });
    for constraints in constraints.chunks(4) {
        for &constraint in constraints {
            let mut carry = columns[constraint].map(|tight| !tight);
            for plane in &mut counter {
                (*plane, carry) =
                    (zip(*plane, carry, |a, b| a ^ b), zip(*plane, carry, |a, b| a & b));
            }
            alive = zip(alive, carry, |alive, overflow| alive & !overflow);
        }
        if is_none(alive) {
            break;
        }
    }
    alive
}
