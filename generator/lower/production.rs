//! Cuts and joins productions, keeping each mark at its place.
//!
//! ```text
//! S -> A x {close from 0}    with  A -> a b    is    S -> a b x {close from 0}
//! ```

use super::bnf::{GuardId, Kind, Mark, Production, Symbol};

impl Production {
    /// Substitutes `inner` for the call at `position`.
    pub(crate) fn splice(&self, position: usize, inner: &Production) -> Production {
        let arguments = self.symbols[position].marks();
        let mut symbols = self.symbols[..position].to_vec();
        symbols.extend(inner.symbols.iter().map(|symbol| {
            symbol.with_marks(|mark| match mark {
                Mark::Parameter(index) => arguments[index],
                Mark::Before(index) => Mark::Before(position + index),
            })
        }));
        symbols.extend(self.symbols[position + 1..].iter().map(|symbol| {
            symbol.with_marks(|mark| match mark {
                Mark::Before(index) if index > position => {
                    Mark::Before(index + inner.symbols.len() - 1)
                }
                _ => mark,
            })
        }));
        // A production that only passes through says less about the choice than the inner one.
        Production { symbols, span: if position == 0 { inner.span } else { self.span } }
    }

    /// The marks that the symbols from `position` on need from before it.
    pub(crate) fn marks_across(&self, position: usize) -> impl Iterator<Item = Mark> {
        let marks = self.symbols[position..].iter().flat_map(Symbol::marks).copied();
        marks.filter(move |&mark| mark < Mark::Before(position))
    }

    /// The symbols from `position` on, with the marks in `arguments` as their parameters.
    pub(crate) fn suffix(&self, position: usize, arguments: &[Mark]) -> Production {
        let rename = |mark| match (arguments.iter().position(|&it| it == mark), mark) {
            (Some(index), _) => Mark::Parameter(index),
            (None, Mark::Before(index)) => Mark::Before(index - position),
            (None, Mark::Parameter(_)) => mark,
        };
        let symbols = self.symbols[position..].iter().map(|symbol| symbol.with_marks(rename));
        Production { symbols: symbols.collect(), span: self.span }
    }

    /// The first `length` symbols, and then one more.
    pub(crate) fn prefix_then(&self, length: usize, kind: Kind) -> Production {
        let mut symbols = self.symbols[..length].to_vec();
        symbols.push(Symbol { kind, span: self.span });
        Production { symbols, span: self.span }
    }

    pub(crate) fn then(&self, kind: Kind) -> Production {
        self.prefix_then(self.symbols.len(), kind)
    }

    pub(crate) fn prepend(&self, kind: Kind) -> Production {
        let shift = |mark| match mark {
            Mark::Before(index) => Mark::Before(index + 1),
            Mark::Parameter(_) => mark,
        };
        let mut symbols = vec![Symbol { kind, span: self.span }];
        symbols.extend(self.symbols.iter().map(|symbol| symbol.with_marks(shift)));
        Production { symbols, span: self.span }
    }

    pub(crate) fn guards(&self) -> impl Iterator<Item = GuardId> {
        self.symbols.iter().take_while(|it| it.is_marker()).filter_map(|symbol| match symbol.kind {
            Kind::Guard(guard) => Some(guard),
            _ => None,
        })
    }

    pub(crate) fn is_guarded(&self) -> bool {
        self.guards().next().is_some()
    }

    pub(crate) fn head(&self) -> Option<&Kind> {
        self.symbols.first().map(|symbol| &symbol.kind)
    }
}

impl Symbol {
    pub(crate) fn marks(&self) -> &[Mark] {
        match &self.kind {
            Kind::Call(_, marks) => marks,
            Kind::Close(_, mark) | Kind::Report(_, mark) => std::slice::from_ref(mark),
            _ => &[],
        }
    }

    pub(crate) fn with_marks(&self, rename: impl Fn(Mark) -> Mark) -> Symbol {
        let mut symbol = self.clone();
        match &mut symbol.kind {
            Kind::Call(_, marks) => marks.iter_mut().for_each(|mark| *mark = rename(*mark)),
            Kind::Close(_, mark) | Kind::Report(_, mark) => *mark = rename(*mark),
            _ => {}
        }
        symbol
    }
}
