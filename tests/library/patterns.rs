//! Which diagonals a pattern takes, and how many levels they need.

use mip_formulary::Diagonal::{Falling, Rising};
use mip_formulary::{Diagonal, Method, Options, Pattern, Piecewise, catalog};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::solve::assert_feasible;
use crate::{axis, rough_surface};

/// The integer variables beyond those of the axes. Zig-zag axes rule out a whole-grid entry.
fn levels(squares: [usize; 2], pattern: Pattern) -> usize {
    let formulation =
        rough_surface(squares, pattern).formulate(&Options::new().method(Method::Zigzag)).unwrap();
    formulation.size().integers()
        - squares.map(|count| count.next_power_of_two().ilog2() as usize).iter().sum::<usize>()
}

fn tossed(count: usize, share: f64, random: &mut ChaCha8Rng) -> Pattern {
    Pattern::Diagonals(
        (0..count).map(|_| if random.random_bool(share) { Rising } else { Falling }).collect(),
    )
}

#[test]
fn named_patterns_take_their_least_levels_at_every_size() {
    for squares in [[3, 3], [4, 9], [12, 16], [31, 6]] {
        assert_eq!(
            [Pattern::UnionJack, Pattern::K1].map(|pattern| levels(squares, pattern)),
            [1, 2]
        );
        assert!(levels(squares, Pattern::ModifiedUnionJack) <= 3);
    }
}

#[test]
fn random_patterns_take_at_most_five_levels() {
    let mut random = ChaCha8Rng::seed_from_u64(0);
    for [m, n] in [[4, 4], [8, 8], [12, 16], [32, 32], [64, 64]].repeat(12) {
        assert!(levels([m, n], tossed(m * n, 0.5, &mut random)) <= 5, "{m}×{n}");
        assert!(levels([m, n], tossed(m * n, 0.9, &mut random)) <= 6, "{m}×{n}");
    }
}

/// Decoding fails if the integers admit more than a triangle.
fn assert_selects_each_triangle(surface: &Piecewise, formulation: &mip_formulary::Formulation) {
    for cell in surface.cells() {
        let centre = [0, 1].map(|axis| {
            cell.vertices().iter().map(|&vertex| surface.vertex(vertex).unwrap()[axis]).sum::<f64>()
                / 3.0
        });
        let start = formulation.warm_start(&centre).unwrap();
        assert_feasible(formulation, &start);
        assert_eq!(formulation.decode(&start), Ok(Some(cell)));
    }
}

#[test]
fn levels_select_every_triangle_of_a_random_pattern() {
    let surface = rough_surface([12, 16], tossed(12 * 16, 0.5, &mut ChaCha8Rng::seed_from_u64(1)));
    assert_selects_each_triangle(&surface, &surface.formulate(&Options::new()).unwrap());
}

#[test]
fn a_stored_grid_is_used_as_it_is_or_reflected() {
    let entry = &catalog::modified_union_jack::GRID_8X8;
    let Pattern::Diagonals(stored) = Pattern::of(entry).unwrap() else { unreachable!() };
    let flip = |diagonal: &Diagonal| if *diagonal == Rising { Falling } else { Rising };
    let mirrored = stored.chunks(8).rev().flatten().map(flip).collect();
    for pattern in [Pattern::ModifiedUnionJack, Pattern::Diagonals(mirrored)] {
        let surface = rough_surface([8, 8], pattern);
        for formulation in [
            surface.formulate(&Options::new()).unwrap(),
            surface.formulate_with(entry, &Options::new()).unwrap(),
        ] {
            assert_eq!((formulation.size().integers(), formulation.size().rows()), (7, 4 + 17));
            assert_selects_each_triangle(&surface, &formulation);
        }
    }
}

#[test]
fn squares_count_from_the_lowest_values() {
    let surface = |first: &[f64]| {
        Piecewise::grid(&[first, &[1.0, 0.0]]).sample(|x| x[0] * x[1]).build().unwrap()
    };
    for surface in [surface(&[0.0, 1.0, 2.0]), surface(&[2.0, 1.0, 0.0])] {
        assert_eq!(
            (surface.diagonals(), surface.eval(&[0.5, 0.5])),
            (Some(&[Rising, Falling][..]), Ok(vec![0.5]))
        );
    }
}

#[test]
fn upper_and_lower_bracket_every_other_pattern() {
    let on = |pattern| rough_surface([5, 4], pattern);
    let (upper, lower) = (on(Pattern::Upper), on(Pattern::Lower));
    for other in crate::NAMED_PATTERNS.map(on) {
        for centre in
            (0..20).map(|square| [f64::from(square / 4) + 0.5, f64::from(square % 4) + 0.5])
        {
            assert!(
                lower.eval(&centre).unwrap() <= other.eval(&centre).unwrap()
                    && other.eval(&centre).unwrap() <= upper.eval(&centre).unwrap()
            );
        }
    }
}

#[test]
fn best_fit_follows_a_ridge_from_a_closure_and_from_a_table() {
    let (first, second) = ([0.0, 1.0, 2.5, 3.0], axis(3));
    for (slope, along) in [(1.0, Falling), (-1.0, Rising)] {
        for sign in [1.0, -1.0] {
            let ridge = |x: &[f64]| sign * (x[0] + slope * x[1]).powi(2);
            let table = first.map(|a| second.iter().map(|&b| ridge(&[a, b])).collect::<Vec<_>>());
            for builder in [
                Piecewise::grid(&[&first, &second]).sample(ridge),
                Piecewise::grid(&[&first, &second]).rows(&table),
            ] {
                assert_eq!(
                    builder.pattern(Pattern::BestFit).build().unwrap().diagonals().unwrap(),
                    [along; 9]
                );
            }
        }
    }
}
