//! Follows a refusal's advice. A test fails if it leaves a remedy untried.

use crate::{assert_value, read};

/// A message, and how many of its remedies have been followed.
pub struct Refusal {
    table: Vec<u8>,
    pub flags: &'static str,
    message: String,
    remedies: Vec<String>,
    followed: usize,
}

#[track_caller]
pub fn refused(table: impl AsRef<[u8]>, flags: &'static str, phrase: &str) -> Refusal {
    let table = table.as_ref().to_vec();
    let error = read(&table, flags).expect_err(&String::from_utf8_lossy(&table));
    let message = error.to_string();
    assert!(message.contains(phrase), "{message}");
    assert!(!error.message().contains("pass --"), "a remedy is not data: {message}");
    let remedies: Vec<String> = error.remedies().iter().map(ToString::to_string).collect();
    assert!(remedies.iter().all(|remedy| message.contains(&format!(" {remedy} "))));
    Refusal { table, flags, message, remedies, followed: 0 }
}

impl Refusal {
    /// The next remedy gives these outputs at a point.
    #[track_caller]
    pub fn gives(mut self, at: &[f64], expected: &[f64]) -> Self {
        let remedy = self.remedies.get(self.followed).expect(&self.message);
        assert_value(&self.table, &format!("{} {remedy}", self.flags), at, expected, "");
        self.followed += 1;
        self
    }

    /// The remedies, in turn, give these values at a point.
    #[track_caller]
    pub fn each_gives(self, at: &[f64], values: &[f64]) -> Self {
        values.iter().fold(self, |refusal, &value| refusal.gives(at, &[value]))
    }

    #[track_caller]
    pub fn edited(self, from: &str, to: &str, at: &[f64], expected: f64) -> Self {
        let table = String::from_utf8_lossy(&self.table).replace(from, to);
        self.replaced(table, at, expected)
    }

    #[track_caller]
    pub fn replaced(self, table: impl AsRef<[u8]>, at: &[f64], expected: f64) -> Self {
        assert_value(table, self.flags, at, &[expected], "");
        self
    }

    /// The flags, corrected as the message says, give this value.
    #[track_caller]
    pub fn retyped(self, flags: &str, at: &[f64], expected: f64) -> Self {
        assert_value(&self.table, flags, at, &[expected], "");
        self
    }
}

impl Drop for Refusal {
    fn drop(&mut self) {
        let is_followed = self.followed == self.remedies.len();
        assert!(is_followed || std::thread::panicking(), "a remedy is untested: {}", self.message);
    }
}
