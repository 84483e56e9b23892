//! The writers. With the feature `highs`, three solvers read what they write.

use mip_formulary::{Bound, Format, Options, Pattern, Piecewise};

use crate::{curve_c, rough_surface};

#[test]
fn json_holds_every_number_exactly() {
    let curve = Piecewise::curve(&[0.1, 1.0 / 3.0, 7e13], &[-2.5e-7, 0.1 + 0.2, 1.0]).unwrap();
    let formulation = curve.formulate(&Options::new().bound(Bound::Le).switch(true)).unwrap();
    let comment = "a \"quote\", \\, \n, é and 🔥";
    let json: serde_json::Value = formulation
        .file(Format::Json)
        .prefix("p_")
        .unwrap()
        .comment(comment)
        .to_string()
        .parse()
        .unwrap();
    assert_eq!((&json["version"], &json["comments"][0]), (&1.into(), &comment.into()));
    assert_eq!(
        json["columns"][1],
        serde_json::json!({"name": "p_z1", "role": "output", "lower": null, "upper": null, "integer": false})
    );
    assert_eq!(json["rows"].as_array().unwrap().len(), formulation.size().rows());
    for (row, written) in formulation.rows().zip(json["rows"].as_array().unwrap()) {
        assert_eq!(
            serde_json::from_value::<Vec<f64>>(written["coefficients"].clone()).unwrap(),
            row.coefficients()
        );
        assert_eq!(written["columns"], serde_json::json!(row.columns()));
        assert_eq!(written["upper"].as_f64(), Some(row.rhs()));
    }
}

#[test]
fn comments_stay_comments_and_lines_stay_short() {
    let formulation = rough_surface([9, 9], Pattern::K1).formulate(&Options::new()).unwrap();
    for (format, mark) in [(Format::Lp, "\\ "), (Format::Mps, "* ")] {
        let file = formulation.file(format).prefix(&"p".repeat(80)).unwrap();
        let (plain, commented) =
            (file.to_string(), file.comment(&"é\nEnd\r\u{2028}ENDATA".repeat(50)).to_string());
        assert!(
            commented
                .strip_suffix(&plain)
                .unwrap()
                .split_terminator(['\n', '\r', '\u{2028}'])
                .all(|line| line.starts_with(mark))
        );
        assert!(commented.lines().all(|line| line.len() < 255));
    }
}

#[test]
fn a_prefix_that_a_reader_would_misread_is_refused() {
    let formulation = curve_c().formulate(&Options::new()).unwrap();
    for prefix in ["1a", "e", "Engine", "inflow", "NaN_", "a b", "a[1]", "é", &"p".repeat(81)] {
        assert!(formulation.file(Format::Lp).prefix(prefix).is_err(), "{prefix}");
    }
}

#[test]
fn an_sos_set_is_in_the_form_that_most_readers_take() {
    let native = curve_c().formulate(&Options::new().method(mip_formulary::Method::NativeSos2));
    let text = |format| native.as_ref().unwrap().file(format).to_string();
    assert!(text(Format::Mps).contains("\nSOS\n S2 set1\n    w0 1\n    w1 2\n"));
    assert!(text(Format::Lp).contains("\nSOS\n set1: S2:: w0:1 w1:2 "));
}

/// These need `cbc` and `glpsol`, and Python with highspy.
#[cfg(feature = "highs")]
mod solvers {
    use std::process::Command;

    use mip_formulary::{Bound, Format, Formulation, Method, Options, Pattern, Piecewise};

    use crate::solve::assert_close;
    use crate::{IDEAL_METHODS, curve_c, rough_surface};

    /// The file with `sign·z1` as its objective, and a row that fixes each input.
    fn model(formulation: &Formulation, format: Format, at: &[f64], sign: f64) -> String {
        let mut text =
            formulation.file(format).prefix("b_").unwrap().comment("Ünits \\ * End").to_string();
        let mut insert = |before: &str, addition: String| {
            text.insert_str(text.find(before).unwrap() + 1, &addition)
        };
        for (input, value) in (1..).zip(at) {
            if format == Format::Lp {
                insert("\nBounds", format!(" fix{input}: b_x{input} = {value}\n"));
            } else {
                insert("\nCOLUMNS", format!(" E fix{input}\n"));
                insert(&format!("\n b_x{input} "), format!(" b_x{input} fix{input} 1\n"));
                insert("\nBOUNDS", format!(" RHS fix{input} {value}\n"));
            }
        }
        if format == Format::Mps {
            insert("\n b_z1 ", format!(" b_z1 obj {sign}\n"));
        }
        text.replace("obj: 0 b_x1", &format!("obj: {sign} b_z1"))
    }

