//! The names that the table and the descent functions share, and how both spell the table's parts.

use askama::Template;

use super::format::fill;
use super::hooks::HookWords;
use crate::analyse::TokenSet;
use crate::compiled::{Compiled, Loaded};
use crate::grammar::{AlternativeId, Grammar, TokenId};
use crate::hash::HashMap;
use crate::lower::Role;
use crate::names::{Names, Scope, snake_case};
use crate::sorted::sort_by_key;
use crate::table::{Case, Hint, Instruction, RowId, Table, Test};

/// A set with fewer tokens reads better written out than by a name.
const LARGE_SET: usize = 6;
/// A set with this many has a name even if it is used once. As a pattern, it would slow rustc down.
const HUGE_SET: usize = 64;

pub(super) struct Vocabulary<'a> {
    pub loaded: &'a Loaded,
    pub grammar: &'a Grammar,
    pub names: &'a Names,
    pub table: &'a Table,
    pub hooks: HookWords<'a>,
    /// In snake case.
    rows: Vec<String>,
    /// The huge sets of tokens, and the large ones that are used more than once.
    pub sets: Vec<NamedSet<'a>>,
    set_indices: HashMap<&'a TokenSet, usize>,
}

pub(super) struct NamedSet<'a> {
    pub tokens: &'a TokenSet,
    /// In snake case.
    pub name: String,
}

impl<'a> Vocabulary<'a> {
    pub(super) fn new(Compiled { loaded, table }: &'a Compiled) -> Self {
        let Loaded { grammar, names, .. } = loaded;
        let rows = name_rows(table, loaded);
        let sets = name_sets(table, &rows);
        let set_indices = sets.iter().enumerate().map(|(index, set)| (set.tokens, index)).collect();
        Self { loaded, grammar, names, table, hooks: HookWords { loaded }, rows, sets, set_indices }
    }

    pub(super) fn row_name(&self, row: &RowId) -> &str {
        &self.rows[row.index()]
    }

    pub(super) fn row(&self, row: &RowId) -> String {
        format!("row::{}", self.row_name(row).to_uppercase())
    }

    pub(super) fn alternative(&self, id: &AlternativeId) -> String {
        format!("alternative::{}", self.names.alternative(*id))
    }

    pub(super) fn token(&self, token: &TokenId) -> String {
        format!("T::{}", self.names.token(*token))
    }

    pub(super) fn tokens(&self, tokens: &TokenSet) -> Vec<String> {
        tokens.iter().map(|token| self.token(&token)).collect()
    }

    pub(super) fn set_name(&self, tokens: &TokenSet) -> Option<&str> {
        let index = *self.set_indices.get(tokens)?;
        Some(&self.sets[index].name)
    }

    /// The set as a slice: its constant, or else its tokens as `fill` lays them out.
    pub(super) fn set(&self, tokens: &TokenSet, indent: usize) -> String {
        match self.set_name(tokens) {
            Some(name) => format!("set::{}", name.to_uppercase()),
            None => format!("&[{}]", fill(&self.tokens(tokens), ", ", indent)),
        }
    }

    pub(super) fn instructions(&self, instructions: &[Instruction]) -> Vec<String> {
        let spell = |instruction| InstructionView { words: self, instruction }.to_string();
        instructions.iter().map(spell).collect()
    }

    pub(super) fn test(&self, test: &Test) -> String {
        TestView { words: self, test }.to_string()
    }
}

fn name_rows(table: &Table, Loaded { grammar, names, .. }: &Loaded) -> Vec<String> {
    // Rules choose their names first.
    let mut order = Vec::from_iter(table.rows());
    sort_by_key(&mut order, |(_, row)| row.role != Role::Rule);

    let mut scope = Scope::new("_rule", &[]);
    let mut row_names = vec![String::new(); table.rows.len()];
    for (id, row) in order {
        let rule = names.function(row.rule);
        let wish = match row.role {
            Role::Rule => rule.to_owned(),
            Role::Operand(level) => format!("{rule}_level{level}"),
            Role::Group => format!("{rule}_part"),
            Role::Seed => format!("{rule}_operand"),
            Role::Tail => format!("{rule}_rest"),
            Role::Spacing(spacing) => snake_case(&format!("{spacing:?}")),
            Role::Hook(call) => snake_case(&grammar.written_call(call).replace('!', "not_")),
            Role::Alias(token) => format!("{}_token", snake_case(names.token(token))),
        };
        row_names[id.index()] = scope.claim(&wish);
    }
    row_names
}

/// A set is named for the row that begins with exactly its tokens, or else for one that uses it.
fn name_sets<'a>(table: &'a Table, row_names: &[String]) -> Vec<NamedSet<'a>> {
    let mut rows_by_first: HashMap<TokenSet, &String> = HashMap::default();
    for (row, name) in table.rows.iter().zip(row_names) {
        let first = row.cases.iter().flat_map(|case| case.on.iter()).collect();
        let shortest = rows_by_first.entry(first).or_insert(name);
        if name.len() < shortest.len() {
            *shortest = name;
        }
    }

    let mut scope = Scope::new("_set", &[]);
    let mut uses = HashMap::default();
    let mut sets = Vec::new();
    for (row, user) in table.rows.iter().zip(row_names) {
        for tokens in row.cases.iter().flat_map(sets_of) {
            let count = uses.entry(tokens).or_insert(0);
            *count += 1;
            let earns_name = if is_huge(tokens) {
                *count == 1
            } else {
                *count == 2 && tokens.iter().count() >= LARGE_SET
            };
            if earns_name {
                let wish = match rows_by_first.get(tokens) {
                    Some(row) => format!("{row}_start"),
                    None => format!("{user}_tokens"),
                };
                sets.push(NamedSet { tokens, name: scope.claim(&wish) });
            }
        }
    }
    sets
}

pub(super) fn is_huge(tokens: &TokenSet) -> bool {
    tokens.iter().count() >= HUGE_SET
}

fn sets_of(case: &Case) -> Vec<&TokenSet> {
    let mut sets = Vec::new();
    for test in &case.tests {
        match test {
            Test::Peek(paths) => sets.extend(paths.iter().flatten()),
            // Twice, so that a large one gets a name, and the case stays short.
            Test::Far(_, Hint { sure, open }) => sets.extend([sure, sure, open, open]),
            _ => {}
        }
    }
    sets.push(&case.on);
    sets
}

#[derive(Template)]
#[template(path = "parser/instruction.rs.j2", escape = "none")]
struct InstructionView<'a> {
    words: &'a Vocabulary<'a>,
    instruction: &'a Instruction,
}

#[derive(Template)]
#[template(path = "parser/test.rs.j2", escape = "none")]
struct TestView<'a> {
    words: &'a Vocabulary<'a>,
    test: &'a Test,
}
