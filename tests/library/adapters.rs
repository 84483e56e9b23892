//! The adapters, on models as a user would write them.

use mip_formulary::{Affine, Formulation, Method, Options, Piecewise, Ports};

use crate::curve_c;
use crate::solve::assert_close;

fn unit(switch: bool) -> Formulation {
    Piecewise::curve(&[20.0, 50.0, 100.0], &[30.0, 55.0, 130.0])
        .unwrap()
        .formulate(&Options::new().switch(switch))
        .unwrap()
}

#[cfg(feature = "good_lp")]
mod with_good_lp {
    use good_lp::{Solution, SolverModel, constraint, microlp, variable, variables};

    use super::*;

    #[test]
    fn a_unit_that_is_off_beside_one_that_is_always_on() {
        let mut vars = variables!();
        let [x1, z1, on, x2, z2] = [(); 5].map(|()| vars.add(variable()));
        let (first, switched) = unit(true)
            .add_to_good_lp(&mut vars, Ports::inputs([x1]).outputs([z1]).switch(on))
            .unwrap();
        let (second, steady) =
            unit(false).add_to_good_lp(&mut vars, Ports::inputs([x2]).outputs([z2])).unwrap();
        // Running costs 20, which makes sharing the load dearer than 92.5, unless `on` could be fractional.
        let model =
            vars.minimise(z1 + z2 + 20 * on).using(microlp).with_all(first).with_all(second);
        let solution = model.with(constraint!(x1 + x2 == 75)).solve().unwrap();
        [x1, z1, z2]
            .into_iter()
            .zip([0.0, 0.0, 92.5])
            .for_each(|(variable, value)| assert_close(solution.value(variable), value));
        assert_eq!(switched.decode(|variable| solution.value(variable)), Ok(None));
        assert_eq!(steady.decode(|variable| solution.value(variable)).unwrap().unwrap().index(), 1);
    }

    #[test]
    fn inputs_may_be_expressions() {
        let mut vars = variables!();
        let (a, b, z) = (
            vars.add(variable().clamp(1, 1)),
            vars.add(variable().clamp(3, 3)),
            vars.add(variable()),
        );
        let ports = Ports::inputs([2 * a + b - 0.5]).outputs([2 * z + 1]);
        let (constraints, block) =
            curve_c().formulate(&Options::new()).unwrap().add_to_good_lp(&mut vars, ports).unwrap();
        assert!(block.warm_start(&[4.5]).unwrap().contains(&(z, 1.5)));
        assert_close(
            vars.maximise(z).using(microlp).with_all(constraints).solve().unwrap().value(z),
            1.5,
        );
    }

    #[test]
    fn bare_sos2_bounds_the_users_free_variables() {
        let mut vars = variables!();
        let w = vars.add_vector(variable(), 6);
        let (constraints, _) = Formulation::sos2(6, &Options::new())
            .unwrap()
            .add_to_good_lp(&mut vars, Ports::inputs(w.clone()))
            .unwrap();
        let model =
            vars.maximise(3 * w[0] + 2 * w[3] + w[4] - w[2]).using(microlp).with_all(constraints);
        let solution =
            model.with(constraint!(w[0] <= 0.25)).with(constraint!(w[3] <= 0.5)).solve().unwrap();
        w.into_iter()
            .zip([0.0, 0.0, 0.0, 0.5, 0.5, 0.0])
            .for_each(|(variable, value)| assert_close(solution.value(variable), value));
    }

    #[test]
    fn an_error_leaves_the_model_untouched() {
        let mut vars = variables!();
        let x = vars.add(variable());
        let native = curve_c().formulate(&Options::new().method(Method::NativeSos2)).unwrap();
        for (formulation, ports) in [
            (unit(false), Ports::inputs([x, x]).outputs([x])),
            (unit(false), Ports::inputs([x])),
            (unit(false), Ports::inputs([x]).outputs([x]).switch(x)),
            (unit(true), Ports::inputs([x]).outputs([x])),
            (unit(false), Ports::inputs([x]).outputs([Affine::new([(x, f64::NAN)], 0.0)])),
            (native, Ports::inputs([x]).outputs([x])),
        ] {
            assert!(formulation.add_to_good_lp(&mut vars, ports).is_err());
            assert_eq!(vars.len(), 1);
        }
    }
}

#[cfg(feature = "highs")]
mod with_highs {
    use highs::{HighsSolutionStatus, RowProblem, Sense};

