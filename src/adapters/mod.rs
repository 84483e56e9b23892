//! Adds a formulation to a model of another crate. Each back end is one small trait in one file.

mod block;
#[cfg(feature = "good_lp")]
mod good_lp;
#[cfg(feature = "highs")]
mod highs;
mod ports;

use std::collections::HashMap;
use std::hash::Hash;

pub use self::block::Block;
pub use self::ports::{Affine, Ports};
use crate::{Bound, Column, Error, Formulation, Method, Place, Role};

/// A model that takes variables and constraints.
trait Model {
    type Variable: Copy + Eq + Hash;

    /// Refuses a variable that is not of this model, where the back end can tell.
    fn check(&self, variable: Self::Variable, role: Role) -> Result<(), Error>;

    fn add_variable(&mut self, column: Column) -> Self::Variable;

    /// No variable is in `terms` twice.
    fn add_constraint(&mut self, terms: &[(Self::Variable, f64)], bound: Bound, rhs: f64);
}

/// The terms with those of each variable summed, in order of first appearance.
fn merged<V: Copy + Eq + Hash>(terms: impl IntoIterator<Item = (V, f64)>) -> Vec<(V, f64)> {
    let (mut places, mut sums) = (HashMap::new(), Vec::new());
    for (variable, factor) in terms {
        let place = *places.entry(variable).or_insert(sums.len());
        match sums.get_mut(place) {
            Some((_, sum)) => *sum += factor,
            None => sums.push((variable, factor)),
        }
    }
    sums.retain(|&(_, sum)| sum != 0.0);
    sums
}

/// Checks everything, and only then touches the model.
fn add<M: Model>(
    formulation: &Formulation,
    model: &mut M,
    ports: Ports<M::Variable>,
) -> Result<Block<M::Variable>, Error> {
    if formulation.sos2_set().is_some() {
        return Err(Error::Method {
            method: Method::NativeSos2,
            scope: "files, since this back end has no SOS2",
        });
    }
    let count =
        |test: fn(Role) -> bool| formulation.columns().filter(|column| test(column.role())).count();
    Error::check_shape("inputs", count(|role| matches!(role, Role::Input(_))), ports.inputs.len())?;
    Error::check_shape(
        "outputs",
        count(|role| matches!(role, Role::Output(_))),
        ports.outputs.len(),
    )?;
    let what = "switches (`Options::switch` and `Ports::switch` go together)";
    Error::check_shape(
        what,
        count(|role| role == Role::Switch),
        usize::from(ports.switch.is_some()),
    )?;
    let bound_ports: Vec<_> = ports.inputs.into_iter().chain(ports.outputs).collect();
    for (expression, column) in bound_ports.iter().chain(&ports.switch).zip(formulation.columns()) {
        let place = || Place::Port { role: column.role() };
        Error::check_number(expression.constant, place)?;
        for &(variable, factor) in &expression.terms {
            Error::check_number(factor, place)?;
            model.check(variable, column.role())?;
        }
    }

    // The switch gets a binary of our own, so that it is one whatever the user's expression is.
    let added: Vec<_> = formulation
        .columns()
        .skip(bound_ports.len())
        .map(|column| model.add_variable(column))
        .collect();
    if let Some(switch) = &ports.switch {
        model.add_constraint(
            &merged([&switch.terms[..], &[(added[0], -1.0)]].concat()),
            Bound::Eq,
            -switch.constant,
        );
    }
    for weight in bound_ports.iter().filter(|_| formulation.inputs_are_weights()) {
        model.add_constraint(&merged(weight.terms.clone()), Bound::Ge, -weight.constant);
    }
    for row in formulation.rows() {
        let (mut terms, mut rhs) = (Vec::new(), row.rhs());
        let on_ports =
            row.columns().partition_point(|&column| (column as usize) < bound_ports.len());
        for (port, coefficient) in row.terms().take(on_ports) {
            terms.extend(
                bound_ports[port]
                    .terms
                    .iter()
                    .map(|&(variable, factor)| (variable, coefficient * factor)),
            );
            rhs -= coefficient * bound_ports[port].constant;
        }
        let mut terms = merged(terms);
        terms.extend(
            row.terms()
                .skip(on_ports)
                .map(|(column, coefficient)| (added[column - bound_ports.len()], coefficient)),
        );
        model.add_constraint(&terms, row.bound(), rhs);
    }
    Ok(Block { formulation: formulation.clone(), ports: bound_ports, switch: ports.switch, added })
}
