//! The standard ways to number alternatives in binary digits.

/// The length of a binary code for `count` alternatives.
pub fn bits(count: usize) -> usize {
    (usize::BITS - count.saturating_sub(1).leading_zeros()) as usize
}

/// A digit of the reflected Gray code of `index`, lowest first.
pub fn gray_digit(index: usize, place: usize) -> usize {
    (index ^ index >> 1) >> place & 1
}

/// The lowest `length` binary digits of a number, lowest first.
pub fn digits(number: usize, length: usize) -> Vec<i64> {
    (0..length).map(|place| (number >> place & 1) as i64).collect()
}

/// The anti-Gray code of `length` bits: each shorter Gray code, then its complement.
pub fn anti_gray(length: usize) -> Vec<Vec<i64>> {
    let all = (1 << length) - 1;
    (0..1 << (length - 1))
        .map(|index| index ^ index >> 1)
        .flat_map(|gray| [gray, all ^ gray])
        .map(|code| digits(code, length))
        .collect()
}

/// One binary for each of `count` alternatives.
pub fn unary(count: usize) -> Vec<Vec<i64>> {
    (0..count).map(|index| (0..count).map(|place| i64::from(index == place)).collect()).collect()
}
