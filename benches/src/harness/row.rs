//! One contender on one input.

use std::hint::black_box;
use std::time::Instant;

use anyhow::{Context, Result};

use crate::data::{File, Input};

/// What a row found in each file, in words. Rows that read the same file must find the same.
pub type Findings = Vec<(&'static File, String)>;

pub struct Row {
    /// No name in a trial may begin with another, because rows are selected by prefix.
    pub name: &'static str,
    pub(super) input: Input,
    pub(super) check: Box<dyn Fn() -> Result<Findings>>,
    pub(super) work: Work,
}

pub(super) enum Work {
    InProcess(Box<dyn Fn()>),
    /// Returns its own cost.
    Outside(Box<dyn Fn() -> Result<f64>>),
}

impl Row {
    /// A row whose work is to `parse` each file and drop the result. `describe` is not timed: it
    /// fails if the file was refused, and otherwise says what was found.
    pub fn new<T, D: ToString>(
        name: &'static str,
        input: Input,
        parse: impl Fn(&'static str) -> T + Clone + 'static,
        describe: impl Fn(&'static str, T) -> Result<D> + 'static,
    ) -> Row {
        let timed = parse.clone();
        let work = move || {
            for file in input {
                black_box(timed(black_box(&file.text)));
            }
        };
        let finding = move |file: &'static File| {
            let found = describe(&file.text, parse(&file.text)).context(&file.name)?;
            Ok((file, found.to_string()))
        };
        let check = Box::new(move || input.iter().map(&finding).collect());
        Row { name, input, check, work: Work::InProcess(Box::new(work)) }
    }

    /// A row whose work is done and measured elsewhere, as by a child process.
    pub fn outside(name: &'static str, cost: impl Fn() -> Result<f64> + 'static) -> Row {
        let check = Box::new(|| Ok(Findings::new()));
        Row { name, input: &[], check, work: Work::Outside(Box::new(cost)) }
    }

    /// Gives an outside row its input, and the way to learn what it finds in each file.
    pub fn reading(
        self,
        input: Input,
        describe: impl Fn(Input) -> Result<Vec<String>> + 'static,
    ) -> Row {
        let check = Box::new(move || Ok(input.iter().zip(describe(input)?).collect()));
        Row { input, check, ..self }
    }

    pub fn is_in_process(&self) -> bool {
        matches!(self.work, Work::InProcess(_))
    }

    /// Does the work once, and returns its cost.
    pub(super) fn run(&self) -> Result<f64> {
        match &self.work {
            Work::InProcess(work) => {
                let start = Instant::now();
                work();
                Ok(start.elapsed().as_secs_f64())
            }
            Work::Outside(cost) => cost(),
        }
    }
}
