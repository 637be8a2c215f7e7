//! Each file of the run time is compiled as a module, with no generated parser around it.
//!
//! The interpreter mounts most of them. The others are mounted here, beside a stand-in for what a
//! grammar would give, so that `cargo check` and clippy see them too.

mod support;

use std::fs;

use regex::Regex;

const RUN_TIME: &str = "templates/runtime/";

/// Mounts what all parsers have, and stands in for the kinds of their grammar.
macro_rules! core_modules {
    () => {
        extern crate alloc;

        #[path = "parser/attempt.rs"]
        mod attempt;
        #[path = "parser/builder.rs"]
        mod builder;
        #[path = "parser/choice.rs"]
        mod choice;
        #[path = "tree/display.rs"]
        mod display;
        #[path = "parser/driver.rs"]
        mod driver;
        #[path = "parser/input.rs"]
        mod input;
        #[path = "parser/language.rs"]
        mod language;
        #[path = "parser/output.rs"]
        mod output;
        #[path = "search/no_plan.rs"]
        mod plan;
        #[allow(unused_imports, unused_macros)]
        #[path = "parser/program.rs"]
        mod program;
        #[path = "tree/records.rs"]
        mod records;
        #[path = "tree/token.rs"]
        mod token;
        #[path = "tree/tree.rs"]
        mod tree;

        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum NodeKind {
            Root,
        }

        impl NodeKind {
            fn of_alternative(_index: usize) -> Self {
                Self::Root
            }
        }

        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum TokenKind {
            End,
            Unknown,
            ByteOrderMark,
        }

        impl TokenKind {
            fn is_skipped(self) -> bool {
                self == Self::ByteOrderMark
            }

            const fn index(self) -> usize {
                self as usize
            }

            fn from_index(index: usize) -> Self {
                [Self::End, Self::Unknown, Self::ByteOrderMark][index]
            }
        }
    };
}

/// A descent parser with actions, which lexes on demand and needs one token to decide.
#[allow(dead_code, clippy::collapsible_if, clippy::duplicate_mod)]
#[path = "../templates/runtime"]
mod streaming {
    core_modules!();

    #[path = "context/no_clues.rs"]
    mod clues;
    #[path = "lexer/stream.rs"]
    mod cursor;
    #[path = "parser/descent.rs"]
    mod descent;
    #[path = "lexer/dictionary.rs"]
    mod dictionary;
    #[path = "lexer/keywords.rs"]
    mod keywords;
    #[path = "lookahead/none.rs"]
    mod lookahead;
    #[path = "context/next.rs"]
    mod next;
    #[path = "lexer/readers.rs"]
    mod readers;
    #[path = "lexer/scan.rs"]
    mod scan;

    #[path = "typed/fragment.rs"]
    mod fragment;
    #[path = "typed/kept.rs"]
    mod kept;
    #[path = "typed/matching.rs"]
    mod matching;
    #[path = "typed/values.rs"]
    mod values;
    #[path = "typed/walk.rs"]
    mod walk;

    // These export macros, which only the views and the evaluator of a grammar call.
    #[allow(unused_imports, unused_macros)]
    #[path = "typed/automata.rs"]
    mod automata;
    #[allow(unused_imports, unused_macros)]
    #[path = "typed/unions.rs"]
    mod unions;
    #[allow(unused_imports, unused_macros)]
    #[path = "typed/views.rs"]
    mod views;
    #[allow(unused_imports, unused_macros)]
    #[path = "typed/visitor.rs"]
    mod visitor;

    /// The lexer of a grammar without tokens.
    mod lexer {
        use super::TokenKind;
        use super::scan::Scanned;
        use super::token::Lexeme;

        pub(super) fn read_any(source: &str, _at: usize) -> Scanned {
            (TokenKind::Unknown, source.len())
        }

