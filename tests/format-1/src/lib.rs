//! Compiles the frozen files in `catalog/`. Never regenerate or edit them, or those in `specs/`.
//! The generator's tests verify them.

#![cfg(test)]

use mip_formulary::{Formulation, Options, Pattern, Piecewise};

mod catalog {
    include!(concat!(env!("OUT_DIR"), "/catalog.rs"));
}

#[test]
fn named_families_read_as_the_built_in_ones() {
    assert_eq!(catalog::entries().len(), 7);
    assert_eq!(catalog::k1::GRID_2X2.to_string(), mip_formulary::catalog::k1::GRID_2X2.to_string());
    assert_eq!(
        catalog::sos2_zigzag::N4.codes().collect::<Vec<_>>(),
        [[0, 0], [1, 0], [1, 1], [2, 1]]
    );
    assert_eq!((catalog::choice_unary::N3.equations(), catalog::choice_unary::N3.facets()), (4, 0));
    assert!(Pattern::of(&catalog::k1::GRID_2X2).is_ok());
}

#[test]
fn cells_model_a_mesh() {
    let entry = &catalog::custom::FAN;
    let points = [
        [0., 0.],
        [2., 0.],
        [1., 2.],
        [-1., 2.],
        [-2., 0.],
        [-1., -2.],
        [1., -2.],
        [3., 2.],
        [-3., 2.],
    ];
    let mesh = Piecewise::mesh(points, entry.cells()).sample(|x| x[0] * x[1]).build().unwrap();
    let formulation = mesh.formulate_with(entry, &Options::new()).unwrap();
    for cell in mesh.cells() {
        let centre = [0, 1].map(|axis| {
            cell.vertices().iter().map(|&vertex| points[vertex][axis]).sum::<f64>() / 3.0
        });
        assert_eq!(formulation.decode(&formulation.warm_start(&centre).unwrap()), Ok(Some(cell)));
    }
    assert_eq!(
        catalog::custom::L_SHAPE.to_string(),
        "λ0 + λ1 + λ2 + λ3 = 1\nλ2 ≤ y1\ny1 ≤ λ1 + λ2 + λ3\nλ ≥ 0\ny integer\n"
    );
}

#[test]
fn polyhedra_keep_their_names_and_rays() {
    let entry = &catalog::custom::WEDGES;
    assert_eq!(
        (entry.variable_names(), entry.alternative_names()),
        (&["u", "v"][..], &["low", "1"][..])
    );
    let formulation = Formulation::from_entry(entry, &Options::new()).unwrap();
    assert_eq!(formulation.warm_start(&[0.5, 1e6]), Ok(vec![0.5, 1e6, 0.0]));
    assert_eq!(formulation.warm_start(&[3.0, 1.0]), Ok(vec![3.0, 1.0, 1.0]));
    assert!(
        formulation.warm_start(&[1.0, 5.0]).is_err()
            && formulation.warm_start(&[3.0, 0.9]).is_err()
    );
    assert!(Formulation::from_entry(entry, &Options::new().switch(true)).is_err());
}

#[test]
fn a_coefficient_that_f64_would_round_is_refused() {
    let error = Formulation::from_entry(&catalog::custom::HUGE, &Options::new()).unwrap_err();
    assert!(error.to_string().contains("9007199254740993"));
}
