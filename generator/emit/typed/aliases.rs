//! Writes the bridge between the generated code and the user's Rust.
//!
//! The user's types resolve only among the user's imports. So the module `action_types` has those
//! imports and an alias for each type, by which the rest of the file names it.

use askama::Template;

use super::origins::{Marked, Origins};
use super::{Model, globs};
use crate::emit::docs;
use crate::grammar::{Grammar, RuleId};
use crate::names::{Scope, camel_case};
use crate::sorted::SortedMap;
use crate::typed::{ELIDED, RustType, Types};

pub(super) fn render(model: &Model<'_>) -> String {
    let rust = &model.types.rust;
    let Aliases { context, error, values } = &model.aliases;
    let bridge = Bridge {
        predicates: model.types.predicates.iter().map(|path| docs::code(path)).collect(),
        sees_surroundings: globs::types_see_surroundings(rust),
        contested_roots: globs::contested_roots(rust),
        uses: rust.uses.iter().map(|it| model.origins.mark_as(&it.code, &it.moved)).collect(),
        aliases: context.iter().chain(error).chain(values.values()).collect(),
    };
    bridge.to_string()
}

#[derive(Template)]
#[template(path = "typed/bridge.rs.j2", escape = "none")]
struct Bridge<'a> {
    /// The path of each, for its doc comment.
    predicates: Vec<String>,
    sees_surroundings: bool,
    contested_roots: Vec<&'static str>,
    uses: Vec<Marked>,
    aliases: Vec<&'a Alias>,
}

/// None has a name that the user's Rust mentions.
pub(super) struct Aliases {
    context: Option<Alias>,
    error: Option<Alias>,
    /// By the first rule that has the type.
    values: SortedMap<RuleId, Alias>,
}

struct Alias {
    name: String,
    written: Marked,
    lifetimes: Vec<String>,
}

impl Aliases {
    pub(super) fn new(grammar: &Grammar, types: &Types, origins: &Origins<'_>) -> Self {
        let rust = &types.rust;
        let words = rust.pieces().flat_map(|code| &code.words).chain(&rust.imports.names);
        let mut scope = Scope::new("", &[]).avoid(words.cloned());
        let lifetimes = rust.lifetimes();
        let mut alias =
            |wish: &str, written| Alias::new(scope.claim(wish), written, &lifetimes, origins);

        let context = rust.context.as_ref().map(|written| alias("ActionContext", Some(written)));
        let error = rust.error.as_ref().map(|written| alias("ActionError", Some(written)));
        let mut values = SortedMap::new();
        for (&rule, &owner) in types.evaluator.iter().flat_map(|plan| &plan.owners) {
            if rule == owner {
                let wish = format!("{}Value", camel_case(&grammar[rule].identifier));
                values.insert(rule, alias(&wish, rust.types.get(&rule)));
            }
        }
        Self { context, error, values }
    }

    pub(super) fn value(&self, owner: RuleId) -> String {
        self.values[&owner].path()
    }

    pub(super) fn context(&self) -> Option<String> {
        self.context.as_ref().map(Alias::path)
    }

    /// The error type of `evaluate`.
    pub(super) fn error(&self) -> String {
        match &self.error {
            Some(alias) if !alias.lifetimes.is_empty() => format!("Error<{}>", alias.path()),
            _ => "Error".to_owned(),
        }
    }

    /// The `E` of a plain `Error`. A default cannot borrow.
    pub(super) fn default_error(&self) -> Option<String> {
        match &self.error {
            Some(alias) if !alias.lifetimes.is_empty() => None,
            Some(alias) => Some(alias.path()),
            None => Some("core::convert::Infallible".to_owned()),
        }
    }
}

impl Alias {
    /// A rule with actions and no written type has the type `()`.
    fn new(
        name: String,
        written: Option<&RustType>,
        known: &[&str],
        origins: &Origins<'_>,
    ) -> Self {
        let Some(RustType { code, moved, elides, .. }) = written else {
            return Self { name, written: Marked::plain("()"), lifetimes: Vec::new() };
        };
        let named = known.iter().copied().filter(|&lifetime| code.words.contains(lifetime));
        let lifetimes = named.chain(elides.then_some(ELIDED)).map(str::to_owned).collect();
        Self { name, written: origins.mark_as(code, moved), lifetimes }
    }

    /// Its name, with its lifetimes.
    fn head(&self) -> String {
        if self.lifetimes.is_empty() {
            return self.name.clone();
        }
        format!("{}<{}>", self.name, self.lifetimes.join(", "))
    }

    fn path(&self) -> String {
        format!("action_types::{}", self.head().replace(ELIDED, "'_"))
    }
}
