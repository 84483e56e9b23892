//! Unions of polytopes that are given at run time.

use mip_formulary::Role::{Input, Size, Switch};
use mip_formulary::{Bound, Formulation, Method, Options, Union};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::bad_input::assert_says;
use crate::solve::{assert_feasible, assert_range, range_of};
use crate::vertices::{admitted_sets, is_ideal};

const REGIONS: [&[[i128; 2]]; 3] = [
    &[[10, 20], [18, 20], [30, 60], [38, 60]],
    &[[45, 30], [70, 80], [97, 30]],
    &[[60, 0], [110, 0]],
];

fn plant(options: Options) -> [Formulation; 2] {
    let regions = REGIONS.map(|region| region.iter().map(|vertex| vertex.map(|x| x as f64)));
    let union = Union::new(regions).unwrap();
    [options.clone(), options.method(Method::DisaggregatedUnary)]
        .map(|all| union.formulate(&all).unwrap())
}

#[test]
fn it_is_ideal_and_admits_just_its_polytopes() {
    let regions = REGIONS.map(|region| region.iter().map(|vertex| vertex.to_vec()).collect());
    for formulation in [false, true].into_iter().flat_map(|on| plant(Options::new().switch(on))) {
        assert!(is_ideal(&formulation));
        assert_eq!(admitted_sets(&formulation), regions.clone().into());
    }
}

#[test]
fn with_a_switch_and_a_capacity() {
    for formulation in plant(Options::new().switch(true)) {
        assert_range(range_of(&formulation, Input(0), &[(Input(1), 40.0)]), [20.0, 91.6]);
        assert_range(range_of(&formulation, Input(0), &[(Switch, 0.0)]), [0.0; 2]);
        assert_eq!(range_of(&formulation, Input(0), &[(Input(1), 10.0)]), None);
    }
    for formulation in plant(Options::new().capacity(5.0)) {
        assert_range(
            range_of(&formulation, Input(0), &[(Size, 2.0), (Input(1), 80.0)]),
            [40.0, 183.2],
        );
        assert_feasible(&formulation, &formulation.warm_start(&[48.0, 80.0, 2.0]).unwrap());
    }
}

#[test]
fn a_start_finds_its_polytope_in_any_units() {
    let mut random = ChaCha8Rng::seed_from_u64(5);
    for dimension in (1..=6).cycle().take(120) {
        let scales: Vec<f64> =
            (0..dimension).map(|_| 10_f64.powi(random.random_range(-5..5))).collect();
        // Polytopes apart along the first axis, some flat and some with points to spare.
        let mut polytope = |place: f64| -> Vec<Vec<f64>> {
            let count = random.random_range(1..12);
            let mut vertex =
                |_| scales.iter().map(|scale| scale * (place + random.random::<f64>())).collect();
            (0..count).map(&mut vertex).collect()
        };
        let polytopes = [0.0, 2.0, 4.0].map(&mut polytope);
        let formulation = Union::new(&polytopes).unwrap().formulate(&Options::new()).unwrap();
        for (index, vertices) in polytopes.iter().enumerate() {
            let shares: Vec<f64> =
                vertices.iter().map(|_| random.random::<f64>().powi(6)).collect();
            let mixed = |axis: usize| {
                vertices.iter().zip(&shares).map(|(v, share)| v[axis] * share).sum::<f64>()
            };
            let point: Vec<f64> =
                (0..dimension).map(|axis| mixed(axis) / shares.iter().sum::<f64>()).collect();
            let start = formulation.warm_start(&point).unwrap();
            assert_feasible(&formulation, &start);
            assert!(
                (0..dimension).all(|axis| (start[axis] - point[axis]).abs() < 1e-7 * scales[axis])
            );
            assert_eq!(formulation.decode(&start).unwrap().unwrap().index(), index);
        }
        assert!(
            formulation
                .warm_start(&scales.iter().map(|scale| 1.5 * scale).collect::<Vec<_>>())
                .is_err()
        );
    }
    // Within the box of the second region, but outside its slanted side.
    let [formulation, _] = plant(Options::new());
    assert!(
        formulation.warm_start(&[49.9999, 40.0]).is_ok()
            && formulation.warm_start(&[49.99, 40.0]).is_err()
    );
}

#[test]
fn bad_unions() {
    assert_says(Union::new([[[0.0]; 1]; 0]), "polytopes: expected at least 1");
    assert_says(Union::new([vec![[0.0]], vec![]]), "vertices of polytope 1");
    assert_says(
        Union::new([vec![vec![0.0], vec![0.0, 1.0]]]),
        "vertex 1 of polytope 0: expected 1, found 2",
    );
    assert_says(
        Union::new([[[0.0, 1.0]], [[2.0, f64::NAN]]]),
        "vertex 0 of polytope 1, on the second axis",
    );
    let point = Union::new([[[1.0]]]).unwrap();
    assert_says(point.formulate(&Options::new().bound(Bound::Ge)), "a bound applies only");
    assert_says(point.formulate(&Options::new().method(Method::Zigzag)), "a union");
}
