/// What the kind of a child says about the child that a decision is for.
enum Step {
    /// The answer, and the state for the child after it.
    Take(u32, usize),
    /// Look at one more child, in this state.
    Peek(usize),
}

/// Runs `step` on the children of `parent` from `at` on, until it has an answer.
fn decide(parent: Node<'_>, mut at: usize, mut state: usize) -> (u32, usize) {
    let records = &parent.tree.records;
    loop {
        let tag = if at == parent.index { u16::MAX } else { records.all[at].tag };
        match step(state, if tag & super::NODE == 0 { tag & !super::MISSING } else { tag }) {
            Step::Take(answer, next) => return (answer, next),
            Step::Peek(next) => (state, at) = (next, records.after(at)),
        }
    }
}