    fn optimum(solver: &str, text: &str, format: Format) -> f64 {
        let folder = tempfile::tempdir().unwrap();
        let (file, glpk_flag) =
            if format == Format::Lp { ("m.lp", "--lp") } else { ("m.mps", "--freemps") };
        std::fs::write(folder.path().join(file), text).unwrap();
        let script = "import highspy, sys\nh = highspy.Highs()\nassert h.readModel(sys.argv[1]) == highspy.HighsStatus.kOk\nh.run()\n\
            open('out', 'w').write(f'{h.modelStatusToString(h.getModelStatus())} = {h.getObjectiveValue()}')";
        let (arguments, before) = match solver {
            "cbc" => (vec![file, "solve", "solution", "out"], "Optimal - objective value"),
            "glpsol" => (vec![glpk_flag, file, "-o", "out"], "OPTIMAL\nObjective:  obj ="),
            _ => (vec!["-c", script, file], "Optimal ="),
        };
        let log = Command::new(solver)
            .args(arguments)
            .current_dir(folder.path())
            .output()
            .unwrap_or_else(|error| panic!("{solver}: {error}"));
        let report = std::fs::read_to_string(folder.path().join("out")).unwrap_or_default();
        let value = report
            .split_once(before)
            .and_then(|(_, rest)| rest.split_whitespace().next()?.parse().ok());
        value.unwrap_or_else(|| panic!("{solver}: {report}\n{log:?}\n{text}"))
    }

    fn assert_solvers_agree(
        solvers: &[&str],
        formulation: &Formulation,
        at: &[f64],
        signs: &[f64],
        expected: f64,
    ) {
        for format in [Format::Lp, Format::Mps] {
            for (solver, &sign) in
                solvers.iter().flat_map(|solver| signs.iter().map(move |sign| (solver, sign)))
            {
                assert_close(
                    sign * optimum(solver, &model(formulation, format, at, sign), format),
                    expected,
                );
            }
        }
    }

    #[test]
    fn highs_cbc_and_glpk_agree() {
        let all = ["python3", "cbc", "glpsol"];
        let surface = rough_surface([5, 9], Pattern::Upper);
        for method in IDEAL_METHODS {
            let options = Options::new().method(method).switch(method == Method::Zigzag);
            assert_solvers_agree(
                &all,
                &surface.formulate(&options).unwrap(),
                &[2.25, 7.5],
                &[1.0, -1.0],
                surface.eval(&[2.25, 7.5]).unwrap()[0],
            );
        }
        // Negative and infinite bounds, with and without integers.
        let negative = Piecewise::curve(&[-9.0, -5.0, -1.0], &[-3.0, -8.0, -2.0]).unwrap();
        for (bound, sign) in [(Bound::Ge, 1.0), (Bound::Le, -1.0)] {
            assert_solvers_agree(
                &all,
                &negative.formulate(&Options::new().bound(bound)).unwrap(),
                &[-3.0],
                &[sign],
                -5.0,
            );
        }
    }

    #[test]
    fn cbc_enforces_a_native_sos2_set() {
        assert_solvers_agree(
            &["cbc"],
            &curve_c().formulate(&Options::new().method(Method::NativeSos2)).unwrap(),
            &[4.5],
            &[1.0, -1.0],
            4.0,
        );
        let long = Piecewise::grid(&[&crate::axis(90)]).sample(crate::rough).build().unwrap();
        let native = long.formulate(&Options::new().method(Method::NativeSos2)).unwrap();
        assert_solvers_agree(
            &["cbc"],
            &native,
            &[70.5],
            &[1.0, -1.0],
            long.eval(&[70.5]).unwrap()[0],
        );
    }
}
