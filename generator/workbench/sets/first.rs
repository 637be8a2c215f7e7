//! FIRST of a string of symbols that the user has typed.

use serde_json::{Value, json};

use super::first_cells;
use crate::diagnostic::Span;
use crate::lower::{self, Claim, Kind, Symbol};
use crate::workbench::document::{Cell, Document, Style, Table};
use crate::workbench::plain::{Plain, PlainSymbol};

/// The word at which reading stopped.
pub(crate) struct UnknownSymbol(pub String);

/// One way to type a symbol, or the empty string.
struct Name<'a> {
    text: &'a str,
    symbol: Option<PlainSymbol>,
}

/// Reads symbols as they are shown. In compact notation they need no spaces between them.
pub(crate) fn read_symbols(
    plain: &Plain,
    text: &str,
    is_compact: bool,
) -> Result<Vec<PlainSymbol>, UnknownSymbol> {
    let names = names(plain);
    let text = text.replace(['’', '′'], "'");
    let is_boundary =
        |after: &str| is_compact || after.is_empty() || after.starts_with(char::is_whitespace);

    let mut symbols = Vec::new();
    let mut rest = text.trim();
    while let Some(word) = rest.split_whitespace().next() {
        let fitting =
            names.iter().filter(|name| rest.strip_prefix(name.text).is_some_and(is_boundary));
        let Some(longest) = fitting.max_by_key(|name| name.text.len()) else {
            return Err(UnknownSymbol(word.to_owned()));
        };
        symbols.extend(longest.symbol);
        rest = rest[longest.text.len()..].trim_start();
    }
    Ok(symbols)
}

fn names<'a>(plain: &'a Plain) -> Vec<Name<'a>> {
    let nonterminals = plain.nonterminals().map(PlainSymbol::Nonterminal);
    let tokens = plain.tokens.iter().copied().map(PlainSymbol::Token);
    let mut names = Vec::new();
    for symbol in nonterminals.chain(tokens) {
        names.push(Name { text: plain.show(symbol), symbol: Some(symbol) });
        names.push(Name { text: plain.key(symbol), symbol: Some(symbol) });
    }
    for text in ["ε", "ϵ"] {
        names.push(Name { text, symbol: None });
    }
    names
}

pub(crate) fn first_document(plain: &Plain, symbols: &[PlainSymbol]) -> Document {
    let lowered = lowered(symbols);
    let mut row = vec![Cell::new(plain.show_string(symbols), Style::Strong)];
    row.extend(first_cells(
        plain,
        &plain.sets.first_of(&lowered),
        plain.sets.all_nullable(&lowered),
    ));

    let mut table = Table::new(&["Symbols", "Nullable", "FIRST"]);
    table.rows.push(row);
    let mut document = Document::default();
    document.table(table);
    document
}

pub(crate) fn first_json(plain: &Plain, symbols: &[PlainSymbol]) -> Value {
    let lowered = lowered(symbols);
    json!({
        "of": plain.keys(symbols),
        "nullable": plain.sets.all_nullable(&lowered),
        "first": plain.sorted_keys(&plain.sets.first_of(&lowered)),
    })
}

/// The symbols as the generator's analysis takes them.
fn lowered(symbols: &[PlainSymbol]) -> Vec<Symbol> {
    let kinds = symbols.iter().map(|&symbol| match symbol {
        PlainSymbol::Token(token) => Kind::Token(token, Claim::Plain),
        PlainSymbol::Nonterminal(id) => lower::call(id),
    });
    kinds.map(|kind| Symbol { kind, span: Span::default() }).collect()
}
