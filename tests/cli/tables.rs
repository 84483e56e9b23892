//! What the reader makes of particular tables.

use crate::workbook::{sheet, workbook};
use crate::{points, read};

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/fixtures/{name}.csv", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[track_caller]
fn assert_value(table: impl AsRef<[u8]>, flags: &str, at: &[f64], expected: &[f64], message: &str) {
    let table = read(table, flags).unwrap();
    let found = table.function.eval(at).unwrap();
    assert!(
        found.len() == expected.len()
            && found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-9),
        "{found:?}"
    );
    assert!(table.messages.join("\n").contains(message), "{:?}", table.messages);
}

#[track_caller]
fn assert_refused(table: impl AsRef<[u8]>, flags: &str, phrases: &[&str]) {
    let message = read(table, flags).unwrap_err();
    assert!(phrases.iter().all(|phrase| message.contains(phrase)), "{message}");
}

#[test]
fn the_layouts_of_public_tables() {
    assert_value(
        fixture("motor"),
        "",
        &[3000.0, 160.0],
        &[0.953],
        "9×8 grid from long form in comma-separated text: x1 = \"speed (rpm, input)\"",
    );
    assert_value(fixture("fan"), "", &[0.75, 12.0, 2.0], &[18.75], "2×3×2 grid");
    assert_refused(fixture("engine"), "", &["3 inputs form no grid", "3 outputs"]);
    assert_value(fixture("cop"), "", &[10.0, 45.0], &[3.55], "3×3 grid from a matrix");
    assert_refused(fixture("turbine"), "", &["--inputs 1 --outputs 2,3,4,5"]);
    assert_value(
        fixture("turbine"),
        "--inputs 1 --outputs 2,4",
        &[5.0],
        &[460.0, 125.0],
        "a curve of 5 points",
    );
    assert_value(
        fixture("turbine"),
        "--inputs wind --outputs thrust,Power",
        &[5.0],
        &[125.0, 460.0],
        "z1 = \"Thrust [kN]\" (column 4)",
    );
    assert_refused(fixture("pump"), "", &["--inputs 1 --outputs 2"]);
    assert_value(fixture("pump"), "--inputs 1 --outputs 2", &[40.0], &[9.5], "semicolon-separated");
}

#[test]
fn a_space_after_the_delimiter_is_padding() {
    for (delimiter, name) in [(", ", "comma"), ("; ", "semicolon"), ("| ", "bar")] {
        let table = "1 10 0.5\n1 20 1.5\n2 10 2.5\n2 20 \n".replace(' ', delimiter);
        assert_value(table, "", &[1.0, 15.0], &[1.0], &format!("{name}-separated"));
    }
}

#[test]
fn a_blank_is_a_missing_point() {
    for blank in ["", "NA", "NaN", "-", "#N/A"] {
        assert_value(
            format!("x,z\n0,2\n1,{blank}\n4,10\n"),
            "",
            &[1.0],
            &[4.0],
            "warning: line 3, column 2: a blank value is a missing point",
        );
    }
    assert_eq!(points(&read("0,\n1,5\n2,6\n3\n", "").unwrap()), [[1.0, 5.0], [2.0, 6.0]]);
    for holed in [
        ",0,1,2\n0,1,1,1\n1,1,1,\n",
        "0,0,1\n0,1,1\n0,2,1\n1,0,1\n1,1,1\n",
        "0 0 1\n0 1 1\n0 2 1\n1 0 1\n1 1 1\n1 2\n",
    ] {
        assert_value(holed, "", &[0.5, 0.5], &[1.0], "hole");
        assert!(read(holed, "").unwrap().function.eval(&[0.9, 1.9]).is_err());
    }
    assert_refused("x,z\n0,1\n,2\n3,4\n", "", &["line 3, column 1", "input is blank"]);
    assert_refused("a 0 1 2\n0 1 1 1\n1 1 1\n2 1 1 1\n", "", &["line 3, column 4", "write NA"]);
}

#[test]
fn scattered_points_are_triangulated() {
    // Delaunay joins the two near corners of this kite, not the far ones.
    assert_value(
        "x,y,z\n0,0,0\n5,1,8\n10,0,0\n5,-1,8\n",
        "",
        &[5.0, 0.0],
        &[8.0],
        "triangulated (Delaunay)",
    );
    assert_refused(
        "x,y,z\n0,0,0\n1,1,8\n2,2,0\n",
        "",
        &["span no triangle", "--inputs 1 --outputs 2,3"],
    );
}

#[test]
fn numbers_in_other_spellings() {
    for number in [
        "\"-1,250.5\"",
        "−1250.5",
        "-1.2505E+03",
        "-1.2505D3",
        "-1'250.5",
        "-1\u{a0}250.5",
        "=\"-1250.5\"",
        "'-1250.5",
    ] {
        assert_value(format!("x,z\n0,+1\n1,{number}\n"), "", &[1.0], &[-1250.5], "");
    }
    assert_value("x;z\n0;1.000\n1;2.500,5\n", "", &[0.0], &[1000.0], "with decimal commas");
}

