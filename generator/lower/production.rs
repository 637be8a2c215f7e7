//! Cuts and joins productions, keeping each mark at its place.
//!
//! ```text
//! S -> A x {close from 0}    with  A -> a b    is    S -> a b x {close from 0}
//! ```

use super::bnf::{GuardId, Kind, Mark, NonterminalId, Production, Symbol};

impl Production {
    /// Substitutes `inner` for the call at `position`.
    pub(crate) fn splice(&self, position: usize, inner: &Production) -> Production {
        let arguments = self.symbols[position].marks();
        let move_inner = |mark| match mark {
            Mark::Parameter(index) => arguments[index],
            Mark::Before(index) => Mark::Before(position + index),
        };
        let move_later = |mark| match mark {
            Mark::Before(index) if index > position => {
                Mark::Before(index + inner.symbols.len() - 1)
            }
            _ => mark,
        };

        let mut symbols = self.symbols[..position].to_vec();
        for symbol in &inner.symbols {
            symbols.push(symbol.with_marks(move_inner));
        }
        for symbol in &self.symbols[position + 1..] {
            symbols.push(symbol.with_marks(move_later));
        }

        // A production that only passes through says less about the choice than the inner one.
        let span = if position == 0 { inner.span } else { self.span };
        Production { symbols, span }
    }

    /// The marks that the symbols from `position` on need from before it.
    pub(crate) fn marks_across(&self, position: usize) -> impl Iterator<Item = Mark> {
        let marks = self.symbols[position..].iter().flat_map(Symbol::marks).copied();
        marks.filter(move |&mark| mark < Mark::Before(position))
    }

    /// The symbols from `position` on, with the marks in `arguments` as their parameters.
    pub(crate) fn suffix(&self, position: usize, arguments: &[Mark]) -> Production {
        let rename = |mark| {
            if let Some(index) = arguments.iter().position(|&argument| argument == mark) {
                return Mark::Parameter(index);
            }
            match mark {
                Mark::Before(index) => Mark::Before(index - position),
                Mark::Parameter(_) => mark,
            }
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

    /// The markers before its first token or call.
    pub(crate) fn leading_markers(&self) -> &[Symbol] {
        let count = self.symbols.iter().take_while(|symbol| symbol.is_marker()).count();
        &self.symbols[..count]
    }

    pub(crate) fn guards(&self) -> impl Iterator<Item = GuardId> {
        self.leading_markers().iter().filter_map(|symbol| match symbol.kind {
            Kind::Guard(guard) => Some(guard),
            _ => None,
        })
    }

    pub(crate) fn is_guarded(&self) -> bool {
        self.guards().next().is_some()
    }

    /// Whether it may fail for another reason than its tokens and guards.
    pub(crate) fn has_check(&self) -> bool {
        self.symbols.iter().any(|symbol| matches!(symbol.kind, Kind::Spacing(_) | Kind::Hook(_)))
    }

    pub(crate) fn head(&self) -> Option<&Kind> {
        self.symbols.first().map(|symbol| &symbol.kind)
    }

    /// The nonterminal that its very first symbol calls.
    pub(crate) fn head_target(&self) -> Option<NonterminalId> {
        self.symbols.first()?.target()
    }

    /// The nonterminals that it calls, in order.
    pub(crate) fn targets(&self) -> impl Iterator<Item = NonterminalId> {
        self.symbols.iter().filter_map(Symbol::target)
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
            Kind::Call(_, marks) => {
                for mark in marks {
                    *mark = rename(*mark);
                }
            }
            Kind::Close(_, mark) | Kind::Report(_, mark) => *mark = rename(*mark),
            _ => {}
        }
        symbol
    }
}
