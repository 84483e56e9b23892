//! The size of an SOS2 formulation by the paper's Proposition 3.3, with no hull.

use crate::hull::echelon::to_lowest_terms;

/// The general inequalities for 0/1 codes of up to 8 bits: two for each hyperplane that the steps
/// between consecutive codes span within their own span.
pub fn sos2_rows(codes: &[Vec<i64>]) -> usize {
    let step = |pair: &[Vec<i64>]| {
        std::array::from_fn(|bit| pair[1].get(bit).map_or(0, |digit| digit - pair[0][bit]))
    };
    2 * hyperplanes(codes.windows(2).map(|pair| (step(pair), true)).collect())
}

type Direction = [i64; 8];

/// Counts the hyperplanes that contain no direction marked `false`. Each is reached once: through
/// its first direction, which is contracted, with the earlier ones then ruled out.
fn hyperplanes(mut directions: Vec<(Direction, bool)>) -> usize {
    for (direction, _) in &mut directions {
        to_lowest_terms(direction);
        if direction.iter().find(|&&entry| entry != 0).is_some_and(|&lead| lead < 0) {
            *direction = direction.map(|entry| -entry);
        }
    }
    // Of parallel directions, one that is ruled out sorts first and stays.
    directions.sort_unstable();
    directions.dedup_by_key(|(direction, _)| *direction);
    if directions.len() <= 1 {
        return directions.len();
    }
    let contract = |index: usize| {
        let pivot = directions[index].0;
        let lead = pivot.iter().position(|&entry| entry != 0).unwrap_or(0);
        let others = directions.iter().enumerate().filter(|&(other, _)| other != index);
        let projected = |direction: &Direction| {
            std::array::from_fn(|i| direction[i] * pivot[lead] - pivot[i] * direction[lead])
        };
        others
            .map(|(other, (direction, allowed))| (projected(direction), *allowed && other > index))
            .collect()
    };
    let allowed = (0..directions.len()).filter(|&index| directions[index].1);
    // In a plane, each direction is a hyperplane of its own.
    let coordinates_used =
        (0..8).filter(|&i| directions.iter().any(|(direction, _)| direction[i] != 0)).count();
    if coordinates_used == 2 {
        allowed.count()
    } else {
        allowed.map(|index| hyperplanes(contract(index))).sum()
    }
}
