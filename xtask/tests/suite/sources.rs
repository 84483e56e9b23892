//! `verify` notices a spec or drawing that has changed since `generate`.

use std::fs;

use crate::run::Sandbox;

const CELLS: &str = r#"(name: "l", cells: [[0, 1, 3], [1, 2, 3]], codes: [[0], [1]])"#;
const UNIT: &str = r#"(name: "unit", variables: ["p"], polyhedra: [
    (name: "off", vertices: [[0]]), (name: "on", inequalities: ["2 <= p <= 5"])])"#;

fn team() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("specs/l.ron", CELLS).ok("generate --spec specs/l.ron");
    sandbox.write("specs/plants/a.ron", UNIT).ok("generate --spec specs/plants/a.ron");
    sandbox.write("specs/v.txt", "/\\\n").ok("generate --diagonals specs/v.txt");
    sandbox.write("specs/w.txt", "\\\\\n").ok("generate --diagonals specs/w.txt --name other");
    sandbox.write("specs/README.txt", "Our plants.").ok("verify");
    sandbox
}

#[test]
fn each_kind_of_edit_is_named() {
    let sandbox = team();
    for (file, from, to, cause) in [
        ("specs/l.ron", "[0, 1, 3]", "[0, 1]", "cell 0 is [0, 1, 3], not [0, 1]"),
        ("specs/l.ron", "[[0], [1]]", "[[1], [0]]", "code 0 is [0], not [1]"),
        ("specs/l.ron", "\"l\"", "\"m\"", "it has no entry"),
        ("specs/l.ron", "]])", "]]", "specs/l.ron: line 1"),
        ("specs/plants/a.ron", "<= 5", "<= 6", "(\"on\"): vertex 1 is [1, 5], not [1, 6]"),
        ("specs/plants/a.ron", "\"on\"", "\"running\"", "alternative 1 is \"on\""),
        ("specs/v.txt", "/\\", "//", "custom/v is out of date"),
        ("specs/w.txt", "\\\\", "//", "specs/w.txt: custom/w is out of date"),
    ] {
        let text = sandbox.read(file);
        sandbox.write(file, text.replace(from, to)).fails("verify --catalog catalog", cause);
        sandbox.ok("verify --no-specs");
        sandbox.write(file, text);
    }
    // Only what a spec means counts.
    sandbox.write("specs/plants/a.ron", UNIT.replace("2 <= p <= 5", "4 <= 2p <= 10")).ok("verify");
}

#[test]
fn the_command_in_the_message_mends_it() {
    let sandbox = team();
    sandbox.write("specs/plants/a.ron", UNIT.replace('5', "6"));
    let message = String::from_utf8(sandbox.command("verify").output().unwrap().stderr).unwrap();
    sandbox.ok(message.split('`').nth(1).unwrap());
    sandbox.ok("verify");
}

#[test]
fn a_spec_may_lie_beside_the_catalog_or_be_named() {
    let sandbox = Sandbox::new();
    sandbox.write("unit.ron", UNIT).ok("generate --spec unit.ron");
    sandbox.write("draft.ron", UNIT.replace('5', "6")).write("l.ron", CELLS).ok("verify");
    sandbox
        .write("unit.ron", UNIT.replace('5', "7"))
        .fails("verify", "unit.ron: custom/unit is out");

    sandbox.write("models/unit.ron", UNIT).ok("verify --specs models");
    sandbox.fails("verify --specs models --specs l.ron", "it has no entry");
    sandbox.fails("verify --specs absent", "absent");
    sandbox
        .write("notes.txt", "a")
        .fails("verify --specs notes.txt", "neither a spec nor a drawing");
    ["unit.ron", "draft.ron"].iter().for_each(|file| fs::remove_file(sandbox.path(file)).unwrap());
    assert!(sandbox.warnings("verify").contains("custom/unit was compared with no spec"));
}
