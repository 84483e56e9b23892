//! A catalog of this crate's own, and the two textbook formulations to compare its entries with.

use std::error::Error;

use good_lp::{
    Constraint, Expression, ProblemVariables, Solution, SolverModel, Variable, microlp, variable,
};
use mip_formulary::catalog::Entry;
use mip_formulary::{Formulation, Options, Ports};

pub mod catalog {
    include!(concat!(env!("OUT_DIR"), "/catalog.rs"));
}

/// The inequality `a·x ≤ b`.
pub type Inequality<const N: usize> = ([f64; N], f64);

/// A union of polyhedra, both as an entry and written out for the textbook formulations.
pub struct Union<const N: usize> {
    pub entry: &'static Entry,
    /// The range of each variable, which holds in every alternative.
    pub ranges: [[f64; 2]; N],
    pub alternatives: Vec<Vec<Inequality<N>>>,
}

/// A model under construction.
#[derive(Default)]
pub struct Model {
    pub variables: ProblemVariables,
    pub constraints: Vec<Constraint>,
}

#[derive(Clone, Copy, Debug)]
enum Way {
    Embedding,
    Balas,
    BigM,
}

impl<const N: usize> Union<N> {
    /// Solves a model by each formulation, prints the bounds and sizes, and checks them against
    /// theory. `rest` adds the rest of the model on the union's variables, and returns its cost.
    pub fn compare(
        &self,
        rest: impl Fn(&mut Model, [Variable; N]) -> Expression,
    ) -> Result<(), Box<dyn Error>> {
        println!(
            "{:10} {:>9} {:>9} {:>16} {:>5}",
            "", "LP bound", "optimum", "added variables", "rows"
        );
        let mut results = Vec::new();
        for way in [Way::Embedding, Way::Balas, Way::BigM] {
            let (bound, ..) = self.solve(way, false, &rest)?;
            let (optimum, [variables, rows], point) = self.solve(way, true, &rest)?;
            println!("{:10} {bound:9.2} {optimum:9.2} {variables:16} {rows:5}", format!("{way:?}"));
            results.push((bound, optimum, point));
        }
        let [embedding, balas, big_m] = &results[..] else { unreachable!() };
        assert!((embedding.0 - balas.0).abs() < 1e-6, "both are ideal, so their bounds are equal");
        assert!(big_m.0 < embedding.0 - 1e-3, "big-M is weaker here");
        assert!(
            results.iter().all(|result| (result.1 - embedding.1).abs() < 1e-6),
            "all model the same union"
        );

        let formulation = Formulation::from_entry(self.entry, &Options::new())?;
        let chosen = formulation
            .decode(&formulation.warm_start(&embedding.2)?)?
            .ok_or("there is no switch")?;
        println!(
            "{:?} = {:.2?}: {}",
            self.entry.variable_names(),
            embedding.2,
            self.entry.alternative_names()[chosen.index()]
        );
        Ok(())
    }

    /// The least cost, the formulation's added variables and rows, and the best point.
    fn solve(
        &self,
        way: Way,
        integral: bool,
        rest: impl Fn(&mut Model, [Variable; N]) -> Expression,
    ) -> Result<Solved<N>, Box<dyn Error>> {
        let mut model = Model::default();
        let x = self.ranges.map(|[low, high]| model.variables.add(variable().clamp(low, high)));
        match way {
            Way::Embedding => {
                let formulation = Formulation::from_entry(self.entry, &Options::new())?;
                (model.constraints, _) =
                    formulation.add_to_good_lp(&mut model.variables, Ports::inputs(x))?;
            }
            Way::Balas => self.add_balas(&mut model, x),
            Way::BigM => self.add_big_m(&mut model, x),
        }
        let size = [model.variables.len() - N, model.constraints.len()];
        let cost = rest(&mut model, x);
        if !integral {
            // A variable is known by its position, so the constraints hold for the copies too.
            let mut relaxed = ProblemVariables::new();
            for (_, definition) in model.variables.iter_variables_with_def() {
                relaxed.add(variable().clamp(definition.get_min(), definition.get_max()));
            }
            model.variables = relaxed;
        }
        let solution =
            model.variables.minimise(&cost).using(microlp).with_all(model.constraints).solve()?;
        Ok((solution.eval(cost), size, x.map(|variable| solution.value(variable))))
    }

    fn choose_one(&self, model: &mut Model) -> Vec<Variable> {
        let chosen = model.variables.add_vector(variable().binary(), self.alternatives.len());
        model.constraints.push(chosen.iter().sum::<Expression>().eq(1));
        chosen
    }

    /// A copy of the variables for each alternative.
    fn add_balas(&self, model: &mut Model, x: [Variable; N]) {
        let mut sums = x.map(|variable| -variable);
        for (inequalities, chosen) in self.alternatives.iter().zip(self.choose_one(model)) {
            let copy = [(); N].map(|()| model.variables.add(variable()));
            model
                .constraints
                .extend(inequalities.iter().map(|(a, b)| dot(a, copy).leq(*b * chosen)));
            for ((sum, part), [low, high]) in sums.iter_mut().zip(copy).zip(self.ranges) {
                *sum += part;
                model.constraints.extend([(low * chosen).leq(part), (high * chosen).geq(part)]);
            }
        }
        model.constraints.extend(sums.map(|sum| sum.eq(0)));
    }

    /// Each inequality is relaxed by the least constant that the ranges allow.
    fn add_big_m(&self, model: &mut Model, x: [Variable; N]) {
        for (inequalities, chosen) in self.alternatives.iter().zip(self.choose_one(model)) {
            for (a, b) in inequalities {
                let greatest: f64 = a
                    .iter()
                    .zip(self.ranges)
                    .map(|(a, [low, high])| f64::max(a * low, a * high))
                    .sum();
                model.constraints.push(dot(a, x).leq(*b + (greatest - b) * (1 - chosen)));
            }
        }
    }
}

type Solved<const N: usize> = (f64, [usize; 2], [f64; N]);

fn dot<const N: usize>(a: &[f64; N], x: [Variable; N]) -> Expression {
    a.iter().zip(x).map(|(&a, x)| a * x).sum()
}
