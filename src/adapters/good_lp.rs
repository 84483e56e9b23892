//! The adapter for good_lp.

use good_lp::{Constraint, Expression, IntoAffineExpression, ProblemVariables, Variable, variable};

use super::{Affine, Block, Model, Ports};
use crate::{Column, Error, Formulation, Sense};

impl From<Expression> for Affine<Variable> {
    fn from(expression: Expression) -> Self {
        let constant = expression.constant();
        Self::new(expression.linear_coefficients(), constant)
    }
}

impl Formulation {
    /// Adds the formulation's own variables to a good_lp problem, and returns the constraints
    /// for you to add to its model. Needs the feature `good_lp`.
    ///
    /// microlp can hang on variables that have no bounds, and this cannot add any to yours. So
    /// with that back end, give each variable in a port both of its bounds.
    ///
    /// # Errors
    ///
    /// The ports do not match the formulation or hold a number that is not finite, or the method
    /// is native SOS2. No variable has been added.
    ///
    /// ```
    /// use good_lp::{Solution, SolverModel, microlp, variable, variables};
    /// use mip_formulary::{Options, Piecewise, Ports};
    ///
    /// let mut vars = variables!();
    /// let (x, z) = (vars.add(variable().clamp(0, 10)), vars.add(variable().clamp(0, 10)));
    /// let curve = Piecewise::curve(&[1.0, 2.0, 4.0, 5.0], &[3.0, 7.0, 2.0, 6.0])?;
    /// let ports = Ports::inputs([2.0 * x]).outputs([z]);
    /// let (constraints, block) = curve.formulate(&Options::new())?.add_to_good_lp(&mut vars, ports)?;
    ///
    /// let solution = vars.maximise(z - 9.0 * x).using(microlp).with_all(constraints).solve()?;
    /// assert!((solution.value(x) - 0.5).abs() < 1e-6);
    /// assert_eq!(block.decode(|variable| solution.value(variable))?.unwrap().index(), 0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn add_to_good_lp(
        &self,
        variables: &mut ProblemVariables,
        ports: Ports<Variable>,
    ) -> Result<(Vec<Constraint>, Block<Variable>), Error> {
        let mut problem = Problem { variables, constraints: Vec::new() };
        let block = self.add_to(&mut problem, ports)?;
        Ok((problem.constraints, block))
    }
}

struct Problem<'a> {
    variables: &'a mut ProblemVariables,
    constraints: Vec<Constraint>,
}

impl Model for Problem<'_> {
    type Variable = Variable;

    fn add_variable(&mut self, column: Column) -> Variable {
        let definition = variable().clamp(column.lower(), column.upper());
        self.variables.add(if column.is_integer() { definition.integer() } else { definition })
    }

    fn add_constraint(&mut self, terms: &[(Variable, f64)], sense: Sense, rhs: f64) {
        let mut sum = Expression::with_capacity(terms.len());
        terms.iter().for_each(|&(variable, factor)| sum.add_mul(factor, variable));
        self.constraints.push(match sense {
            Sense::Equal => sum.eq(rhs),
            Sense::AtLeast => sum.geq(rhs),
            Sense::AtMost => sum.leq(rhs),
        });
    }
}
