/// Gives a view the methods that all have. Each pattern lists the alternatives of a variant.
macro_rules! view {
    ($view:ident $(= $own:pat)? $(, $alternatives:pat => $variant:ident($inner:ident))* $(,)?) => {
        impl<'t> $view<'t> {
            /// This view of the node, if it is of the right kind.
            pub fn cast(node: Node<'t>) -> Option<Self> {
                match node.alternative() {
                    $($own => Some(Self(node)),)?
                    $($alternatives => Some(Self::$variant($inner(node))),)*
                    _ => None,
                }
            }

            /// Its node in the tree.
            pub fn node(&self) -> Node<'t> {
                view!(@node self $($variant)*)
            }

            /// Its bytes in the source.
            pub fn span(&self) -> Range<usize> {
                self.node().span()
            }

            /// Its text in the source.
            pub fn text(&self) -> &'t str {
                self.node().text()
            }
        }
    };
    (@node $this:ident) => { $this.0 };
    (@node $this:ident $($variant:ident)+) => { match $this { $(Self::$variant(it) => it.0),+ } };
}

/// Recovery invents what is missing, so a node has all the children that its rule demands.
const WHOLE: &str = "a required child is always there";

fn views<'t, T: 't>(
    children: impl Iterator<Item = Child<'t>> + 't,
    cast: impl Fn(Node<'t>) -> Option<T> + 't,
) -> impl Iterator<Item = T> + 't {
    children.filter_map(move |child| if let Child::Node(node) = child { cast(node) } else { None })
}

/// The tokens of these kinds, or all tokens if none is given.
fn tokens<'t>(
    children: impl Iterator<Item = Child<'t>>,
    kinds: &'static [TokenKind],
) -> impl Iterator<Item = Token<'t>> {
    children.filter_map(move |child| match child {
        Child::Token(token) if kinds.is_empty() || kinds.contains(&token.kind()) => Some(token),
        _ => None,
    })
}
