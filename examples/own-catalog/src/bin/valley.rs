//! A surface on a triangulation of our own: `specs/valley.txt`.

use good_lp::{Solution, SolverModel, microlp, variable, variables};
use mip_formulary::catalog::Key;
use mip_formulary::{Options, Pattern, Piecewise, Ports};
use own_catalog::catalog;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let entry = catalog::get(Key::Custom("valley"))?;
    let surface = Piecewise::grid(&[&[0.0, 1.0, 2.0, 4.0, 5.0], &[0.0, 2.0, 3.0, 5.0]])
        .sample(|x| (x[0] - x[1]).abs().sqrt() + 0.1 * x[0] * x[1])
        .pattern(Pattern::of(entry)?)
        .build()?;
    let formulation = surface.formulate_with(entry, &Options::new())?;

    let mut vars = variables!();
    let [x, y, z] = [(); 3].map(|()| vars.add(variable()));
    let (rows, _) = formulation.add_to_good_lp(&mut vars, Ports::inputs([x, y]).outputs([z]))?;
    let solution = vars.minimise(z).using(microlp).with_all(rows).with((x + y).eq(5.5)).solve()?;
    let [x, y, z] = [x, y, z].map(|variable| solution.value(variable));
    println!("{}; on x + y = 5.5 the least is {z:.3} at ({x:.2}, {y:.2})", formulation.size());
    assert!((surface.eval(&[x, y])?[0] - z).abs() < 1e-6);
    Ok(())
}

#[test]
fn solves() {
    main().unwrap();
}
