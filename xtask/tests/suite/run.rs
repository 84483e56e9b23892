//! Runs the real command in a folder of its own.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use formulary_xtask::files::{self, EntryFile};
use tempfile::TempDir;

pub const COMMITTED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../catalog");
pub const FROZEN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/format-1/catalog");

pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn entry(&self, key: &str) -> EntryFile {
        files::read(&self.path(&format!("catalog/{key}.ron"))).unwrap()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_formulary-xtask"));
        command.args(arguments.split(' ')).current_dir(self.0.path());
        command
    }

    /// Standard output, after success.
    #[track_caller]
    pub fn ok(&self, arguments: &str) -> String {
        let output = self.command(arguments).output().unwrap();
        assert!(
            output.status.success(),
            "{arguments}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }

    /// Standard error, after success.
    #[track_caller]
    pub fn warnings(&self, arguments: &str) -> String {
        let output = self.command(arguments).output().unwrap();
        assert!(output.status.success(), "{arguments}: {output:?}");
        String::from_utf8(output.stderr).unwrap()
    }

    /// Asserts a failure that gives `cause`, and leaves the catalog as it was.
    #[track_caller]
    pub fn fails(&self, arguments: &str, cause: &str) {
        let before = self.catalog();
        let output = self.command(arguments).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            matches!(output.status.code(), Some(1 | 2)),
            "{arguments}: {} {message}",
            output.status
        );
        assert!(message.contains(cause), "{arguments}: {cause:?} is not in {message:?}");
        assert_eq!(self.catalog(), before);
    }

    /// Every file of the catalog, hidden ones too.
    pub fn catalog(&self) -> BTreeMap<PathBuf, Vec<u8>> {
        let children = |folder: PathBuf| {
            fs::read_dir(folder).into_iter().flatten().map(|child| child.unwrap().path())
        };
        children(self.path("catalog"))
            .flat_map(children)
            .map(|path| (path.clone(), fs::read(path).unwrap()))
            .collect()
    }
}
