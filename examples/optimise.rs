//! Finds the global minimum of a function with several local ones, on good_lp's embedded solver.

use good_lp::{Solution, SolverModel, microlp, variable, variables};
use mip_formulary::{Options, Piecewise, Ports};

fn hills(p: &[f64]) -> f64 {
    (2.0 * p[0]).sin() * (1.5 * p[1]).cos() + 0.1 * (p[0] - 1.0).powi(2) + 0.05 * p[1]
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut vars = variables!();
    let [x, y, z] = [(); 3].map(|()| vars.add(variable()));

    let axis: Vec<f64> = (0..=8).map(|step| 0.5 * f64::from(step)).collect();
    let surface = Piecewise::grid(&[&axis, &axis]).sample(hills).build()?;
    let (rows, _) = surface
        .formulate(&Options::new())?
        .add_to_good_lp(&mut vars, Ports::inputs([x, y]).outputs([z]))?;

    let solution =
        vars.minimise(z).using(microlp).with_all(rows).with((x + 2 * y).eq(5.3)).solve()?;
    let [x, y, z] = [x, y, z].map(|variable| solution.value(variable));
    println!("on x + 2y = 5.3, the optimum is {z:.4} at ({x:.3}, {y:.3})");

    // No point of a fine walk along that line does better.
    let walk = (0..=4000)
        .map(|step| f64::from(step) / 1000.0)
        .filter_map(|x| surface.eval(&[x, (5.3 - x) / 2.0]).ok());
    let best = walk.map(|values| values[0]).fold(f64::INFINITY, f64::min);
    assert!((-1e-6..1e-2).contains(&(best - z)));
    Ok(())
}
