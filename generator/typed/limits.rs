//! Measures what inline rules multiply out to, before anything is built from them.

use super::problems::Problem;
use crate::grammar::{Expr, ExprKind, Grammar, RuleId};
use crate::sorted::SortedMap;

/// How many symbols and operators inline rules may add to a grammar.
pub(super) const MAX_SPLICED: usize = 200_000;
/// How deep an alternative may nest with its inline rules spliced in.
pub(super) const MAX_DEPTH: usize = 1_000;

/// Lists each inline rule after those that it uses, and checks the limits on the way.
pub(super) fn inline_rules_bottom_up(grammar: &Grammar) -> Result<Vec<RuleId>, Problem> {
    let mut meter = Meter { grammar, sizes: SortedMap::new(), order: Vec::new() };
    let mut allowed = MAX_SPLICED;
    for (id, rule) in grammar.rules() {
        let size = meter.rule(id, 0).ok_or(Problem::SplicedTooDeep(id))?;
        let written = rule.alternatives.iter().flat_map(|&id| grammar[id].body.descendants());
        allowed += written.count();
        allowed = allowed.checked_sub(size.parts).ok_or(Problem::SplicedTooLarge(id))?;
    }
    meter.order.retain(|&id| grammar[id].is_inline);
    Ok(meter.order)
}

#[derive(Clone, Copy, Default)]
struct Size {
    parts: usize,
    depth: usize,
}

/// Its methods give `None` past [`MAX_DEPTH`].
struct Meter<'g> {
    grammar: &'g Grammar,
    sizes: SortedMap<RuleId, Size>,
    order: Vec<RuleId>,
}

impl Meter<'_> {
    fn rule(&mut self, id: RuleId, depth: usize) -> Option<Size> {
        if !self.sizes.contains_key(&id) {
            let grammar = self.grammar;
            let bodies = grammar[id].alternatives.iter().map(|&id| &grammar[id].body);
            let size = self.sum(bodies.collect(), depth)?;
            self.sizes.insert(id, size);
            self.order.push(id);
        }
        let size = self.sizes[&id];
        if depth + size.depth > MAX_DEPTH {
            return None;
        }
        Some(size)
    }

    fn sum(&mut self, exprs: Vec<&Expr>, depth: usize) -> Option<Size> {
        let mut total = Size::default();
        for expr in exprs {
            if depth >= MAX_DEPTH {
                return None;
            }
            let inner = match expr.kind {
                ExprKind::Guard { .. } => Size::default(),
                ExprKind::Rule(id, _) if self.grammar[id].is_inline => self.rule(id, depth + 1)?,
                _ => self.sum(expr.parts().collect(), depth + 1)?,
            };
            total.parts = total.parts.saturating_add(inner.parts).saturating_add(1);
            total.depth = total.depth.max(inner.depth + 1);
        }
        Some(total)
    }
}
