//! An hour of a generator with disjoint operating regions in power and heat: `specs/chp.ron`.

use good_lp::variable;
use own_catalog::{Union, catalog};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let unit = Union {
        entry: &catalog::custom::CHP,
        ranges: [[0.0, 110.0], [0.0, 80.0]],
        alternatives: vec![
            vec![([1.0, 0.0], 0.0), ([0.0, 1.0], 0.0)],
            vec![([0.0, -1.0], -20.0), ([0.0, 1.0], 60.0), ([-1.0, 0.5], 0.0), ([1.0, -0.5], 8.0)],
            vec![([0.0, -1.0], -30.0), ([-1.0, 0.5], -30.0), ([1.0, 0.25], 105.0)],
            vec![([0.0, 1.0], 10.0), ([-1.0, 0.0], -60.0), ([1.0, 1.0], 110.0)],
        ],
    };
    // A town needs 70 MW of heat, from the unit or a boiler. Power sells for less than it costs.
    unit.compare(|model, [power, heat]| {
        let boiler = model.variables.add(variable().min(0));
        model.constraints.push((heat + boiler).eq(70));
        55 * power + 12 * heat + 48 * boiler - 30 * power
    })
}

#[test]
fn solves() {
    main().unwrap();
}
