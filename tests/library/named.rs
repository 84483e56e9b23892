//! Several formulations in one file.

use mip_formulary::Role::{Input, Output, Switch, Weight};
use mip_formulary::{Format, Formulation, NamedModel, Options, Piecewise};

use crate::bad_input::assert_says;

fn curve(x: [f64; 3], z: [f64; 3], options: &Options) -> Formulation {
    Piecewise::curve(&x, &z).unwrap().formulate(options).unwrap()
}

/// Fuel makes steam, and steam makes power.
fn chain(options: &Options) -> NamedModel {
    let mut model = NamedModel::new();
    let boiler = curve([10.0, 20.0, 40.0], [5.0, 17.0, 27.0], options);
    model.add("boiler_", &boiler, &[(Input(0), "fuel"), (Output(0), "steam")]).unwrap();
    let turbine = curve([8.0, 20.0, 30.0], [1.0, 4.0, 9.0], options);
    model.add("turbine_", &turbine, &[(Input(0), "steam"), (Output(0), "power")]).unwrap();
    model
}

#[test]
fn a_refusal_leaves_the_model_as_it_was() {
    let mut model = chain(&Options::new());
    let before = model.file(Format::Mps).to_string();
    let other = curve([50.0, 60.0, 70.0], [1.0, 3.0, 2.0], &Options::new());
    for (prefix, names, cause) in [
        ("boiler_", &[][..], "that of another block"),
        ("engine_", &[], "starts like a number"),
        ("b_", &[(Input(0), "fuel")], "from 10 to 40 in one port and from 50 to 70"),
        ("b_", &[(Input(0), "boiler_w0")], "a block's own variable"),
        ("b_", &[(Input(0), "b_y1")], "a block's own variable"),
        ("b_", &[(Input(0), "Bounds")], "keyword"),
        ("b_", &[(Input(0), "int")], "keyword"),
        ("b_", &[(Input(0), "a b")], "only letters"),
        ("b_", &[(Input(0), "")], "from 1 to 100"),
        ("b_", &[(Switch, "running")], "no port here"),
        ("b_", &[(Weight(0), "share")], "no port here"),
        ("b_", &[(Input(0), "a"), (Input(0), "b")], "has a name already"),
    ] {
        assert_says(model.add(prefix, &other, names), cause);
    }
    assert_eq!(model.file(Format::Mps).to_string(), before);
}

#[test]
fn a_shared_switch_is_one_binary() {
    let (mut model, unit) =
        (NamedModel::new(), curve([1.0, 2.0, 4.0], [3.0, 7.0, 2.0], &Options::new().switch(true)));
    for prefix in ["a_", "b_"] {
        model.add(prefix, &unit, &[(Switch, "running")]).unwrap();
    }
    let json: serde_json::Value = model.file(Format::Json).to_string().parse().unwrap();
    let integers =
        json["columns"].as_array().unwrap().iter().filter(|column| column["integer"] == true);
    assert_eq!(
        integers.map(|column| column["name"].clone()).collect::<Vec<_>>(),
        ["running", "a_y1", "b_y1"]
    );
}

#[cfg(feature = "highs")]
#[test]
fn solvers_see_one_model() {
    use crate::solvers::{Question, Solver, assert_optima};

    // 30 of fuel gives 22 of steam, and that 5 of power.
    let ask = |options: &Options| {
        let file = Question::new(chain(options).file(Format::Lp)).with_row("fuel = 30");
        [(file.minimising("power"), Some(5.0)), (file.minimising("- power"), Some(-5.0))]
    };
    assert_optima(&ask(&Options::new()));
    let native = ask(&Options::new().method(mip_formulary::Method::NativeSos2)).map(|case| case.0);
    for answer in [Solver::Cbc, Solver::Scip].into_iter().flat_map(|solver| solver.answer(&native))
    {
        crate::solve::assert_close(answer.unwrap().abs(), 5.0);
    }
}
