//! Names the types of the module `ast`, their variants and their accessors.

use crate::grammar::{AlternativeId, Grammar, RuleId};
use crate::names::{Names, Scope, camel_case, identifier, snake_case};
use crate::sorted::{SortedMap, SortedSet, sort_by_key};
use crate::typed::{ChildKind, Element, Field, HolderKey, Member, Types, Variant, View, namesake};

/// A view of such a name gets a suffix. The list is part of the released API, so the module must
/// reach any other capitalised name of ours by a path, as it does `views::WHOLE`.
const RESERVED: [&str; 13] = [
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
    rules: SortedMap<RuleId, String>,
    /// By the first alternative of each.
    variants: SortedMap<AlternativeId, VariantNames>,
    token_unions: SortedSet<RuleId>,
}

pub(super) struct VariantNames {
    pub variant: String,
    /// The struct in it.
    pub view: String,
}

/// The type of each child that an accessor or a label gives.
#[derive(Clone, Copy)]
pub(super) enum ElementType<'a> {
    Token,
    View(&'a str),
    Union(&'a str),
    /// A union that has no nodes, and so no lifetime for the tree.
    TokenUnion(&'a str),
    Node,
    Child,
}

impl ViewNames {
    /// Rules have the first pick, then `#names`. Any other struct begins with its rule's name.
    pub(super) fn new(grammar: &Grammar, types: &Types, names: &Names) -> Self {
        let mut scope = Scope::new("View", &RESERVED);
        let mut ids: Vec<RuleId> = types.views.iter().map(|view| view.rule).collect();
        ids.extend(types.unions.keys());
        let written = ids.iter().map(|&id| grammar[id].identifier.as_str());
        let claimed = scope.claim_all(written, camel_case);
        let rules: SortedMap<RuleId, String> = ids.into_iter().zip(claimed).collect();

        let mut waiting = Vec::new();
        for view in &types.views {
            let firsts = view.variants.iter().map(|variant| variant.alternatives[0]);
            waiting.extend(firsts.zip(variant_names(grammar, names, view)));
        }
        sort_by_key(&mut waiting, |&(id, _)| grammar[id].name.is_none());

        let mut variants = SortedMap::new();
        for (id, variant) in waiting {
            let rule = grammar[id].rule;
            let view = if grammar[rule].alternatives.len() == 1 {
                rules[&rule].clone()
            } else if grammar[id].name.is_some() && scope.is_free(&variant) {
                scope.claim(&variant)
            } else {
                scope.claim(&format!("{}{variant}", rules[&rule]))
            };
            variants.insert(id, VariantNames { variant, view });
        }
        let is_token = |member: &Member| matches!(member.kind, ChildKind::Token(_));
        let token_unions = types.unions.iter().filter(|(_, members)| members.iter().all(is_token));
        Self { rules, variants, token_unions: token_unions.map(|(&rule, _)| rule).collect() }
    }

    pub(super) fn rule(&self, id: RuleId) -> &str {
        &self.rules[&id]
    }

    pub(super) fn variant(&self, variant: &Variant) -> &VariantNames {
        &self.variants[&variant.alternatives[0]]
    }

    pub(super) fn element(&self, element: Element) -> ElementType<'_> {
        match element {
            Element::Token => ElementType::Token,
            Element::View(rule) => ElementType::View(self.rule(rule)),
            Element::Union(rule) if self.token_unions.contains(&rule) => {
                ElementType::TokenUnion(self.rule(rule))
            }
            Element::Union(rule) => ElementType::Union(self.rule(rule)),
            Element::Node => ElementType::Node,
            Element::Child => ElementType::Child,
        }
    }
}

impl ElementType<'_> {
    pub(super) fn name(&self) -> &str {
        match self {
            Self::Token => "Token",
            Self::View(name) | Self::Union(name) | Self::TokenUnion(name) => name,
            Self::Node => "Node",
            Self::Child => "Child",
        }
    }
}

fn variant_names(grammar: &Grammar, names: &Names, view: &View) -> Vec<String> {
    let mut members = Vec::new();
    for variant in &view.variants {
        let first = variant.alternatives[0];
        let name = grammar[first].name.as_ref().map(|name| name.text.clone());
        members.push(Member { kind: namesake(grammar, first), name });
    }
    member_names(grammar, names, &members)
}

/// The variants of one enum: each is called by its `#name`, or else after its kind.
pub(super) fn member_names(grammar: &Grammar, names: &Names, members: &[Member]) -> Vec<String> {
    let mut scope = Scope::new("View", &[]);
    let written = members.iter().filter_map(|member| member.name.as_deref());
    let mut claimed = scope.claim_all(written, camel_case).into_iter();
    let mut all = Vec::new();
    for member in members {
        all.push(match member.kind {
            _ if member.name.is_some() => claimed.next().unwrap_or_default(),
            ChildKind::Token(token) => scope.claim(names.token(token)),
            ChildKind::Rule(rule) => scope.claim(&camel_case(&grammar[rule].identifier)),
            ChildKind::End => scope.claim("Empty"),
        });
    }
    all
}

/// Labels have the first pick.
pub(super) fn accessor_names(grammar: &Grammar, fields: &[Field]) -> Vec<String> {
    let mut scope = Scope::new("_", &METHODS);
    let labels = fields.iter().filter_map(|field| match &field.key {
        HolderKey::Label(label) => Some(label.as_str()),
        HolderKey::Unlabelled(_) => None,
    });
    let mut claimed = scope.claim_all(labels, accessor_case).into_iter();
    let mut all = Vec::new();
    for field in fields {
        let name = match field.key {
            HolderKey::Label(_) => claimed.next().unwrap_or_default(),
            HolderKey::Unlabelled(ChildKind::Rule(rule)) => {
                scope.claim(&accessor_case(&grammar[rule].identifier))
            }
            HolderKey::Unlabelled(kind) => scope.claim(&accessor_case(kind_name(grammar, kind))),
        };
        all.push(raw_if_keyword(name));
    }
    all
}

/// A name that is already fine for a method, such as `arg_1`, stays as it is.
fn accessor_case(name: &str) -> String {
    let is_plain = |letter: char| letter.is_ascii_lowercase() || letter.is_ascii_digit();
    let is_fine = name.starts_with(|first: char| first.is_ascii_lowercase())
        && name.split('_').all(|word| !word.is_empty() && word.chars().all(is_plain));
    if is_fine { name.to_owned() } else { snake_case(name) }
}

/// The scope makes `type_` of a keyword, but a method can be `r#type`.
fn raw_if_keyword(name: String) -> String {
    match name.strip_suffix('_').map(identifier) {
        Some(raw) if raw.starts_with("r#") => raw,
        _ => name,
    }
}

/// As the grammar has it.
pub(super) fn kind_name(grammar: &Grammar, kind: ChildKind) -> &str {
    match kind {
        ChildKind::Token(token) => &grammar[token].name.text,
        ChildKind::Rule(rule) => &grammar[rule].name.text,
        ChildKind::End => "the end",
    }
}
