//! The double description method: a cone's generators, kept up to date as half-spaces cut it.

use dashu_int::IBig;
use rayon::prelude::*;

use super::adjacency::Crossing;
use super::incidence::{Incidence, append_if};
use super::scalar::{Overflow, Scalar};
use super::{Budget, OverBudget, Vector};

/// Below this much arithmetic, threads cost more than they save.
const PARALLEL_COST: usize = 1 << 15;

/// Why a run ended early.
pub enum Stop {
    Overflow,
    OverBudget(OverBudget),
}

impl From<Overflow> for Stop {
    fn from(_: Overflow) -> Self {
        Self::Overflow
    }
}

impl From<OverBudget> for Stop {
    fn from(limit: OverBudget) -> Self {
        Self::OverBudget(limit)
    }
}

/// A computation on cones that can run in either kind of integer.
pub trait Job {
    type Output;

    fn run<N: Scalar>(&self, budget: &mut Budget) -> Result<Self::Output, Stop>;

    /// Runs in machine words, and again in big integers if those overflow.
    fn run_exactly(&self, budget: &mut Budget) -> Result<Self::Output, OverBudget> {
        let result = match self.run::<i64>(budget) {
            Err(Stop::Overflow) => self.run::<IBig>(budget),
            result => result,
        };
        result.map_err(|stop| match stop {
            Stop::OverBudget(limit) => limit,
            Stop::Overflow => unreachable!("big integers do not overflow"),
        })
    }
}

/// A polyhedral cone, as a basis of its lines and its extreme rays modulo those.
pub struct Cone<N> {
    dimension: usize,
    lines: Vec<Vec<N>>,
    rays: Vec<N>,
    incidence: Incidence,
    /// The rank of the constraints so far.
    rank: usize,
}

impl<N: Scalar> Cone<N> {
    /// The space of the first `free` of `dimension` coordinates.
    pub fn new(dimension: usize, free: usize) -> Self {
        let mut cone = Self {
            dimension,
            lines: Vec::new(),
            rays: Vec::new(),
            incidence: Incidence::new(),
            rank: 0,
        };
        (0..free).for_each(|coordinate| cone.add_line(coordinate));
        cone
    }

    fn add_line(&mut self, coordinate: usize) {
        let unit =
            (0..self.dimension).map(|index| if index == coordinate { N::one() } else { N::zero() });
        self.lines.push(unit.collect());
    }

    /// Gives the last coordinate over to a new free variable.
    ///
    /// No later constraint may involve the variable that it held. That one lives on in the
    /// incidence, which is all that adjacency needs of it.
    pub fn replace_last_variable(&mut self) {
        let last = self.dimension - 1;
        for vector in self
            .rays
            .chunks_mut(self.dimension)
            .chain(self.lines.iter_mut().map(|line| &mut line[..]))
        {
            vector[last] = N::zero();
        }
        self.add_line(last);
    }

    pub fn incidence(&self) -> &Incidence {
        &self.incidence
    }

    /// The lines and the rays, cut to their first `length` coordinates.
    pub fn generators(&self, length: usize) -> (Vec<Vector>, Vec<Vector>) {
        let widen = |vector: &[N]| vector[..length].iter().cloned().map(Into::into).collect();
        (
            self.lines.iter().map(|line| widen(line)).collect(),
            self.rays.chunks(self.dimension).map(widen).collect(),
        )
    }

    fn ray(&self, ray: usize) -> &[N] {
        &self.rays[ray * self.dimension..][..self.dimension]
    }

    /// Intersects the cone with `normal·v ≥ 0`, where the normal is given by its non-zeros.
    pub fn cut(&mut self, normal: &[(usize, N)], budget: &mut Budget) -> Result<(), Stop> {
        let count = self.incidence.rays();
        budget.spend(count * N::COST + 64)?;
        let slacks = in_chunks(count, normal.len() * N::COST, |ray, out| {
            N::dot(normal, self.ray(ray)).map(|slack| out.push(slack))
        })?;
        let line_slacks =
            self.lines.iter().map(|line| N::dot(normal, line)).collect::<Result<Vec<_>, _>>()?;
        let crossing_lines =
            (0..self.lines.len()).rev().filter(|&line| !line_slacks[line].is_zero());
        match crossing_lines.min_by_key(|&line| line_slacks[line].abs()) {
            Some(line) => self.halve_line(line, line_slacks, &slacks)?,
            None => self.cut_rays(&slacks, budget)?,
        }
        if let Some(progress) = &budget.progress {
            progress.set_message(format!("{} rays", self.incidence.rays()));
            progress.inc(1);
        }
        Ok(())
    }