        pub(super) fn read_significant(source: &str, at: usize) -> Lexeme {
            if at == source.len() {
                return Lexeme::end_of(source);
            }
            Lexeme::new(TokenKind::Unknown, at, source.len())
        }
    }
}

/// A descent parser that stores its tokens, and needs several to decide.
#[allow(dead_code, clippy::collapsible_if, clippy::duplicate_mod)]
#[path = "../templates/runtime"]
mod peeking {
    core_modules!();

    #[path = "lexer/batched.rs"]
    mod batched;
    #[path = "lexer/batches.rs"]
    mod batches;
    #[path = "lexer/stored.rs"]
    mod cursor;
    #[path = "parser/descent.rs"]
    mod descent;
    #[path = "lexer/external.rs"]
    mod external;
    #[path = "lookahead/no_guards.rs"]
    mod guards;
    #[path = "lookahead/lookahead.rs"]
    mod lookahead;
    #[path = "lookahead/paths.rs"]
    mod paths;

    /// The lexer of a grammar without tokens.
    mod lexer {
        use super::cursor::Lexed;
        use super::token::Lexeme;

        pub(super) struct Reader<'src>(&'src str, Lexed);

        impl<'src> Reader<'src> {
            pub const HAS_LAYOUT: bool = false;

            pub fn new(source: &'src str, lexed: Lexed) -> Self {
                Self(source, lexed)
            }

            pub fn read(&mut self, _length: usize) -> bool {
                false
            }

            pub fn end(&mut self) {
                self.1 = lex(self.0);
            }

            pub fn lexed(&mut self) -> &mut Lexed {
                &mut self.1
            }

            pub fn needs_hindsight(&self) -> bool {
                false
            }
        }

        pub(super) fn lex(source: &str) -> Lexed {
            Lexed::default().finish(source)
        }

        pub(super) fn hand_over(batch: &[Lexeme], _source: &str, tokens: &mut Vec<Lexeme>) {
            tokens.extend_from_slice(batch);
        }
    }
}

#[test]
fn each_file_is_in_the_list_once() {
    let list = support::read("generator/emit/runtime.rs");
    let entry = Regex::new(r#"(?m)^\s*\w+ = "([\w/]+\.rs)""#).unwrap();
    let mut listed = captures(&entry, &list);
    listed.sort();
    assert_eq!(listed, files());
}

#[test]
fn each_file_is_mounted() {
    let by_interpreter = Regex::new(&format!(r#"(?m)^#\[path = "\.\./\.\./{RUN_TIME}(.+)"\]"#));
    let by_this_test = Regex::new(r#"(?m)^ +#\[path = "(.+)"\]"#);
    let engine = support::read("generator/interpret/engine.rs");
    let mut mounted = captures(&by_interpreter.unwrap(), &engine);
    mounted.extend(captures(&by_this_test.unwrap(), include_str!("run_time.rs")));

    for file in files() {
        assert!(mounted.contains(&file), "mount {file} in the interpreter, or in this test");
    }
}

#[test]
fn each_file_names_what_it_imports() {
    let glob = Regex::new(r"(?m)^\s*(pub\S* )?use [^;]*\*").unwrap();
    assert!(glob.is_match("pub(super) use super::{\n    Token,\n    tree::*,\n};"));

    for file in files() {
        let text = fs::read_to_string(support::path(RUN_TIME).join(&file)).unwrap();
        assert!(!glob.is_match(&text), "{file} has a glob import");
    }
}

/// The paths from the folder of the run time, in order.
fn files() -> Vec<String> {
    let mut files = Vec::new();
    for path in support::files_below(RUN_TIME, "rs") {
        let relative = path.strip_prefix(support::path(RUN_TIME)).unwrap();
        files.push(relative.to_str().unwrap().replace('\\', "/"));
    }
    files.sort();
    files
}

/// The first group of each match.
fn captures(regex: &Regex, text: &str) -> Vec<String> {
    regex.captures_iter(text).map(|groups| groups[1].to_owned()).collect()
}
