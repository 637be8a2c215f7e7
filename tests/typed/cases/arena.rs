/// It has the signatures of an arena, and leaks.
pub struct Arena;

impl Arena {
    fn alloc<T>(&self, value: T) -> &T {
        Box::leak(Box::new(value))
    }

    fn text(&self, text: &str) -> &str {
        self.alloc(text.to_owned())
    }
}

#[derive(Debug, PartialEq)]
pub enum Chain<'a, 'src> {
    Link(&'src str, &'a Self),
    End,
}

pub fn check() {
    let arena = Arena;
    let source = String::from("a.b.;");
    let chain = Chain::Link("a", &Chain::Link("b", &Chain::End));
    assert_eq!(evaluate_chain(&source, &mut &arena).unwrap(), &chain);
    assert_eq!(evaluate_chain_eagerly(&source, &mut &arena).unwrap(), &chain);
    assert_eq!(evaluate_chain_resilient(&source[..4], &mut &arena).0.unwrap(), &chain);
    assert!(matches!(evaluate("!", &mut &arena), Err(Error::Action { error: "bang", .. })));
    assert_eq!(evaluate("a", &mut &arena).unwrap(), "a");
}
