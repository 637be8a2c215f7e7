//! Finds the lifetimes in a type that the generated file would have to declare.

use std::ops::Range;

use syn::visit::{self, Visit};

/// Those that are neither `'src` nor `'static`, nor `'_` if that may stand.
pub(super) fn strays(written: &syn::Type, may_elide: bool) -> Vec<Range<usize>> {
    let mut finder = Strays { may_elide, found: Vec::new() };
    finder.visit_type(written);
    finder.found
}

/// Those of its `'_` that no function or expression in the type accounts for.
pub(super) fn unbound(written: &syn::Type, placeholders: Vec<Range<usize>>) -> Vec<Range<usize>> {
    let mut finder = Unbound { placeholders, binders: 0 };
    finder.visit_type(written);
    finder.placeholders
}

fn range_of(lifetime: &syn::Lifetime) -> Range<usize> {
    lifetime.apostrophe.byte_range().start..lifetime.ident.span().byte_range().end
}

struct Strays {
    may_elide: bool,
    found: Vec<Range<usize>>,
}

impl Visit<'_> for Strays {
    fn visit_lifetime(&mut self, lifetime: &syn::Lifetime) {
        let name = &lifetime.ident;
        if !(name == "src" || name == "static" || name == "_" && self.may_elide) {
            self.found.push(range_of(lifetime));
        }
    }

    fn visit_type_reference(&mut self, reference: &syn::TypeReference) {
        if reference.lifetime.is_none() {
            self.found.push(reference.and_token.span.byte_range());
        }
        visit::visit_type_reference(self, reference);
    }

    // These three may declare or elide lifetimes of their own.
    fn visit_type_fn_ptr(&mut self, _: &syn::TypeFnPtr) {}

    fn visit_trait_bound(&mut self, _: &syn::TraitBound) {}

    fn visit_expr(&mut self, _: &syn::Expr) {}
}

/// Strikes placeholders off, since syn does not see those in a macro.
struct Unbound {
    placeholders: Vec<Range<usize>>,
    /// How many functions and expressions are open.
    binders: usize,
}

impl Unbound {
    fn bind(&mut self, visit: impl FnOnce(&mut Self)) {
        self.binders += 1;
        visit(self);
        self.binders -= 1;
    }
}

impl Visit<'_> for Unbound {
    fn visit_lifetime(&mut self, lifetime: &syn::Lifetime) {
        if self.binders > 0 {
            self.placeholders.retain(|range| *range != range_of(lifetime));
        }
    }

    fn visit_type_fn_ptr(&mut self, function: &syn::TypeFnPtr) {
        self.bind(|finder| visit::visit_type_fn_ptr(finder, function));
    }

    fn visit_parenthesized_generic_arguments(
        &mut self,
        arguments: &syn::ParenthesizedGenericArguments,
    ) {
        self.bind(|finder| visit::visit_parenthesized_generic_arguments(finder, arguments));
    }

    fn visit_expr(&mut self, expr: &syn::Expr) {
        self.bind(|finder| visit::visit_expr(finder, expr));
    }
}
