//! `ellone sets`

mod rounds;

use serde_json::{Map, Value, json};

use self::rounds::{Addition, Set};
use super::document::{Cell, Document, Format, Style, Table, print_json};
use super::plain::{Plain, Symbol};
use super::subject::{Subject, ViewArgs};
use crate::analyse::{Sets, TokenSet};
use crate::cli::{Failure, GrammarArgs, MessageFormat};
use crate::diagnostic::Span;
use crate::grammar::TokenId;
use crate::lower::{self, Claim, Kind, NonterminalId};

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,

    /// Show each round of the fixed point, and the production that adds each member
    #[arg(long)]
    steps: bool,

    /// Show only FIRST of this string of symbols, such as "T E'"
    #[arg(long, value_name = "SYMBOLS", conflicts_with = "steps", allow_hyphen_values = true)]
    of: Option<String>,

    #[command(flatten)]
    view: ViewArgs,
}

pub(super) fn run(args: &Args, messages: MessageFormat) -> Result<(), Failure> {
    let subject = Subject::open(&args.grammar, messages)?;
    let (plain, format) = (&subject.plain(args.view.rewrite)?, args.view.format);
    if let Some(text) = &args.of {
        return print_first_of(plain, &read_symbols(plain, text, args.grammar.compact)?, format);
    }
    let steps = args.steps.then(|| rounds::additions(plain)).transpose();
    let steps = steps.map_err(|it| subject.refuse(it))?;
    if format == Format::Json {
        return print_json(&to_json(plain, steps.as_deref()));
    }
    let mut document = Document::default();
    if let Some(steps) = &steps {
        document.table(steps_table(plain, steps));
        document.paragraph(
            "A round takes the productions in order, and uses each new member at once. \
             The rounds end with one that adds nothing.",
        );
    }
    document.table(table(plain));
    document.print(format)
}

pub(super) fn table(plain: &Plain) -> Table {
    let has_helpers = plain.nonterminals().any(|id| plain.origin(id).is_some());
    let mut table = Table::new(&["Nonterminal", "Nullable", "FIRST", "FOLLOW"]);
    table.header.extend(has_helpers.then(|| "Part of".to_owned()));
    for id in plain.nonterminals() {
        let mut row = vec![Cell::new(plain.name(id), Style::Strong)];
        row.extend(first_cells(plain, plain.sets.first(id), plain.sets.is_nullable(id)));
        row.push(Cell::plain(plain.show_set(plain.sets.follow(id))));
        row.extend(
            has_helpers.then(|| Cell::new(plain.origin(id).unwrap_or_default(), Style::Faint)),
        );
        table.rows.push(row);
    }
    table
}

fn first_cells(plain: &Plain, first: &TokenSet, is_nullable: bool) -> [Cell; 2] {
    let (answer, epsilon) = if is_nullable { ("yes", " ε") } else { ("no", "") };
    [Cell::plain(answer), Cell::plain((plain.show_set(first) + epsilon).trim_start())]
}

fn steps_table(plain: &Plain, steps: &[Addition]) -> Table {
    let row = |step: &Addition| {
        let set = match step.set {
            Set::Nullable | Set::First => "FIRST",
            Set::Follow => "FOLLOW",
        };
        let members = match step.set {
            Set::Nullable => "ε".to_owned(),
            Set::First | Set::Follow => plain.show_set(&step.members),
        };
        let reason = step.production.map(|it| plain.show_production(it));
        vec![
            Cell::plain(step.round.to_string()),
            Cell::new(format!("{set}({})", plain.name(step.nonterminal)), Style::Strong),
            Cell::plain(members),
            Cell::plain(reason.unwrap_or_else(|| "a parse starts here".to_owned())),
        ]
    };
    let rows = steps.iter().map(row).collect();
    Table { rows, ..Table::new(&["Round", "Set", "Gains", "Because"]) }
}

fn to_json(plain: &Plain, steps: Option<&[Addition]>) -> Value {
    let nullable = plain.nonterminals().filter(|&id| plain.sets.is_nullable(id));
    let mut nullable = Vec::from_iter(nullable.map(|id| plain.name_key(id)));
    nullable.sort_unstable();
    let all = |set: fn(&Sets, NonterminalId) -> &TokenSet| {
        let entry =
            |id| (plain.name_key(id).to_owned(), json!(plain.sorted_keys(set(&plain.sets, id))));
        Map::from_iter(plain.nonterminals().map(entry))
    };
    let step = |step: &Addition| {
        json!({
            "set": match step.set {
                Set::Nullable => "nullable",
                Set::First => "first",
                Set::Follow => "follow",
            },
            "round": step.round,
            "nonterminal": plain.name_key(step.nonterminal),
            "adds": plain.sorted_keys(&step.members),
            "production": step.production.map(|it| super::table::production_json(plain, it)),
        })
    };
    let mut sets =
        json!({ "nullable": nullable, "first": all(Sets::first), "follow": all(Sets::follow) });
    if let Some(steps) = steps {
        sets["steps"] = steps.iter().map(step).collect();
    }
    sets
}

fn print_first_of(plain: &Plain, symbols: &[Symbol], format: Format) -> Result<(), Failure> {
    let lowered = Vec::from_iter(symbols.iter().map(|symbol| lower::Symbol {
        kind: match *symbol {
            Symbol::Token(token) => Kind::Token(token, Claim::Plain),
            Symbol::Nonterminal(id) => lower::call(id),
        },
        span: Span::default(),
    }));
    let (first, is_nullable) = (plain.sets.first_of(&lowered), plain.sets.all_nullable(&lowered));
    if format == Format::Json {
        let (of, first) = (plain.keys(symbols), plain.sorted_keys(&first));
        return print_json(&json!({ "of": of, "nullable": is_nullable, "first": first }));
    }
    let mut row = vec![Cell::new(plain.show_string(symbols), Style::Strong)];
    row.extend(first_cells(plain, &first, is_nullable));
    let mut document = Document::default();
    document.table(Table { rows: vec![row], ..Table::new(&["Symbols", "Nullable", "FIRST"]) });
    document.print(format)
}

/// Reads symbols as they are shown. In compact notation they need no spaces between them.
fn read_symbols(plain: &Plain, text: &str, is_compact: bool) -> Result<Vec<Symbol>, Failure> {
    let tokens = plain.tokens.iter().map(|&token: &TokenId| Symbol::Token(token));
    let known = plain.nonterminals().map(Symbol::Nonterminal).chain(tokens);
    let names = known.flat_map(|it| [(plain.show(it), Some(it)), (plain.key(it), Some(it))]);
    let names = Vec::from_iter(names.chain([("ε", None), ("ϵ", None)]));
    let text = text.replace(['’', '′'], "'");
    let (mut symbols, mut rest) = (Vec::new(), text.trim());
    while let Some(word) = rest.split_whitespace().next() {
        let ends_well =
            |after: &str| is_compact || after.chars().next().is_none_or(char::is_whitespace);
        let found = names.iter().filter(|(name, _)| rest.strip_prefix(name).is_some_and(ends_well));
        let Some((name, symbol)) = found.max_by_key(|(name, _)| name.len()) else {
            return Err(Failure::Usage(format!("`{word}` in `--of` is no symbol of this grammar")));
        };
        symbols.extend(symbol);
        rest = rest[name.len()..].trim_start();
    }
    Ok(symbols)
}
