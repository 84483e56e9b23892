//! The reference figures: general inequalities as Normaliz counts them, and the paper's results.

use formulary_xtask::codes::{anti_gray, bits, digits, gray_digit, unary};
use formulary_xtask::diagonals::Diagonals;
use formulary_xtask::embedding::Embedding;
use formulary_xtask::families::{self, sos2};
use formulary_xtask::files::Union;
use formulary_xtask::hull::Budget;
use formulary_xtask::key::Key;
use formulary_xtask::rational::Rational;
use formulary_xtask::search::Random;
use formulary_xtask::study::{hyperplanes, permutations, size_distribution, textbook};

fn rows(embedding: &Embedding) -> usize {
    embedding.hull(&mut Budget::default()).unwrap().facets.len()
}

fn family(key: Key<'_>) -> Embedding {
    families::embedding(key, &Budget::default()).unwrap()
}

#[test]
fn sos2_in_named_codes() {
    assert_eq!([4, 5, 9, 16, 100].map(|n| rows(&family(Key::Sos2Gray(n)))), [4, 6, 8, 8, 14]);
    assert_eq!([4, 5, 8, 16].map(|n| rows(&family(Key::Sos2Zigzag(n)))), [4, 6, 6, 8]);
    assert_eq!([4, 9, 16].map(|n| rows(&family(Key::Sos2Unary(n)))), [6, 16, 30]);
    assert_eq!([2, 3, 4, 5].map(|k| rows(&sos2(anti_gray(k)))), [6, 30, 282, 7862]);
}

#[test]
fn sos2_in_the_codes_of_the_papers_example() {
    let codes = "0111 0100 0000 0101 0001 1000 1101 1011 1111".split(' ');
    assert_eq!(
        rows(&sos2(
            codes.map(|code| code.bytes().map(|digit| i64::from(digit - b'0')).collect()).collect()
        )),
        10
    );
}

#[test]
fn union_jacks() {
    assert_eq!([2, 4, 8, 16, 32].map(|m| rows(&family(Key::UnionJack(m, m)))), [6, 10, 14, 18, 22]);
    assert_eq!(
        [4, 8, 16, 32, 64].map(|m| rows(&family(Key::ModifiedUnionJack(m, m)))),
        [13, 17, 21, 25, 29]
    );
    let swapped = |m| {
        let mut embedding = family(Key::ModifiedUnionJack(m, m));
        embedding.codes.swap(0, 1);
        rows(&embedding)
    };
    assert_eq!([4, 8, 16].map(swapped), [14, 18, 22]);
    let in_unary = |m| rows(&Embedding::new(family(Key::UnionJack(m, m)).union, unary(2 * m * m)));
    assert_eq!([2, 3, 4].map(in_unary), [56, 297, 5181]);
}

#[test]
fn k1_with_one_triangle_bit_and_with_two_levels() {
    let one_bit =
        |m| rows(&Diagonals::from_fn(m, m, |_, _| false).with_triangle_bit(|_, is_lower| is_lower));
    assert_eq!([2, 4, 8, 16].map(one_bit), [12, 80, 660, 5848]);
    assert_eq!(rows(&family(Key::K1(16, 16))), 20);
}

#[test]
fn j1_in_three_dimensions() {
    let j1 = |m: usize| {
        let (mut cells, mut codes) = (Vec::new(), Vec::new());
        for (index, order) in (0..m * m * m)
            .flat_map(|index| permutations(3).into_iter().map(move |order| (index, order)))
        {
            let cube = [index / m / m, index / m % m, index % m];
            let mut corner = cube.map(|low| low + low % 2);
            let number = |[i, j, k]: [usize; 3]| (i * (m + 1) + j) * (m + 1) + k;
            let mut cell = vec![number(corner)];
            for &axis in &order {
                corner[axis] = cube[axis] + 1 - cube[axis] % 2;
                cell.push(number(corner));
            }
            cell.sort_unstable();
            let gray = cube
                .into_iter()
                .flat_map(|low| (0..bits(m)).map(move |place| gray_digit(low, place) as i64));
            let step = |axis| order.iter().position(|&other| other == axis);
            cells.push(cell);
            codes.push(
                gray.chain([(0, 1), (0, 2), (1, 2)].map(|(a, b)| i64::from(step(a) < step(b))))
                    .collect(),
            );
        }
        rows(&Embedding::of_cells(cells, codes))
    };
    assert_eq!([2, 4].map(j1), [14, 20]);
}

#[test]
fn all_binary_encodings_of_eight_segments() {
    let expected = [
        (6, 624),
        (8, 2832),
        (10, 1872),
        (12, 5760),
        (14, 864),
        (16, 9792),
        (18, 4944),
        (20, 2256),
        (22, 6240),
        (24, 1536),
        (26, 2064),
        (28, 480),
        (30, 864),
        (34, 192),
    ];
    assert_eq!(size_distribution(permutations(8), 3), expected.into());
}

#[test]
fn the_hull_agrees_with_proposition_3_3() {
    let mut random = Random::new(3);
    for (length, count) in [(2, 3), (3, 8), (4, 3), (4, 9), (4, 16), (5, 14), (6, 5)].repeat(20) {
        let mut order: Vec<usize> = (0..1 << length).collect();
        random.shuffle(&mut order);
        let codes: Vec<_> = order[..count].iter().map(|&code| digits(code, length)).collect();
        assert_eq!(hyperplanes::sos2_rows(&codes), rows(&sos2(codes)));
    }
}

#[test]
fn the_textbook_formulation_has_a_fractional_vertex() {
    let vertex: Vec<_> =
        [1, 1, 0, 0, 0, 1, 0, 1, 0].map(|halves| Rational::new(halves.into(), 2.into())).into();
    assert!(textbook::vertices(4, &mut Budget::default()).unwrap().contains(&vertex));
}

#[test]
fn the_modified_union_jack_flips_two_squares_and_reassigns_their_codes() {
    let (plain, modified) = (family(Key::UnionJack(4, 4)), family(Key::ModifiedUnionJack(4, 4)));
    let (Union::Cells { cells: before, .. }, Union::Cells { cells: after, .. }) =
        (&plain.union, &modified.union)
    else {
        unreachable!()
    };
    // Top left to bottom left, and bottom right to top right.
    assert_eq!(
        (&before[..2], &after[..2]),
        (&[vec![0, 1, 6], vec![0, 5, 6]][..], &[vec![0, 1, 5], vec![1, 5, 6]][..])
    );
    assert_eq!(before[2..30], after[2..30]);
    assert_eq!(after[30..], [[18, 19, 23], [19, 23, 24]]);
    assert_eq!(plain.codes, modified.codes);
}

#[test]
fn grid_families_are_exact_at_every_size() {
    for (m, n) in (1..=7).flat_map(|m| (1..=7).map(move |n| (m, n))) {
        for key in [Key::UnionJack(m, n), Key::ModifiedUnionJack(m, n), Key::K1(m, n)] {
            family(key).validate().unwrap_or_else(|error| panic!("{key}: {error}"));
        }
    }
}
