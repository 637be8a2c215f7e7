//! The modules of the engine, and which parsers get each.
//!
//! Each file in `templates/runtime/` is a module with its own imports. In a generated file they are
//! all siblings. Where several files stand for one module, a parser gets the one that fits it.

use super::lexer::Parts;
use crate::compiled::Compiled;
use crate::grammar::{Expr, ExprKind};
use crate::options::{Backend, Recovery};

pub(super) struct Module {
    pub name: &'static str,
    pub text: &'static str,
}

/// The modules that a parser uses, in the order of its file.
pub(super) fn modules(
    compiled: &Compiled,
    lexer: Parts,
    backend: Backend,
    recovery: Recovery,
) -> Vec<Module> {
    let grammar = &compiled.loaded.grammar;
    let is_external = grammar.lexicon.is_external;
    let has_layout = grammar.lexicon.layout.is_some();
    let peeks = compiled.table.peeks();
    let has_guards = compiled.table.has_guards();
    let looks_far = compiled.table.looks_far();
    let repairs = recovery == Recovery::Repair;
    let types = &compiled.loaded.types;
    let evaluates = types.evaluator.is_some();
    let views_eagerly = types.evaluator.iter().any(|plan| !plan.eager.viewed.is_empty());

    let mut modules = Vec::new();
    macro_rules! modules {
        ($($name:ident = $file:literal $(if $condition:expr)?;)*) => {$(
            if true $(&& $condition)? {
                let text = include_str!(concat!("../../templates/runtime/", $file));
                modules.push(Module { name: stringify!($name), text });
            }
        )*};
    }
    modules! {
        token = "tree/token.rs";
        tree = "tree/tree.rs";
        display = "tree/display.rs";
        records = "tree/records.rs";

        views = "typed/views.rs";
        unions = "typed/unions.rs" if !types.unions.is_empty();
        visitor = "typed/visitor.rs";
        automata = "typed/automata.rs" if types.has_slots() || evaluates;
        matching = "typed/matching.rs" if types.has_slots();
        walk = "typed/walk.rs" if evaluates;
        values = "typed/values.rs" if evaluates;
        kept = "typed/kept.rs" if evaluates;
        fragment = "typed/fragment.rs" if views_eagerly;

        errors = "errors/errors.rs";
        locate = "errors/locate.rs";
        snippet = "errors/snippet.rs";

        cursor = "lexer/stream.rs" if !lexer.stored;
        cursor = "lexer/stored.rs" if lexer.stored;
        batches = "lexer/batches.rs" if lexer.stored;
        batched = "lexer/batched.rs" if lexer.batched;
        external = "lexer/external.rs" if is_external;
        scan = "lexer/scan.rs" if !is_external;
        readers = "lexer/readers.rs" if !is_external;
        skip = "lexer/skip.rs" if lexer.skip;
        keywords = "lexer/keywords.rs" if lexer.keywords;
        dictionary = "lexer/dictionary.rs" if lexer.dictionary;
        recursion = "lexer/recursion.rs" if lexer.recursion;
        frames = "lexer/frames.rs" if lexer.recursion;
        until = "lexer/until.rs" if lexer.until;
        trail = "lexer/trail.rs" if lexer.trail;
        modes = "lexer/modes.rs" if lexer.modes;
        split = "lexer/split.rs" if lexer.split;
        layout = "lexer/layout.rs" if has_layout;
        indentation = "lexer/indentation.rs" if has_layout;
        width = "lexer/width.rs" if has_layout;

        contest = "context/contest.rs" if lexer.guide;
        guide = "context/guide.rs" if lexer.guide;
        lone = "context/lone.rs" if lexer.guide;
        threads = "context/threads.rs" if lexer.guide;
        pairs = "context/pairs.rs" if lexer.guide;
        next = "context/next.rs" if lexer.guide;
        clues = "context/clues.rs" if lexer.guide && peeks;
        clues = "context/no_clues.rs" if lexer.guide && !peeks;

        language = "parser/language.rs";
        program = "parser/program.rs";
        choice = "parser/choice.rs";
        input = "parser/input.rs";
        attempt = "parser/attempt.rs";
        output = "parser/output.rs";
        builder = "parser/builder.rs";
        driver = "parser/driver.rs";
        descent = "parser/descent.rs" if backend == Backend::Descent;
        finish = "parser/finish.rs";

        lookahead = "lookahead/none.rs" if !peeks;
        lookahead = "lookahead/lookahead.rs" if peeks;
        paths = "lookahead/paths.rs" if peeks;
        guards = "lookahead/no_guards.rs" if peeks && !has_guards;
        guards = "lookahead/guards.rs" if has_guards;
        map = "lookahead/map.rs";
        ahead = "lookahead/ahead.rs" if has_ahead(compiled);

        plan = "search/no_plan.rs" if !looks_far;
        plan = "search/plan.rs" if looks_far;
        search = "search/search.rs" if looks_far;
        buffered = "search/buffered.rs" if looks_far;
        retreat = "search/retreat.rs" if looks_far;
        run = "search/run.rs" if looks_far;
        calls = "search/calls.rs" if looks_far;
        visits = "search/visits.rs" if looks_far;
        history = "search/history.rs" if looks_far;

        recovery = "recovery/recovery.rs";
        growth = "recovery/growth.rs";
        machine = "recovery/machine.rs";
        ways = "recovery/ways.rs";
        site = "recovery/site.rs";
        explain = "recovery/explain.rs";
        names = "recovery/names.rs";
        lexical = "recovery/lexical.rs";
        stop = "recovery/stop.rs" if recovery == Recovery::None;
        synch = "recovery/synch.rs" if recovery == Recovery::Synch;

        repair = "repair/repair.rs" if repairs;
        race = "repair/race.rs" if repairs;
        candidate = "repair/candidate.rs" if repairs;
        balance = "repair/balance.rs" if repairs;
        costs = "repair/costs.rs" if repairs;
        edits = "repair/edits.rs" if repairs;
        stretches = "repair/stretches.rs" if repairs;
        quotes = "repair/quotes.rs" if repairs;
        nesting = "repair/nesting.rs" if repairs;
        margins = "repair/margins.rs" if repairs;
        habits = "repair/habits.rs" if repairs;
        relex = "repair/relex.rs" if repairs;
        patch = "repair/patch.rs" if repairs;
        lines = "repair/lines.rs" if repairs;
        describe = "repair/describe.rs" if repairs;
    }
    modules
}

/// Whether the file has the type `Ahead`. That does not depend on which guards the table can do without.
pub(super) fn has_ahead(Compiled { loaded, table, .. }: &Compiled) -> bool {
    let is_guard = |expr: &Expr| matches!(expr.kind, ExprKind::Guard { .. });
    table.has_guards() || table.looks_far() || loaded.grammar.expressions().any(is_guard)
}

/// The module whose `recover` the parser calls.
pub(super) fn strategy(recovery: Recovery) -> &'static str {
    match recovery {
        Recovery::Repair => "repair",
        Recovery::Synch => "synch",
        Recovery::None => "stop",
    }
}
