//! Estimates the work of ignoring letter case in a pattern, before it is done.
//!
//! regex-syntax folds a class by visiting each of its characters, and again for each bracket around
//! it: 26 for `(?i)[a-z]`, but over a million for the hardly longer `(?i)[\s\S]`.

use std::convert::Infallible;

use regex_syntax::ast::{self, Ast, ClassSetBinaryOp, ClassSetItem, Flag};
use regex_syntax::hir::{self, Class, HirKind};

const ALL: usize = char::MAX as usize + 1;

/// At most how many characters are visited. A flag counts for all of the pattern after it.
pub(super) fn folded_characters(ast: &Ast) -> usize {
    let Ok(count) = ast::visit(ast, Counter::default());
    count
}

#[derive(Default)]
struct Counter {
    ignores_case: bool,
    /// The brackets and set operations around the current item.
    depth: usize,
    count: usize,
}

impl Counter {
    fn add(&mut self, width: impl FnOnce() -> usize) {
        if self.ignores_case {
            self.count = self.count.saturating_add(width() * (1 + self.depth));
        }
    }
}

impl ast::Visitor for Counter {
    type Output = usize;
    type Err = Infallible;

    fn finish(self) -> Result<usize, Infallible> {
        Ok(self.count)
    }

    fn visit_pre(&mut self, node: &Ast) -> Result<(), Infallible> {
        let flags = match node {
            Ast::Flags(set) => Some(&set.flags),
            Ast::Group(group) => group.flags(),
            _ => None,
        };
        self.ignores_case |=
            flags.is_some_and(|it| it.flag_state(Flag::CaseInsensitive) == Some(true));
        if let Ast::ClassUnicode(_) = node {
            self.add(|| width(node));
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Infallible> {
        self.add(|| match item {
            ClassSetItem::Range(range) => (range.start.c..=range.end.c).size_hint().0,
            ClassSetItem::Unicode(class) => width(&Ast::class_unicode(class.clone())),
            ClassSetItem::Perl(class) => width(&Ast::class_perl(class.clone())),
            ClassSetItem::Ascii(class) if class.negated => ALL,
            ClassSetItem::Bracketed(class) if class.negated => ALL,
            _ => 0,
        });
        self.depth += usize::from(matches!(item, ClassSetItem::Bracketed(_)));
        Ok(())
    }

    fn visit_class_set_item_post(&mut self, item: &ClassSetItem) -> Result<(), Infallible> {
        self.depth -= usize::from(matches!(item, ClassSetItem::Bracketed(_)));
        Ok(())
    }

    fn visit_class_set_binary_op_pre(&mut self, _: &ClassSetBinaryOp) -> Result<(), Infallible> {
        self.depth += 1;
        Ok(())
    }

    fn visit_class_set_binary_op_post(&mut self, _: &ClassSetBinaryOp) -> Result<(), Infallible> {
        self.depth -= 1;
        Ok(())
    }
}

/// The characters of a named class. `\P{…}` is folded before it is negated, so it counts as `\p{…}`
/// would if that is more.
fn width(class: &Ast) -> usize {
    let hir = hir::translate::Translator::new().translate("", class);
    let Ok(HirKind::Class(Class::Unicode(set))) = hir.as_ref().map(hir::Hir::kind) else {
        return if hir.is_ok() { ALL } else { 0 };
    };
    let width = set.iter().map(hir::ClassUnicodeRange::len).sum();
    match class {
        Ast::ClassUnicode(class) if class.is_negated() => usize::max(width, ALL - width),
        _ => width,
    }
}
