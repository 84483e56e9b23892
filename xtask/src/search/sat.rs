//! The fewest levels that choose the triangle in every square of a grid, by a SAT solver.

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};

use crate::diagonals::Diagonals;
use crate::files::Level;
use crate::hull::{Budget, OverBudget};
use crate::levels::{Labels, needed_levels};

/// Six levels suffice for any diagonals (Huchette and Vielma, arXiv 1708.00050).
const ENOUGH: usize = 6;

/// What one conflict of the solver counts as, in the units of a hull's work.
const WORK_PER_CONFLICT: u64 = 200;

/// Levels for a grid.
pub struct Found {
    /// As few as the solver found.
    pub levels: Vec<Level>,
    /// Whether the solver refuted every smaller number.
    pub proved_minimal: bool,
}

/// Tries one level, then two, and so on, with `work` for each.
pub fn fewest_levels(
    diagonals: &Diagonals,
    work: u64,
    budget: &Budget,
) -> Result<Found, OverBudget> {
    budget.admit(diagonals.vertices(), 64 * ENOUGH)?;
    let (mut pairs, mut edges) = (Vec::new(), Vec::new());
    for (_, [left, right]) in diagonals.squares() {
        let apex = |own: [usize; 3], other: [usize; 3]| {
            own.into_iter().find(|vertex| !other.contains(vertex))
        };
        pairs.extend(apex(left, right).zip(apex(right, left)).map(<[usize; 2]>::from));
        edges.extend([left, right].into_iter().flat_map(|[a, b, c]| [[a, b], [a, c], [b, c]]));
    }
    edges.sort_unstable();
    edges.dedup();

    let mut proved_minimal = true;
    for count in 1..=ENOUGH {
        if let Some(progress) = &budget.progress {
            progress.set_length(ENOUGH as u64);
            progress.set_position(count as u64);
            progress.set_message("levels");
        }
        match solve(diagonals.vertices(), &edges, &pairs, count, work / WORK_PER_CONFLICT) {
            Answer::Labels(labels) => {
                return Ok(Found { levels: needed_levels(&labels, count, &pairs), proved_minimal });
            }
            Answer::Impossible => proved_minimal = true,
            Answer::Unknown => proved_minimal = false,
        }
    }
    Err(OverBudget::Work)
}

enum Answer {
    Labels(Vec<Labels>),
    Impossible,
    Unknown,
}

/// Stops the solver after a number of conflicts, which unlike a time limit repeats.
struct Conflicts {
    left: u64,
}

impl Callbacks for Conflicts {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        self.left = self.left.saturating_sub(matches!(kind, ClauseKind::Learnt).into());
    }

    fn stop(&self) -> bool {
        self.left == 0
    }
}

fn solve(
    vertices: usize,
    edges: &[[usize; 2]],
    pairs: &[[usize; 2]],
    count: usize,
    conflicts: u64,
) -> Answer {
    let mut solver = Solver::new(SolverOpts::default(), Conflicts { left: conflicts });
    let mut fresh = |count: usize| {
        (0..count).map(|_| Lit::new(solver.new_var_default(), true)).collect::<Vec<_>>()
    };
    // A side is a level and a label: `2·level` for A, and the next for B.
    let sides = 2 * count;
    let (labelled, splits) = (fresh(vertices * sides), fresh(pairs.len() * sides));
    let on = |vertex: usize, side: usize| labelled[vertex * sides + side];
    let mut require = |clause: &[Lit]| solver.add_clause_reuse(&mut clause.to_vec());
    for [u, v] in edges.iter().copied().chain((0..vertices).map(|vertex| [vertex, vertex])) {
        for side in 0..sides {
            require(&[!on(u, side), !on(v, side ^ 1)]);
        }
    }
    for (&[u, v], ways) in pairs.iter().zip(splits.chunks(sides)) {
        require(ways);
        for (side, &way) in ways.iter().enumerate() {
            require(&[!way, on(u, side)]);
            require(&[!way, on(v, side ^ 1)]);
        }
    }
    // Levels and labels are interchangeable, so one pair may as well take the first.
    require(&[splits[pairs.len() / 2 * sides]]);

    match solver.solve_limited(&[]) {
        answer if answer == lbool::TRUE => {
            let mask = |vertex: usize, label: usize| {
                (0..count)
                    .map(|level| {
                        u64::from(solver.value_lit(on(vertex, 2 * level + label)) == lbool::TRUE)
                            << level
                    })
                    .sum()
            };
            Answer::Labels(
                (0..vertices)
                    .map(|vertex| Labels { a: mask(vertex, 0), b: mask(vertex, 1) })
                    .collect(),
            )
        }
        answer if answer == lbool::FALSE => Answer::Impossible,
        _ => Answer::Unknown,
    }
}
