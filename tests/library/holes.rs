//! The cells that missing values leave.

use std::collections::BTreeSet;

use mip_formulary::{Options, Pattern, Piecewise, Warning};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::axis;

fn grid(segments: &[usize], pattern: &Pattern, is_present: &[bool]) -> Piecewise {
    let axes: Vec<_> = segments.iter().map(|&count| axis(count)).collect();
    let values: Vec<_> = is_present.iter().map(|is_present| is_present.then_some(1.0)).collect();
    let builder = Piecewise::grid(&axes.iter().map(Vec::as_slice).collect::<Vec<_>>());
    builder.partial(&values).pattern(pattern.clone()).build().unwrap()
}

#[test]
fn the_cells_are_the_largest_remains_of_the_simplices() {
    let mut random = ChaCha8Rng::seed_from_u64(10);
    let shapes = [
        (&[4, 3][..], Pattern::K1),
        (&[4, 4], Pattern::ModifiedUnionJack),
        (&[2, 3, 2], Pattern::UnionJack),
        (&[2, 1, 2, 2], Pattern::UnionJack),
    ];
    for (segments, pattern) in shapes.iter().cycle().take(60) {
        let vertices = segments.iter().map(|count| count + 1).product();
        let share = random.random_range(0.45..0.9);
        let is_present: Vec<bool> = (0..vertices).map(|_| random.random_bool(share)).collect();
        let whole = grid(segments, pattern, &vec![true; vertices]);
        let remains: BTreeSet<BTreeSet<usize>> = (whole.cells())
            .map(|cell| cell.vertices().iter().copied().filter(|&at| is_present[at]).collect())
            .collect();
        let is_largest = |cell: &&BTreeSet<usize>| {
            remains.iter().all(|other| other == *cell || !cell.is_subset(other))
        };
        let expected: Vec<Vec<usize>> =
            remains.iter().filter(is_largest).map(|cell| cell.iter().copied().collect()).collect();

        let points = (0..vertices).map(|at| whole.vertex(at).unwrap()[..segments.len()].to_vec());
        let values: Vec<_> =
            is_present.iter().map(|is_present| is_present.then_some(1.0)).collect();
        let mesh = Piecewise::mesh(points, whole.cells().map(|cell| cell.vertices().to_vec()));
        for holed in [grid(segments, pattern, &is_present), mesh.partial(&values).build().unwrap()]
        {
            let mut found: Vec<_> = holed.cells().map(|cell| cell.vertices().to_vec()).collect();
            found.sort();
            assert_eq!(found, expected);
            let is_flat = expected.iter().all(|cell| cell.len() <= segments.len());
            assert_eq!(holed.warnings() == [Warning::NoWholeCell], is_flat);

            let formulation = holed.formulate(&Options::new()).unwrap();
            for cell in holed.cells() {
                let mean = |input: usize| {
                    let corners =
                        cell.vertices().iter().map(|&at| holed.vertex(at).unwrap()[input]);
                    corners.sum::<f64>() / cell.vertices().len() as f64
                };
                let centre: Vec<f64> = (0..segments.len()).map(mean).collect();
                let start = formulation.warm_start(&centre).unwrap();
                assert_eq!(formulation.decode(&start), Ok(Some(cell)));
            }
        }
    }
}

#[test]
fn a_chequered_table_has_no_whole_cell() {
    let is_present: Vec<bool> = (0..9).map(|vertex| vertex % 2 == 0).collect();
    let warning = grid(&[2, 2], &Pattern::UnionJack, &is_present).warnings()[0].to_string();
    assert!(warning.starts_with("every cell lacks a value"));
}

#[test]
fn decoding_does_not_list_the_82_million_simplices_of_seven_inputs() {
    let is_present: Vec<bool> = (0..5_usize.pow(7)).map(|vertex| vertex != 1).collect();
    let formulation = grid(&[4; 7], &Pattern::UnionJack, &is_present).formulate(&Options::new());
    let formulation = formulation.unwrap();
    let start = formulation.warm_start(&[0.1, 0.2, 0.3, 0.4, 0.5, 0.7, 0.6]).unwrap();
    assert_eq!(formulation.decode(&start).unwrap().unwrap().vertices().len(), 8);
}
