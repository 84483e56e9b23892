//! Compares the library's public API, as rustdoc's JSON has it, with that of a release.
//!
//! `api JSON` lists the API, which is how a release's listing is made. `api JSON LISTING` fails if
//! a line of that listing is gone, or if an enum that could be matched in full has a new variant.

use std::collections::BTreeSet;
use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let json = arguments.next().ok_or("usage: api JSON [LISTING]")?;
    let api = public_api::Builder::from_rustdoc_json(json).omit_blanket_impls(true).build()?;
    let now: BTreeSet<String> = api.items().map(ToString::to_string).collect();
    let Some(listing) = arguments.next() else {
        now.iter().for_each(|line| println!("{line}"));
        return Ok(());
    };

    let text = std::fs::read_to_string(&listing)?;
    let released: BTreeSet<String> = text.lines().map(String::from).collect();
    let closed_enums: Vec<&str> =
        text.lines().filter_map(|line| line.strip_prefix("pub enum ")).collect();
    let is_variant =
        |line: &&String| closed_enums.iter().any(|name| line.starts_with(&format!("pub {name}::")));
    let gone = released.difference(&now).map(|line| format!("gone: {line}"));
    let grown = now.difference(&released).filter(is_variant).map(|line| format!("new: {line}"));
    let breaks: Vec<String> = gone.chain(grown).collect();
    breaks.iter().for_each(|line| eprintln!("{line}"));
    if !breaks.is_empty() {
        return Err(format!("{} changes would break users of {listing}", breaks.len()).into());
    }
    println!("all {} items of {listing} are still there", released.len());
    Ok(())
}
