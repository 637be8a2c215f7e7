//! Checks that the rows of a trial agree, then runs them in turns.
//!
//! With rows A and B and two rounds the order is A A A, B B, A A A, B B, so that a slow spell of
//! the machine falls on both. Noise only ever adds time, so a row's best run is its figure.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

use super::row::Work;
use super::{Row, Score, Scores, Suite, Trial, Unit, callgrind, heap};

/// A quick row repeats for this long, since its first run meets the caches of the row before.
const TURN: Duration = Duration::from_millis(20);

pub fn score(suite: &'static Suite, trials: &[Trial], unit: Unit, rounds: u32) -> Result<Scores> {
    let mut scores = Scores { suite, unit, trials: Vec::new() };
    for trial in trials {
        eprintln!("{} {trial}", suite.name);
        check(&trial.rows)?;
        let costs = match unit {
            Unit::Instructions => {
                let count = |row: &Row| match row.work {
                    Work::InProcess(_) => callgrind::count(suite.name, &trial.name, row.name),
                    Work::Outside(_) => row.run(),
                };
                trial.rows.iter().map(count).collect::<Result<_>>()?
            }
            _ => take_turns(&trial.rows, rounds)?,
        };
        let rows = trial.rows.iter().zip(costs).map(|(row, cost)| {
            let heap = match &row.work {
                Work::InProcess(work) => Some(heap::used_by(work)),
                Work::Outside(_) => None,
            };
            Score { name: row.name, input: row.input, cost, heap }
        });
        scores.trials.push((trial.name.clone(), rows.collect()));
    }
    Ok(scores)
}

fn check(rows: &[Row]) -> Result<()> {
    let mut first_findings = HashMap::new();
    for row in rows {
        for (file, found) in (row.check)().context(row.name)? {
            let (first, expected) =
                first_findings.entry(&file.name).or_insert_with(|| (row.name, found.clone()));
            ensure!(
                found == *expected,
                "in {}, {first} found {expected} but {} found {found}",
                file.name,
                row.name
            );
        }
    }
    Ok(())
}

fn take_turns(rows: &[Row], rounds: u32) -> Result<Vec<f64>> {
    let mut best = vec![f64::INFINITY; rows.len()];
    for _ in 0..rounds {
        for (row, best) in rows.iter().zip(&mut best) {
            let start = Instant::now();
            loop {
                *best = best.min(row.run().context(row.name)?);
                if !row.is_in_process() || start.elapsed() >= TURN {
                    break;
                }
            }
        }
    }
    Ok(best)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data;

    #[test]
    fn rows_must_accept_the_input_and_agree() {
        let input = data::made("sample", "é".into());
        let bytes = || Row::new("bytes", input, str::len, |_, count| Ok(count));
        let chars = Row::new("chars", input, |text| text.chars().count(), |_, count| Ok(count));
        let number = Row::new("number", input, str::parse::<u8>, |_, number| Ok(number?));
        let failure = |rows: &[Row]| format!("{:#}", check(rows).unwrap_err());

        assert!(check(&[bytes(), bytes()]).is_ok());
        assert_eq!(failure(&[bytes(), chars]), "in sample, bytes found 2 but chars found 1");
        assert_eq!(failure(&[number]), "number: sample: invalid digit found in string");
    }
}
