//! The hooks of c.ll1, which know the typedef names that are visible at each place.
//!
//! ```c
//! typedef int T;
//! void f(T T) { T * x; }  // The parameter hides the type, so this is a product.
//! T * y;                  // This is a declaration.
//! ```

use core::mem;
use core::ops::Range;

use super::{Ahead, SharedStack, Symbols};

#[derive(Clone, Default, PartialEq)]
pub struct Hooks {
    /// The declarators and enumerators whose names have been read, but are not in scope yet.
    unfinished: SharedStack<Declarator>,
    /// Those of the declarator that has ended last, if it has any.
    parameters: Option<Parameters>,
    scope: Scope,
    outer_scopes: SharedStack<Scope>,
}

/// Where an identifier stands in the source.
type Name = Range<usize>;

#[derive(Clone, Default, PartialEq)]
struct Scope {
    /// The declaration that is being read in this scope has the specifier `typedef`.
    is_in_typedef: bool,
    as_parameters: Parameters,
    /// Each name that this scope or an outer one has made a typedef name, and whether it still is.
    typedef_names: Symbols<bool>,
}

/// What the body of a function needs to know of the scope of its parameters.
#[derive(Clone, Default, PartialEq)]
struct Parameters {
    is_identifier_list: bool,
    /// The identifiers in it that hide a typedef name.
    hiding: SharedStack<Name>,
}

#[derive(Clone, Default, PartialEq)]
struct Declarator {
    name: Name,
    /// The first list after the name. Any later one belongs to the type of the result.
    parameters: Option<Parameters>,
}

impl Hooks {
    pub fn is_typedef_name(&self, ahead: &Ahead<'_>) -> bool {
        self.scope.is_typedef_name(ahead.text(0))
    }

    pub fn follows_function(&self) -> bool {
        self.parameters.is_some()
    }

    pub fn is_old_style(&self) -> bool {
        self.scope.as_parameters.is_identifier_list
    }

    pub fn begin_typedef(&mut self) {
        self.scope.is_in_typedef = true;
    }

    pub fn end_declaration(&mut self) {
        self.scope.is_in_typedef = false;
    }

    pub fn note_name(&mut self, ahead: &Ahead<'_>) {
        self.unfinished.push(Declarator { name: ahead.token(-1).span(), parameters: None });
    }

    /// The scope of a name begins at the end of its declarator.
    pub fn declare(&mut self, ahead: &Ahead<'_>) {
        let Declarator { name, parameters } = self.unfinished.pop().unwrap_or_default();
        self.parameters = parameters;
        if self.scope.is_in_typedef {
            self.scope.declare_typedef(name, ahead);
        } else {
            self.scope.declare_other(name, ahead);
        }
    }

    pub fn declare_enumerator(&mut self, ahead: &Ahead<'_>) {
        let enumerator = self.unfinished.pop().unwrap_or_default();
        self.scope.declare_other(enumerator.name, ahead);
    }

    /// Members have a name space of their own.
    pub fn declare_member(&mut self) {
        self.unfinished.pop();
    }

    pub fn enter_scope(&mut self) {
        let inner = Scope { typedef_names: self.scope.typedef_names.clone(), ..Scope::default() };
        self.outer_scopes.push(mem::replace(&mut self.scope, inner));
    }

    pub fn leave_scope(&mut self) {
        self.scope = self.outer_scopes.pop().unwrap_or_default();
    }

    pub fn note_identifier_list(&mut self) {
        self.scope.as_parameters.is_identifier_list = true;
    }

    pub fn leave_parameters(&mut self) {
        if let Some(declarator) = self.unfinished.last_mut() {
            declarator.parameters.get_or_insert_with(|| self.scope.as_parameters.clone());
        }
        self.leave_scope();
    }

    /// What the parameters have declared lives on in the body.
    pub fn enter_function(&mut self, ahead: &Ahead<'_>) {
        let mut parameters = self.parameters.take().unwrap_or_default();
        self.end_declaration();
        self.enter_scope();
        self.scope.as_parameters.is_identifier_list = parameters.is_identifier_list;
        while let Some(name) = parameters.hiding.pop() {
            self.scope.declare_other(name, ahead);
        }
    }
}

impl Scope {
    fn is_typedef_name(&self, text: &str) -> bool {
        self.typedef_names.get(text) == Some(&true)
    }

    fn declare_typedef(&mut self, name: Name, ahead: &Ahead<'_>) {
        if let Some(text) = text(&name, ahead) {
            self.typedef_names.insert(text, true);
        }
    }

    fn declare_other(&mut self, name: Name, ahead: &Ahead<'_>) {
        if let Some(text) = text(&name, ahead).filter(|text| self.is_typedef_name(text)) {
            self.typedef_names.insert(text, false);
            self.as_parameters.hiding.push(name);
        }
    }
}

/// None for a name that recovery has invented.
fn text<'a>(name: &Name, ahead: &Ahead<'a>) -> Option<&'a str> {
    ahead.source().get(name.clone()).filter(|text| !text.is_empty())
}
