//! Tarjan's strongly connected components, without recursion.
//!
//! The edges `0 -> 1`, `1 -> 2`, `2 -> 1` give the components `[1, 2]` and `[0]`, in that order.

/// The components of a graph. Each comes after all those that it leads to.
pub(crate) fn components(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    // For an open node, the lowest height on `open` that it is known to reach.
    let mut lowest = vec![UNSEEN; successors.len()];
    let (mut components, mut open) = (Vec::new(), Vec::new());
    for root in 0..successors.len() {
        let mut path = Vec::new();
        let mut next = Some(root).filter(|&root| lowest[root] == UNSEEN);
        loop {
            if let Some(node) = next.take() {
                open.push(node);
                lowest[node] = open.len();
                path.push((node, open.len(), 0));
            }
            let Some((node, height, edge)) = path.last_mut() else { break };
            match successors[*node].get(*edge) {
                Some(&to) if lowest[to] == UNSEEN => next = Some(to),
                Some(&to) => {
                    lowest[*node] = lowest[*node].min(lowest[to]);
                    *edge += 1;
                }
                None => {
                    if lowest[*node] == *height {
                        let component = open.split_off(*height - 1);
                        component.iter().for_each(|&member| lowest[member] = DONE);
                        components.push(component);
                    }
                    path.pop();
                }
            }
        }
    }
    components
}
