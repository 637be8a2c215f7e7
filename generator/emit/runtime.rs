//! The modules of the engine, and which parsers get each.
//!
//! Each file in `templates/runtime/` is a module with its own imports. In a generated file they are
//! all siblings. An engine in a file of its own has them all. One that stands in a parser's file has
//! only those that it needs, and small stand-ins for some of the others.

use super::lexer::Parts;
use crate::compiled::Compiled;
use crate::grammar::{Expr, ExprKind};
use crate::options::{Backend, Recovery, Settings};

pub(super) struct Module {
    pub name: &'static str,
    pub text: &'static str,
    pub is_stand_in: bool,
    pub is_needed: bool,
}

/// What one parser asks of the engine.
#[derive(Default)]
pub(super) struct Needs {
    lexer: Parts,
    backend: Backend,
    recovery: Recovery,
    is_external: bool,
    has_layout: bool,
    peeks: bool,
    has_guards: bool,
    has_ahead: bool,
    looks_far: bool,
    has_hooks_file: bool,
    is_stateful: bool,
    has_views: bool,
    has_unions: bool,
    has_slots: bool,
    evaluates: bool,
    views_eagerly: bool,
}

impl Needs {
    pub(super) fn of(compiled: &Compiled, lexer: Parts, settings: Settings) -> Self {
        let Settings { backend, recovery, has_views, .. } = settings;
        let Compiled { loaded, table } = compiled;
        let types = &loaded.types;
        Self {
            lexer,
            backend,
            recovery,
            is_external: loaded.grammar.lexicon.is_external,
            has_layout: loaded.grammar.lexicon.layout.is_some(),
            peeks: table.peeks(),
            has_guards: table.has_guards(),
            has_ahead: has_ahead(compiled),
            looks_far: table.looks_far(),
            has_hooks_file: loaded.grammar.hooks_file.is_some(),
            is_stateful: table.is_stateful(),
            has_views,
            has_unions: has_views && !types.unions.is_empty(),
            has_slots: has_views && types.has_slots(),
            evaluates: types.evaluator.is_some(),
            views_eagerly: types.evaluator.iter().any(|plan| !plan.eager.viewed.is_empty()),
        }
    }
}

