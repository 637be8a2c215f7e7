//! Writes a rewritten grammar in the notation that it came in, so that it can be read back.

use unicode_width::UnicodeWidthStr;

use super::Rewritten;
use crate::emit::notation;
use crate::grammar::{Grammar, Notation, Origin, Token, TokenId};
use crate::hash::HashSet;
use crate::lower::{NonterminalId, Production, Symbol};
use crate::workbench::plain::{PlainSymbol, START, has_prefer};
use crate::{import, read};

/// A longer rule gets a line for each alternative.
const LINE: usize = 100;
const BAR: &str = " | ";

const LL1_HEADER: &str = "\
// Rewritten to plain productions. Labels, node names, actions, messages, guards and precedence are
// left out, so it may derive more than the parser of the written grammar accepts.
";

impl Rewritten {
    pub(crate) fn show(&self, grammar: &Grammar) -> String {
        let mut text = String::new();
        let written = match grammar.notation {
            Notation::Ll1 => Some(grammar.source.to_string()),
            Notation::Antlr => import::import(&grammar.source, &mut Vec::new()),
            Notation::Textbook => None,
        };
        if let Some(written) = written {
            text += LL1_HEADER;
            text.push('\n');
            let mut declarations = read::lexical_declarations(&written);
            if grammar.notation == Notation::Ll1 && grammar.source.files().count() > 1 {
                // Tokens win in the order of the imports, which is not that of the files.
                declarations.sort_by_cached_key(|declaration| {
                    let declares = |token: &Token| {
                        token.origin == Origin::Declared
                            && declaration.range().contains(&token.name.span.start)
                    };
                    grammar.tokens.iter().position(declares)
                });
            }
            for declaration in declarations {
                text += &format!("{}\n", &written[declaration.range()]);
            }
            text.push('\n');
        }

        let mut printer = Printer::new(grammar, self);
        let rules = |printer: &Printer| -> String {
            let rule = |&id: &NonterminalId| printer.rule(id, &self.rules.bnf[id].productions);
            self.rules.order.iter().map(rule).collect()
        };
        // The reader judges a token such as `e` or `{` by the whole grammar.
        printer.quotes_all =
            grammar.notation == Notation::Textbook && !read::is_plain_textbook(&rules(&printer));
        text + &rules(&printer)
    }

    /// As comments, to stand above the result.
    pub(crate) fn show_changes(&self, grammar: &Grammar) -> String {
        if self.changes.is_empty() {
            return "// There is no left recursion, and no common prefix.\n\n".to_owned();
        }
        let printer = Printer::new(grammar, self);
        let mut text = String::new();
        for (number, change) in (1..).zip(&self.changes) {
            text += &format!("// Step {number}. {}\n", change.title);
            for definition in &change.definitions {
                if !definition.productions.is_empty() {
                    let rule = printer.rule(definition.id, &definition.productions);
                    text.extend(rule.lines().map(|line| format!("//     {line}\n")));
                }
            }
            text.push('\n');
        }
        text
    }
}

struct Printer<'a> {
    grammar: &'a Grammar,
    names: &'a [String],
    /// The same names, for look-up.
    taken: HashSet<&'a str>,
    entries: HashSet<NonterminalId>,
    quotes_all: bool,
}

impl<'a> Printer<'a> {
    fn new(grammar: &'a Grammar, Rewritten { rules, .. }: &'a Rewritten) -> Self {
        let taken = rules.names.iter().map(String::as_str).collect();
        let entries = rules.bnf.entries.iter().copied().collect();
        Self { grammar, names: &rules.names, taken, entries, quotes_all: false }
    }

    fn rule(&self, id: NonterminalId, productions: &[Production]) -> String {
        let (sign, end) = match self.grammar.notation {
            Notation::Textbook => ("->", ""),
            Notation::Ll1 | Notation::Antlr => ("=", ";"),
        };
        let modifier = if id != START && self.entries.contains(&id) { "pub " } else { "" };
        let head = format!("{modifier}{} {sign}", self.names[id.index()]);
        let bodies: Vec<_> = productions.iter().map(|production| self.body(production)).collect();

        let length = head.len() + bodies.iter().map(|body| body.len() + BAR.len()).sum::<usize>();
        let bar = if length > LINE {
            let indent = " ".repeat(head.width().min(LINE) - 1);
            format!("\n{indent}| ")
        } else {
            BAR.to_owned()
        };
        format!("{head} {}{end}\n", bodies.join(&bar))
    }

    fn body(&self, production: &Production) -> String {
        let words: Vec<_> = production.symbols.iter().map(|symbol| self.symbol(symbol)).collect();
        if words.is_empty() { "ε".to_owned() } else { words.join(" ") }
    }

    fn symbol(&self, symbol: &Symbol) -> String {
        let word = match (PlainSymbol::of(symbol), self.grammar.notation) {
            (PlainSymbol::Nonterminal(id), _) => self.names[id.index()].clone(),
            (PlainSymbol::Token(id), Notation::Ll1 | Notation::Antlr) => {
                notation::token(self.grammar, id)
            }
            (PlainSymbol::Token(TokenId::END), Notation::Textbook) => "$".to_owned(),
            (PlainSymbol::Token(id), Notation::Textbook) => {
                self.terminal(&self.grammar[id].name.text)
            }
        };
        if has_prefer(symbol) { format!("@prefer {word}") } else { word }
    }

    /// Quotes all that the textbook reader might take for something else.
    fn terminal(&self, text: &str) -> String {
        let is_word = text.chars().all(|character| self.fits_in_a_word(character));
        let is_punctuation = text.chars().all(is_plain_punctuation);
        let is_reserved = self.taken.contains(text) || ["eps", "epsilon", "$"].contains(&text);
        if (is_word || is_punctuation) && !is_reserved && !self.quotes_all {
            return text.to_owned();
        }
        let escaped: String = text.chars().map(escape).collect();
        format!("\"{escaped}\"")
    }

    fn fits_in_a_word(&self, character: char) -> bool {
        let names_a_rule = self.taken.contains(character.to_string().as_str());
        character == '_' || (character.is_ascii_alphanumeric() && !names_a_rule)
    }
}

fn is_plain_punctuation(character: char) -> bool {
    character.is_ascii_punctuation() && !"'\"|".contains(character)
}

fn escape(character: char) -> String {
    match character {
        ' ' | '“' | '”' | '$' => character.escape_unicode().to_string(),
        '\'' => character.to_string(),
        _ => character.escape_debug().to_string(),
    }
}
