//! A day of a heat pump with a hot water store, on good_lp's embedded solver. A table gives both
//! its heat and its electricity over the compressor's speed and the outside temperature, and the
//! maker lists no values for full speed in a frost. The data are made up.

use good_lp::{Expression, Solution, SolverModel, microlp, variable, variables};
use mip_formulary::{Options, Piecewise, Ports};

/// Hz, and °C.
const SPEEDS: [f64; 3] = [30.0, 60.0, 90.0];
const TEMPERATURES: [f64; 3] = [-7.0, 2.0, 10.0];
/// kW, with a row for each speed.
const HEAT: [[Option<f64>; 3]; 3] = [
    [Some(2.4), Some(3.1), Some(4.0)],
    [Some(5.0), Some(6.4), Some(7.9)],
    [None, Some(8.6), Some(10.7)],
];
const ELECTRICITY: [[Option<f64>; 3]; 3] = [
    [Some(0.95), Some(0.88), Some(0.82)],
    [Some(1.85), Some(1.7), Some(1.6)],
    [None, Some(2.9), Some(2.7)],
];

/// For each period of three hours: the outside temperature, and the price in €/kWh.
const FORECAST: [(f64, f64); 8] = [
    (-3.0, 0.21),
    (-5.0, 0.19),
    (-2.0, 0.38),
    (3.0, 0.30),
    (7.0, 0.22),
    (5.0, 0.29),
    (1.0, 0.44),
    (-1.0, 0.27),
];
const HOURS: f64 = 3.0;
/// kWh.
const STORE: f64 = 24.0;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let pump = Piecewise::grid(&[&SPEEDS, &TEMPERATURES])
        .partial(HEAT.as_flattened())
        .partial(ELECTRICITY.as_flattened())
        .build()?;
    let plan = pump.plan_fixed(&[1], &Options::new().switch(true))?;

    let mut vars = variables!();
    let (mut constraints, mut periods) = (Vec::new(), Vec::new());
    let (mut cost, mut stored) = (Expression::default(), Expression::from(STORE / 2.0));
    for (outside, price) in FORECAST {
        let [speed, heat, electricity] = [(); 3].map(|()| vars.add(variable().clamp(0, 100)));
        let on = vars.add(variable().binary());
        let ports = Ports::inputs([speed]).outputs([heat, electricity]).switch(on);
        let (rows, block) = plan.formulate(&[outside])?.add_to_good_lp(&mut vars, ports)?;
        constraints.extend(rows);

        let demand = 0.22 * (18.0 - outside);
        stored += HOURS * (heat - demand);
        constraints.extend([stored.clone().geq(0), stored.clone().leq(STORE)]);
        cost += HOURS * price * electricity;
        periods.push((block, [speed, heat, electricity]));
    }
    constraints.push(stored.geq(STORE / 2.0));

    let solution = vars.minimise(&cost).using(microlp).with_all(constraints).solve()?;
    for ((outside, price), (block, variables)) in FORECAST.into_iter().zip(periods) {
        let [speed, heat, electricity] = variables.map(|variable| solution.value(variable));
        print!("{outside:3} °C, {price:.2} €/kWh: ");
        match block.decode(|variable| solution.value(variable))? {
            Some(cell) => println!(
                "{speed:.0} Hz, {heat:.2} kW of heat from {electricity:.2} kW, on segment {}",
                cell.index()
            ),
            None => println!("off"),
        }
    }
    println!("the day costs {:.2} €", solution.eval(cost));
    Ok(())
}
