//! A model to minimise, which every solver gets as the same LP file.

use std::fmt::{self, Write};
use std::ops::RangeInclusive;

use mip_formulary::{Column, Model, Sense};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variable(usize);

pub type Terms = Vec<(Variable, f64)>;

pub const FREE: RangeInclusive<f64> = f64::NEG_INFINITY..=f64::INFINITY;

/// The sections of the file.
#[derive(Default)]
pub struct Problem {
    variables: usize,
    count: usize,
    objective: String,
    rows: String,
    bounds: String,
    integers: String,
    sets: String,
}

impl Problem {
    pub fn continuous(&mut self, cost: f64, bounds: RangeInclusive<f64>) -> Variable {
        let (variable, (lower, upper)) = (Variable(self.variables), bounds.into_inner());
        self.variables += 1;
        // Readers number the columns as they meet them, so all are listed here, in order.
        self.objective += &format!(" {cost:+e} {variable}\n");
        self.bounds += &format!(" {lower:+e} <= {variable} <= {upper:+e}\n");
        variable
    }

    pub fn integer(&mut self, bounds: RangeInclusive<f64>) -> Variable {
        let variable = self.continuous(0.0, bounds);
        self.integers += &format!(" {variable}\n");
        variable
    }

    pub fn row(
        &mut self,
        terms: impl IntoIterator<Item = (Variable, f64)>,
        sense: Sense,
        rhs: f64,
    ) {
        self.count += 1;
        self.rows += &format!(" r{}:", self.count);
        for (variable, factor) in terms.into_iter().filter(|term| term.1 != 0.0) {
            self.rows += &format!(" {factor:+e} {variable}\n");
        }
        self.rows += &format!(" {sense} {rhs:e}\n");
    }

    pub fn sos2(&mut self, members: &[Variable]) {
        self.count += 1;
        self.sets += &format!(" set{}: S2::", self.count);
        (1..).zip(members).for_each(|(place, member)| self.sets += &format!(" {member}:{place}"));
        self.sets += "\n";
    }
}

impl Model for Problem {
    type Variable = Variable;

    fn add_variable(&mut self, column: Column) -> Variable {
        let bounds = column.lower()..=column.upper();
        if column.is_integer() { self.integer(bounds) } else { self.continuous(0.0, bounds) }
    }

    fn add_constraint(&mut self, terms: &[(Variable, f64)], sense: Sense, rhs: f64) {
        self.row(terms.iter().copied(), sense, rhs);
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "v{}", self.0)
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sections = [
            ("Minimize\n obj:", &self.objective),
            ("Subject To\n", &self.rows),
            ("Bounds\n", &self.bounds),
            ("Generals\n", &self.integers),
            ("SOS\n", &self.sets),
        ];
        for (heading, text) in sections.into_iter().filter(|(_, text)| !text.is_empty()) {
            write!(f, "{heading}{text}")?;
        }
        f.write_str("End")?;
        f.write_char('\n')
    }
}
