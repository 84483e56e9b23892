//! The families of models, and what the published run does with each.

use clap::ValueEnum;
use mip_formulary::{Bound, Solver};

use crate::methods::Method;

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
    /// Two commodities on the union jack, with a cost that bends both ways.
    Rough,
    /// Units that make power and heat, and may be off, on the union jack.
    Schedule,
    /// One commodity, with a cost whose slope rises and falls a few times.
    Wavy,
    /// The paper's problem, on the lower diagonals.
    ConcaveLower,
    /// The rough one, on the lower diagonals.
    RoughLower,
    /// Unit commitment on S-shaped curves.
    Commitment,
    /// The paper's problem on scattered points, with the triangles listed in random order.
    Mesh,
    /// Huchette and Vielma's curves.
    PublicCurve,
    /// Huchette and Vielma's surfaces.
    PublicSurface,
}

impl Family {
    /// How the models tie a cost to its function.
    pub fn bound(self) -> Bound {
        if self < Self::Wavy { Bound::Eq } else { Bound::Ge }
    }

    pub fn is_public(self) -> bool {
        self >= Self::PublicCurve
    }

    pub fn allows(self, method: Method, solver: Solver) -> bool {
        let is_for_any_cells = matches!(
            method,
            Method::Default
                | Method::Released
                | Method::Dlog
                | Method::Dcc
                | Method::Cc
                | Method::Mc
        );
        (self != Self::Mesh || is_for_any_cells)
            && (method != Method::Sos2 || solver != Solver::Highs)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Case {
    pub family: Family,
    /// The segments on each axis, or the points of a mesh.
    pub size: usize,
}

impl Case {
    pub fn all() -> Vec<Self> {
        let sizes = |family| match family {
            Family::ModifiedUnionJack | Family::K1 | Family::BestFit => &[4, 8, 16, 32][..],
            Family::Curve => &[8, 16, 32, 64, 128, 256],
            Family::Rough | Family::Schedule | Family::ConcaveLower | Family::RoughLower => &[8],
            Family::Wavy => &[32],
            Family::Commitment => &[16],
            Family::Mesh => &[60],
            Family::PublicCurve => &[8, 16, 32, 64],
            Family::PublicSurface => &[4, 8, 16],
        };
        let cases = |&family| sizes(family).iter().map(move |&size| Self { family, size });
        Family::value_variants().iter().flat_map(cases).collect()
    }

    pub fn tiny() -> Vec<Self> {
        let size = |family| match family {
            Family::K1 | Family::Schedule => 2,
            Family::Wavy | Family::Mesh => 6,
            _ => 3,
        };
        let own = Family::value_variants().iter().filter(|family| !family.is_public());
        own.map(|&family| Self { family, size: size(family) }).collect()
    }
}
