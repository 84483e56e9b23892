//! The models, each drawn from a seed.

use anyhow::Result;
use clap::ValueEnum;
use highs::{Col, RowProblem};
use mip_formulary::{Pattern, Piecewise};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::rivals::{Cost, Method};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum Family {
    /// The paper's transportation problem with two commodities, on the modified union jack.
    ModifiedUnionJack,
    /// The same on K1.
    K1,
    /// The same on the diagonals that fit the cost best.
    BestFit,
    /// The same with one commodity.
    Curve,
    /// Two commodities on the union jack, with the slopes left unsorted, so that the cost is not concave.
    Rough,
    /// Units that make power and heat, and may be off, on the union jack.
    Schedule,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Case {
    pub family: Family,
    /// The segments on each axis.
    pub size: usize,
}

impl Case {
    pub fn all() -> Vec<Self> {
        let sizes = |family| match family {
            Family::Curve => &[8, 16, 32, 64, 128, 256][..],
            Family::Rough | Family::Schedule => &[8],
            _ => &[4, 8, 16, 32],
        };
        let cases = |&family| sizes(family).iter().map(move |&size| Self { family, size });
        Family::value_variants().iter().flat_map(cases).collect()
    }

    pub fn tiny() -> Vec<Self> {
        let size = |family| if matches!(family, Family::K1 | Family::Schedule) { 2 } else { 3 };
        Family::value_variants().iter().map(|&family| Self { family, size: size(family) }).collect()
    }

    pub fn is_largest_grid(self) -> bool {
        self.family != Family::Curve && self.size == 32
    }

    pub fn methods(self) -> impl Iterator<Item = Method> {
        let is_on_offer = move |method: &Method| match method {
            Method::Zigzag | Method::Incremental => self.family == Family::Curve,
            // Elsewhere these are the same as another method.
            Method::Logarithmic => {
                !matches!(self.family, Family::Curve | Family::Schedule | Family::Rough)
            }
            Method::MultipleChoice => matches!(self.family, Family::Schedule | Family::Rough),
            _ => true,
        };
        Method::value_variants().iter().copied().filter(is_on_offer)
    }

    /// A problem to minimise. Its data do not depend on the method.
    pub fn model(self, seed: u64, method: Method) -> Result<RowProblem> {
        let mut model = Model {
            problem: RowProblem::new(),
            random: ChaCha8Rng::seed_from_u64(seed),
            segments: self.size,
            is_concave: self.family != Family::Rough,
            method,
        };
        match self.family {
            Family::ModifiedUnionJack => model.transport([5, 2], Some(Pattern::ModifiedUnionJack)),
            Family::K1 => model.transport([5, 2], Some(Pattern::K1)),
            Family::BestFit => model.transport([5, 2], Some(Pattern::BestFit)),
            Family::Curve => model.transport([5, 5], None),
            Family::Rough => model.transport([5, 2], Some(Pattern::UnionJack)),
            Family::Schedule => model.schedule(),
        }?;
        Ok(model.problem)
    }
}

struct Model {
    problem: RowProblem,
    random: ChaCha8Rng,
    segments: usize,
    is_concave: bool,
    method: Method,
}

impl Model {
    fn draw(&mut self, count: usize, range: std::ops::Range<f64>) -> Vec<f64> {
        (0..count).map(|_| self.random.random_range(range.clone())).collect()
    }

    fn axis(&self, low: f64, high: f64) -> Vec<f64> {
        let share = |step| step as f64 / self.segments as f64;
        (0..=self.segments).map(|step| low + (high - low) * share(step)).collect()
    }

    /// Adds `function(inputs)` to the objective.
    fn pay(&mut self, function: &Piecewise, inputs: &[Col], on: Option<Col>) -> Result<()> {
        let output = self.problem.add_column::<f64, _>(1.0, ..);
        self.method.add(&mut self.problem, Cost { function, inputs, output, on })
    }

    /// Each arc costs a concave function of the length of its vector of flows. There are two
    /// commodities if there is a pattern.
    fn transport(&mut self, [sources, sinks]: [usize; 2], pattern: Option<Pattern>) -> Result<()> {
        // For each commodity, the flow and the capacity of each arc.
        let mut commodities: Vec<Vec<(Col, f64)>> = Vec::new();
        for _ in 0..=usize::from(pattern.is_some()) {
            let (supplies, mut demands) =
                (self.draw(sources, 1.0..2.0), self.draw(sinks, 1.0..2.0));
            let scale = supplies.iter().sum::<f64>() / demands.iter().sum::<f64>();
            demands.iter_mut().for_each(|demand| *demand *= scale);
            let capacities = supplies.iter().flat_map(|a| demands.iter().map(|b| a.min(*b)));
            let arcs: Vec<_> =
                capacities.map(|most| (self.problem.add_column(0.0, 0.0..=most), most)).collect();
            for (&supply, out) in supplies.iter().zip(arcs.chunks(sinks)) {
                self.problem.add_row(supply..=supply, out.iter().map(|arc| (arc.0, 1.0)));
            }
            for (sink, &demand) in demands.iter().enumerate() {
                let into = arcs[sink..].iter().step_by(sinks);
                self.problem.add_row(demand..=demand, into.map(|arc| (arc.0, 1.0)));
            }
            commodities.push(arcs);
        }
        let length = |vector: &[f64]| vector.iter().map(|x| x * x).sum::<f64>().sqrt();
        for arc in 0..sources * sinks {
            let (flows, capacities): (Vec<_>, Vec<_>) =
                commodities.iter().map(|arcs| arcs[arc]).unzip();
            let mut slopes = self.draw(self.segments, 0.0..1.0);
            if self.is_concave {
                slopes.sort_by(|a, b| b.total_cmp(a));
            }
            let step = length(&capacities) / self.segments as f64;
            let cost = |x: &[f64]| {
                let along = |index: usize| (length(x) - index as f64 * step).clamp(0.0, step);
                slopes.iter().enumerate().map(|(index, slope)| slope * along(index)).sum()
            };
            let axes: Vec<_> = capacities.iter().map(|&most| self.axis(0.0, most)).collect();
            let grid = Piecewise::grid(&axes.iter().map(Vec::as_slice).collect::<Vec<_>>());
            let grid = pattern.iter().cloned().fold(grid, |grid, pattern| grid.pattern(pattern));
            self.pay(&grid.sample(cost).build()?, &flows, None)?;
        }
        Ok(())
    }

    /// Units meet demands for power and heat, with a heat store and a cost for each start. Their
    /// fuel has economies of scale, and ripples where valves open.
    fn schedule(&mut self) -> Result<()> {
        const PERIODS: usize = 4;
        let mut made = vec![[Vec::new(), Vec::new()]; PERIODS];
        for scale in self.draw(3, 0.8..1.4) {
            let shape = self.draw(4, 0.6..1.4);
            let fuel = |x: &[f64]| {
                let load = x[0] + 0.4 * shape[0] * x[1];
                0.2 * shape[1]
                    + load.powf(0.8)
                    + 0.08 * shape[2] * (7.0 * shape[3] * x[0]).sin().abs()
            };
            let axes = [self.axis(0.3 * scale, scale), self.axis(0.0, 0.8 * scale)];
            let function = Piecewise::grid(&[&axes[0], &axes[1]]).sample(fuel).build()?;
            let mut was_on = self.problem.add_column(0.0, 0.0..=0.0);
            for made in &mut made {
                let [power, heat, start] =
                    [0.0, 0.0, 0.15].map(|cost| self.problem.add_column(cost, 0.0..));
                let on = self.problem.add_integer_column(0.0, 0.0..=1.0);
                self.pay(&function, &[power, heat], Some(on))?;
                self.problem.add_row(0.0.., [(start, 1.0), (on, -1.0), (was_on, 1.0)]);
                made[0].push((power, 1.0));
                made[1].push((heat, 1.0));
                was_on = on;
            }
        }
        let mut stored = self.problem.add_column(0.0, 0.0..=0.0);
        for [power, mut heat] in made {
            let demands = [0.6..2.3, 0.3..1.2].map(|range| self.random.random_range(range));
            let left = self.problem.add_column(0.0, 0.0..=0.3);
            heat.extend([(stored, 0.95), (left, -1.0)]);
            self.problem.add_row(demands[0]..=demands[0], power);
            self.problem.add_row(demands[1]..=demands[1], heat);
            stored = left;
        }
        Ok(())
    }
}
