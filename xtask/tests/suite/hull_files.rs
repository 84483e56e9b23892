//! `hull` on what cddlib and lrs read and write.

use crate::run::Sandbox;

const TRIANGLE: &str = "H-representation|begin| 3 3 integer| 0 0 1| 0 1 0| 6 -3 -2|end|";
const LINE: &str = "H-representation|linearity 1 1|begin| 1 3 integer| 2 -1 1|end|";

/// The answer, with a bar for each line end, and the warnings.
#[track_caller]
fn hull(text: &str) -> (String, String) {
    let sandbox = Sandbox::new();
    sandbox.write("p.ext", text);
    (sandbox.ok("hull p.ext").replace('\n', "|"), sandbox.warnings("hull p.ext"))
}

fn triangle(head: &str, tail: &str) -> String {
    format!("{head}\nV-representation\nbegin\n3 3 integer\n1 0 0\n1 2 0\n1 0 3\nend\n{tail}\n")
}

#[test]
fn linearity_counts_wherever_and_however_it_is_written() {
    let fixture = include_str!("../fixtures/linearity_after_end.ext");
    let moved = |to: &str| fixture.replace("linearity 1 2\n", "").replace("\nbegin", to);
    for text in [
        fixture.to_owned(),
        fixture.replace("linearity", "equality"),
        fixture.replace("linearity", "partial_enum"),
        fixture.replace("linearity", "Linearity"),
        fixture.replace("end\n", "end "),
        fixture.replace("end\n", "end\nincidence\n* a note\n"),
        fixture.replace("linearity 1 2", "linearity\n1\n2 * the direction"),
        moved("\nequality 1 2\nbegin"),
        moved(" linearity 1 2 begin"),
    ] {
        assert_eq!(hull(&text), (LINE.into(), String::new()), "{text}");
    }
}

#[test]
fn linear_points_give_their_affine_hull() {
    let points =
        |linearity| format!("V-representation\n{linearity}\nbegin\n2 3 integer\n1 2 0\n1 3 1\nend");
    assert_eq!(hull(&points("linearity 2 1 2")).0, LINE);
    // As in cddlib and lrs: from the second point, through the first, and on.
    assert_eq!(
        hull(&points("linearity 1 2")).0,
        "H-representation|linearity 1 1|begin| 2 3 integer| 2 -1 1| 3 -1 0|end|"
    );
}

#[test]
fn titles_options_and_notes_are_allowed() {
    let lrs = include_str!("../fixtures/unknown_row_count.ext");
    for text in [
        lrs.to_owned(),
        lrs.replace("1 2 0", "V#2 R#0 B#2 h=1 facets  1 4 I#2 det= 1\nslack ineq: 1 3\n1 2 0 * a"),
        lrs.replace("1 2 0", "***** a remark\n1 2 0"),
        triangle("*lrs:lrslib v.7.1\ncube\nmaximize\n 0 1 1", "*Totals: vertices=3 rays=0"),
        triangle("* cddlib\next_file: Generators", "* Computation started"),
        triangle("equality of opportunity\nproject 7\nwhere we begin\nvoronoi", ""),
        triangle("from an H-representation\ndigits 100", "volume\nmaximize\n0 1 1\nredund 0 0"),
        triangle("", "* 1 redundant row(s) found:\n 4"),
        triangle("", "Vertex incidence\necd_file: Incidence\nbegin\n 3 4\n 1 2 : 2 3\nend"),
    ] {
        assert_eq!(hull(&text), (TRIANGLE.into(), String::new()), "{text}");
    }
}

#[test]
fn what_may_not_be_meant_gets_a_warning() {
    for (text, warning) in [
        (triangle("", "").replace("V-representation", ""), "would take them as inequalities"),
        (triangle("", "colour blue"), "line 9: `colour` is no option"),
        (triangle("", "*Tree truncated at depth 1"), "vertices may be missing"),
        (triangle("* linearity 1 2", ""), "cddlib may obey it"),
        (
            triangle("", "H-representation\nlinearity 1 1\nbegin\n1 3 real\n0 1 1\nend"),
            "is not read",
        ),
    ] {
        let (answer, warnings) = hull(&text);
        assert_eq!(answer, TRIANGLE);
        assert!(warnings.contains(warning), "{text}: {warnings}");
    }
}

#[test]
fn a_line_that_would_change_the_polyhedron_is_never_skipped() {
    let sandbox = Sandbox::new();
    let unknown_count = |rows: &str| format!("begin\n***** 3 rational\n{rows}\nend");
    for (text, cause) in [
        (triangle("", "project 1 2"), "line 9: `project` asks for another polyhedron"),
        (triangle("eliminate 1 2", ""), "line 1: `eliminate`"),
        (triangle("", "voronoi"), "`voronoi`"),
        (triangle("nonnegative", ""), "`nonnegative`"),
        (triangle("linearty 1 2", ""), "write `linearity`"),
        (triangle("", "linearity 2 1"), "line 9: `linearity` takes a count"),
        (triangle("linearity 1 1 2", ""), "line 1: `linearity` takes a count"),
        (triangle("", "linearity 1 4"), "names row 4, but the rows are 1 to 3"),
        (triangle("", "1 5 5"), "line 9: these numbers come after `end`"),
        (triangle("", &triangle("", "")), "a second polyhedron"),
        (triangle("", "H-representation"), "no `end` of its own"),
        (unknown_count("1 0\n1 2 0\n1 0 3 1"), "row 2 starts in the middle of a line"),
        (unknown_count("1 0 0\n1 2"), "`end` comes in row 2"),
        (unknown_count(""), "a size of 0"),
        ("begin\n***** 3 rational\n1 0 0\n".into(), "stops before `end`"),
    ] {
        sandbox.write("p.ext", text).fails("hull p.ext", cause);
    }
}
