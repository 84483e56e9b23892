//! The two kinds of integer that a hull runs in: checked machine words, and big integers.

use dashu_int::IBig;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

/// A result did not fit a machine word.
#[derive(Debug)]
pub struct Overflow;

/// Exact integer arithmetic on vectors.
pub trait Scalar: Clone + Send + Sync + Signed + Ord + Into<IBig> {
    /// Roughly what an operation costs, next to one on machine words.
    const COST: usize;

    /// The same number in this type.
    fn from_big(number: &IBig) -> Result<Self, Overflow>;

    /// The product of a sparse vector and a dense one.
    fn dot(sparse: &[(usize, Self)], dense: &[Self]) -> Result<Self, Overflow>;

    /// Appends `a·u − b·v`, in lowest terms, to `out`.
    fn combine(
        a: &Self,
        u: &[Self],
        b: &Self,
        v: &[Self],
        out: &mut Vec<Self>,
    ) -> Result<(), Overflow>;
}

/// `i64::MIN` counts as an overflow, so that negation is always safe.
fn narrow(number: i128) -> Result<i64, Overflow> {
    i64::try_from(number).ok().filter(|&number| number != i64::MIN).ok_or(Overflow)
}

impl Scalar for i64 {
    const COST: usize = 1;

    fn from_big(number: &IBig) -> Result<Self, Overflow> {
        narrow(number.try_into().map_err(|_| Overflow)?)
    }

    #[inline]
    fn dot(sparse: &[(usize, Self)], dense: &[Self]) -> Result<Self, Overflow> {
        let product =
            |&(index, factor): &(usize, i64)| i128::from(factor) * i128::from(dense[index]);
        narrow(sparse.iter().map(product).try_fold(0, i128::checked_add).ok_or(Overflow)?)
    }

    fn combine(
        a: &Self,
        u: &[Self],
        b: &Self,
        v: &[Self],
        out: &mut Vec<Self>,
    ) -> Result<(), Overflow> {
        let start = out.len();
        let (a, b) = (i128::from(*a), i128::from(*b));
        let terms = u.iter().zip(v).map(|(&x, &y)| a * i128::from(x) - b * i128::from(y));
        out.extend(terms.clone().map_while(|term| narrow(term).ok()));
        if out.len() - start == u.len() {
            to_lowest_terms(&mut out[start..]);
            return Ok(());
        }
        // The common factor is often most of the size, so the result may fit after all.
        out.truncate(start);
        let mut wide: Vec<i128> = terms.collect();
        to_lowest_terms(&mut wide);
        wide.into_iter().try_for_each(|term| narrow(term).map(|term| out.push(term)))
    }
}

impl Scalar for IBig {
    const COST: usize = 32;

    fn from_big(number: &IBig) -> Result<Self, Overflow> {
        Ok(number.clone())
    }

    fn dot(sparse: &[(usize, Self)], dense: &[Self]) -> Result<Self, Overflow> {
        Ok(sparse.iter().map(|(index, factor)| factor * &dense[*index]).sum())
    }

    fn combine(
        a: &Self,
        u: &[Self],
        b: &Self,
        v: &[Self],
        out: &mut Vec<Self>,
    ) -> Result<(), Overflow> {
        out.extend(combination(a, u, b, v));
        Ok(())
    }
}

/// `a·u − b·v`, in lowest terms.
pub fn combination(a: &IBig, u: &[IBig], b: &IBig, v: &[IBig]) -> Vec<IBig> {
    let mut terms: Vec<IBig> = u.iter().zip(v).map(|(x, y)| a * x - b * y).collect();
    to_lowest_terms(&mut terms);
    terms
}

/// Divides a vector by the greatest common divisor of its entries.
pub fn to_lowest_terms<N: Integer + Signed + Clone>(vector: &mut [N]) {
    let mut divisor = N::zero();
    for entry in vector.iter().filter(|entry| !Zero::is_zero(*entry)) {
        // After the first few entries the remainder is 0, and one division settles it.
        let remainder =
            if divisor.is_zero() { entry.clone() } else { entry.clone() % divisor.clone() };
        if divisor.is_zero() {
            divisor = remainder.abs();
        } else if !remainder.is_zero() {
            divisor = divisor.gcd(&remainder);
        }
        if One::is_one(&divisor) {
            return;
        }
    }
    if !divisor.is_zero() {
        for entry in vector {
            *entry = std::mem::replace(entry, N::zero()) / divisor.clone();
        }
    }
}
