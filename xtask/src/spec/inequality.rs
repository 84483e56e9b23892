//! Linear inequalities as people write them: `0 <= 2 x + y/3 <= 7.5`.

use anyhow::{Context, Result, bail, ensure};
use num_traits::{One, Zero};

use crate::hull::Vector;
use crate::rational::{self, Rational};

/// The rows `c + a·x ≥ 0` of a chain of comparisons. An equation gives two.
pub fn parse(text: &str, variables: &[String]) -> Result<Vec<Vector>> {
    let text = text.replace('≤', "<=").replace('≥', ">=").replace('−', "-");
    let mut rest = text.trim_start();
    let mut left = sum(&mut rest, variables)?;
    let mut rows = Vec::new();
    while !rest.is_empty() || rows.is_empty() {
        let relation =
            ["<=", ">=", "==", "="].into_iter().find(|relation| eat(&mut rest, relation));
        let relation = relation.with_context(|| format!("expected <=, >= or = at {rest:?}"))?;
        let right = sum(&mut rest, variables)?;
        let mut at_least = |greater: &[Rational], less: &[Rational]| {
            rows.push(rational::to_integers(
                &greater.iter().zip(less).map(|(a, b)| a - b).collect::<Vec<_>>(),
            ));
        };
        if relation != ">=" {
            at_least(&right, &left);
        }
        if relation != "<=" {
            at_least(&left, &right);
        }
        left = right;
    }
    Ok(rows)
}

fn eat(rest: &mut &str, token: &str) -> bool {
    rest.strip_prefix(token).map(|after| *rest = after.trim_start()).is_some()
}

fn take<'a>(rest: &mut &'a str, length: usize) -> &'a str {
    let (token, after) = rest.split_at(length);
    *rest = after.trim_start();
    token
}

/// The constant, and then the coefficient of each variable.
fn sum(rest: &mut &str, variables: &[String]) -> Result<Vec<Rational>> {
    let mut sum = vec![Rational::zero(); 1 + variables.len()];
    loop {
        let mut factor = Rational::one();
        while rest.starts_with(['+', '-']) {
            factor = if take(rest, 1) == "-" { -factor } else { factor };
        }
        let slot = term(rest, variables, &mut factor)?;
        sum[slot] = &sum[slot] + factor;
        if !rest.starts_with(['+', '-']) {
            return Ok(sum);
        }
    }
}

/// Multiplies `factor` by the term's numbers, and returns its place in a sum.
fn term(rest: &mut &str, variables: &[String], factor: &mut Rational) -> Result<usize> {
    let starts_name = |rest: &str| rest.starts_with(|c: char| c.is_alphabetic() || c == '_');
    let (mut slot, mut dividing) = (0, false);
    loop {
        if starts_name(rest) {
            let name = take(
                rest,
                rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len()),
            );
            let Some(index) = variables.iter().position(|variable| variable == name) else {
                bail!("{name:?} is not one of the variables {variables:?}");
            };
            ensure!(slot == 0 && !dividing, "the term with {name:?} is not linear");
            slot = 1 + index;
        } else {
            let length = number_length(rest);
            ensure!(length > 0, "expected a number or a variable at {rest:?}");
            let number = rational::parse(take(rest, length))?;
            ensure!(!(dividing && number.is_zero()), "a term divides by zero");
            *factor = if dividing { &*factor / number } else { &*factor * number };
        }
        dividing = eat(rest, "/");
        if !(dividing || eat(rest, "*") || starts_name(rest)) {
            return Ok(slot);
        }
    }
}

/// The length of the unsigned decimal at the start. In `2 e` and `2energy`, the `e` is no exponent.
fn number_length(text: &str) -> usize {
    let digits =
        |text: &str| text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len());
    let mantissa = digits(text);
    let exponent = text[mantissa..]
        .strip_prefix(['e', 'E'])
        .map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
    match exponent {
        Some(rest) if mantissa > 0 && digits(rest) > 0 => text.len() - rest.len() + digits(rest),
        _ => mantissa,
    }
}
