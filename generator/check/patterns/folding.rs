//! Estimates the work of ignoring letter case in a pattern, before it is done.
//!
//! regex-syntax folds a class by visiting each of its characters, and again for each bracket around
//! it: 26 for `(?i)[a-z]`, but over a million for the hardly longer `(?i)[\s\S]`.

use std::convert::Infallible;

use regex_syntax::ast::{self, Ast, ClassSetBinaryOp, ClassSetItem, Flag};
use regex_syntax::hir::{self, Class, HirKind};

const ALL_CHARACTERS: usize = char::MAX as usize + 1;

/// At most how many characters are visited. A flag counts for all of the pattern after it.
pub(super) fn folded_characters(ast: &Ast) -> usize {
    let Ok(count) = ast::visit(ast, Counter::default());
    count
}

#[derive(Default)]
struct Counter {
    ignores_case: bool,
    /// The brackets and set operations around the current member.
    depth: usize,
    count: usize,
}

impl Counter {
    /// A class is folded once for itself, and once for each bracket around it.
    fn add(&mut self, width: usize) {
        self.count = self.count.saturating_add(width * (1 + self.depth));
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
        if flags.and_then(|flags| flags.flag_state(Flag::CaseInsensitive)) == Some(true) {
            self.ignores_case = true;
        }
        if self.ignores_case && matches!(node, Ast::ClassUnicode(_)) {
            self.add(named_width(node));
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, member: &ClassSetItem) -> Result<(), Infallible> {
        if self.ignores_case {
            self.add(member_width(member));
        }
        if let ClassSetItem::Bracketed(_) = member {
            self.depth += 1;
        }
        Ok(())
    }

    fn visit_class_set_item_post(&mut self, member: &ClassSetItem) -> Result<(), Infallible> {
        if let ClassSetItem::Bracketed(_) = member {
            self.depth -= 1;
        }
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

/// The characters of one member of a bracketed class, if they can be many.
fn member_width(member: &ClassSetItem) -> usize {
    match member {
        ClassSetItem::Range(range) => (range.start.c..=range.end.c).count(),
        ClassSetItem::Unicode(class) => named_width(&Ast::class_unicode(class.clone())),
        ClassSetItem::Perl(class) => named_width(&Ast::class_perl(class.clone())),
        ClassSetItem::Ascii(class) if class.negated => ALL_CHARACTERS,
        ClassSetItem::Bracketed(class) if class.negated => ALL_CHARACTERS,
        _ => 0,
    }
}

/// The characters of a named class. `\P{…}` is folded before it is negated, so it counts as `\p{…}`
/// would if that is more.
fn named_width(class: &Ast) -> usize {
    // An unknown name is an error, and nothing is folded.
    let Ok(hir) = hir::translate::Translator::new().translate("", class) else { return 0 };
    let HirKind::Class(Class::Unicode(set)) = hir.kind() else { return ALL_CHARACTERS };

    let width = set.iter().map(hir::ClassUnicodeRange::len).sum();
    match class {
        Ast::ClassUnicode(class) if class.is_negated() => usize::max(width, ALL_CHARACTERS - width),
        _ => width,
    }
}
