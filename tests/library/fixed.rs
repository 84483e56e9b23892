//! Inputs that are known.

use mip_formulary::{Bound, Method, Options, Piecewise};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::bad_input::assert_says;
use crate::cases::{assert_outside, assert_value};
use crate::solve::{assert_close, assert_only};
use crate::{axis, rough};

fn turbine() -> Piecewise {
    let values = [[4.0, 9.0, 13.0], [5.0, 11.0, 16.0]];
    Piecewise::surface(&[50.0, 60.0], &[10.0, 20.0, 30.0], &values).unwrap()
}

#[test]
fn a_grid_blends_its_layers() {
    assert_value(&turbine().fix(0, 55.0).unwrap(), &[20.0], 10.0);
    assert_value(&turbine().fix(0, 52.0).unwrap(), &[25.0], 0.8 * 11.0 + 0.2 * 13.5);
    assert_value(&turbine().fix(1, 30.0).unwrap(), &[56.0], 14.8);

    // A blend is exact for a function that is linear along each axis.
    let product = |x: &[f64]| (x[0] + 1.0) * (x[1] - 2.0) * (x[2] + 3.0);
    let solid = Piecewise::grid(&[&axis(2), &axis(3), &axis(4)]).sample(product).build().unwrap();
    assert_value(&solid.fix(1, 0.3).unwrap(), &[1.0, 2.5], product(&[1.0, 0.3, 2.5]));
    assert_value(&solid.fix_all(&[(2, 3.7), (0, 0.4)]).unwrap(), &[1.2], product(&[0.4, 1.2, 3.7]));
    let integers = |f: &Piecewise| f.formulate(&Options::new()).unwrap().size().integers();
    assert_eq!([integers(&solid), integers(&solid.fix(1, 0.3).unwrap())], [8, 4]);
}

#[test]
fn a_hole_becomes_a_gap() {
    let values: Vec<_> = (0..15).map(|vertex| (vertex != 7).then_some(f64::from(vertex))).collect();
    let holed = Piecewise::grid(&[&axis(2), &axis(4)]).partial(&values).build().unwrap();
    let between = holed.fix(0, 0.5).unwrap();
    assert_value(&between, &[3.5], 6.0);
    assert_outside(&between, &[1.5]);
    // On a layer, or a rounding error from it, the next layer's hole does not count.
    assert_value(&holed.fix(0, 2.0 - 1e-7).unwrap(), &[1.5], 11.5);
}

#[test]
fn a_mesh_is_cut_exactly() {
    let mut random = ChaCha8Rng::seed_from_u64(13);
    for inputs in [2, 3, 4].into_iter().cycle().take(30) {
        let axes = vec![axis(2); inputs];
        let grid = Piecewise::grid(&axes.iter().map(Vec::as_slice).collect::<Vec<_>>());
        let grid = grid.sample(rough).build().unwrap();
        // Shear it, so that a cut passes through simplices in every way.
        let shear = |vertex: Vec<f64>| {
            (0..inputs).map(|at| vertex[at] + 0.3 * vertex[(at + 1) % inputs]).collect::<Vec<_>>()
        };
        let vertices: Vec<_> = (0..).map_while(|vertex| grid.vertex(vertex)).collect();
        let values: Vec<f64> = vertices.iter().map(|vertex| vertex[inputs]).collect();
        let cells = grid.cells().map(|cell| cell.vertices().to_vec());
        let mesh = Piecewise::mesh(vertices.iter().cloned().map(shear), cells);
        let mesh = mesh.values(&values).build().unwrap();

        let within: Vec<f64> =
            (0..inputs).map(|_| f64::from(random.random_range(0..=8)) / 4.0).collect();
        let (mut point, input) = (shear(within.clone()), random.random_range(0..inputs));
        let value = point.remove(input);
        if inputs == 2 || (0.1..2.5).contains(&value) {
            let cut = mesh.fix(input, value).unwrap();
            assert_close(cut.eval(&point).unwrap()[0], grid.eval(&within).unwrap()[0]);
        }
    }
}

#[test]
fn a_mesh_that_is_not_convex_leaves_a_gap() {
    let points = [[0.0, 0.0], [4.0, 0.0], [0.0, 4.0], [6.0, 0.0], [6.0, 4.0]];
    let valley = Piecewise::mesh(points, [[0, 1, 2], [1, 3, 4]]).sample(|x| x[0] + 2.0 * x[1]);
    let cut = valley.build().unwrap().fix(1, 2.0).unwrap();
    assert_value(&cut, &[5.5], 9.5);
    assert_outside(&cut, &[3.0]);
}

#[test]
fn one_plan_suits_every_value() {
    // Convex in the first layer and concave in the last, so no hour may go without integers.
    let bends = |x: &[f64]| (1.0 - x[1]) * x[0] * x[0];
    let function = Piecewise::grid(&[&axis(3), &axis(2)]).sample(bends).build().unwrap();
    let plan = function.plan_fixed(&[1], &Options::new().bound(Bound::Ge)).unwrap();
    for value in [0.0, 0.5, 1.75] {
        let formulation = plan.formulate(&[value]).unwrap();
        let [least, _] = crate::solve::range(&formulation, &[1.5], true, 0).unwrap();
        assert_close(least, (1.0 - value) * 2.5);
        assert_eq!(
            formulation.size().variables(),
            plan.formulate(&[2.0]).unwrap().size().variables()
        );
    }
    let plan = turbine().plan_fixed(&[0], &Options::new().method(Method::MultipleChoice)).unwrap();
    assert_only(&plan.formulate(&[52.0]).unwrap(), &[25.0], 11.5);
    assert_says(plan.formulate(&[61.0]), "x1 runs from 50 to 60");
    assert_says(plan.formulate(&[]), "expected 1, found 0");
}

#[test]
fn inputs_that_cannot_be_fixed() {
    assert_says(turbine().fix(2, 0.0), "a fixed input is 2");
    assert_says(turbine().fix(1, f64::NAN), "x2 runs from 10 to 30");
    assert_says(turbine().fix_all(&[(0, 55.0), (0, 56.0)]), "not fixed already");
    assert_says(turbine().fix_all(&[(0, 55.0), (1, 20.0)]), "evaluate the function");
}
