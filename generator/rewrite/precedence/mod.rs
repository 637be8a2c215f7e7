//! Gives each operator its level, and bounds its operands.
//!
//! ```text
//! left "+"; right "^";      E -> E + E | E ^ E      becomes      E -> E + E₂ | E ^ E₂
//! ```
//!
//! E₂ is E without the operators below level 2. `drafts` brings the alternatives into the form of
//! operators, `lines` and `ranks` find their levels, and `bind` makes their operands call goals, which
//! `left_corner` fills in. Only then can the other operands be made, as copies of what has no left
//! recursion: the last ones in `endings`, and those before a token in `middles`.

mod bind;
mod drafts;
mod endings;
mod lines;
mod middles;
mod mirrors;
mod ranks;
mod snapshot;

use self::drafts::{Draft, Drafts};
use self::endings::Ending;
use self::middles::Middle;
use self::mirrors::Continuation;
use self::snapshot::Snapshot;
use super::operators::{Operators, Recursions};
use crate::analyse::{Sets, TokenSet};
use crate::grammar::Grammar;
use crate::hash::{HashMap, HashSet};
use crate::lower::{Bnf, NonterminalId, Role, call, empty};

/// The position after a production's left operand, or after its prefix operator.
const AFTER_HEAD: usize = 1;

/// Rewrites the operators of all families in `bnf`.
pub(super) fn apply_precedence(grammar: &Grammar, bnf: &mut Bnf, sets: &Sets) -> Operators {
    let mut drafts = Drafts::new(grammar, bnf, sets);
    let Recursions { heads, families } = Recursions::new(bnf);
    let mut operators = Operators { families: families.clone(), ..Operators::default() };
    operators.operands.written_count = bnf.nonterminals.len();

    let written = Snapshot::new(bnf, &operators);
    for members in families {
        let Some(mut family) = Family::new(&written, members) else { continue };
        let mut parts = lines::find_parts(grammar, &written, &family, &heads, &drafts);
        let top_level = ranks::rank(grammar, &mut parts);
        family.note_continuations(&parts);

        let binder = bind::Binder::new(grammar, &written, &mut family, bnf, &mut operators);
        binder.bind_all(parts, top_level, &mut drafts);
        operators.operands.families.push(family);
    }
    operators
}

/// Puts a copy in the place of each stand-in. The grammar has no left recursion any more.
pub(super) fn make_operands(bnf: &mut Bnf, operators: &Operators) {
    let mut families = operators.operands.families.clone();
    if families.iter().any(|family| !family.endings.is_empty()) {
        let snapshot = Snapshot::new(bnf, operators);
        let copies = endings::copy_all(&snapshot, &mut families, bnf);
        replace_stand_ins(bnf, &copies);
    }
    if families.iter().any(|family| !family.middles.is_empty()) {
        let snapshot = Snapshot::new(bnf, operators);
        let copies = middles::copy_all(&snapshot, &families, bnf);
        replace_stand_ins(bnf, &copies);
    }
}

/// What [`make_operands`] has yet to do.
#[derive(Default)]
pub(super) struct Operands {
    families: Vec<Family>,
    /// The nonterminals before this index are not made by precedence or by the left-corner rewrite.
    written_count: usize,
}

/// The nonterminal that takes the place of each stand-in.
type Copies = HashMap<NonterminalId, NonterminalId>;

/// Nonterminals that are left-recursive through each other.
#[derive(Clone)]
struct Family {
    members: Vec<NonterminalId>,
    /// Its left-recursive productions.
    continuations: Vec<Continuation>,
    /// The tokens that can come after a left operand.
    operator_tokens: TokenSet,
    /// Whether a level bounds an operand at the end of another rule. It does not if every operator
    /// has a `@prefer` or a guard, since those settle the same question.
    reaches_into_rules: bool,
    /// The goal for a member without the operators below a level.
    goals: HashMap<(NonterminalId, u32), NonterminalId>,
    endings: Vec<Ending>,
    middles: Vec<Middle>,
}

impl Family {
    /// `None` if it has no operator.
    fn new(written: &Snapshot, members: Vec<NonterminalId>) -> Option<Self> {
        let mut operator_tokens = TokenSet::default();
        let mut reaches_into_rules = false;
        for production in members.iter().flat_map(|&member| &written.bnf[member].productions) {
            if production.head_target().is_some_and(|head| members.contains(&head)) {
                let rest = &production.symbols[AFTER_HEAD..];
                operator_tokens.add_all(&written.sets.first_of(rest));
                reaches_into_rules |= written.has_plain_start(rest);
            }
        }
        if operator_tokens.is_empty() {
            return None;
        }

        Some(Self {
            members,
            continuations: Vec::new(),
            operator_tokens,
            reaches_into_rules,
            goals: HashMap::default(),
            endings: Vec::new(),
            middles: Vec::new(),
        })
    }

    fn note_continuations(&mut self, parts: &[Part]) {
        for part in parts.iter().filter(|part| part.is_recursive) {
            let production = part.draft.production.clone();
            self.continuations.push(Continuation { production, level: part.level });
        }
    }

    fn has(&self, id: NonterminalId) -> bool {
        self.members.binary_search(&id).is_ok()
    }

    /// Whether it is an option or loop that, at the end of an operator, could give way to another
    /// operator. It goes on instead.
    fn is_greedy(&self, snapshot: &Snapshot, id: NonterminalId) -> bool {
        let is_optional = snapshot.bnf[id].role == Role::Group && snapshot.sets.is_nullable(id);
        is_optional && snapshot.sets.first(id).intersects(&self.operator_tokens)
    }

    /// The members, and all that can end in one without passing a barrier.
    fn operands(
        &self,
        snapshot: &Snapshot,
        is_barrier: impl Fn(NonterminalId) -> bool,
    ) -> HashSet<NonterminalId> {
        snapshot.ending_in(&self.members, |id| {
            let is_in_reach = self.reaches_into_rules || snapshot.bnf[id].role == Role::Group;
            is_in_reach && !is_barrier(id)
        })
    }
}

/// A production that the family can begin with, or as much of one as has the same level.
struct Part {
    owner: NonterminalId,
    /// The index of the owner's draft that it came from.
    source: usize,
    draft: Draft,
    is_recursive: bool,
    /// The number of its precedence line. The first is 1.
    line: Option<u32>,
    /// Its place among the lines and the operators that their order ranks. The loosest is 1.
    level: Option<u32>,
}

impl Part {
    /// The position of its last symbol, if that is its own rule again, after something else.
    fn plain_right_operand(&self) -> Option<usize> {
        drafts::right_recursion(&self.draft.production, self.owner)
    }
}

/// A nonterminal that only calls `original`, until the copy that it stands for can be made.
fn add_stand_in(bnf: &mut Bnf, original: NonterminalId) -> NonterminalId {
    let production = empty(bnf[original].span).then(call(original));
    bnf.add(bnf[original].derived(Role::Group, 0, vec![production]))
}

fn replace_stand_ins(bnf: &mut Bnf, copies: &Copies) {
    let productions = bnf.nonterminals.iter_mut().flat_map(|owner| &mut owner.productions);
    for symbol in productions.flat_map(|production| &mut production.symbols) {
        if let Some(&copy) = symbol.target().and_then(|target| copies.get(&target)) {
            symbol.retarget(copy);
        }
    }
}
