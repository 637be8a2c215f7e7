//! What the commands after a lexer rule's `->` do.

use super::assemble::Assembly;
use super::syntax::{Command, Rule};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::Text;
use crate::hash::HashSet;
use crate::read::{Transition, TransitionKind};

pub(super) const DEFAULT_MODE: &str = "DEFAULT_MODE";
const DEFAULT_CHANNELS: [&str; 2] = ["DEFAULT_TOKEN_CHANNEL", "0"];
const HIDDEN_CHANNEL: &str = "HIDDEN";

/// What becomes of the text that a rule matches.
#[derive(Clone)]
pub(super) enum Fate {
    /// A token of the rule's own kind.
    Own,
    /// The parser does not see it, since it is skipped or on another channel.
    Hidden,
    More(Span),
    Type(Text),
}

pub(super) struct Effects {
    pub fate: Fate,
    /// With ANTLR's names for the modes.
    pub transitions: Vec<Transition>,
}

/// One for each lexer rule.
pub(super) fn effects(assembly: &Assembly, diagnostics: &mut Vec<Diagnostic>) -> Vec<Effects> {
    let declared = assembly.units.iter().flat_map(|unit| &unit.channels);
    let channels =
        HashSet::from_iter(declared.map(|name| name.text.as_str()).chain([HIDDEN_CHANNEL]));

    for rule in &assembly.parser_rules {
        for command in rule.alternatives.iter().flat_map(|alternative| &alternative.commands) {
            diagnostics
                .push(Diagnostic::error("only a lexer rule can have a command").at(command.span));
        }
    }
    assembly.lexer_rules.iter().map(|rule| of_rule(rule, &channels, diagnostics)).collect()
}

fn of_rule(rule: &Rule, channels: &HashSet<&str>, diagnostics: &mut Vec<Diagnostic>) -> Effects {
    let commands =
        Vec::from_iter(rule.alternatives.iter().flat_map(|alternative| &alternative.commands));
    if let (Some(first), [_, _, ..]) = (commands.first(), &rule.alternatives[..]) {
        let error =
            Diagnostic::error("a command applies to a whole rule, which must have one alternative");
        diagnostics.push(error.at(first.span).help("put the alternatives in brackets"));
    }

    let run = |hook: &Text| Transition { kind: TransitionKind::Do(hook.clone()), span: hook.span };
    let mut effects =
        Effects { fate: Fate::Own, transitions: rule.actions.iter().map(run).collect() };
    let mut is_off_channel = false;
    for &Command { ref name, ref argument, span } in commands {
        let mut transition = |kind| effects.transitions.push(Transition { kind, span });
        match (uncapitalised(&name.text).as_str(), argument) {
            ("skip", None) => effects.fate = Fate::Hidden,
            ("more", None) => effects.fate = Fate::More(span),
            ("popMode", None) => transition(TransitionKind::Pop),
            ("pushMode", Some(mode)) => transition(TransitionKind::Push(mode.clone())),
            ("mode", Some(mode)) => transition(TransitionKind::Switch(mode.clone())),
            ("type", Some(token)) if token.text == rule.name.text => effects.fate = Fate::Own,
            ("type", Some(token)) if is_number(token) => {
                let message = "`type` needs the name of a token";
                diagnostics.push(Diagnostic::error(message).at(token.span));
            }
            ("type", Some(token)) => effects.fate = Fate::Type(token.clone()),
            ("channel", Some(channel)) => {
                is_off_channel = !DEFAULT_CHANNELS.contains(&channel.text.as_str());
                if is_off_channel
                    && !is_number(channel)
                    && !channels.contains(channel.text.as_str())
                {
                    let message = format!("undefined channel `{}`", channel.text);
                    diagnostics.push(
                        Diagnostic::error(message)
                            .at(channel.span)
                            .help("list it in `channels { … }`"),
                    );
                }
            }
            _ => {
                let help = "the commands are `skip`, `more`, `popMode`, `pushMode(…)`, `mode(…)`, `type(…)` and `channel(…)`";
                diagnostics.push(Diagnostic::error("unknown command").at(span).help(help));
            }
        }
    }

    if let (true, Fate::More(span)) = (is_off_channel, &effects.fate) {
        let error =
            Diagnostic::error("Ellone cannot carry a channel over `more` to the next token");
        diagnostics.push(error.at(*span).help("move `channel(…)` to the rule that ends the token"));
    } else if is_off_channel {
        effects.fate = Fate::Hidden;
    }
    effects
}

fn is_number(argument: &Text) -> bool {
    argument.text.starts_with(|first: char| first.is_ascii_digit())
}

/// ANTLR's generated lexers also obey `Skip` and `Channel(…)`.
pub(super) fn uncapitalised(name: &str) -> String {
    let mut characters = name.chars();
    characters
        .next()
        .map(|first| first.to_ascii_lowercase())
        .into_iter()
        .chain(characters)
        .collect()
}