#[test]
fn what_could_be_read_two_ways_names_the_place_and_the_flag() {
    assert_refused("x;z\n0;1,250\n1;2\n", "", &["line 2, column 2", "1250 or 1.25", "--decimal"]);
    assert_value("x;z\n0;1,250\n1;2\n", "--decimal comma", &[0.0], &[1.25], "");
    assert_value("x;z\n0;1,250\n1;2\n", "--decimal point", &[0.0], &[1250.0], "");
    assert_refused("x\tz\n0\t750\n1\t1.250\n", "", &["line 3, column 2", "--decimal"]);
    assert_refused(
        "x;z\n0;0,5\n1;2.5\n",
        "",
        &["line 2, column 2", "line 3, column 2", "--decimal"],
    );

    let cornered = "0,10,20\n1,5,6\n2,7,9\n";
    assert_refused(cornered, "", &["line 1, column 1", "--layout"]);
    assert_value(cornered, "--layout matrix", &[2.0, 15.0], &[8.0], "a matrix");

    let contradictory = "x,z\n0,1\n1,2\n2,3\n1,6\n";
    assert_refused(contradictory, "", &["line 5, column 2", "line 3, column 2", "--duplicates"]);
    for (rule, value) in [("first", 2.0), ("last", 6.0), ("mean", 4.0)] {
        assert_value(contradictory, &format!("--duplicates {rule}"), &[1.0], &[value], "");
    }
    assert_refused("a,a,z\n0,1,2\n1,2,3\n", "--inputs a", &["columns [1, 2]"]);
}

#[test]
fn a_sorted_curve_may_jump() {
    for table in ["0,0\n2,2\n2,6\n4,8\n", "4,8\n2,6\n2,2\n0,0\n"] {
        assert_value(table, "", &[1.0], &[1.0], "read as a jump");
        assert_value(table, "", &[3.0], &[7.0], "read as a jump");
    }
}

#[test]
fn a_slip_is_never_skipped_in_silence() {
    for (table, place) in [
        ("x,z\n0,1O\n1,2\n2,3\n", "line 2, column 2"),
        ("0,abc\n1,2\n2,3\n", "line 1, column 2"),
        ("x,z\n1O,1\n11,2\n12,3\n", "line 2, column 1"),
        ("x,z\nO,1\n1,2\n2,3\n", "line 2, column 1"),
        ("x,z\n0,1\nl,2\n2,3\n", "line 3, column 1"),
        ("x,z\n0,1\n1,2\n2,inf\n", "line 4, column 2"),
        ("x,z\n0,1\n1,2\n2,#DIV/0!\n", "line 4, column 2"),
        ("x,z\n0,1\n1,2e15\n", "line 3, column 2"),
        ("x,y,z\n0,1,5%\n1,2,6%\n2,0,7%\n", "line 2, column 3"),
        ("x,z\n0,900\n\n1,1,200\n2,950\n", "line 4, column 3"),
        ("x,z\n0,1\n1,2\nx,w\n2,3\n3,4\n", "line 4, column 1"),
        ("x,z,note\n0,1,\"so\n1,2,\n2,3,\n", "line 2, column 3"),
        (",1,2O,3\n0,1,2,3\n1,4,5,6\n", "line 1, column 3"),
        ("x,y,z\n0,5,1\n1,5,2\n", "line 2, column 2"),
    ] {
        assert_refused(table, "", &[place]);
    }
    assert_value(
        "x,z\n0,1\n1,2\nTotal,3\n",
        "",
        &[1.0],
        &[2.0],
        "line 4, column 1: \"Total\" is not data",
    );
    assert_refused("", "", &["empty"]);
}

#[test]
fn headers_of_every_kind() {
    for (table, labels) in [
        ("# flow head\n0 1\n1 2\n", ["flow", "head"]),
        ("Year,2024\nflow,head\nm3/h,bar\n0,1\n1,2\n", ["flow [m3/h]", "head [bar]"]),
        (",flow,head\n0,0,1\n1,1,2\n", ["flow", "head"]),
        ("sep=;\nsite;flow;\"head\n(bar)\"\nA;0;1\nB;1;2\n", ["flow", "head (bar)"]),
        ("Mean flow   Head [bar]\n0 1\n1 2 # rated\n", ["Mean flow", "Head [bar]"]),
        ("flow,head\n0,1\nflow,head\n1,2\n", ["flow", "head"]),
    ] {
        let table = read(table, "").unwrap();
        assert_eq!(
            (points(&table), table.labels),
            (vec![vec![0.0, 1.0], vec![1.0, 2.0]], labels.map(String::from).into())
        );
    }
    assert_value("load\\T,10 °C,20 °C\n1,5,6\n2,7,9\n", "", &[2.0, 15.0], &[8.0], "x2 = \"T\"");
    assert_value(b"H\xf6he,Gr\xf6\xdfe\n0,1\n1,2\n", "--outputs Größe", &[1.0], &[2.0], "Höhe");
}

#[test]
fn a_workbook_with_several_tables_needs_a_sheet() {
    let rows = |top: &str| sheet(&[["0", "1"], ["1", top]].map(|row| row.map(String::from).into()));
    let cover = sheet(&[vec!["Read me".into()]]);
    assert_value(workbook(&[cover.clone(), rows("2")]), "", &[1.0], &[2.0], "the sheet \"s2\"");
    let both = workbook(&[cover, rows("2"), rows("3")]);
    assert_refused(&both, "", &["--sheet"]);
    assert_value(&both, "--sheet s3", &[1.0], &[3.0], "");
    let far_note =
        r#"<row r="1048576"><c r="XFD1048576" t="inlineStr"><is><t>far</t></is></c></row>"#;
    assert_value(workbook(&[rows("2") + far_note]), "", &[1.0], &[2.0], "");
}

#[test]
fn input_past_a_limit_is_refused() {
    assert_refused("1,2\n".repeat(1_001_001), "", &["limit of 1000000 points"]);
    let bomb = workbook(&[" ".repeat(257 << 20)]);
    assert!(bomb.len() < 5 << 20);
    assert_refused(bomb, "", &["limit of 256 MiB"]);
}
