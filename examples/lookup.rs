//! Looks a formulation up, and instantiates it on breakpoints and values. Needs no solver.

use mip_formulary::catalog::{self, Entry, Key};
use mip_formulary::{Error, Options, Piecewise};

/// Found at compile time.
const ENTRY: &Entry = match catalog::get(Key::UnionJack(2, 2)) {
    Ok(entry) => entry,
    Err(_) => panic!("run `cargo xtask generate --grid 2`"),
};

fn main() -> Result<(), Error> {
    println!("{}, as stored:\n{ENTRY}", ENTRY.key());

    let (speed, torque) = ([1000.0, 3000.0, 6000.0], [50.0, 120.0, 200.0]);
    let efficiency = [[0.82, 0.86, 0.83], [0.88, 0.94, 0.92], [0.85, 0.93, 0.90]];
    let motor = Piecewise::surface(&speed, &torque, &efficiency)?;
    let formulation = motor.formulate_with(ENTRY, &Options::new())?;

    println!("instantiated, {}:", formulation.size());
    let columns: Vec<_> = formulation.columns().collect();
    for row in formulation.rows() {
        for (column, coefficient) in row.terms() {
            print!("{coefficient:+} {} ", columns[column].role());
        }
        println!("{} {}", row.bound(), row.rhs());
    }

    if let Err(missing) = catalog::get(Key::K1(12, 40)) {
        println!("\n{missing}");
    }
    Ok(())
}
