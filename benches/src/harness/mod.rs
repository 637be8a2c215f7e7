//! What a suite is made of, and how its rows are checked and measured.

mod callgrind;
pub mod heap;
mod measure;
mod row;

use std::fmt;

use anyhow::Result;

use crate::data::Input;

pub use callgrind::{count_in, repeat};
pub use measure::score;
pub use row::Row;

/// One question, such as how fast JSON becomes a tree.
pub struct Suite {
    pub name: &'static str,
    pub title: &'static str,
    pub unit: Unit,
    /// How many turns each row gets.
    pub rounds: u32,
    pub load: fn() -> Result<Vec<Trial>>,
}

/// What a suite shows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    /// Time, shown as MB/s. Every trial of the suite has the same rows.
    Speed,
    /// The same for many trials, with how many times faster each row is than the first.
    Speedup,
    Time,
    /// Time and allocations, for one file on average.
    EachFile,
    Instructions,
    Lines,
    Bytes,
}

/// Rows that are compared with the first of them.
pub struct Trial {
    pub name: String,
    pub rows: Vec<Row>,
}

/// The figures of a suite: those of each row, under the name of each trial.
pub struct Scores {
    pub suite: &'static Suite,
    pub unit: Unit,
    pub trials: Vec<(String, Vec<Score>)>,
}

/// The figures of a row.
pub struct Score {
    pub name: &'static str,
    pub input: Input,
    /// Seconds, instructions, lines or bytes.
    pub cost: f64,
    /// Known for the rows that run in this process.
    pub heap: Option<heap::Usage>,
}

impl Trial {
    pub fn new(name: impl Into<String>, rows: Vec<Row>) -> Self {
        Trial { name: name.into(), rows }
    }
}

impl Score {
    pub fn megabytes_per_second(&self) -> f64 {
        let bytes: usize = self.input.iter().map(|file| file.text.len()).sum();
        bytes as f64 / 1e6 / self.cost
    }
}

impl fmt::Display for Trial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows: Vec<_> = self.rows.iter().map(|row| row.name).collect();
        write!(f, "{}: {}", self.name, rows.join(", "))
    }
}
