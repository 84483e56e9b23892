//! Finds the specs and drawings behind custom entries, and checks that the entries still match.
//!
//! An entry does not record its source, since the same input must give the same bytes wherever
//! it is kept. So sources are found by place, and matched to entries by name.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Error, Result, anyhow, bail};

use super::check_list;
use crate::diagonals::Diagonals;
use crate::files::{EntryFile, Union};
use crate::hull::Budget;
use crate::spec::Spec;
use crate::spec::polyhedra::describe;

/// A file that may be the source of an entry.
pub struct Candidate {
    /// Where it is.
    pub path: PathBuf,
    /// Whether it is kept as a source, and so must have an entry. A file that merely lies beside
    /// the catalog may be a draft.
    pub needs_entry: bool,
}

/// The files beside the catalog, and those under `specs` beside it.
pub fn beside(catalog: &Path) -> Result<Vec<Candidate>> {
    let folder = match catalog.file_name() {
        Some(_) => catalog.with_file_name(""),
        None => catalog.join(".."),
    };
    // The folder around a catalog need not be ours to list.
    let loose = children(&folder).unwrap_or_default().into_iter().filter(|path| is_source(path));
    let mut found: Vec<_> = loose.map(|path| Candidate { path, needs_entry: false }).collect();
    if folder.join("specs").is_dir() {
        found.extend(under(&folder.join("specs"))?);
    }
    Ok(found)
}

/// The file itself, or the files in a folder and in its folders.
pub fn under(path: &Path) -> Result<Vec<Candidate>> {
    if !fs::metadata(path).with_context(|| path.display().to_string())?.is_dir() {
        return Ok(vec![Candidate { path: path.to_owned(), needs_entry: true }]);
    }
    let mut found = Vec::new();
    for child in children(path)?.iter().filter(|child| child.is_dir() || is_source(child)) {
        found.extend(under(child)?);
    }
    Ok(found)
}

fn children(folder: &Path) -> Result<Vec<PathBuf>> {
    let listing = fs::read_dir(Path::new(".").join(folder));
    let mut paths = Vec::new();
    for child in listing.with_context(|| folder.display().to_string())? {
        let name = child?.file_name();
        paths.extend((!name.as_encoded_bytes().starts_with(b".")).then(|| folder.join(name)));
    }
    paths.sort();
    Ok(paths)
}

fn is_source(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    path.is_file() && ["ron", "txt"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

/// What an entry is generated from.
pub enum Source {
    /// Cells or polyhedra.
    Spec(Spec),
    /// A drawing, under the stem of its file's name.
    Drawing(String, Diagonals),
}

impl Source {
    /// Reads a file's text, unless it is neither kind of source.
    pub fn parse(path: &Path, text: &str, budget: &mut Budget) -> Result<Option<Self>> {
        let has_field =
            |name: &str| text.split(name).skip(1).any(|rest| rest.trim_start().starts_with(':'));
        let is_entry = ["format", "equations", "facets"].into_iter().all(has_field);
        let has_spec_field =
            ["cells", "polyhedra", "variables", "codes"].into_iter().any(has_field);
        if has_field("name") && has_spec_field && !is_entry {
            return Ok(Some(Self::Spec(Spec::parse(text, budget)?)));
        }
        let is_ron = path.extension().is_some_and(|found| found.eq_ignore_ascii_case("ron"));
        let first_word = text.split_whitespace().next();
        if is_ron || !first_word.is_some_and(|word| word.chars().all(|c| "/\\".contains(c))) {
            return Ok(None);
        }
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        Ok(Some(Self::Drawing(stem.into_owned(), Diagonals::parse(text)?)))
    }

    /// The name of its entry, unless `--name` gave another.
    fn name(&self) -> &str {
        match self {
            Self::Spec(Spec { name, .. }) | Self::Drawing(name, _) => name,
        }
    }

    /// Adds to a difference the command that mends it.
    pub fn out_of_date(&self, path: &Path, catalog: &Path, difference: Error) -> Error {
        let (flag, proviso) = match self {
            Self::Spec(_) => ("--spec", ""),
            Self::Drawing(..) => ("--diagonals", ", with --name if its entry has another name"),
        };
        let (name, path, catalog) = (self.name(), path.display(), catalog.display());
        anyhow!(
            "{path}: custom/{name} is out of date: {difference:#}; run `generate --catalog {catalog} {flag} {path}`{proviso}"
        )
    }

    /// Its entry: the one of its name, or else a drawing's under any name.
    pub fn entry<'a>(&self, entries: &'a [EntryFile]) -> Option<&'a EntryFile> {
        let renamed =
            |entry: &&EntryFile| matches!(self, Self::Drawing(..)) && self.check(entry).is_ok();
        entries
            .iter()
            .find(|entry| entry.name == self.name())
            .or_else(|| entries.iter().find(renamed))
    }

    /// Fails with the first difference. Codes and levels that a search picked are not compared.
    pub fn check(&self, entry: &EntryFile) -> Result<()> {
        match self {
            Self::Spec(Spec { union, codes, .. }) => {
                check_union(&entry.union, union)?;
                let Some(codes) = codes else { return Ok(()) };
                check_list("code", &entry.codes, codes)?;
                check_list("level", &entry.levels, &[])
            }
            Self::Drawing(_, diagonals) => {
                check_union(&entry.union, &diagonals.with_levels(Vec::new()).union)
            }
        }
    }
}

fn check_union(stored: &Union, given: &Union) -> Result<()> {
    match (stored, given) {
        (Union::Cells { cells, .. }, Union::Cells { cells: given, .. }) => {
            check_list("cell", cells, given)
        }
        (
            Union::Polyhedra { variables, rays, polyhedra },
            Union::Polyhedra { variables: given_variables, rays: given_rays, polyhedra: given },
        ) => {
            check_list("variable", variables, given_variables)?;
            check_list("ray", rays, given_rays)?;
            for (index, (stored, given)) in polyhedra.iter().zip(given).enumerate() {
                check_list("vertex", &stored.vertices, &given.vertices)
                    .with_context(|| describe(index, &stored.name))?;
            }
            let [names, given_names] = [polyhedra, given]
                .map(|list| list.iter().map(|polyhedron| &polyhedron.name).collect::<Vec<_>>());
            check_list("alternative", &names, &given_names)
        }
        _ => bail!("one has cells, and the other polyhedra"),
    }
}
