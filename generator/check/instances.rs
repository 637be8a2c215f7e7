//! Keeps track of the instances that the uses of rules with parameters ask for.
//!
//! ```text
//! list<e<true>> and list<e<false>> are one instance, list<e>, with one flag.     list<Name> is another.
//! ```

use super::arguments::{Application, Bindings};
use super::misnamed::defined_twice;
use super::scope::{Meaning, Scope};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Expr, Rule, RuleId, Text};
use crate::hash::HashMap;
use crate::read::{self, File, Mention};
use crate::sorted::SortedSet;

/// The names, literals and flags in one instance. Instances without end pass it in a few steps.
const MAX_INSTANCE_SIZE: usize = 100;
/// The expressions in all instances. Each flag counts a rule's twice, since it may double its versions.
const MAX_EXPRESSIONS: usize = 1_000_000;

/// An instance that has been asked for, and has yet to be made.
pub(super) struct Request<'file> {
    pub template: &'file read::Rule,
    pub name: String,
    pub identifier: String,
    pub bindings: Bindings,
    pub used_at: Span,
}

pub(super) struct Instances<'file> {
    file: &'file File,
    /// How many rules have no parameters. The instances come after them.
    plain_count: usize,
    /// By how each is spelled, with `?` for a flag.
    ids: HashMap<String, RuleId>,
    requests: Vec<Request<'file>>,
    used_templates: SortedSet<usize>,
    expressions: usize,
    /// The first limit that was passed.
    excess: Option<Diagnostic>,
}

impl<'file> Instances<'file> {
    pub(super) fn new(
        file: &'file File,
        plain_count: usize,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        for template in file.rules.iter().filter(|rule| !rule.parameters.is_empty()) {
            check_head(template, diagnostics);
        }
        Self {
            file,
            plain_count,
            ids: HashMap::default(),
            requests: Vec::new(),
            used_templates: SortedSet::new(),
            expressions: 0,
            excess: None,
        }
    }

    /// The rule for a use at `span` in the rule `user`.
    pub(super) fn request(
        &mut self,
        application: &Application,
        span: Span,
        user: &Rule,
        scope: &mut Scope,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<RuleId> {
        if application.size() > MAX_INSTANCE_SIZE {
            self.excess.get_or_insert_with(|| too_large(user, span));
            return None;
        }
        let index = self.template(application, scope, diagnostics)?;
        let key = application.spell(Some("?"));
        if let Some(&id) = self.ids.get(&key) {
            return Some(id);
        }

        let id = RuleId::new(self.plain_count + self.ids.len());
        self.ids.insert(key, id);
        let template = &self.file.rules[index];
        self.requests.push(Request {
            template,
            name: application.spell(None),
            identifier: application.identifier(),
            bindings: Bindings::new(template, application),
            used_at: span,
        });
        Some(id)
    }

    /// In the order of their ids. `None` once a limit is passed.
    pub(super) fn take_requests(
        &mut self,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Vec<Request<'file>>> {
        if let Some(error) = self.excess.take() {
            diagnostics.push(error);
            return None;
        }
        Some(std::mem::take(&mut self.requests))
    }

    /// Counts an alternative of an instance against the limit.
    pub(super) fn charge(&mut self, rule: &Rule, body: &Expr) {
        let versions = 2_usize.saturating_pow(rule.flags.len() as u32);
        let cost = body.descendants().count().saturating_mul(versions);
        self.expressions = self.expressions.saturating_add(cost);
        if self.expressions > MAX_EXPRESSIONS {
            let message = format!(
                "the instances of rules exceed the limit of {MAX_EXPRESSIONS} symbols and operators"
            );
            let error = Diagnostic::error(message).label(rule.name.span, "reached in this rule");
            self.excess.get_or_insert(error.note("each flag of a rule doubles its count"));
        }
    }

    pub(super) fn miscounted(&self, template: usize, given: usize, span: Span) -> Diagnostic {
        let read::Rule { name, parameters, .. } = &self.file.rules[template];
        let plural = if parameters.len() == 1 { "" } else { "s" };
        let message = format!(
            "`{}` takes {} argument{plural}, and is given {given}",
            name.text,
            parameters.len()
        );
        Diagnostic::error(message).at(span).label(name.span, "defined here")
    }

    pub(super) fn report_unused(&self, diagnostics: &mut Vec<Diagnostic>) {
        let mut unused = Vec::new();
        for (index, read::Rule { name, parameters, .. }) in self.file.rules.iter().enumerate() {
            if !parameters.is_empty() && !self.used_templates.contains(&index) {
                let warning =
                    Diagnostic::warning(format!("the rule `{}` is never used", name.text));
                unused.push(warning.label(name.span, "without arguments it is not checked either"));
            }
        }
        super::usage::warn_outside_imports(
            unused,
            &self.file.source,
            self.file.notation,
            diagnostics,
        );
    }

    /// The index of the rule that is applied, if it takes these arguments.
    fn template(
        &mut self,
        Application { name, arguments }: &Application,
        scope: &mut Scope,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<usize> {
        let Meaning::Template(index) = scope.resolve(&Mention::Name(name.clone()), diagnostics)?
        else {
            let error = Diagnostic::error(format!("`{}` has no parameters", name.text));
            diagnostics.push(error.at(name.span));
            return None;
        };
        self.used_templates.insert(index);
        if self.file.rules[index].parameters.len() != arguments.len() {
            diagnostics.push(self.miscounted(index, arguments.len(), name.span));
            return None;
        }
        Some(index)
    }
}

fn check_head(template: &read::Rule, diagnostics: &mut Vec<Diagnostic>) {
    if template.is_pub {
        let error =
            Diagnostic::error("a rule with parameters cannot be `pub`").at(template.name.span);
        diagnostics.push(error.help("add a `pub` rule that gives it its arguments"));
    }
    let mut places = HashMap::default();
    for Text { text, span } in &template.parameters {
        if let Some(first) = places.insert(text, *span) {
            diagnostics.push(defined_twice(text, *span, first));
        }
    }
}

fn too_large(user: &Rule, span: Span) -> Diagnostic {
    let name = user.written_name();
    Diagnostic::error(format!("`{name}` needs ever larger instances"))
        .label(span, format!("this grows past the limit of {MAX_INSTANCE_SIZE} names"))
        .label(user.name.span, "in this rule")
        .help("a rule that uses itself must hand on its arguments as they are")
}
