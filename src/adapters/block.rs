//! A formulation once it is in a model.

use super::Affine;
use crate::{Cell, Error, Formulation};

/// One copy of a formulation in a model, which an adapter returns. It speaks of that model's
/// variables, for warm starts and for reading a solution.
#[derive(Clone, Debug)]
pub struct Block<V> {
    pub(super) formulation: Formulation,
    /// The inputs and the outputs.
    pub(super) ports: Vec<Affine<V>>,
    pub(super) switch: Option<Affine<V>>,
    pub(super) added: Vec<V>,
}

impl<V: Copy> Block<V> {
    /// The variables that were added to the model: one for each column after the outputs.
    pub fn variables(&self) -> &[V] {
        &self.added
    }

    /// [`Formulation::warm_start`] for the model: a value for each added variable, and for each
    /// of yours that is alone in a port.
    ///
    /// # Errors
    ///
    /// The point has the wrong length, or is in no cell.
    pub fn warm_start(&self, point: &[f64]) -> Result<Vec<(V, f64)>, Error> {
        let values = self.formulation.warm_start(point)?;
        let solved = self.ports.iter().chain(&self.switch).zip(&values).filter_map(
            |(port, value)| match port.terms[..] {
                [(variable, factor)] if factor != 0.0 => {
                    Some((variable, (value - port.constant) / factor))
                }
                _ => None,
            },
        );
        Ok(solved
            .chain(self.added.iter().copied().zip(values[self.ports.len()..].iter().copied()))
            .collect())
    }

    /// [`Formulation::decode`] for the model, given the value of each variable in a solution.
    ///
    /// # Errors
    ///
    /// The values select no cell.
    pub fn decode(&self, value: impl Fn(V) -> f64) -> Result<Option<Cell>, Error> {
        let of_port = |port: &Affine<V>| {
            port.constant
                + port.terms.iter().map(|&(variable, factor)| factor * value(variable)).sum::<f64>()
        };
        let values = self
            .ports
            .iter()
            .map(of_port)
            .chain(self.added.iter().map(|&variable| value(variable)));
        self.formulation.decode(&values.collect::<Vec<_>>())
    }
}
