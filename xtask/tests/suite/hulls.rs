//! Both engines against brute force, and against each other where that is too slow.

use std::collections::BTreeSet;

use dashu_int::IBig;
use formulary_xtask::codes::digits;
use formulary_xtask::embedding::{Embedding, stated_inequalities};
use formulary_xtask::files::Level;
use formulary_xtask::hull::general::{self, Description};
use formulary_xtask::hull::{Budget, Vector, minkowski};
use formulary_xtask::key::Key;
use formulary_xtask::search::Random;
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::brute_force::{Matrix, assert_describes};

fn small(vectors: &[Vector]) -> Matrix {
    vectors
        .iter()
        .map(|vector| vector.iter().map(|entry| entry.try_into().unwrap()).collect())
        .collect()
}

fn big(matrix: &Matrix) -> Vec<Vector> {
    matrix.iter().map(|row| row.iter().map(|&entry| entry.into()).collect()).collect()
}

fn description(embedding: &Embedding) -> Description {
    stated_inequalities(
        &embedding.clone().into_entry(Key::Custom("test"), &mut Budget::default()).unwrap(),
    )
}

/// Cells that may overlap, repeat or fall apart, under codes that may span little of their space.
fn disjunctions(
    vertices: usize,
    cells: usize,
    size: usize,
    bits: usize,
) -> impl Strategy<Value = Embedding> {
    let codes = (0..=bits).prop_flat_map(move |length| {
        let distinct = btree_set(0..1_usize << length, 1..=cells.min(1 << length))
            .prop_map(Vec::from_iter)
            .prop_shuffle();
        distinct.prop_map(move |codes| {
            codes.into_iter().map(|code| digits(code, length)).collect::<Vec<_>>()
        })
    });
    (codes, vec(btree_set(0..vertices, 1..=size), cells)).prop_map(|(codes, cells)| {
        let used: Vec<usize> = cells[..codes.len()]
            .iter()
            .flatten()
            .copied()
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect();
        let renumbered = cells[..codes.len()]
            .iter()
            .map(|cell| cell.iter().map(|vertex| used.binary_search(vertex).unwrap()).collect());
        Embedding::of_cells(renumbered.collect(), codes)
    })
}

fn generator_sets(points: usize, variables: usize, reach: i128) -> impl Strategy<Value = Matrix> {
    (1..=variables)
        .prop_flat_map(move |variables| {
            vec((0..4_i128, vec(-reach..=reach, variables)), 1..=points)
        })
        .prop_map(|rows| {
            let lead = |index: usize, lead: i128| if index == 0 { lead.max(1) } else { lead };
            rows.into_iter()
                .enumerate()
                .map(|(index, (first, rest))| [vec![lead(index, first)], rest].concat())
                .collect()
        })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn cells_match_brute_force(embedding in disjunctions(5, 5, 3, 4)) {
        let formulary_xtask::files::Union::Cells { vertices, cells } = &embedding.union else { unreachable!() };
        let mut points = Matrix::new();
        for (cell, code) in cells.iter().zip(&embedding.codes) {
            for &vertex in cell {
                let weights = (0..*vertices).map(|other| i128::from(other == vertex));
                points.push([1].into_iter().chain(weights).chain(code.iter().map(|&digit| digit.into())).collect());
            }
        }
        let Description { linear, conic } = description(&embedding);
        assert_describes(&points, &small(&linear), &small(&conic));
    }

    #[test]
    fn general_hulls_match_brute_force(generators in generator_sets(11, 5, 2)) {
        let Description { linear, conic } = general::facets(big(&generators), &mut Budget::default()).unwrap();
        assert_describes(&generators, &small(&linear), &small(&conic));
    }

    #[test]
    fn larger_cells_match_the_hull_of_their_points(embedding in disjunctions(12, 14, 4, 5), labels in vec(0..3, 12)) {
        let with = |label| (0..embedding.union.width()).filter(|&vertex| labels[vertex] == label).collect();
        let levels = if labels[11] == 0 { vec![Level { a: with(0), b: with(1) }] } else { Vec::new() };
        let embedding = Embedding { levels, ..embedding };
        let Description { linear, conic } = description(&embedding);
        let points = embedding.generators(&Budget::default()).unwrap();
        prop_assert_eq!(Description::new(linear, conic), general::facets(points, &mut Budget::default()).unwrap());
    }

    /// Moving the points by a huge vector changes only the facets' constants.
    #[test]
    fn huge_numbers_give_the_same_hull(generators in generator_sets(14, 4, 9), exponent in 15..40_usize) {
        let shift = IBig::from(10).pow(exponent) + 7;
        let moved = big(&generators).into_iter().map(|row| row.iter().enumerate().map(|(i, x)| if i == 0 { x.clone() } else { x + &shift * &row[0] }).collect());
        let Description { linear, conic } = general::facets(moved.collect(), &mut Budget::default()).unwrap();
        let back = |rows: Vec<Vector>| {
            let restore = |mut row: Vector| {
                row[0] = &row[0] + &shift * row[1..].iter().sum::<IBig>();
                row
            };
            rows.into_iter().map(restore).collect()
        };
        prop_assert_eq!(Description::new(back(linear), back(conic)), general::facets(big(&generators), &mut Budget::default()).unwrap());
    }
}

#[test]
fn codes_whose_facets_overflow_machine_words_are_exact() {
    // One vertex under 71 random codes of 70 bits: a simplex, with normals of about 100 bits.
    let mut random = Random::new(1);
    let codes: Vec<Vec<i64>> =
        (0..71).map(|_| (0..70).map(|_| random.below(2) as i64).collect()).collect();
    let normals =
        minkowski::normals(1, &vec![vec![0]; 71], &codes, &mut Budget::default()).unwrap();
    assert!(normals.facets.iter().flatten().any(|entry| i64::try_from(entry).is_err()));
    let mut left_out = BTreeSet::new();
    for normal in &normals.facets {
        let values: Vec<IBig> = codes
            .iter()
            .map(|code| code.iter().zip(normal).map(|(&digit, factor)| digit * factor).sum())
            .collect();
        let below: Vec<usize> =
            (0..71).filter(|&code| Some(&values[code]) != values.iter().max()).collect();
        assert_eq!(below.len(), 1);
        left_out.insert(below[0]);
    }
    assert_eq!((normals.facets.len(), left_out.len()), (71, 71));
}

#[test]
fn cut_and_cyclic_polytopes_have_their_known_numbers_of_facets() {
    let count =
        |points: Matrix| general::facets(big(&points), &mut Budget::default()).unwrap().conic.len();
    let cuts = |nodes: usize| {
        let edges = move |side: usize| {
            (0..nodes).flat_map(move |a| (0..a).map(move |b| ((side >> a ^ side >> b) & 1) as i128))
        };
        (0..1 << (nodes - 1)).map(|side| [1].into_iter().chain(edges(side)).collect()).collect()
    };
    assert_eq!([4, 5, 6].map(|nodes| count(cuts(nodes))), [16, 56, 368]);
    // The upper bound theorem gives n/(n − 4) · C(n − 4, 4) for n points in 8 dimensions.
    assert_eq!(
        count((1..=28_i128).map(|t| (0..=8).map(|power| t.pow(power)).collect()).collect()),
        12397
    );
}
