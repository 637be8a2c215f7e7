//! Says, in a message about an instance, which use made it.

use super::{Grammar, Rule};
use crate::diagnostic::{Diagnostic, Span};
use crate::hash::HashMap;

impl Grammar {
    /// For the messages from `first` on. Of those that several instances have in common, it keeps one.
    pub(crate) fn show_uses(&self, diagnostics: &mut Vec<Diagnostic>, first: usize) {
        let instances = Vec::from_iter(self.rules.iter().filter(|rule| rule.instance.is_some()));
        if instances.is_empty() {
            return;
        }

        let messages = diagnostics.split_off(first);
        let mut counts = HashMap::default();
        for diagnostic in &messages {
            *counts.entry(identity(diagnostic)).or_insert(0) += 1;
        }
        for diagnostic in messages {
            let Some(count) = counts.remove(&identity(&diagnostic)) else { continue };
            let mut around = instances.clone();
            around.retain(|rule| self.holds(rule, diagnostic.span().start));

            let is_named =
                |rule: &&&Rule| diagnostic.message.contains(&format!("`{}`", rule.name.text));
            let common = if count >= around.len() { around.first() } else { None };
            let is_shown = around.iter().any(|rule| rule.is_shown_in(&diagnostic));
            diagnostics.push(match around.iter().find(is_named).or(common) {
                Some(rule) if !is_shown => rule.show_use(diagnostic),
                _ => diagnostic,
            });
        }
    }

    /// Whether the offset is in the text of the rule.
    fn holds(&self, rule: &Rule, offset: usize) -> bool {
        let Some(&last) = rule.alternatives.last() else { return false };
        let end = self[last].action.as_ref().map_or(self[last].body.span, |action| action.span).end;
        (rule.start..=end).contains(&offset)
    }
}

impl Rule {
    /// Adds the use that made it, unless it has no arguments but flags.
    pub(crate) fn show_use(&self, diagnostic: Diagnostic) -> Diagnostic {
        match &self.instance {
            Some(instance) if self.name.text != instance.written_name => {
                diagnostic.label(instance.used_at, format!("this makes `{}`", self.name.text))
            }
            _ => diagnostic,
        }
    }

    fn is_shown_in(&self, diagnostic: &Diagnostic) -> bool {
        let used_at = self.instance.as_ref().map(|instance| instance.used_at);
        diagnostic.labels.iter().any(|label| Some(label.span) == used_at)
    }
}

fn identity(diagnostic: &Diagnostic) -> (String, Span) {
    (diagnostic.message.clone(), diagnostic.span())
}
