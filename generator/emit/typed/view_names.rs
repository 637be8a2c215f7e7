//! Names the types of the module `ast`, their variants and their accessors.

use std::collections::BTreeMap;

use crate::grammar::{AlternativeId, Grammar, RuleId};
use crate::names::{Names, Scope, camel_case, identifier, snake_case};
use crate::typed::{Element, Field, Key, Symbol, Types, Variant, View};

/// What the module itself refers to.
const USED: [&str; 13] = [
    "Child",
    "Event",
    "Fn",
    "Iterator",
    "Node",
    "None",
    "Option",
    "Range",
    "Some",
    "Step",
    "Token",
    "TokenKind",
    "Visitor",
];

/// What every view has.
const METHODS: [&str; 5] = ["cast", "clone", "node", "span", "text"];

pub(super) struct ViewNames {
    rules: BTreeMap<RuleId, String>,
    /// By its first alternative, the name of each variant and of the struct in it.
    variants: BTreeMap<AlternativeId, (String, String)>,
}

/// The type of each child that an accessor or a label gives.
#[derive(Clone, Copy)]
pub(super) enum ElementType<'a> {
    Token,
    View(&'a str),
    Choice(&'a str),
    Node,
    Child,
}

impl ViewNames {
    /// Rules have the first pick, then `#names`. Any other struct begins with its rule's name.
    pub(super) fn new(grammar: &Grammar, types: &Types, names: &Names) -> Self {
        let mut scope = Scope::new("View", &USED);
        let ids = types.views.iter().map(|view| view.rule).chain(types.choices.keys().copied());
        let claimed = scope.claim_all(ids.clone().map(|id| &*grammar[id].name.text), camel_case);
        let rules: BTreeMap<RuleId, String> = ids.zip(claimed).collect();
        let mut variants = Vec::new();
        for view in &types.views {
            let ids = view.variants.iter().map(|variant| variant.alternatives[0]);
            variants.extend(ids.zip(variant_names(grammar, names, view)));
        }
        variants.sort_by_key(|&(id, _)| grammar[id].name.is_none());
        let with_struct = |(id, name): (AlternativeId, String)| {
            let rule = grammar[id].rule;
            let inner = if grammar[rule].alternatives.len() == 1 {
                rules[&rule].clone()
            } else if grammar[id].name.is_some() && scope.is_free(&name) {
                scope.claim(&name)
            } else {
                scope.claim(&format!("{}{name}", rules[&rule]))
            };
            (id, (name, inner))
        };
        Self { variants: variants.into_iter().map(with_struct).collect(), rules }
    }

    pub(super) fn rule(&self, id: RuleId) -> &str {
        &self.rules[&id]
    }

    /// The name of the variant, and of the struct in it.
    pub(super) fn variant(&self, variant: &Variant) -> (&str, &str) {
        let (name, inner) = &self.variants[&variant.alternatives[0]];
        (name, inner)
    }

    pub(super) fn element(&self, element: Element) -> ElementType<'_> {
        match element {
            Element::Token => ElementType::Token,
            Element::View(rule) => ElementType::View(self.rule(rule)),
            Element::Choice(rule) => ElementType::Choice(self.rule(rule)),
            Element::Node => ElementType::Node,
            Element::Child => ElementType::Child,
        }
    }
}

impl ElementType<'_> {
    pub(super) fn name(&self) -> &str {
        match self {
            Self::Token => "Token",
            Self::View(name) | Self::Choice(name) => name,
            Self::Node => "Node",
            Self::Child => "Child",
        }
    }
}

fn variant_names(grammar: &Grammar, names: &Names, view: &View) -> Vec<String> {
    let member = |variant: &Variant| {
        let name = grammar[variant.alternatives[0]].name.as_ref();
        (variant.namesake.unwrap_or(Symbol::End), name.map(|name| name.text.clone()))
    };
    member_names(grammar, names, &view.variants.iter().map(member).collect::<Vec<_>>())
}

/// The variants of one enum: each is called by its `#name`, or else after its symbol.
pub(super) fn member_names(
    grammar: &Grammar,
    names: &Names,
    members: &[(Symbol, Option<String>)],
) -> Vec<String> {
    let mut scope = Scope::new("View", &[]);
    let written = members.iter().filter_map(|(_, name)| name.as_deref());
    let mut named = scope.claim_all(written, camel_case).into_iter();
    let name = |(symbol, name): &(Symbol, Option<String>)| match (name, *symbol) {
        (Some(_), _) => named.next().unwrap_or_default(),
        (None, Symbol::Token(token)) => scope.claim(names.token(token)),
        (None, Symbol::Rule(rule)) => scope.claim(&camel_case(&grammar[rule].name.text)),
        (None, Symbol::End) => scope.claim("Empty"),
    };
    members.iter().map(name).collect()
}

/// Labels have the first pick.
pub(super) fn accessor_names(grammar: &Grammar, fields: &[Field]) -> Vec<String> {
    let mut scope = Scope::new("_", &METHODS);
    let labels = fields.iter().filter_map(|field| match &field.key {
        Key::Label(label) => Some(label.as_str()),
        Key::Symbol(_) => None,
    });
    let mut labels = scope.claim_all(labels, accessor_case).into_iter();
    let name = |field: &Field| {
        let name = match field.key {
            Key::Label(_) => labels.next().unwrap_or_default(),
            Key::Symbol(symbol) => scope.claim(&accessor_case(symbol_name(grammar, symbol))),
        };
        let keyword = name.strip_suffix('_').map(identifier).filter(|it| it.starts_with("r#"));
        keyword.unwrap_or(name)
    };
    fields.iter().map(name).collect()
}

/// A name that is already fine for a method, such as `arg_1`, stays as it is.
fn accessor_case(name: &str) -> String {
    let is_plain = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit();
    let is_fine = name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.split('_').all(|word| !word.is_empty() && word.chars().all(is_plain));
    if is_fine { name.to_owned() } else { snake_case(name) }
}

pub(super) fn symbol_name(grammar: &Grammar, symbol: Symbol) -> &str {
    match symbol {
        Symbol::Token(token) => &grammar[token].name.text,
        Symbol::Rule(rule) => &grammar[rule].name.text,
        Symbol::End => "the end",
    }
}
