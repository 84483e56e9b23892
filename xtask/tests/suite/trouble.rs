//! The generator in another platform's checkout, and when it is stopped.

use crate::run::Sandbox;

#[test]
fn line_ends_are_no_difference() {
    let (sandbox, file) = (Sandbox::new(), "catalog/sos2-gray/4.ron");
    sandbox.ok("generate --sos2 4");
    let windows = sandbox.read(file).replace('\n', "\r\n");
    sandbox.write(file, &windows).ok("generate --sos2 4 --check");
    sandbox.ok("verify");
    sandbox.ok("generate --sos2 4");
    assert_eq!(sandbox.read(file), windows);
    sandbox.write(file, windows.replace("format: 1", "format:  1"));
    sandbox.fails("generate --sos2 4 --check", "differs at line 4");
}

/// With one ray allowed, the hull would stop with another message as soon as it began.
#[test]
fn too_many_rows_are_refused_before_the_hull() {
    let sandbox = Sandbox::new();
    for arguments in [
        "--sos2 6000 --encoding unary",
        "--sos2 4000 --encoding unary",
        "--sos2 4000 --encoding incremental",
        "--sos2 2000000",
        "--choice 6000 --encoding unary",
    ] {
        sandbox.fails(&format!("generate {arguments} --max-rays 1"), "raise it with --max-numbers");
    }
    // The estimate is exact: 15 rows of 9 weights and 8 integers.
    sandbox.fails("generate --sos2 8 --encoding unary --max-numbers 254", "--max-numbers");
    sandbox.ok("generate --sos2 8 --encoding unary --max-numbers 255");
}

#[test]
fn a_later_run_clears_away_temporary_files_and_nothing_else() {
    let sandbox = Sandbox::new();
    sandbox.ok("generate --sos2 4");
    sandbox.write("catalog/k1/.tmpnotes", "mine").write("catalog/k1/.gitkeep", "");
    let clean = sandbox.catalog();
    sandbox.write("catalog/k1/.tmpA1b2C3", "(format: 1, fam");
    sandbox.ok("generate --sos2 4 --check");
    assert_ne!(sandbox.catalog(), clean);
    sandbox.ok("generate --sos2 4");
    assert_eq!(sandbox.catalog(), clean);
}

/// The second of the grid's three files is a pipe, which holds the job up while the first is staged.
#[test]
#[cfg(unix)]
fn sigterm_waits_for_the_files_to_be_in_place() {
    use std::fs;
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Stdio};

    let sandbox = Sandbox::new();
    let pipe = sandbox.path("catalog/modified-union-jack/2x2.ron");
    fs::create_dir_all(pipe.parent().unwrap()).unwrap();
    assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let mut job = sandbox.command("generate --grid 2").stdout(Stdio::null()).spawn().unwrap();
    let writer = fs::File::options().write(true).open(&pipe).unwrap();
    fs::remove_file(&pipe).unwrap();
    let kill = Command::new("sh").arg("-c").arg(format!("kill -TERM {}", job.id())).status();
    assert!(kill.unwrap().success());
    drop(writer);
    assert_eq!(job.wait().unwrap().signal(), Some(15));
    assert_eq!(sandbox.catalog().len(), 3);
    sandbox.ok("generate --grid 2 --check");
}
