//! Adds a solver from outside the crate: here microlp's own API, with no good_lp between.

use microlp::{ComparisonOp, OptimizationDirection, Problem, Variable};
use mip_formulary::{Column, Model, Options, Piecewise, Ports, Sense};

/// The trait and the problem are both of other crates, so the problem needs a wrapper.
struct Microlp(Problem);

impl Model for Microlp {
    type Variable = Variable;

    fn add_variable(&mut self, column: Column) -> Variable {
        if column.is_integer() {
            self.0.add_integer_var(0.0, (column.lower() as i32, column.upper() as i32))
        } else {
            self.0.add_var(0.0, (column.lower(), column.upper()))
        }
    }

    fn add_constraint(&mut self, terms: &[(Variable, f64)], sense: Sense, rhs: f64) {
        let comparison = match sense {
            Sense::Equal => ComparisonOp::Eq,
            Sense::AtLeast => ComparisonOp::Ge,
            Sense::AtMost => ComparisonOp::Le,
        };
        self.0.add_constraint(terms, comparison, rhs);
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut model = Microlp(Problem::new(OptimizationDirection::Maximize));
    let (x, z) = (model.0.add_var(0.0, (3.0, 4.8)), model.0.add_var(1.0, (0.0, 10.0)));
    let curve = Piecewise::curve(&[1.0, 2.0, 4.0, 5.0], &[3.0, 7.0, 2.0, 6.0])?;
    let ports = Ports::inputs([x]).outputs([z]);
    let block = curve.formulate(&Options::new())?.add_to(&mut model, ports)?;

    let solution = model.0.solve()?.into_solution().map_err(|_| "microlp was interrupted")?;
    let cell = block.decode(|variable| solution[variable])?.ok_or("there is no switch")?;
    println!("z = {:.1} at x = {:.1}, on segment {}", solution[z], solution[x], cell.index());
    assert!((solution[z] - 5.2).abs() < 1e-6);
    Ok(())
}