/// All modules, in the order of a file.
pub(super) fn modules(needs: &Needs) -> Vec<Module> {
    let Needs { lexer, backend, recovery, is_external, has_layout, .. } = *needs;
    let Needs { peeks, has_guards, has_ahead, looks_far, has_hooks_file, is_stateful, .. } = *needs;
    let Needs { has_views, has_unions, has_slots, evaluates, views_eagerly, .. } = *needs;
    let repairs = recovery == Recovery::Repair;

    macro_rules! modules {
        ($($name:ident = $file:literal $(as $role:ident)? $(if $condition:expr)?;)*) => {
            vec![$(Module {
                name: stringify!($name),
                text: include_str!(concat!("../../templates/runtime/", $file)),
                is_stand_in: stringify!($($role)?) == "stand_in",
                is_needed: true $(&& $condition)?,
            },)*]
        };
    }
    modules! {
        tree_api = "api/tree_api.rs";
        node_api = "api/node_api.rs";
        error_api = "api/error_api.rs";
        inquiry_api = "api/inquiry_api.rs";
        external_api = "api/external_api.rs" if is_external;
        evaluation_api = "api/evaluation_api.rs" if evaluates;
        guard_api = "api/guard_api.rs" if has_ahead;
        hook_api = "api/hook_api.rs" if has_hooks_file;

        kinds = "tree/kinds.rs";
        token = "tree/token.rs";
        tree = "tree/tree.rs";
        node = "tree/node.rs";
        display = "tree/display.rs";
        records = "tree/records.rs";
        shortcuts = "tree/shortcuts.rs";

        views = "typed/views.rs" if has_views;
        unions = "typed/unions.rs" if has_unions;
        visitor = "typed/visitor.rs" if has_views;
        automata = "typed/automata.rs" if has_slots || evaluates;
        matching = "typed/matching.rs" if has_slots;
        walk = "typed/walk.rs" if evaluates;
        mending = "typed/mending.rs" if evaluates;
        values = "typed/values.rs" if evaluates;
        kept = "typed/kept.rs" if evaluates;
        fragment = "typed/fragment.rs" if views_eagerly;

        errors = "errors/errors.rs";
        evidence = "errors/evidence.rs";
        locate = "errors/locate.rs";
        snippet = "errors/snippet.rs";

        stream = "lexer/stream.rs" if !lexer.stored;
        cursor = "lexer/stored.rs";
        batches = "lexer/batches.rs";
        batched = "lexer/batched.rs" if lexer.batched;
        external = "lexer/external.rs" if is_external;
        scan = "lexer/scan.rs" if !is_external;
        readers = "lexer/readers.rs" if !is_external;
        dfa = "lexer/dfa.rs" if lexer.dfa;
        skip = "lexer/skip.rs" if lexer.skip;
        keywords = "lexer/keywords.rs" if lexer.keywords;
        dictionary = "lexer/dictionary.rs" if lexer.dictionary;
        recursion = "lexer/recursion.rs" if lexer.recursion;
        frames = "lexer/frames.rs" if lexer.recursion;
        until = "lexer/until.rs" if lexer.until;
        trail = "lexer/trail.rs" if lexer.trail;
        modes = "lexer/modes.rs" if lexer.modes || has_hooks_file;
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
        clues = "context/no_clues.rs" as stand_in if lexer.guide && !peeks;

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

        lookahead = "lookahead/none.rs" as stand_in if !peeks;
        lookahead = "lookahead/lookahead.rs" if peeks;
        paths = "lookahead/paths.rs" if peeks;
        guards = "lookahead/no_guards.rs" as stand_in if peeks && !has_guards;
        guards = "lookahead/guards.rs" if has_guards;
        map = "lookahead/map.rs";
        ahead = "lookahead/ahead.rs" if has_ahead;

        plan = "search/no_plan.rs" as stand_in if !looks_far;
        plan = "search/plan.rs" if looks_far;
        search = "search/search.rs" if looks_far;
        buffered = "search/buffered.rs" if looks_far;
        retreat = "search/retreat.rs" if looks_far;
        run = "search/run.rs" if looks_far;
        calls = "search/calls.rs" if looks_far;
        visits = "search/visits.rs" if looks_far;
        history = "search/history.rs" if looks_far;

        draft = "hooks/draft.rs" if has_hooks_file;
        progress = "hooks/progress.rs" if has_hooks_file;
        shared_stack = "hooks/shared_stack.rs" if has_hooks_file;
        symbols = "hooks/symbols.rs" if has_hooks_file;
        questions = "hooks/questions.rs" if lexer.questions;
        states = "hooks/no_states.rs" as stand_in if !is_stateful;
        states = "hooks/states.rs" if is_stateful;
        children = "hooks/children.rs" if is_stateful;

        recovery = "recovery/recovery.rs";
        follower = "recovery/follower.rs";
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

        entry = "inquiry/entry.rs";
        expected = "inquiry/expected.rs";
        prefix = "inquiry/prefix.rs";
        incomplete = "inquiry/incomplete.rs";
    }
}

/// Whether the file has the type `Ahead`. That does not depend on which guards the table can do without.
pub(super) fn has_ahead(Compiled { loaded, table, .. }: &Compiled) -> bool {
    let is_guard = |expr: &Expr| matches!(expr.kind, ExprKind::Guard { .. });
    let has_hooks_file = loaded.grammar.hooks_file.is_some();
    has_hooks_file
        || table.has_guards()
        || table.looks_far()
        || loaded.grammar.expressions().any(is_guard)
}

/// The module whose `recover` the parser calls.
pub(super) fn strategy(recovery: Recovery) -> &'static str {
    match recovery {
        Recovery::Repair => "repair",
        Recovery::Synch => "synch",
        Recovery::None => "stop",
    }
}
