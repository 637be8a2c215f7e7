//! Runs a grammar on inputs: in the interpreter or, if it has a hooks file, as a program.

use super::program::{Code, Program};
use super::{Failure, GrammarArgs, MessageFormat};
use crate::compiled::Compiled;
use crate::diagnostic::Diagnostic;
use crate::grammar::RuleId;
use crate::interpret::{Arena, Interpreter, Replies, SyntaxError, Token, Tree, refuse_linked_rust};
use crate::names::Names;
use crate::options::Settings;
use crate::{Recovery, pipeline};

pub(super) enum Runner<'a> {
    Interpreter(Interpreter<'a>, Recovery),
    Program(Program, Replies<'a>),
}

impl<'a> Runner<'a> {
    pub(super) fn new(
        arena: &'a Arena,
        compiled: &'a Compiled,
        recovery: Recovery,
        args: &GrammarArgs,
        messages: MessageFormat,
    ) -> Result<Self, Failure> {
        let Compiled { loaded, table } = compiled;
        let refuse = |error: Diagnostic| args.refuse(messages, &loaded.grammar, error);
        if loaded.grammar.hooks_file.is_none() {
            let interpreter = Interpreter::new(arena, loaded, table).map_err(refuse)?;
            return Ok(Self::Interpreter(interpreter, recovery));
        }
        Ok(Self::Program(
            program(compiled, recovery, args, messages)?,
            Replies::new(arena, compiled),
        ))
    }

    /// `rule` must be an entry. Fails with the reason why the program has given no tree.
    pub(super) fn parse<'s>(
        &'s self,
        source: &'s str,
        rule: RuleId,
    ) -> Result<(Tree<'s>, Vec<SyntaxError>), String> {
        match self {
            Self::Interpreter(interpreter, recovery) => {
                Ok(interpreter.parse(source, rule, *recovery).expect("the rule is an entry"))
            }
            Self::Program(program, replies) => {
                ask(program, Some(rule), source, |reply| replies.tree(source, reply))
            }
        }
    }
}

/// Makes a grammar ready for `program`, after its entries have been chosen.
pub(super) fn prepare(Compiled { loaded, .. }: &mut Compiled) {
    if loaded.grammar.hooks_file.is_some() {
        loaded.names = Names::new(&loaded.grammar, &mut Vec::new());
        // The actions that make values need the user's crate, and change no tree.
        loaded.types.evaluator = None;
    }
}

/// The tokens of an input, and the errors that the hooks or a limit have given.
pub(super) fn tokenize<'s>(
    program: &Program,
    source: &'s str,
) -> Result<(Vec<Token<'s>>, Vec<SyntaxError>), String> {
    ask(program, None, source, |reply| Replies::tokens(source, reply))
}

pub(super) fn program(
    compiled: &Compiled,
    recovery: Recovery,
    args: &GrammarArgs,
    messages: MessageFormat,
) -> Result<Program, Failure> {
    let grammar = &compiled.loaded.grammar;
    let (hooks, hooks_name) =
        grammar.source.hooks().map_or(("", ""), |file| (file.text, file.name));
    // The views take long to compile.
    let has_views = hooks.contains("ast::");
    let settings = Settings {
        recovery,
        has_views,
        links_hooks: true,
        is_program: true,
        ..Settings::default()
    };
    let parser = refuse_linked_rust(grammar, &compiled.table)
        .and_then(|()| pipeline::generate(compiled, &grammar.source, "the grammar", settings, None))
        .map_err(|error| args.refuse(messages, grammar, error))?;
    Program::of(&Code { parser: &parser, hooks, hooks_name }, messages)
}

fn ask<T>(
    program: &Program,
    rule: Option<RuleId>,
    source: &str,
    read: impl FnOnce(&[u8]) -> Option<T>,
) -> Result<T, String> {
    let reply = program
        .ask(rule, source)
        .map_err(|error| format!("cannot run the compiled parser: {error}"))?;
    reply
        .as_deref()
        .and_then(read)
        .ok_or_else(|| "a hook has ended the parser, as a panic does".to_owned())
}
