//! Writes generated files, or checks that they are already there.

use std::fs;
use std::io::ErrorKind;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};

use crate::replace::Replacement;

/// Brings all the files up to date, or none of them. With `check`, changes nothing, and fails if
/// any would change, naming `remedy`.
pub fn compare_or_write(files: &[(PathBuf, String)], check: bool, remedy: &str) -> Result<()> {
    let mut stale = Vec::new();
    for (path, text) in files {
        match fs::read(path) {
            Ok(stored) if stored == text.as_bytes() => {}
            Ok(stored) => {
                let agreed = stored.iter().zip(text.as_bytes()).take_while(|(a, b)| a == b);
                stale.push((
                    path,
                    text,
                    format!(
                        "differs at line {}",
                        1 + agreed.filter(|(byte, _)| **byte == b'\n').count()
                    ),
                ));
            }
            Err(error) if error.kind() == ErrorKind::NotFound => {
                stale.push((path, text, "is missing".into()))
            }
            Err(error) => return Err(error).context(path.display().to_string()),
        }
    }
    if check && !stale.is_empty() {
        let list: String = stale
            .iter()
            .map(|(path, _, fault)| format!("\n  {} {fault}", path.display()))
            .collect();
        bail!("not up to date; run `{remedy}`{list}");
    }
    let mut staged = Vec::new();
    for (path, text, _) in stale {
        let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
        let replacement =
            folder.and_then(|()| Replacement::stage(path, |out| out.write_all(text.as_bytes())));
        staged.push((path, replacement.with_context(|| path.display().to_string())?));
    }
    staged.into_iter().try_for_each(|(path, replacement)| {
        replacement.commit().with_context(|| path.display().to_string())
    })
}
