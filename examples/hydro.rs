//! A day of a hydro plant, on HiGHS. Its power is a surface over flow and head, and the turbine
//! is either off or above its least flow. The data are made up.

use highs::{HighsModelStatus, RowProblem, Sense};
use mip_formulary::{Options, Piecewise, Ports};

/// €/MWh.
const PRICES: [f64; 24] = [
    41., 38., 36., 35., 37., 45., 68., 92., 104., 88., 71., 58., 52., 49., 54., 66., 85., 118.,
    131., 112., 84., 66., 53., 44.,
];
/// m³/s.
const INFLOW: f64 = 22.0;
/// The head in metres at the start, which the day must restore, and its limits.
const HEAD: f64 = 56.0;
const HEADS: [f64; 3] = [48.0, 54.0, 60.0];
/// The fall in head from an hour at 1 m³/s.
const DRAWDOWN: f64 = 0.025;
/// € for each start.
const START_COST: f64 = 250.0;

/// MW, with an efficiency that peaks at 46 m³/s and 57 m.
fn power(at: &[f64]) -> f64 {
    let (flow, head) = (at[0], at[1]);
    let efficiency = 0.93 - 0.00028 * (flow - 46.0).powi(2) - 0.0006 * (head - 57.0).powi(2);
    0.00981 * flow * head * efficiency
}

fn main() -> Result<(), mip_formulary::Error> {
    let turbine =
        Piecewise::grid(&[&[18.0, 30.0, 42.0, 52.0, 62.0], &HEADS]).sample(power).build()?;
    // When the turbine is off its flow is 0, but the reservoir still has a head.
    let formulation = turbine.formulate(&Options::new().switch(true).free_when_off([1]))?;

    let mut problem = RowProblem::new();
    let (mut head, mut was_on) =
        (problem.add_column(0.0, HEAD..=HEAD), problem.add_column(0.0, 0.0..=0.0));
    let mut hours = Vec::new();
    for price in PRICES {
        let [flow, output, start] =
            [0.0, price, -START_COST].map(|worth| problem.add_column(worth, 0.0..));
        let on = problem.add_integer_column(0.0, 0.0..=1.0);
        formulation
            .add_to_highs(&mut problem, Ports::inputs([flow, head]).outputs([output]).switch(on))?;

        problem.add_row(0.0.., [(start, 1.0), (on, -1.0), (was_on, 1.0)]);
        let next_head = problem.add_column(0.0, HEADS[0]..=HEADS[2]);
        problem.add_row(
            DRAWDOWN * INFLOW..=DRAWDOWN * INFLOW,
            [(next_head, 1.0), (head, -1.0), (flow, DRAWDOWN)],
        );
        hours.push([on, flow, head, output]);
        (head, was_on) = (next_head, on);
    }
    problem.add_row(HEAD.., [(head, 1.0)]);

    let solved = problem.optimise(Sense::Maximise).solve();
    assert_eq!(solved.status(), HighsModelStatus::Optimal);
    let solution = solved.get_solution();
    println!("hour  €/MWh   m³/s      m     MW");
    for (hour, columns) in hours.iter().enumerate() {
        let [on, flow, head, output] = columns.map(|column| solution[column].abs());
        println!("{hour:4} {:6} {flow:6.1} {head:6.2} {output:6.2}", PRICES[hour]);
        let expected = if on > 0.5 { turbine.eval(&[flow, head])?[0] } else { 0.0 };
        assert!((output - expected).abs() < 1e-3);
    }
    println!("the day earns {:.0} €", solved.objective_value());
    Ok(())
}
