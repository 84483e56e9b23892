//! Grids, lines and scattered points.

use mip_formulary::Options;
use mip_formulary::table::{ErrorKind, Triangulation};
use proptest::collection::{btree_map, btree_set};
use proptest::prelude::*;

use crate::dress::seeded;
use crate::{assert_outside, assert_value, case, read};

#[test]
fn lines_are_joined_to_their_neighbours_only() {
    assert_value(case("speed_lines.csv"), "", &[1100.0, 3210.0], &[18.0], "read as lines");
    assert_value(case("speed_lines_small_units.csv"), "", &[1100.0, 53.5], &[18.0], "3 lines");
    assert_value(case("hourly_curves.csv"), "", &[2.0, 50.0], &[1850.0], "");
    assert_value(
        case("speed_lines.csv"),
        "--inputs 2,1",
        &[3210.0, 1100.0],
        &[18.0],
        "each value of \"speed\"",
    );
}

#[test]
fn lines_keep_to_their_envelope() {
    let envelope = case("envelope.csv");
    assert_outside(&envelope, "", &[4000.0, 170.0]);
    assert_value(&envelope, "", &[3500.0, 140.0], &[87.0], "--domain scattered");
    assert_value(&envelope, "--domain scattered", &[4000.0, 170.0], &[88.25], "scattered points");
    assert_value(&envelope, "--domain grid", &[3000.0, 200.0], &[88.0], "6×6 grid");
    // The last two speeds have one point each.
    assert_value(&envelope, "", &[5500.0, 50.0], &[86.75], "");
    assert_outside(&envelope, "", &[5500.0, 49.0]);
    let function = read(&envelope, "").unwrap().function;
    assert_eq!(function.cells().filter(|cell| cell.vertices().len() == 2).count(), 1);
    assert!(function.formulate(&Options::new()).unwrap().size().integers() > 0);
}

#[test]
fn scattered_points_are_triangulated() {
    // Delaunay joins the two near corners of this kite, not the far ones.
    let kite = "x,y,z\n0,0,0\n5,1,8\n10,0.1,0\n5.1,-1,8\n4,20,0\n";
    assert_value(kite, "", &[5.05, 0.0], &[8.0], "triangulated (Delaunay)");
    let curve = "flow,head,power\n0,10,1\n40,8,3\n60,5,4\n";
    assert_value(curve, "", &[40.0, 8.0], &[3.0], "pass --inputs 1 --outputs 2,3 ");
}

#[test]
fn a_sparse_grid_of_three_inputs() {
    assert_value(case("ragged_3d.csv"), "", &[2.5, 2.5, 1.0], &[33.5], "6×6×2 grid");
    assert_outside(case("ragged_3d.csv"), "", &[0.5, 4.5, 1.0]);
}

#[test]
fn bad_points_are_refused() {
    let kind = |points: &[[f64; 2]]| {
        let [lines, scattered] =
            [Triangulation::lines, Triangulation::scattered].map(|join| join(points).unwrap_err());
        assert_eq!(lines.kind(), scattered.kind());
        lines.kind().clone()
    };
    assert_eq!(kind(&[]), ErrorKind::Shape);
    assert_eq!(kind(&[[0.0, 0.0], [0.0, 1.0], [0.0, 2.0]]), ErrorKind::Shape);
    assert_eq!(kind(&[[0.0, 0.0], [1.0, f64::NAN], [2.0, 1.0]]), ErrorKind::NotANumber);
    assert_eq!(kind(&[[0.0, 0.0], [1.0, 1.0], [-0.0, 0.0]]), ErrorKind::Contradiction);
    let triangle = Triangulation::scattered(&[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]).unwrap();
    assert!(
        triangle.function(&[[1.0, 2.0]]).unwrap_err().message().contains("expected 3, found 2")
    );
}

/// As from rpm to rad/s, and from °C to °F.
fn in_other_units(points: &[[f64; 2]]) -> Vec<[f64; 2]> {
    points.iter().map(|&[x, y]| [x * std::f64::consts::PI / 30.0, 1.8 * y + 32.0]).collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_surface_equals_each_line_and_fills_their_envelope(lines in btree_map(0..40, btree_set(0..30, 2..6), 2..6)) {
        let lines: Vec<Vec<[f64; 2]>> = lines.iter().map(|(&x, line)| line.iter().map(|&y| [x, y].map(f64::from)).collect()).collect();
        let points = lines.concat();
        let value = |[x, y]: [f64; 2]| (x + y * y).sin();
        let mesh = Triangulation::lines(&points).unwrap();
        let surface = mesh.function(&[points.iter().copied().map(value).collect::<Vec<_>>()]).unwrap();
        for pair in lines.iter().flat_map(|line| line.windows(2)) {
            let found = surface.eval(&[pair[0][0], pair[0][1].midpoint(pair[1][1])]).unwrap()[0];
            prop_assert!((found - value(pair[0]).midpoint(value(pair[1]))).abs() < 1e-9);
        }
        let length = |line: &[[f64; 2]]| line[line.len() - 1][1] - line[0][1];
        let envelope: f64 = lines.windows(2).map(|pair| (pair[1][0][0] - pair[0][0][0]) * (length(&pair[0]) + length(&pair[1]))).sum();
        let area = |&corners: &[usize; 3]| {
            let [a, b, c] = corners.map(|corner| points[corner]);
            ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).abs()
        };
        prop_assert_eq!(mesh.triangles().iter().map(area).sum::<f64>(), envelope);
        let converted = Triangulation::lines(&in_other_units(&points)).unwrap();
        prop_assert_eq!(converted.triangles(), mesh.triangles());
    }

    /// On so small a lattice, many points are collinear or lie on one circle.
    #[test]
    fn units_do_not_change_a_triangulation(points in btree_set((0..9, 0..9), 10..30)) {
        let points: Vec<[f64; 2]> = points.into_iter().map(|(x, y)| [x, y].map(f64::from)).collect();
        let [mesh, converted] = [&points, &in_other_units(&points)].map(|points| Triangulation::scattered(points).unwrap());
        prop_assert_eq!(converted.triangles(), mesh.triangles());
    }
}
