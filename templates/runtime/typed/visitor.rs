//! What the visitor is made with.

/// Declares the visitor. The views of rules are one list, those of named alternatives another.
macro_rules! visitor {
    ($([$($view:ident $enter:ident $leave:ident = $alternatives:pat),* $(,)?])*) => {
        /// Is called for each node and token in source order. Override only what you care about.
        pub trait Visitor<'t, Str_: views::Source = &'t str> {
            /// Visits `root` and all below it, without recursion.
            fn visit(&mut self, root: Node<'t, Str_>) {
                let mut events = root.plain.walk();
                while let Some(event) = events.next() {
                    match Event::of(event) {
                        Event::Enter(node) if self.skips(node) => events.go_past(node.plain.index),
                        Event::Enter(node) => {$(
                            match node.alternative() as u16 {
                                $($alternatives => self.$enter($view::cast(node).expect(views::WHOLE)),)*
                                _ => {}
                            }
                        )*}
                        Event::Token(token) => self.token(token),
                        Event::Leave(node) => {$(
                            match node.alternative() as u16 {
                                $($alternatives => self.$leave($view::cast(node).expect(views::WHOLE)),)*
                                _ => {}
                            }
                        )*}
                    }
                }
            }

            /// Whether to pass over this node and all below it.
            fn skips(&mut self, _node: Node<'t, Str_>) -> bool {
                false
            }

            /// Is called for each token that is not skipped.
            fn token(&mut self, _token: super::TokenOf<Str_>) {}
            $($(
                /// Is called before the node's children.
                fn $enter(&mut self, _view: $view<'t, Str_>) {}

                /// Is called after the node's children.
                fn $leave(&mut self, _view: $view<'t, Str_>) {}
            )*)*
        }
    };
}

pub(crate) use visitor;
