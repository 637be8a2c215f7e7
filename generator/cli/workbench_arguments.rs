//! The arguments of the workbench's subcommands, and the workbench's options that they stand for.

use std::path::PathBuf;

use super::arguments::{GrammarArgs, InputArgs};
use crate::workbench::{Form, automata, document, trace};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Show nullable, FIRST and FOLLOW
    #[command(after_help = "\
Examples:
  ellone sets exercise.bnf --steps
  ellone sets exercise.bnf --of \"T E'\"")]
    Sets(SetsArgs),

    /// Show the predictive table, its conflicts, and how many tokens of look-ahead it takes
    #[command(after_help = "\
Examples:
  ellone table exercise.bnf
  ellone table exercise.bnf --rewrite --format latex > table.tex")]
    Table(TableArgs),

    /// Show a parse step by step, with its derivation and its tree
    #[command(after_help = "\
Examples:
  ellone trace exercise.bnf --text 'n + n'
  ellone trace exercise.bnf --text 'n + n' --method shift-reduce")]
    Trace(TraceArgs),

    /// Remove left recursion and left factor, as a course does
    #[command(after_help = "\
Examples:
  ellone rewrite exercise.bnf --steps
  ellone rewrite exercise.bnf > answer.bnf")]
    Rewrite(RewriteArgs),

    /// Draw the lexer's automaton for Graphviz
    #[command(after_help = "\
Example:
  ellone lexer calc.ll1 --automaton dfa | dot -Tsvg > dfa.svg")]
    Lexer(LexerArgs),

    /// Make random sentences that between them use every alternative
    #[command(after_help = "Example:\n  ellone sample json.ll1 --count 100 --seed 7")]
    Sample(SampleArgs),

    /// Write one HTML page with diagrams, sets and table, and a stepper for an input
    #[command(after_help = "Example:\n  ellone report calc.ll1 --text '1 + 2' -o calc.html")]
    Report(ReportArgs),
}

#[derive(clap::Args)]
pub(super) struct SetsArgs {
    #[command(flatten)]
    pub grammar: GrammarArgs,

    /// Show each round of the fixed point, and the production that adds each member
    #[arg(long)]
    pub steps: bool,

    /// Show only FIRST of this string of symbols, such as "T E'"
    #[arg(long, value_name = "SYMBOLS", conflicts_with = "steps", allow_hyphen_values = true)]
    pub of: Option<String>,

    #[command(flatten)]
    pub view: ViewArgs,
}

#[derive(clap::Args)]
pub(super) struct TableArgs {
    #[command(flatten)]
    pub grammar: GrammarArgs,

    #[command(flatten)]
    pub view: ViewArgs,
}

#[derive(clap::Args)]
pub(super) struct TraceArgs {
    #[command(flatten)]
    pub grammar: GrammarArgs,

    #[command(flatten)]
    pub input: InputArgs,

    /// Which parser to show
    #[arg(long, value_enum, default_value_t)]
    pub method: Method,

    #[command(flatten)]
    pub view: ViewArgs,
}

#[derive(clap::Args)]
pub(super) struct RewriteArgs {
    #[command(flatten)]
    pub grammar: GrammarArgs,

    /// Show each step, in comments above the result
    #[arg(long)]
    pub steps: bool,
}

#[derive(clap::Args)]
pub(super) struct LexerArgs {
    #[command(flatten)]
    pub grammar: GrammarArgs,

    /// Which automaton to draw
    #[arg(long, value_enum, default_value_t)]
    pub automaton: AutomatonKind,
}

#[derive(clap::Args)]
pub(super) struct SampleArgs {
    #[command(flatten)]
    pub grammar: GrammarArgs,

    /// How many sentences [default: 10, or as many as it takes to use every alternative]
    #[arg(long, value_name = "N")]
    pub count: Option<usize>,

    /// The same seed gives the same sentences
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,

    /// How the sentences are written
    #[arg(long, value_enum, default_value_t)]
    pub format: SampleFormat,
}

#[derive(clap::Args)]
pub(super) struct ReportArgs {
    #[command(flatten)]
    pub grammar: GrammarArgs,

    #[command(flatten)]
    pub input: InputArgs,

    /// Where to write the page; `-` is standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
}

/// The options of `sets`, `table` and `trace`.
#[derive(clap::Args)]
pub(super) struct ViewArgs {
    /// First remove left recursion and left factor, as `ellone rewrite` does
    #[arg(long)]
    rewrite: bool,

    /// How the result is written
    #[arg(long, value_enum, default_value_t)]
    format: ViewFormat,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
enum ViewFormat {
    #[default]
    Text,
    Markdown,
    /// The main table alone
    Csv,
    /// A whole document, for pdflatex
    Latex,
    Json,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Method {
    /// Predictive, with synch recovery
    #[default]
    Ll,
    /// Top-down by trial
    Backtrack,
    /// Bottom-up, by an LR(1) automaton
    ShiftReduce,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum AutomatonKind {
    /// From Thompson's construction
    Nfa,
    /// The minimal one
    #[default]
    Dfa,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub(super) enum SampleFormat {
    /// Each ends with a line end. One that has line ends of its own is followed by a line `---`
    #[default]
    Text,
    /// One string a line
    Json,
}

impl ViewArgs {
    pub(super) fn form(&self) -> Form {
        if self.rewrite { Form::Rewritten } else { Form::Written }
    }

    /// Nothing for JSON, which is not made from a document.
    pub(super) fn document_format(&self) -> Option<document::Format> {
        match self.format {
            ViewFormat::Text => Some(document::Format::Text),
            ViewFormat::Markdown => Some(document::Format::Markdown),
            ViewFormat::Csv => Some(document::Format::Csv),
            ViewFormat::Latex => Some(document::Format::Latex),
            ViewFormat::Json => None,
        }
    }
}

impl From<Method> for trace::Method {
    fn from(method: Method) -> Self {
        match method {
            Method::Ll => Self::Predictive,
            Method::Backtrack => Self::Backtrack,
            Method::ShiftReduce => Self::ShiftReduce,
        }
    }
}

impl From<AutomatonKind> for automata::Kind {
    fn from(kind: AutomatonKind) -> Self {
        match kind {
            AutomatonKind::Nfa => Self::Nfa,
            AutomatonKind::Dfa => Self::Dfa,
        }
    }
}
