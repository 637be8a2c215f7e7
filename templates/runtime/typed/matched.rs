/// The children in one of these slots. It serves where counting cannot tell children apart.
fn matched<'t>(parent: Node<'t>, slots: &'static [u32]) -> impl Iterator<Item = Child<'t>> {
    let (mut children, mut state) = (parent.children(), parent.alternative());
    core::iter::from_fn(move || loop {
        let (at, child) = (children.next, children.next()?);
        let slot;
        (slot, state) = decide(parent, at, state);
        if slots.contains(&slot) {
            return Some(child);
        }
    })
}
