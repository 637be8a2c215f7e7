//! What the grammar's actions call: variables, functions, and the ways they can fail.

use std::collections::HashMap;
use std::f64::consts;
use std::fmt;
use std::num::ParseFloatError;

/// The variables that the user has set.
pub struct Env {
    variables: HashMap<String, f64>,
}

#[derive(Debug)]
pub enum EvalError {
    UnknownVariable(String),
    UnknownFunction(String),
    ArgumentCount { function: String, wanted: &'static str },
    DivisionByZero,
    Number(ParseFloatError),
}

impl Env {
    pub fn new() -> Self {
        let constants = [("pi", consts::PI), ("e", consts::E)];
        Self { variables: constants.map(|(name, value)| (name.to_owned(), value)).into() }
    }

    pub fn get(&self, name: &str) -> Result<f64, EvalError> {
        self.variables.get(name).copied().ok_or_else(|| EvalError::UnknownVariable(name.into()))
    }

    pub fn set(&mut self, name: &str, value: f64) -> f64 {
        self.variables.insert(name.to_owned(), value);
        value
    }

    pub fn call(&self, name: &str, arguments: &[f64]) -> Result<f64, EvalError> {
        let wants = |wanted| EvalError::ArgumentCount { function: name.to_owned(), wanted };
        let unary = |function: fn(f64) -> f64| match arguments {
            [argument] => Ok(function(*argument)),
            _ => Err(wants("one argument")),
        };
        let fold = |function: fn(f64, f64) -> f64| {
            arguments.iter().copied().reduce(function).ok_or_else(|| wants("at least one argument"))
        };
        match name {
            "abs" => unary(f64::abs),
            "sqrt" => unary(f64::sqrt),
            "exp" => unary(f64::exp),
            "ln" => unary(f64::ln),
            "sin" => unary(f64::sin),
            "cos" => unary(f64::cos),
            "tan" => unary(f64::tan),
            "min" => fold(f64::min),
            "max" => fold(f64::max),
            _ => Err(EvalError::UnknownFunction(name.to_owned())),
        }
    }
}

pub fn divisor(value: f64) -> Result<f64, EvalError> {
    if value == 0.0 { Err(EvalError::DivisionByZero) } else { Ok(value) }
}

impl From<ParseFloatError> for EvalError {
    fn from(error: ParseFloatError) -> Self {
        Self::Number(error)
    }
}

impl fmt::Display for EvalError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownVariable(name) => write!(f, "unknown variable `{name}`"),
            Self::UnknownFunction(name) => write!(f, "unknown function `{name}`"),
            Self::ArgumentCount { function, wanted } => write!(f, "`{function}` takes {wanted}"),
            Self::DivisionByZero => f.write_str("division by zero"),
            Self::Number(error) => error.fmt(f),
        }
    }
}
