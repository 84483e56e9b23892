//! A hull by trying every subset of the generators. It shares no code with the engine.

use std::collections::BTreeSet;

pub type Matrix = Vec<Vec<i128>>;

/// Fraction-free elimination: the pivot columns, and the last pivot, signed as the determinant.
fn eliminate(mut rows: Matrix) -> (Vec<usize>, i128) {
    let (mut pivots, mut previous, mut sign) = (Vec::new(), 1, 1);
    for column in 0..rows.first().map_or(0, Vec::len) {
        let top = pivots.len();
        let Some(found) = (top..rows.len()).find(|&row| rows[row][column] != 0) else { continue };
        if found != top {
            rows.swap(found, top);
            sign = -sign;
        }
        let pivot = rows[top].clone();
        for row in &mut rows[top + 1..] {
            let factor = row[column];
            row.iter_mut().zip(&pivot).for_each(|(entry, above)| {
                *entry = (*entry * pivot[column] - above * factor) / previous
            });
        }
        previous = pivot[column];
        pivots.push(column);
    }
    (pivots, sign * previous)
}

pub fn rank(rows: &Matrix) -> usize {
    eliminate(rows.clone()).0.len()
}

/// Each facet, as the set of the generators on it. The face at infinity is not one.
pub fn facets(generators: &Matrix) -> BTreeSet<Vec<usize>> {
    let (columns, _) = eliminate(generators.clone());
    let projected: Matrix =
        generators.iter().map(|row| columns.iter().map(|&column| row[column]).collect()).collect();
    let mut facets = BTreeSet::new();
    for subset in (0_u32..1 << generators.len())
        .filter(|subset| subset.count_ones() as usize + 1 == columns.len())
    {
        let chosen: Matrix = (0..projected.len())
            .filter(|row| subset >> row & 1 == 1)
            .map(|row| projected[row].clone())
            .collect();
        let side = |point: &Vec<i128>| {
            let (pivots, determinant) =
                eliminate([&chosen[..], std::slice::from_ref(point)].concat());
            if pivots.len() == columns.len() { determinant.signum() } else { 0 }
        };
        let sides: Vec<i128> = projected.iter().map(side).collect();
        let on: Vec<usize> = (0..sides.len()).filter(|&row| sides[row] == 0).collect();
        if sides.contains(&1) != sides.contains(&-1)
            && on.iter().any(|&row| generators[row][0] != 0)
        {
            facets.insert(on);
        }
    }
    facets
}

/// Asserts that the equations and inequalities are a minimal description of the hull.
pub fn assert_describes(generators: &Matrix, equations: &Matrix, inequalities: &Matrix) {
    let slacks = |row: &Vec<i128>| {
        generators
            .iter()
            .map(|point| point.iter().zip(row).map(|(a, b)| a * b).sum())
            .collect::<Vec<i128>>()
    };
    assert!(equations.iter().flat_map(slacks).all(|slack| slack == 0), "an equation is false");
    assert_eq!(rank(equations), equations.len(), "an equation is redundant");
    assert_eq!(equations.len() + rank(generators), generators[0].len(), "an equation is missing");
    assert!(inequalities.iter().flat_map(slacks).all(|slack| slack >= 0), "an inequality is false");
    let tight = |row| {
        slacks(row)
            .into_iter()
            .enumerate()
            .filter(|&(_, slack)| slack == 0)
            .map(|(index, _)| index)
            .collect()
    };
    let mut found: Vec<Vec<usize>> = inequalities.iter().map(tight).collect();
    found.sort();
    assert_eq!(found, facets(generators).into_iter().collect::<Vec<_>>());
}
