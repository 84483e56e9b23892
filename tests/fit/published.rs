//! Rebennack and Kallrath's test functions, with the sizes to compare with.

use std::f64::consts::TAU;

pub struct Curve {
    pub name: &'static str,
    pub function: fn(f64) -> f64,
    pub range: (f64, f64),
    /// The fewest continuous segments at each of [`CURVE_TOLERANCES`].
    pub fewest: [usize; 4],
}

pub const CURVE_TOLERANCES: [f64; 4] = [0.1, 0.05, 0.01, 0.005];

#[rustfmt::skip]
pub const CURVES: [Curve; 8] = [
    // 35 segments have an error of exactly 0.005, which leaves nothing for rounding.
    Curve { name: "x²", function: |x| x * x, range: (-3.5, 3.5), fewest: [8, 12, 25, 36] },
    Curve { name: "ln x", function: f64::ln, range: (1.0, 32.0), fewest: [3, 4, 9, 13] },
    Curve { name: "sin x", function: f64::sin, range: (0.0, TAU), fewest: [5, 5, 13, 17] },
    Curve { name: "tanh x", function: f64::tanh, range: (-5.0, 5.0), fewest: [3, 5, 9, 13] },
    Curve { name: "sin x / x", function: |x| x.sin() / x, range: (1.0, 12.0), fewest: [3, 5, 9, 12] },
    Curve { name: "2x² + x³", function: |x| x * x * (2.0 + x), range: (-2.5, 2.5), fewest: [11, 15, 34, 47] },
    Curve { name: "e⁻ˣ sin x", function: |x| (-x).exp() * x.sin(), range: (-4.0, 4.0), fewest: [14, 19, 43, 61] },
    Curve { name: "exp(−100(x − 2)²)", function: |x| (-100.0 * (x - 2.0).powi(2)).exp(), range: (0.0, 3.0), fewest: [4, 5, 11, 14] },
];

pub struct Surface {
    pub name: &'static str,
    pub function: fn(f64, f64) -> f64,
    pub ranges: [(f64, f64); 2],
    pub tolerances: [f64; 5],
    /// The published triangles at each tolerance.
    pub triangles: [usize; 5],
}

const USUAL: [f64; 5] = [1.0, 0.5, 0.25, 0.1, 0.05];

pub const SURFACES: [Surface; 9] = [
    Surface {
        name: "x² − y²",
        function: |x, y| x * x - y * y,
        ranges: [(0.5, 7.5), (0.5, 3.5)],
        tolerances: [1.5, 1.0, 0.5, 0.25, 0.1],
        triangles: [16, 20, 48, 80, 224],
    },
    Surface {
        name: "x² + y²",
        function: |x, y| x * x + y * y,
        ranges: [(0.5, 7.5), (0.5, 3.5)],
        tolerances: [1.5, 1.0, 0.5, 0.25, 0.1],
        triangles: [24, 28, 84, 121, 351],
    },
    Surface {
        name: "xy",
        function: |x, y| x * y,
        ranges: [(2.0, 8.0), (2.0, 4.0)],
        tolerances: USUAL,
        triangles: [4, 12, 20, 59, 94],
    },
    Surface {
        name: "x·exp(−x² − y²)",
        function: |x, y| x * (-x * x - y * y).exp(),
        ranges: [(0.5, 2.0); 2],
        tolerances: [0.1, 0.05, 0.03, 0.01, 0.001],
        triangles: [2, 6, 10, 31, 350],
    },
    Surface {
        name: "x sin y",
        function: |x, y| x * y.sin(),
        ranges: [(1.0, 4.0), (0.05, 3.1)],
        tolerances: USUAL,
        triangles: [5, 8, 16, 44, 85],
    },
    Surface {
        name: "y² sin x / x",
        function: |x, y| y * y * x.sin() / x,
        ranges: [(1.0, 3.0), (1.0, 2.0)],
        tolerances: [0.5, 0.25, 0.1, 0.05, 0.03],
        triangles: [2, 4, 9, 23, 40],
    },
    Surface {
        name: "x sin x sin y",
        function: |x, y| x * x.sin() * y.sin(),
        ranges: [(0.05, 3.1); 2],
        tolerances: USUAL,
        triangles: [6, 6, 21, 96, 274],
    },
    Surface {
        name: "(x² − y²)²",
        function: |x, y| (x * x - y * y).powi(2),
        ranges: [(1.0, 2.0); 2],
        tolerances: USUAL,
        triangles: [6, 9, 12, 40, 87],
    },
    Surface {
        name: "exp(−10(x² − y²)²)",
        function: |x, y| (-10.0 * (x * x - y * y).powi(2)).exp(),
        ranges: [(1.0, 2.0); 2],
        tolerances: USUAL,
        triangles: [2, 4, 6, 84, 86],
    },
];
