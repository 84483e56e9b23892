//! Exact enumeration of a formulation's vertices, for whole-number data. It shares no code with
//! the generator.

use std::collections::BTreeSet;

use mip_formulary::{Bound, Column, Formulation, Role};

/// The numerators of a point, and last their denominator.
type Point = Vec<i128>;

fn whole(number: f64) -> i128 {
    assert_eq!(number.fract(), 0.0);
    number as i128
}

/// A column's lower bound. An output has none, and is given one that no test comes near.
fn floor(column: Column) -> i128 {
    whole(column.lower().max(-9999.0))
}

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

/// The vertices of the relaxation, with each column measured from its [`floor`].
/// This is the double description method at its plainest, from the positive orthant.
fn shifted_vertices(formulation: &Formulation, fixed: &[(usize, i128)]) -> Vec<Point> {
    let lower: Vec<i128> = formulation.columns().map(floor).collect();
    let size = lower.len();
    let mut cuts: Vec<Point> = Vec::new();
    let mut add = |terms: Vec<(usize, i128)>, bound: Bound, rhs: i128| {
        let mut cut = vec![0; size + 1];
        terms.iter().for_each(|&(column, factor)| cut[column] = factor);
        cut[size] =
            terms.iter().map(|&(column, factor)| factor * lower[column]).sum::<i128>() - rhs;
        cuts.extend((bound != Bound::Ge).then(|| cut.iter().map(|entry| -entry).collect()));
        cuts.extend((bound != Bound::Le).then_some(cut));
    };
    fixed.iter().for_each(|&(column, value)| add(vec![(column, 1)], Bound::Eq, value));
    // The rows that tie the ports go last, when few rays are left.
    let (linking, selecting): (Vec<_>, Vec<_>) = formulation.rows().partition(|row| {
        row.terms().any(|(column, _)| {
            matches!(formulation.columns().nth(column).unwrap().role(), Role::Output(_))
        }) || row.columns()[0] == 0 && row.bound() == Bound::Eq
    });
    for row in linking
        .iter()
        .filter(|row| row.coefficients().iter().all(|&c| c == 1.0))
        .chain(&selecting)
        .chain(&linking)
    {
        add(
            row.terms().map(|(column, factor)| (column, whole(factor))).collect(),
            row.bound(),
            whole(row.rhs()),
        );
    }
    for (index, column) in
        formulation.columns().enumerate().filter(|(_, column)| column.upper().is_finite())
    {
        add(vec![(index, 1)], Bound::Le, whole(column.upper()));
    }

    // Each ray has the set of the constraints that it is slack on.
    let mut rays: Vec<(Point, [u128; 3])> = Vec::new();
    let bit = |index: usize| {
        std::array::from_fn(|word| if index / 128 == word { 1 << (index % 128) } else { 0 })
    };
    let union = |a: [u128; 3], b: [u128; 3]| std::array::from_fn(|word| a[word] | b[word]);
    assert!(size + cuts.len() < 384);
    rays.extend(
        (0..=size)
            .map(|axis| ((0..=size).map(|index| i128::from(index == axis)).collect(), bit(axis))),
    );
    for (index, cut) in cuts.iter().enumerate() {
        let slacks: Vec<i128> =
            rays.iter().map(|(ray, _)| ray.iter().zip(cut).map(|(a, b)| a * b).sum()).collect();
        let mut next = Vec::new();
        for (a, (inner, inner_slack)) in rays.iter().enumerate().filter(|&(a, _)| slacks[a] >= 0) {
            next.push((
                inner.clone(),
                if slacks[a] > 0 {
                    union(*inner_slack, bit(size + 1 + index))
                } else {
                    *inner_slack
                },
            ));
            for (b, (outer, outer_slack)) in
                rays.iter().enumerate().filter(|&(b, _)| slacks[a] > 0 && slacks[b] < 0)
            {
                let slack = union(*inner_slack, *outer_slack);
                if rays.iter().filter(|(_, third)| union(*third, slack) == slack).nth(2).is_none() {
                    let ray: Point = inner
                        .iter()
                        .zip(outer)
                        .map(|(x, y)| slacks[a] * y - slacks[b] * x)
                        .collect();
                    let divisor = ray.iter().copied().fold(0, gcd);
                    next.push((ray.iter().map(|entry| entry / divisor).collect(), slack));
                }
            }
        }
        rays = next;
    }
    rays.into_iter().map(|(ray, _)| ray).collect()
}

/// The vertices with some columns fixed, or the first that is not a whole-number point.
fn whole_vertices(
    formulation: &Formulation,
    fixed: &[(usize, i128)],
) -> Result<Vec<Vec<i128>>, Point> {
    let unshift = |point: Point| match point.last() {
        // A ray, such as z rising above f(x), has the denominator 0.
        Some(0 | 1) => Ok(formulation
            .columns()
            .zip(point)
            .map(|(column, entry)| entry + floor(column))
            .collect()),
        _ => Err(point),
    };
    shifted_vertices(formulation, fixed).into_iter().map(unshift).collect()
}

/// Whether every vertex of the relaxation is a whole-number point.
pub fn is_ideal(formulation: &Formulation) -> bool {
    whole_vertices(formulation, &[]).is_ok_and(|vertices| !vertices.is_empty())
}

/// The sets of points, as inputs, outputs and any size, that single values of the integer variables admit
/// with the switch on, less those that are within others.
pub fn admitted_sets(formulation: &Formulation) -> BTreeSet<Vec<Vec<i128>>> {
    let ports = formulation
        .columns()
        .filter(|column| matches!(column.role(), Role::Input(_) | Role::Output(_) | Role::Size))
        .count();
    let mut settings = vec![Vec::new()];
    for (index, column) in
        formulation.columns().enumerate().filter(|(_, column)| column.is_integer())
    {
        let values = i128::from(column.role() == Role::Switch)..=whole(column.upper());
        settings = values
            .flat_map(|value| {
                settings.iter().map(move |setting| [&setting[..], &[(index, value)]].concat())
            })
            .collect();
    }
    let admitted = |setting: &Vec<(usize, i128)>| -> BTreeSet<Vec<i128>> {
        whole_vertices(formulation, setting)
            .unwrap()
            .iter()
            .map(|vertex| vertex[..ports].to_vec())
            .collect()
    };
    let sets: BTreeSet<_> = settings.iter().map(admitted).collect();
    let maximal =
        sets.iter().filter(|set| !sets.iter().any(|other| other != *set && set.is_subset(other)));
    maximal.map(|set| set.iter().cloned().collect()).collect()
}
