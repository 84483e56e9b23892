//! The README and the recipes of release `a1b5fa9`, as programs. Never edit this file: if it
//! fails, a change has broken its users. `.ci/run` checks its digest.

#![allow(unused, clippy::all, reason = "the programs are as they were published")]

mod readme {
    use good_lp::{Solution, SolverModel, microlp, variable, variables};
    use mip_formulary::{Options, Piecewise, Ports};

    #[test]
    fn in_rust() -> Result<(), Box<dyn std::error::Error>> {
        let mut vars = variables!();
        let [x, y, z] = [(); 3].map(|()| vars.add(variable()));

        // z = x·y, on a grid of any size and spacing.
        let axes: [&[f64]; 2] = [&[0.0, 1.0, 2.0, 4.0], &[0.0, 1.0, 2.0, 5.0]];
        let f = Piecewise::grid(&axes).sample(|p| p[0] * p[1]).build()?;
        let ports = Ports::inputs([x, y]).outputs([z]);
        let (rows, _) = f.formulate(&Options::new())?.add_to_good_lp(&mut vars, ports)?;

        let solution = vars.maximise(z).using(microlp).with_all(rows).with((x + y).leq(4)).solve()?;
        assert!((solution.value(z) - 4.0).abs() < 1e-6);
        Ok(())
    }
}

#[test]
fn recipe_functions() -> Result<(), mip_formulary::Error> {
    use mip_formulary::{Pattern, Piecewise};

    // A curve. Breakpoints may be uneven, and may ascend or descend.
    let curve = Piecewise::curve(&[1.0, 2.0, 4.0, 5.0], &[3.0, 7.0, 2.0, 6.0])?;
    assert_eq!(curve.eval(&[4.5])?, [4.0]);

    // A jump: give the breakpoint twice. There, a model may take either value.
    let tariff = Piecewise::curve(&[0.0, 2.0, 2.0, 4.0], &[0.0, 2.0, 6.0, 8.0])?;

    // A gap: a turbine that must not run between 30 and 45.
    let turbine = Piecewise::grid(&[&[10.0, 30.0, 45.0, 80.0]])
        .values(&[8.0, 27.0, 41.0, 70.0])
        .gap_after(1)
        .build()?;

    // A surface from a table, with a row for each breakpoint of the first axis.
    let (speed, torque) = ([0.0, 1.0, 3.0], [10.0, 20.0]);
    let table = Piecewise::surface(&speed, &torque, &[[1.0, 2.0], [4.0, 8.0], [5.0, 3.0]])?;

    // Two outputs on one set of variables, from a closure and from a table with a hole.
    let motor = Piecewise::grid(&[&speed, &torque])
        .sample(|x| x[0] * x[1])
        .partial(&[Some(0.7), Some(0.8), Some(0.9), Some(0.9), Some(0.8), None])
        .pattern(Pattern::BestFit)
        .build()?;

    // Three or more inputs.
    let fan = Piecewise::grid(&[&speed, &torque, &[0.5, 1.0]]).sample(|x| x[0] * x[1] / x[2]).build()?;

    // Simplices of your own.
    let points = [[0.0, 0.0], [4.0, 0.0], [0.0, 4.0], [3.0, 3.0]];
    let mesh = Piecewise::mesh(points, [[0, 1, 2], [1, 2, 3]]).values(&[0.0, 4.0, 8.0, 1.0]).build()?;
    Ok::<(), mip_formulary::Error>(())
}

