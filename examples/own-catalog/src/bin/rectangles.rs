//! Two rectangles that must not overlap: `specs/apart.ron`.

use good_lp::{Expression, variable};
use own_catalog::{Union, catalog};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let apart = Union {
        entry: &catalog::custom::APART,
        ranges: [[2.0, 8.0], [1.5, 6.5], [1.5, 8.5], [1.0, 7.0]],
        alternatives: vec![
            vec![([1.0, 0.0, -1.0, 0.0], -3.5)],
            vec![([0.0, 1.0, 0.0, -1.0], -2.5)],
            vec![([-1.0, 0.0, 1.0, 0.0], -3.5)],
            vec![([0.0, -1.0, 0.0, 1.0], -2.5)],
        ],
    };
    // Both want to be near a door at (2.5, 1), and the first has three times the traffic.
    apart.compare(|model, centres| {
        let mut cost = Expression::default();
        for (centre, (door, traffic)) in
            centres.into_iter().zip([(2.5, 3.0), (1.0, 3.0), (2.5, 1.0), (1.0, 1.0)])
        {
            let distance = model.variables.add(variable());
            model
                .constraints
                .extend([(centre - door).leq(distance), (door - centre).leq(distance)]);
            cost += traffic * distance;
        }
        cost
    })
}

#[test]
fn solves() {
    main().unwrap();
}
