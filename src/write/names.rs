//! The names that every solver reads as names.

use crate::Error;

/// CBC takes names of up to this many characters.
pub(super) const MAX_NAME: usize = 100;

/// That leaves room after a prefix for any name of our own.
const MAX_PREFIX: usize = 80;

/// What some reader of LP or MPS takes for the start of a section, a bound or the objective.
const KEYWORDS: &str = "bin binaries binary bnd bound bounds columns free gen general generals \
    int integer integers lazy marker max maximise maximize maximum min minimise minimize minimum name \
    obj objsense ranges rhs rows s1 s2 semi semis sos st subject such that to user";

pub(super) fn check_prefix(prefix: &str) -> Result<(), Error> {
    let too_long = (prefix.len() > MAX_PREFIX).then_some("is longer than 80 characters");
    let Some(reason) = misreading(prefix).or(too_long) else { return Ok(()) };
    Err(Error::Prefix { prefix: prefix.to_owned(), reason })
}

pub(super) fn check_name(name: &str) -> Result<(), Error> {
    let reason = if let Some(reason) = misreading(name) {
        reason
    } else if name.is_empty() || name.len() > MAX_NAME {
        "must have from 1 to 100 characters"
    } else if KEYWORDS.split(' ').any(|keyword| name.eq_ignore_ascii_case(keyword)) {
        "is a keyword of model files; put _ after it"
    } else {
        return Ok(());
    };
    Err(Error::Name { name: name.to_owned(), reason: reason.into() })
}

/// Why a name that starts so would be misread.
fn misreading(start: &str) -> Option<&'static str> {
    let lower = start.to_ascii_lowercase();
    if !start.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
        Some("may have only letters, digits and _")
    } else if lower.starts_with(|c: char| c.is_ascii_digit())
        || ["e", "inf", "nan"].iter().any(|start| lower.starts_with(start))
    {
        Some(
            "starts like a number (a digit, e, inf or nan), which LP readers misread; \
             put _ or another letter first",
        )
    } else {
        None
    }
}
