//! Local search on codes, scored by the real hull.

use super::{Candidate, Preference, Random};
use crate::hull::Budget;

/// Moves one alternative at a time to another code, swapping with its holder, until the work is
/// spent or long fruitless. Keeps the length of the codes.
pub fn improve(start: Candidate, random: &mut Random, budget: &mut Budget) -> Candidate {
    let (count, length) = (start.embedding.codes.len(), start.embedding.integers());
    let (mut best, mut current) = (start.clone(), start);
    let (max_rays, mut fruitless) = (budget.max_rays, 0);
    while length > 0 && budget.work < budget.max_work && fruitless < 20 * count * count * length {
        let mut embedding = current.embedding.clone();
        let moved = random.below(count);
        let like = if random.below(4) == 0 { random.below(count) } else { moved };
        let mut code = embedding.codes[like].clone();
        code[random.below(length)] ^= 1;
        match embedding.codes.iter().position(|other| *other == code) {
            Some(holder) => embedding.codes.swap(moved, holder),
            None => embedding.codes[moved] = code,
        }
        // A hull that swells far past the current one will not come back under it.
        budget.max_rays = max_rays.min(4 * current.size.rows + current.size.continuous + 64);
        budget.work += (count * length) as u64;
        fruitless += 1;
        let Some(next) = Candidate::measure(embedding, budget) else { continue };
        if random.accepts(2 * (next.size.rows as i64 - current.size.rows as i64)) {
            current = next;
        }
        if current.size.ranked(Preference::Rows) < best.size.ranked(Preference::Rows) {
            (best, fruitless) = (current.clone(), 0);
        }
    }
    best
}