    /// A line crosses the hyperplane. Everything else slides along it onto the hyperplane, and
    /// half of it remains as a ray.
    fn halve_line(
        &mut self,
        line: usize,
        mut line_slacks: Vec<N>,
        slacks: &[N],
    ) -> Result<(), Overflow> {
        let (mut pivot, pivot_slack) = (self.lines.remove(line), line_slacks.remove(line));
        if pivot_slack.is_negative() {
            pivot = pivot.into_iter().map(|entry| -entry).collect();
        }
        let (pivot_slack, mut moved) = (pivot_slack.abs(), Vec::new());
        let lines = self.lines.iter_mut().map(|line| &mut line[..]).zip(&line_slacks);
        for (vector, slack) in lines.chain(self.rays.chunks_mut(self.dimension).zip(slacks)) {
            if !slack.is_zero() {
                moved.clear();
                N::combine(&pivot_slack, vector, slack, &pivot, &mut moved)?;
                vector.swap_with_slice(&mut moved);
            }
        }
        self.rays.extend(pivot);
        self.incidence.push_full();
        let constraint = self.incidence.add_constraint();
        (0..slacks.len()).for_each(|ray| self.incidence.set(ray, constraint));
        self.rank += 1;
        Ok(())
    }

    /// Rays outside the half-space go, and each edge that crosses the hyperplane leaves a new one.
    fn cut_rays(&mut self, slacks: &[N], budget: &mut Budget) -> Result<(), Stop> {
        if !slacks.iter().any(N::is_negative) {
            return Ok(());
        }
        let [mut outside, mut on_plane, mut inside] = [const { Vec::new() }; 3];
        append_if(&mut outside, 0..slacks.len(), |ray| slacks[ray].is_negative());
        append_if(&mut on_plane, 0..slacks.len(), |ray| slacks[ray].is_zero());
        append_if(&mut inside, 0..slacks.len(), |ray| slacks[ray].is_positive());
        let flipped = outside.len() > inside.len();
        let (probes, others) = if flipped { (&inside, &outside) } else { (&outside, &inside) };
        let crossing = Crossing::new(
            &self.incidence,
            [probes, others, &on_plane],
            self.rank.saturating_sub(2),
        );
        budget.spend((crossing.work() + probes.len() * 16) * self.incidence.words())?;
        let room = budget.max_rays.saturating_sub(inside.len() + on_plane.len());
        let edges = crossing.edges(room).ok_or(OverBudget::Rays(budget.max_rays))?;
        budget.spend(edges.len() * 16 * N::COST)?;

        let new_rays = in_chunks(edges.len(), 8 * self.dimension * N::COST, |edge, out| {
            let [a, b] = edges[edge];
            let (inner, outer) = if flipped { (a, b) } else { (b, a) };
            N::combine(&slacks[inner], self.ray(outer), &slacks[outer], self.ray(inner), out)
        })?;
        self.rays.extend(new_rays);
        edges.iter().for_each(|&[a, b]| self.incidence.push_common(a, b));
        let constraint = self.incidence.add_constraint();
        for ray in on_plane.iter().copied().chain(slacks.len()..self.incidence.rays()) {
            self.incidence.set(ray, constraint);
        }
        for &ray in outside.iter().rev() {
            self.incidence.swap_remove(ray);
            let last = self.rays.len() - self.dimension;
            (0..self.dimension)
                .for_each(|index| self.rays.swap(ray * self.dimension + index, last + index));
            self.rays.truncate(last);
        }
        Ok(())
    }
}

/// What `produce` appends for each of `0..count`, in order, on all threads if that pays.
fn in_chunks<N: Send>(
    count: usize,
    cost_each: usize,
    produce: impl Fn(usize, &mut Vec<N>) -> Result<(), Overflow> + Sync,
) -> Result<Vec<N>, Overflow> {
    let run = |range: std::ops::Range<usize>| {
        let mut out = Vec::with_capacity(range.len());
        range.into_iter().try_for_each(|index| produce(index, &mut out)).map(|()| out)
    };
    if count * cost_each < 4 * PARALLEL_COST {
        return run(0..count);
    }
    let chunk = PARALLEL_COST.div_ceil(cost_each);
    let starts = (0..count.div_ceil(chunk)).into_par_iter().map(|index| index * chunk);
    let mut parts: Vec<Vec<N>> =
        starts.map(|start| run(start..count.min(start + chunk))).collect::<Result<_, _>>()?;
    let mut all = Vec::with_capacity(parts.iter().map(Vec::len).sum());
    parts.iter_mut().for_each(|part| all.append(part));
    Ok(all)
}
