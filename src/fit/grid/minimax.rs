//! Makes the greatest of many sparse linear residuals small.
//!
//! That is a linear program, but the search solves thousands, each only roughly and from a good
//! start. So this takes Newton steps on a p-norm, which tends to the maximum as p grows. A step
//! costs a few passes over the rows, in any dimension.

/// The exponent p of a norm, which is 2 to the power of this.
#[derive(Clone, Copy)]
pub(super) struct Power(pub(super) u32);

impl Power {
    fn exponent(self) -> f64 {
        f64::from(1 << self.0)
    }

    fn raise(self, base: f64) -> f64 {
        (0..self.0).fold(base, |power, _| power * power)
    }

    /// The share of the greatest residual below which a row adds nothing to the norm.
    fn negligible(self) -> f64 {
        1e-4_f64.powf(1.0 / self.exponent())
    }
}

#[derive(Clone, Copy)]
pub(super) struct Term {
    pub(super) variable: u32,
    pub(super) coefficient: f32,
}

#[derive(Clone, Copy)]
pub(super) struct Residual {
    pub(super) value: f64,
    /// The factors on a positive value, and on a negative one.
    pub(super) leverage: [f32; 2],
}

impl Residual {
    fn factor(self) -> f64 {
        f64::from(self.leverage[usize::from(self.value < 0.0)])
    }

    pub(super) fn size(self) -> f64 {
        self.value.abs() * self.factor()
    }
}

/// Residuals, each with the same number of terms.
#[derive(Clone)]
pub(super) struct Rows {
    pub(super) width: usize,
    pub(super) terms: Vec<Term>,
    pub(super) residuals: Vec<Residual>,
}

/// Keeps still the variables that no large residual depends on.
const DAMPING: f64 = 1e-3;

const CONJUGATE_GRADIENT_STEPS: usize = 25;

impl Rows {
    pub(super) fn greatest(&self) -> f64 {
        self.residuals.iter().map(|residual| residual.size()).fold(0.0, f64::max)
    }

    pub(super) fn norm(&self, power: Power) -> f64 {
        let greatest = self.greatest().max(f64::MIN_POSITIVE);
        let sum = power_sum(self.residuals.iter().copied(), greatest, power);
        greatest * sum.powf(1.0 / power.exponent())
    }

    /// Takes up to `steps` steps in the variables of the first `terms` terms of each row, and
    /// gives the change in each variable. The residuals follow.
    pub(super) fn minimise(
        &mut self,
        variables: usize,
        terms: usize,
        power: Power,
        steps: usize,
    ) -> Vec<f64> {
        let mut change = vec![0.0; variables];
        for _ in 0..steps {
            let greatest = self.greatest();
            if greatest == 0.0 {
                break;
            }
            let direction = self.newton_direction(variables, terms, power, greatest);
            let rows = self.terms.chunks_exact(self.width);
            let rates: Vec<f64> = rows.map(|row| dot(&row[..terms], &direction)).collect();
            let (length, gain) = self.line_search(&rates, power, greatest);
            self.residuals
                .iter_mut()
                .zip(&rates)
                .for_each(|(row, rate)| row.value += length * rate);
            change.iter_mut().zip(&direction).for_each(|(change, step)| *change += length * step);
            if gain < 0.03 / power.exponent() {
                break;
            }
        }
        change
    }

    /// Solves the weighted least squares problem whose solution is p − 1 Newton steps, by
    /// conjugate gradients.
    fn newton_direction(
        &self,
        variables: usize,
        terms: usize,
        power: Power,
        greatest: f64,
    ) -> Vec<f64> {
        let (mut active, mut weights) = (Vec::new(), Vec::new());
        let (mut descent, mut diagonal) = (vec![0.0; variables], vec![DAMPING; variables]);
        let negligible = greatest * power.negligible();
        for (row, residual) in self.terms.chunks_exact(self.width).zip(&self.residuals) {
            if residual.size() > negligible {
                let share = residual.size() / greatest;
                let weight = power.raise(share) * (residual.factor() / share).powi(2);
                for term in &row[..terms] {
                    let coefficient = f64::from(term.coefficient);
                    descent[term.variable as usize] -= weight * residual.value * coefficient;
                    diagonal[term.variable as usize] += weight * coefficient * coefficient;
                }
                active.extend_from_slice(&row[..terms]);
                weights.push(weight);
            }
        }

        let inner = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let (mut solution, mut search) = (vec![0.0; variables], vec![0.0; variables]);
        let (mut first, mut previous) = (None, f64::INFINITY);
        for _ in 0..CONJUGATE_GRADIENT_STEPS {
            let scaled: Vec<f64> = descent.iter().zip(&diagonal).map(|(r, d)| r / d).collect();
            let remaining = inner(&descent, &scaled);
            if remaining <= 1e-3 * *first.get_or_insert(remaining) {
                break;
            }
            search.iter_mut().zip(&scaled).for_each(|(s, z)| *s = z + remaining / previous * *s);
            let mut image: Vec<f64> = search.iter().map(|s| DAMPING * s).collect();
            for (row, weight) in active.chunks_exact(terms).zip(&weights) {
                let rate = weight * dot(row, &search);
                row.iter()
                    .for_each(|t| image[t.variable as usize] += rate * f64::from(t.coefficient));
            }
            let length = remaining / inner(&search, &image);
            solution.iter_mut().zip(&search).for_each(|(x, s)| *x += length * s);
            descent.iter_mut().zip(&image).for_each(|(r, image)| *r -= length * image);
            previous = remaining;
        }
        solution
    }

    /// A step length that lowers the norm, or 0, and the share by which it does.
    fn line_search(&self, rates: &[f64], power: Power, greatest: f64) -> (f64, f64) {
        let sum = |length: f64| {
            let moved = |(row, rate): (&Residual, &f64)| Residual {
                value: row.value + length * rate,
                ..*row
            };
            power_sum(self.residuals.iter().zip(rates).map(moved), greatest, power)
        };
        let start = sum(0.0);
        let mut length = 1.0 / (power.exponent() - 1.0);
        let mut least = sum(length);
        let factor = if least < start { 2.0 } else { 0.3 };
        for _ in 0..8 {
            let next = sum(length * factor);
            if next >= least && least < start {
                break;
            }
            (length, least) = (length * factor, next);
        }
        let gain = 1.0 - (least / start).powf(1.0 / power.exponent());
        if gain > 0.0 { (length, gain) } else { (0.0, 0.0) }
    }
}

fn dot(row: &[Term], vector: &[f64]) -> f64 {
    row.iter().map(|term| f64::from(term.coefficient) * vector[term.variable as usize]).sum()
}

fn power_sum(residuals: impl Iterator<Item = Residual>, unit: f64, power: Power) -> f64 {
    // The floor keeps the powers clear of subnormal numbers, which are slow.
    let (scale, floor) = (1.0 / unit, power.negligible().powi(4));
    residuals.map(|residual| power.raise((residual.size() * scale).max(floor))).sum()
}