#[test]
fn recipe_in_good_lp() -> Result<(), Box<dyn std::error::Error>> {
    use good_lp::{Solution, SolverModel, microlp, variable, variables};
    use mip_formulary::{Bound, Options, Piecewise, Ports};

    // Two boilers share a load of 75. Each is off, or between 20 and 100.
    let fuel = Piecewise::curve(&[20.0, 50.0, 80.0, 100.0], &[30.0, 65.0, 89.0, 130.0])?;
    let boiler = fuel.formulate(&Options::new().bound(Bound::Ge).switch(true))?;

    let mut vars = variables!();
    let [load, fuel_a, fuel_b] = [(); 3].map(|()| vars.add(variable()));
    let [on_a, on_b] = [(); 2].map(|()| vars.add(variable().binary()));
    let ports = Ports::inputs([load]).outputs([fuel_a]).switch(on_a);
    let (rows_a, block_a) = boiler.add_to_good_lp(&mut vars, ports)?;
    let ports = Ports::inputs([75.0 - load]).outputs([fuel_b]).switch(on_b);
    let (rows_b, block_b) = boiler.add_to_good_lp(&mut vars, ports)?;

    let cost = fuel_a + 1.1 * fuel_b;
    let solution = vars.minimise(&cost).using(microlp).with_all(rows_a).with_all(rows_b).solve()?;
    assert!((solution.eval(cost) - 85.0).abs() < 1e-6);

    // The first boiler is on its second segment, and the other is off.
    let value = |variable| solution.value(variable);
    assert_eq!(block_a.decode(value)?.map(|cell| cell.index()), Some(1));
    assert_eq!(block_b.decode(value)?, None);

    // A warm start: a value for each variable of the block.
    let start = block_a.warm_start(&[75.0])?;
    assert!(start.contains(&(fuel_a, 85.0)));
    Ok::<(), Box<dyn std::error::Error>>(())
}

#[test]
fn recipe_in_any_other_solver() -> Result<(), mip_formulary::Error> {
    use mip_formulary::{Format, Options, Piecewise};

    let formulation = Piecewise::curve(&[1.0, 2.0, 4.0], &[3.0, 7.0, 2.0])?.formulate(&Options::new())?;
    for column in formulation.columns() {
        println!("{} in [{}, {}], {}", column.role(), column.lower(), column.upper(), column.is_integer());
    }
    for row in formulation.rows() {
        println!("{:?} {:?} {} {}", row.columns(), row.coefficients(), row.bound(), row.rhs());
    }
    println!("{}", formulation.file(Format::Mps).prefix("pump_")?);
    Ok::<(), mip_formulary::Error>(())
}

/// Runs a line of the manual in an empty folder, and returns what it printed or wrote.
fn formulary(line: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let tests = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/");
    let arguments: Vec<String> = line.split(' ').map(|word| word.replace("tests/", tests)).collect();
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_formulary"));
    let output = command.args(&arguments).current_dir(folder.path()).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    match arguments.iter().position(|argument| argument == "-o") {
        Some(flag) => std::fs::read_to_string(folder.path().join(&arguments[flag + 1])).unwrap(),
        None => String::from_utf8(output.stdout).unwrap(),
    }
}

#[test]
fn from_a_spreadsheet() {
    let model = formulary("model tests/fixtures/motor.csv -o motor.lp");
    assert!(["x1", "x2", "z1", "w0", "y1", "Generals"].iter().all(|name| model.contains(name)));
    assert_eq!(formulary("eval tests/fixtures/motor.csv --at 3000,150"), "0.95175\n");
    assert!(formulary("plot tests/fixtures/motor.csv --pattern best-fit -o motor.svg").contains("<svg"));
    assert!(formulary("list").contains("union-jack"));
    assert!(formulary("show union-jack 4").contains("y1"));
}

#[test]
fn the_json_keys() {
    let line = "model tests/fixtures/turbine.csv --inputs 1 --outputs 2 --bound ge --switch --method zigzag --prefix boiler_ -o block.json";
    let block: serde_json::Value = formulary(line).parse().unwrap();
    let has = |item: &serde_json::Value, keys: &str| keys.split(' ').all(|key| item.get(key).is_some());
    assert!(has(&block, "comments columns rows sos2"));
    assert_eq!((&block["format"], &block["version"]), (&"mip-formulary".into(), &1.into()));
    assert!(has(&block["columns"][0], "name role lower upper integer"));
    assert!(has(&block["rows"][0], "name lower upper columns coefficients"));
    let columns = block["columns"].as_array().unwrap();
    for (name, role) in [("x1", "input"), ("z1", "output"), ("on", "switch"), ("w0", "weight"), ("y1", "integer")] {
        assert!(columns.iter().any(|column| column["name"] == format!("boiler_{name}") && column["role"] == role));
    }
}
