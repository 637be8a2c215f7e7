//! Follows Lua's scopes with a visitor, to find the names that no `local` declares.

use crate::lua::ast::{self, Visitor};
use crate::lua::{Node, Token, Tree};

/// The name in each assignment to a global, `function name()` included.
pub fn assigned<'t>(tree: &'t Tree<'_>) -> Vec<Token<'t>> {
    let mut scopes = Scopes::default();
    scopes.visit(tree.root());
    scopes.globals
}

#[derive(Default)]
struct Scopes<'t> {
    locals: Vec<&'t str>,
    /// How many locals there were when each open block began.
    blocks: Vec<usize>,
    globals: Vec<Token<'t>>,
}

impl<'t> Visitor<'t> for Scopes<'t> {
    fn enter_block(&mut self, block: ast::Block<'t>) {
        self.blocks.push(self.locals.len());
        self.locals.extend(block.node().parent().map(variables_of).unwrap_or_default());
    }

    fn leave_block(&mut self, block: ast::Block<'t>) {
        // The condition after `until` still sees the block's locals.
        if block.node().parent().and_then(ast::Repeat::cast).is_none() {
            self.close_block();
        }
    }

    fn leave_repeat(&mut self, _: ast::Repeat<'t>) {
        self.close_block();
    }

    // A local begins after its statement, but a local function sees itself.
    fn leave_local(&mut self, local: ast::Local<'t>) {
        self.locals.extend(local.attnamelist().name().map(|name| name.text()));
    }

    fn enter_local_function(&mut self, function: ast::LocalFunction<'t>) {
        self.locals.push(function.name().text());
    }

    fn enter_assignment(&mut self, assignment: ast::Assignment<'t>) {
        for target in assignment.varlist().var() {
            if let ast::Var::Name(target) = target {
                self.assign(target.name());
            }
        }
    }

    fn enter_funcname(&mut self, name: ast::Funcname<'t>) {
        if let (&[only], None) = (&name.path().collect::<Vec<_>>()[..], name.method()) {
            self.assign(only);
        }
    }
}

impl<'t> Scopes<'t> {
    fn assign(&mut self, name: Token<'t>) {
        if !name.is_missing() && !self.locals.contains(&name.text()) {
            self.globals.push(name);
        }
    }

    fn close_block(&mut self) {
        self.locals.truncate(self.blocks.pop().unwrap_or(0));
    }
}

/// The variables that a loop or a function gives to its block.
fn variables_of<'t>(owner: Node<'t>) -> Vec<&'t str> {
    let texts = |list: ast::Namelist<'t>| list.name().map(|name| name.text());
    if let Some(numeric) = ast::NumericFor::cast(owner) {
        vec![numeric.name().text()]
    } else if let Some(generic) = ast::GenericFor::cast(owner) {
        texts(generic.namelist()).collect()
    } else if let Some(body) = ast::Funcbody::cast(owner) {
        let function = owner.parent().and_then(ast::Function::cast);
        let method = function.and_then(|function| function.funcname().method());
        let mut names = Vec::from_iter(method.map(|_| "self"));
        if let Some(ast::Parlist::Namelist(parameters)) = body.parlist() {
            names.extend(texts(parameters.namelist()));
        }
        names
    } else {
        Vec::new()
    }
}

#[cfg(test)]
mod tests {
    fn globals(source: &str) -> String {
        let (tree, _) = crate::lua::parse_resilient(source);
        super::assigned(&tree).iter().map(|name| name.text()).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn locals_end_with_their_block() {
        assert_eq!(globals("local a; a, b, t.c = 1; do local d; d = 1 end d = 2"), "b d");
        assert_eq!(globals("for i = 1, 2 do i = 0 end for k in t do k, i = 0 end"), "i");
        assert_eq!(globals("repeat local a until function() a = 1 end; a = 2"), "a");
    }

    #[test]
    fn functions_declare_their_parameters() {
        assert_eq!(globals("function f(a) a, self = 1 end function t:m() self = 1 end"), "f self");
        assert_eq!(globals("local function f() f = 1 end local g = function() g = 1 end"), "g");
    }

    #[test]
    fn a_syntax_error_hides_nothing() {
        assert_eq!(globals("a = f(1; b = 2"), "a b");
    }
}
