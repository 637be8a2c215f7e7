//! What one error costs a large file, and what hostile input costs beside real input.

use anyhow::{Result, ensure};

use super::recovery::{LUA_TOKENS, random_text};
use crate::data::{self, Input};
use crate::harness::{Row, Trial};

/// The row that parses with recovery. The tree must hold all the text, and the number of errors
/// must lie in the range.
macro_rules! resilient_row {
    ($parser:ident, $sample:expr) => {{
        let sample: &Sample = $sample;
        let errors_wanted = sample.errors.clone();
        let parse = $crate::generated::$parser::parse_resilient;
        Row::new(sample.name, sample.input, parse, move |text, (tree, errors)| {
            ensure!(errors_wanted.contains(&errors.len()), "{} errors were reported", errors.len());
            let length: usize = tree.tokens().map(|token| token.text().len()).sum();
            ensure!(length == text.len(), "the tree holds {length} of {} bytes", text.len());
            Ok(errors.len())
        })
    }};
}

/// The trial of one parser on hostile samples, after a Lua parser on real Lua.
macro_rules! beside_real_lua {
    ($name:expr, $parser:ident, $samples:expr, $lua_parser:ident, $real_lua:expr) => {{
        let mut rows = vec![resilient_row!($lua_parser, $real_lua)];
        rows.extend($samples.iter().map(|sample| resilient_row!($parser, sample)));
        Trial::new($name, rows)
    }};
}

const LARGE_FILE_BYTES: usize = 20_000_000;
const HOSTILE_BYTES: usize = 1_000_000;
/// Deeper than the descent back end goes by itself.
const NEST_LEVELS: usize = 5_000;

