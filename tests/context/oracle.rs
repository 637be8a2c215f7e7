//! A lexer and a parser that work by trial alone, for random grammars.

use regex::Regex;

pub struct Token {
    /// It matches whole texts.
    pub regex: Regex,
    pub is_literal: bool,
    pub is_contextual: bool,
    /// A character, and whether it must come next or must not.
    pub before: Option<(char, bool)>,
}

#[derive(Clone, Copy)]
pub enum Symbol {
    Token(usize),
    Rule(usize),
    Spacing(&'static str),
}

/// The rules are ordered, and none is left-recursive. Spaces and line ends are skipped.
pub struct Language {
    pub tokens: Vec<Token>,
    pub rules: Vec<Vec<Vec<Symbol>>>,
}

#[derive(Clone, Copy)]
struct Lexeme<'a> {
    /// None at the end of the input.
    kind: Option<usize>,
    gap: &'a str,
    text: &'a str,
}

impl Language {
    /// The first tree that backtracking finds, and the number of each of its tokens.
    pub fn parse(&self, input: &str) -> Option<(String, Vec<usize>)> {
        let lexemes = self.lex(input)?;
        let trees = self.trees(0, &lexemes, &mut false);
        let (tree, _) = trees.into_iter().find(|(_, rest)| rest.len() == 1)?;
        Some((tree, lexemes.iter().filter_map(|lexeme| lexeme.kind).collect()))
    }

    fn lex<'a>(&self, mut input: &'a str) -> Option<Vec<Lexeme<'a>>> {
        let mut lexemes = Vec::new();
        loop {
            let (gap, rest) = input.split_at(input.len() - input.trim_start().len());
            if rest.is_empty() {
                lexemes.push(Lexeme { kind: None, gap, text: "" });
                return Some(lexemes);
            }
            let winner = (1..=rest.len()).rev().find_map(|length| {
                let (text, after) = rest.split_at(length);
                let lexeme = |index| Lexeme { kind: Some(index), gap, text };
                let competes = |&index: &usize| {
                    let token = &self.tokens[index];
                    token.regex.is_match(text)
                        && token
                            .before
                            .is_none_or(|(next, wanted)| after.starts_with(next) == wanted)
                        && (!token.is_contextual
                            || self.can_begin(&[&lexemes[..], &[lexeme(index)]].concat()))
                };
                let rivals = (0..self.tokens.len()).filter(competes);
                rivals.min_by_key(|&index| !self.tokens[index].is_literal).map(lexeme)
            })?;
            lexemes.push(winner);
            input = &rest[winner.text.len()..];
        }
    }

    fn can_begin(&self, lexemes: &[Lexeme]) -> bool {
        let mut takes_all = false;
        self.trees(0, lexemes, &mut takes_all);
        takes_all
    }

    /// Each tree of a beginning of the lexemes, with what is left, in the order of backtracking.
    fn trees<'l, 'a>(
        &self,
        rule: usize,
        lexemes: &'l [Lexeme<'a>],
        takes_all: &mut bool,
    ) -> Vec<(String, &'l [Lexeme<'a>])> {
        let mut all = Vec::new();
        for alternative in &self.rules[rule] {
            let mut ways = vec![(format!("(r{rule}"), lexemes)];
            for &symbol in alternative {
                let mut longer = Vec::new();
                for (tree, rest) in ways {
                    let Some((next, after)) = rest.split_first() else { continue };
                    match symbol {
                        Symbol::Token(kind) if next.kind == Some(kind) => {
                            *takes_all |= after.is_empty();
                            longer.push((format!("{tree} \"{}\"", next.text), after));
                        }
                        Symbol::Spacing(spacing) if holds(spacing, next.gap) => {
                            longer.push((tree, rest))
                        }
                        Symbol::Rule(callee) => {
                            for (child, rest) in self.trees(callee, rest, takes_all) {
                                longer.push((format!("{tree} {child}"), rest));
                            }
                        }
                        Symbol::Token(_) | Symbol::Spacing(_) => {}
                    }
                }
                ways = longer;
            }
            all.extend(ways.into_iter().map(|(tree, rest)| (tree + ")", rest)));
        }
        all
    }
}

fn holds(spacing: &str, gap: &str) -> bool {
    match spacing {
        "@adjacent" => gap.is_empty(),
        "@same_line" => !gap.contains('\n'),
        _ => gap.contains('\n'),
    }
}