    use super::*;

    #[test]
    fn curve_c_by_every_method_with_a_repeated_term() {
        for (method, sense) in crate::IDEAL_METHODS
            .into_iter()
            .flat_map(|method| [(method, Sense::Minimise), (method, Sense::Maximise)])
        {
            let mut problem = RowProblem::new();
            let (x, z) = (problem.add_column(0.0, 2.0..=2.0), problem.add_column(1.0, -99.0..));
            let ports = Ports::inputs([Affine::new([(x, 1.5), (x, 0.5)], 0.5)]).outputs([z]);
            let block = curve_c()
                .formulate(&Options::new().method(method))
                .unwrap()
                .add_to_highs(&mut problem, ports)
                .unwrap();
            let solution = problem.optimise(sense).solve().get_solution();
            assert_close(solution[z], 4.0);
            assert_eq!(block.decode(|column| solution[column]).unwrap().unwrap().index(), 2);
        }
    }

    #[test]
    fn a_port_that_comes_down_to_one_variable_gets_its_start() {
        let mut problem = RowProblem::new();
        let [x, other, z, off] = [(); 4].map(|()| problem.add_column(0.0, 0.0..));
        let input = Affine::new([(x, 3.0), (other, 1.0), (x, -1.0), (other, -1.0)], 5.0);
        let ports = Ports::inputs([input]).outputs([[(z, 1.0), (other, 0.0)]]);
        let ports = ports.switch(Affine::new([(off, -1.0)], 1.0));
        let block = unit(true).add_to_highs(&mut problem, ports).unwrap();
        assert_eq!(block.warm_start(&[75.0]).unwrap()[..3], [(x, 35.0), (z, 92.5), (off, 0.0)]);
        assert_eq!(block.warm_start_off().unwrap()[..3], [(x, -2.5), (z, 0.0), (off, 1.0)]);
    }

    #[test]
    fn a_small_factor_on_a_large_output_is_not_dropped() {
        let cost = Piecewise::curve(&[0.0, 10.0, 20.0], &[0.0, 9e9, 2e9]).unwrap();
        let mut problem = RowProblem::new();
        let [x, euros] =
            [(0.0, 5.0..=5.0), (1.0, 0.0..=4.5e9)].map(|(c, b)| problem.add_column(c, b));
        let small_change = problem.add_column(0.0, 1e9..=1e9);
        let ports = Ports::inputs([x]).outputs([[(euros, 1.0), (small_change, 1e-4)]]);
        cost.formulate(&Options::new()).unwrap().add_to_highs(&mut problem, ports).unwrap();
        let found = problem.optimise(Sense::Minimise).solve().objective_value();
        assert!((found - (4.5e9 - 1e5)).abs() < 10.0, "{found}");
    }

    #[test]
    fn a_warm_start_is_complete_and_accepted() {
        let mut problem = RowProblem::new();
        let [x, z, on] = [0.0, 1.0, 0.0].map(|cost| problem.add_column(cost, 0.0..));
        let block = unit(true)
            .add_to_highs(&mut problem, Ports::inputs([x]).outputs([z]).switch(on))
            .unwrap();
        let mut start = vec![f64::NAN; problem.num_cols()];
        block
            .warm_start(&[75.0])
            .unwrap()
            .into_iter()
            .for_each(|(column, value)| start[column.index()] = value);
        let mut model = problem.optimise(Sense::Minimise);
        model.set_solution(Some(&start), None, None, None);
        // With no time and no presolve, the start is the only solution that HiGHS can have.
        model.set_option("presolve", "off");
        model.set_option("time_limit", 0.0);
        let solved = model.solve();
        assert_eq!(solved.primal_solution_status(), HighsSolutionStatus::Feasible);
        assert_close(solved.objective_value(), 92.5);
    }

    #[test]
    fn an_error_leaves_the_problem_untouched() {
        let foreign = RowProblem::new().add_column(0.0, 0.0..);
        let mut problem = RowProblem::new();
        let native = curve_c().formulate(&Options::new().method(Method::NativeSos2)).unwrap();
        for formulation in [unit(false), native] {
            assert!(
                formulation
                    .add_to_highs(&mut problem, Ports::inputs([foreign]).outputs([foreign]))
                    .is_err()
            );
            assert_eq!((problem.num_cols(), problem.num_rows()), (0, 0));
        }
    }
}