/// A name, what stands once at the start, and what is then repeated.
type Opener = (&'static str, &'static str, &'static str);

const JSON_OPENERS: &[Opener] = &[
    ("brackets", "", "["),
    ("braces", "", "{"),
    ("members", "", "{\"a\":"),
    ("mixed", "", "[{\"a\":"),
    ("quotes", "", "\"\n"),
];

const LUA_OPENERS: &[Opener] = &[
    ("parentheses", "", "("),
    ("brackets", "", "[ "),
    ("braces", "", "{"),
    ("tables", "a = ", "{"),
    ("calls", "", "f("),
    ("indices", "", "a["),
    ("keys", "a = ", "{["),
    ("do", "", "do "),
    ("if", "", "if a then "),
    ("while", "", "while a do "),
    ("for", "", "for a in b do "),
    ("repeat", "", "repeat "),
    ("functions", "", "function f() "),
    ("mixed", "", "f({function() do "),
    ("quotes", "", "\"\n"),
    ("long-strings", "", "[["),
    ("long-comments", "", "--[["),
];

const PYTHON_OPENERS: &[Opener] = &[
    ("parentheses", "", "("),
    ("brackets", "", "["),
    ("braces", "", "{"),
    ("calls", "", "f("),
    ("indices", "", "a["),
    ("dictionaries", "", "{a:"),
    ("targets", "for ", "("),
    ("with", "with ", "("),
    ("patterns", "match a:\n case ", "["),
    ("lambdas", "", "lambda a="),
    ("if", "", "if a:\n"),
    ("mixed", "", "([{"),
    ("quotes", "", "\"\n"),
];

const JSON_TOKENS: &str = "[ ] { } , : true false null 1 2.5 \"text\"";

const PYTHON_TOKENS: &str = "and as assert async await break case class continue def del elif else \
    except finally for from global if import in is lambda match nonlocal not or pass raise return \
    try while with yield None True + - * ** / @ | ~ < == = += := -> ( ) [ ] { } , : ; . ... x y \
    name value 0 1 2.5 'text'";

/// An input, and how many errors it may give.
struct Sample {
    name: &'static str,
    input: Input,
    errors: std::ops::RangeInclusive<usize>,
}

impl Sample {
    fn with_errors(name: &'static str, errors: usize, text: String) -> Self {
        Sample { name, input: data::made(name, text), errors: errors..=errors }
    }

    fn broken(name: &'static str, text: String) -> Self {
        Sample { name, input: data::made(name, text), errors: 1..=usize::MAX }
    }
}

pub fn one_error() -> Result<Vec<Trial>> {
    let nest = "[".repeat(NEST_LEVELS) + &"]".repeat(NEST_LEVELS);
    let mut trials = Vec::new();
    for (name, input) in data::json()? {
        let file = input[0].text.as_str();
        let copies = vec![file; LARGE_FILE_BYTES.div_ceil(file.len())].join(",");
        let samples = [
            Sample::with_errors("valid", 0, format!("[{copies}]")),
            Sample::with_errors("error-first", 1, format!("[0 {copies}]")),
            Sample::with_errors("error-last", 1, format!("[{copies} 0]")),
            Sample::with_errors("nest-first", 0, format!("[{nest},{copies}]")),
            Sample::with_errors("nest-last", 0, format!("[{copies},{nest}]")),
        ];

        let descent = samples.iter().map(|sample| resilient_row!(json_descent, sample));
        trials.push(Trial::new(format!("{name}, descent"), descent.collect()));
        let table = samples.iter().map(|sample| resilient_row!(json_table, sample));
        trials.push(Trial::new(format!("{name}, table"), table.collect()));
    }
    Ok(trials)
}

/// A bracket stands before a statement in the middle of jQuery, which has 300 kB.
pub fn stray_bracket() -> Result<Vec<Trial>> {
    let (_, libraries) = data::javascript()?[0];
    let file = libraries[1].text.as_str();
    let mut middle = file.match_indices("\treturn ").map(|(offset, _)| offset);
    let Some(offset) = middle.find(|&offset| offset > file.len() / 2) else {
        anyhow::bail!("jQuery has no `return` in its second half");
    };
    let (head, tail) = file.split_at(offset);
    let mut samples = vec![Sample::with_errors("valid", 0, file.to_owned())];
    for bracket in ["(", ")", "[", "]", "{", "}"] {
        samples.push(Sample::with_errors(bracket, 1, format!("{head}{bracket}{tail}")));
    }
    let rows = samples.iter().map(|sample| resilient_row!(javascript_table, sample));
    Ok(vec![Trial::new("jQuery", rows.collect())])
}

/// Each keyword is a candidate for a repair, wherever a name can stand.
pub fn soft_keywords() -> Result<Vec<Trial>> {
    const STATEMENTS: &str = "w1 = w2 + f(w3, 4); select w5, w6 * a from w7; w8(w9) w10: 1;\n";
    let around = STATEMENTS.repeat(100);
    let sample =
        |name, errors, slip| Sample::with_errors(name, errors, format!("{around}{slip}{around}"));
    let samples = [
        sample("valid", 0, ""),
        sample("lost-operand", 1, "w11 = w12 + ;\n"),
        sample("lost-comma", 1, "select w13 w14 from w15;\n"),
        sample("lost-closer", 1, "w16(w17, (w18 + 1) w19: 2;\n"),
        sample("lost-name", 1, "= w20;\n"),
    ];
    let rows = samples.iter().map(|sample| resilient_row!(soft_keywords, sample));
    Ok(vec![Trial::new("200 lines", rows.collect())])
}

pub fn hostile() -> Result<Vec<Trial>> {
    let real = Sample::with_errors("real-Lua", 0, super::growth::joined_lua(HOSTILE_BYTES)?);
    let json = hostile_samples(JSON_OPENERS, JSON_TOKENS);
    let lua = hostile_samples(LUA_OPENERS, LUA_TOKENS);
    let python = hostile_samples(PYTHON_OPENERS, PYTHON_TOKENS);
    Ok(vec![
        beside_real_lua!("JSON, descent", json_descent, json, lua_descent, &real),
        beside_real_lua!("JSON, table", json_table, json, lua_table, &real),
        beside_real_lua!("Lua, descent", lua_descent, lua, lua_descent, &real),
        beside_real_lua!("Lua, table", lua_table, lua, lua_table, &real),
        beside_real_lua!("Python, descent", python_descent, python, lua_descent, &real),
        beside_real_lua!("Python, table", python_table, python, lua_table, &real),
    ])
}

fn hostile_samples(openers: &[Opener], tokens: &str) -> Vec<Sample> {
    let mut samples = Vec::new();
    for &(name, start, piece) in openers {
        let text = start.to_owned() + &piece.repeat(HOSTILE_BYTES / piece.len());
        samples.push(Sample::broken(name, text));
    }
    samples.push(Sample::broken("random-tokens", random_text(tokens, HOSTILE_BYTES)));
    samples
}
