//! Gives each caller its own copy of a nonterminal, so that look-ahead sees only that caller's tokens.
//!
//! ```text
//! S -> a O x | b O y       O -> x z | y z | ε          S -> a O₁ x | b O₂ y
//! ```

use super::round::{Round, Undecided};
use super::workspace::Workspace;
use crate::analyse::{TokenSet, graph};
use crate::hash::HashMap;
use crate::lower::{Bnf, Item, NonterminalId, Symbol};
use crate::sorted::SortedMap;

/// Specialising copies much and sees only one caller further out, so it counts as several rewrites.
const GENERATIONS: usize = 4;

/// Does nothing, and returns them, if there are clashes that come of no guess among several callers.
pub(super) fn specialise_all(
    workspace: &mut Workspace,
    round: &Round,
    undecided: Vec<Undecided>,
) -> Vec<Undecided> {
    let families = Families::new(round);
    let mut contested: SortedMap<usize, TokenSet> = SortedMap::new();
    let mut hopeless = Vec::new();
    for Undecided { id, clashes } in &undecided {
        for clash in clashes {
            let mut guessed = clash.guessed.iter().map(|&guessed| families.of(guessed));
            match guessed.find(|&family| families.is_shared(family)) {
                Some(family) => contested.entry(family).or_default().add_all(&clash.tokens),
                None => hopeless.push(Undecided { id: *id, clashes: vec![clash.clone()] }),
            }
        }
    }
    if !hopeless.is_empty() {
        return hopeless;
    }

    for Undecided { id, .. } in undecided {
        workspace.age(id, GENERATIONS);
    }
    for (family, tokens) in contested {
        let sites = families.outer_sites(family);
        let groups = group_sites(&round.bnf, sites, families.has_root(family), &tokens);
        specialise(workspace, &families.members[family], &groups);
    }
    Vec::new()
}

/// Nonterminals that end in each other have the same callers, and are copied together.
struct Families<'a> {
    round: &'a Round,
    members: Vec<Vec<NonterminalId>>,
    /// For each nonterminal, its index in `members`.
    membership: Vec<usize>,
}

impl<'a> Families<'a> {
    fn new(round: &'a Round) -> Self {
        let members = graph::components(&round.callers_where(are_markers));
        Self { round, membership: graph::membership(&members), members }
    }

    fn of(&self, id: NonterminalId) -> usize {
        self.membership[id.index()]
    }

    /// The calls of its members, but for those in which one member ends in another.
    fn outer_sites(&self, family: usize) -> Vec<Item> {
        let mut sites = Vec::new();
        for &member in &self.members[family] {
            for &site in self.round.callers.sites(member) {
                let is_last = are_markers(self.round.bnf.rest(site.next()));
                if !is_last || self.of(site.nonterminal) != family {
                    sites.push(site);
                }
            }
        }
        sites
    }

    /// Whether a member is used without a call: as an entry, or as the body of a guard.
    fn has_root(&self, family: usize) -> bool {
        let callers = &self.round.callers;
        self.members[family].iter().any(|&id| callers.is_entry(id) || callers.is_guard(id))
    }

    fn is_shared(&self, family: usize) -> bool {
        let uses = self.outer_sites(family).len() + usize::from(self.has_root(family));
        uses > 1
    }
}

fn are_markers(symbols: &[Symbol]) -> bool {
    symbols.iter().all(Symbol::is_marker)
}

/// The calls that are to have a copy, with those together that can share one.
fn group_sites(bnf: &Bnf, sites: Vec<Item>, has_root: bool, tokens: &TokenSet) -> Vec<Vec<Item>> {
    // The calls before a `@prefer` for a contested token need only be parted from the other uses.
    let mut preferring = sites.clone();
    preferring
        .retain(|site| bnf.preference(site.next()).is_some_and(|token| tokens.contains(token)));
    let has_other_uses = has_root || preferring.len() < sites.len();
    if !preferring.is_empty() && has_other_uses {
        return vec![preferring];
    }

    // The original goes on serving the root, or else the first caller.
    let served = if has_root { 0 } else { 1 };
    sites[served..].iter().map(|&site| vec![site]).collect()
}

/// The copy of each member of a family.
type Copies = HashMap<NonterminalId, NonterminalId>;

/// Makes a copy of the family for each group of calls.
fn specialise(workspace: &mut Workspace, family: &[NonterminalId], groups: &[Vec<Item>]) {
    let mut all_copies = Vec::new();
    for sites in groups {
        if workspace.is_full() {
            break;
        }
        let copies = add_blank_copies(workspace, family);
        for &site in sites {
            redirect(&mut workspace.production(site).symbols[site.position], &copies);
        }
        all_copies.push(copies);
    }

    // Some of those calls may be inside the family, so its productions are copied only now.
    for copies in &all_copies {
        for member in family {
            let mut productions = workspace.bnf[*member].productions.clone();
            for production in &mut productions {
                if let Some(last) = production.symbols.iter_mut().rfind(|last| !last.is_marker()) {
                    redirect(last, copies);
                }
            }
            workspace.replace(copies[member], productions);
        }
    }
}

fn add_blank_copies(workspace: &mut Workspace, family: &[NonterminalId]) -> Copies {
    let mut copies = Copies::default();
    for &member in family {
        let original = &workspace.bnf[member];
        let blank = original.derived(original.role, original.parameters, Vec::new());
        copies.insert(member, workspace.add(member, blank));
    }
    copies
}

/// If the symbol calls a member, makes it call the copy.
fn redirect(symbol: &mut Symbol, copies: &Copies) {
    if let Some(target) = symbol.target()
        && let Some(&copy) = copies.get(&target)
    {
        symbol.retarget(copy);
    }
}
