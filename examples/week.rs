//! Sizes a heat pump and schedules it over a week, on HiGHS. Each hour has its own temperature,
//! all hours share one size, and the week's electricity is on a tiered tariff. An electric heater
//! covers the rest. The data are made up.

use std::f64::consts::TAU;

use highs::{HighsModelStatus, RowProblem, Sense};
use mip_formulary::{Affine, Bound, Options, Piecewise, Ports};

const HOURS: usize = 7 * 24;
/// For each kW of rating: the kW of electricity, and the kW of heat that it gives at each outside
/// temperature in °C. Below its least load the pump is off.
const LOADS: [f64; 4] = [0.06, 0.12, 0.2, 0.3];
const TEMPERATURES: [f64; 3] = [-10.0, 2.0, 12.0];
const HEAT: [[f64; 3]; 4] =
    [[0.14, 0.2, 0.27], [0.32, 0.46, 0.6], [0.5, 0.72, 0.95], [0.66, 0.95, 1.25]];
/// kW, and € a week for each.
const LARGEST: f64 = 30.0;
const RENT: f64 = 3.5;
/// The kWh of the week from which each price in €/kWh holds.
const TIERS: [f64; 3] = [0.0, 200.0, 400.0];
const PRICES: [f64; 3] = [0.34, 0.29, 0.22];

/// A cold spell in midweek, and cold nights.
fn temperature(hour: usize) -> f64 {
    let wave = |period: usize| (TAU * hour as f64 / period as f64).cos();
    2.0 + 6.0 * wave(HOURS) - 3.5 * wave(24)
}

/// kW.
fn demand(hour: usize) -> f64 {
    0.4 * (15.0 - temperature(hour))
}

fn main() -> Result<(), mip_formulary::Error> {
    let pump = Piecewise::surface(&LOADS, &TEMPERATURES, &HEAT)?;
    let options = Options::new().bound(Bound::Le).switch(true).capacity(LARGEST);
    let plan = pump.plan_fixed(&[1], &options)?;

    let mut problem = RowProblem::new();
    let size = problem.add_column(RENT, 0.0..=LARGEST);
    let mut hours = Vec::new();
    for hour in 0..HOURS {
        let [electricity, heater] = [(); 2].map(|()| problem.add_column(0.0, 0.0..=demand(hour)));
        let on = problem.add_integer_column(0.0, 0.0..=1.0);
        let heat = Affine::new([(heater, -1.0)], demand(hour));
        let ports = Ports::inputs([electricity]).outputs([heat]).size(size).switch(on);
        plan.formulate(&[temperature(hour)])?.add_to_highs(&mut problem, ports)?;
        hours.push([electricity, heater]);
    }

    let most: f64 = (0..HOURS).map(demand).sum();
    let tariff = Piecewise::grid(&[&TIERS]).slopes(&PRICES, 0.0).build()?.extend(0.0, most)?;
    let bought = Affine::new(hours.iter().flatten().map(|&column| (column, 1.0)), 0.0);
    let bill = problem.add_column(1.0, 0.0..);
    let ports = Ports::inputs([bought]).outputs([bill]);
    tariff.formulate(&Options::new().bound(Bound::Ge))?.add_to_highs(&mut problem, ports)?;

    let solved = problem.optimise(Sense::Minimise).solve();
    assert_eq!(solved.status(), HighsModelStatus::Optimal);
    let solution = solved.get_solution();
    let (size, mut used) = (solution[size], [0.0; 2]);
    for (hour, columns) in hours.iter().enumerate() {
        let [electricity, heater] = columns.map(|column| solution[column]);
        let heat = match electricity {
            ..1e-6 => 0.0,
            _ => size * pump.fix(1, temperature(hour))?.eval(&[electricity / size])?[0],
        };
        assert!(heat + heater > demand(hour) - 1e-4, "hour {hour} is short of heat");
        used = [used[0] + electricity, used[1] + heater];
    }
    assert!((tariff.eval(&[used[0] + used[1]])?[0] - solution[bill]).abs() < 1e-3);
    println!("a pump of {size:.1} kW uses {:.0} kWh, and the heater {:.0} kWh", used[0], used[1]);
    println!(
        "the week costs {:.2} € in rent and {:.2} € for electricity",
        RENT * size,
        solution[bill]
    );
    Ok(())
}
