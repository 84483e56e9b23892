//! Adds a formulation to a model of another crate. Each back end is one small trait in one file.

mod block;
#[cfg(feature = "good_lp")]
mod good_lp;
#[cfg(feature = "highs")]
mod highs;
mod ports;

use std::hash::Hash;

pub use self::block::Block;
pub use self::ports::{Affine, Ports};
use crate::formulation::power_of_two;
use crate::limits::LARGEST_UNIT;
use crate::{Column, Error, Formulation, Method, Place, Role, Row, Sense};

/// A model that takes variables and constraints.
trait Model {
    type Variable: Copy + Eq + Hash;

    /// Refuses a variable that is not of this model, where the back end can tell.
    fn check(&self, variable: Self::Variable, role: Role) -> Result<(), Error>;

    fn add_variable(&mut self, column: Column) -> Self::Variable;

    /// No variable is in `terms` twice.
    fn add_constraint(&mut self, terms: &[(Self::Variable, f64)], sense: Sense, rhs: f64);
}

/// Checks everything, and only then touches the model.
fn add<M: Model>(
    formulation: &Formulation,
    model: &mut M,
    ports: Ports<M::Variable>,
) -> Result<Block<M::Variable>, Error> {
    check(formulation, model, &ports)?;
    let switch = ports.switch.map(Affine::merged);
    let ports: Vec<_> = ports.inputs.into_iter().chain(ports.outputs).map(Affine::merged).collect();

    // The switch gets a binary of our own, so that it is one whatever the user's expression is.
    let own_columns = formulation.columns().skip(ports.len());
    let added: Vec<_> = own_columns.map(|column| model.add_variable(column)).collect();
    if let Some(switch) = &switch {
        let terms = [&switch.terms[..], &[(added[0], -1.0)]].concat();
        model.add_constraint(&terms, Sense::Equal, -switch.constant);
    }
    for weight in ports.iter().filter(|_| formulation.inputs_are_weights()) {
        model.add_constraint(&weight.terms, Sense::AtLeast, -weight.constant);
    }
    for row in formulation.rows() {
        let left = substitute(row, &ports, &added);
        model.add_constraint(&left.terms, row.sense(), -left.constant);
    }
    Ok(Block { formulation: formulation.clone(), ports, switch, added })
}

fn check<M: Model>(
    formulation: &Formulation,
    model: &M,
    ports: &Ports<M::Variable>,
) -> Result<(), Error> {
    if formulation.sos2_set().is_some() {
        let scope = "files, since this back end has no SOS2";
        return Err(Error::Method { method: Method::NativeSos2, scope });
    }
    let layout = formulation.layout();
    Error::check_shape("inputs", layout.inputs.len(), ports.inputs.len())?;
    Error::check_shape("outputs", layout.outputs.len(), ports.outputs.len())?;
    let what = "switches (`Options::switch` and `Ports::switch` go together)";
    Error::check_shape(what, layout.switch.iter().len(), ports.switch.iter().len())?;
    let expressions = ports.inputs.iter().chain(&ports.outputs).chain(&ports.switch);
    for (expression, column) in expressions.zip(formulation.columns()) {
        let place = || Place::Port { role: column.role() };
        Error::check_number(expression.constant, place)?;
        for &(variable, factor) in &expression.terms {
            Error::check_number(factor, place)?;
            model.check(variable, column.role())?;
        }
    }
    Ok(())
}

/// A row's left side less its right, in the model's variables.
fn substitute<V: Copy + Eq + Hash>(row: Row<'_>, ports: &[Affine<V>], added: &[V]) -> Affine<V> {
    let on_ports = row.columns().partition_point(|&column| (column as usize) < ports.len());
    let mut sum = Affine { terms: Vec::with_capacity(row.columns().len()), constant: -row.rhs() };
    for (port, coefficient) in row.terms().take(on_ports) {
        let terms = ports[port].terms.iter();
        sum.terms.extend(terms.map(|&(variable, factor)| (variable, coefficient * factor)));
        sum.constant += coefficient * ports[port].constant;
    }
    let mut sum = if on_ports > 1 { sum.merged() } else { sum };

    // A small factor on a row that was scaled down could come so low that a solver drops it. Then
    // the row is scaled up again, but no further than to the user's units.
    let shortfall = 1.0 / (LARGEST_UNIT * smallest(sum.terms.iter().map(|term| term.1)));
    let to_users_units = 1.0 / smallest(row.coefficients()[..on_ports].iter().copied());
    let lift = power_of_two(shortfall.min(to_users_units).max(1.0));

    let own = row.terms().skip(on_ports);
    sum.terms.extend(own.map(|(column, coefficient)| (added[column - ports.len()], coefficient)));
    sum.terms.iter_mut().for_each(|(_, coefficient)| *coefficient *= lift);
    sum.constant *= lift;
    sum
}

fn smallest(numbers: impl Iterator<Item = f64>) -> f64 {
    numbers.map(f64::abs).fold(f64::INFINITY, f64::min)
}
