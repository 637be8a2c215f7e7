//! Holds the steps through a tree against what a walk with a stack finds.

use std::collections::HashSet;

use ellone::Recovery;
use ellone::unstable::{Child, Event, Node, Tree};
use fastrand::Rng;

use crate::support;

const GRAMMAR: &str = "token Word = /[a-z]+/; skip Space = / +/; skip Comment = /#[a-z]*/;
    list = nothing item* nothing;
    item = Word | '(' list ')' | item '!';
    nothing = ;";

#[test]
fn each_step_leads_where_a_walk_does() {
    let mut rng = Rng::with_seed(1);
    let pieces = ["a ", "a ", "a ", "bc ", "!", "(", ")", " #d ", "?"];
    let check_all = |parser: &ellone::unstable::Parser| {
        // The first have few brackets, and so nodes with many children.
        for (length, kinds) in [(0, 1), (1_000, 5), (600, 6), (600, 7), (300, 9), (20, 9)] {
            let mut source = "a ".repeat(length / 4);
            source.extend((0..length).map(|_| pieces[rng.usize(..kinds)].repeat(rng.usize(1..3))));
            check(&parser.parse(&source, Recovery::Synch).0, &source, &mut rng);
        }
    };
    support::grammar(GRAMMAR).interpret(check_all).unwrap();
}

fn check(tree: &Tree, source: &str, rng: &mut Rng) {
    let lookups = tree.borrowed();
    let mut open: Vec<Node> = Vec::new();
    let mut parents = Vec::new();
    let mut innermost = vec![None; source.len() + 2];
    for event in tree.root().walk() {
        match event {
            Event::Enter(node) => {
                parents.push((Child::Node(node), open.last().copied()));
                innermost[node.span()].fill(Some(node));
                open.push(node);
                check_children(node);
            }
            Event::Token(token) => parents.push((Child::Token(token), open.last().copied())),
            Event::Leave(_) => _ = open.pop(),
        }
    }

    // What a search notes must serve all later ones.
    rng.shuffle(&mut parents);
    let (mut nodes, mut tokens) = (HashSet::new(), HashSet::new());
    for (child, parent) in parents {
        match child {
            Child::Node(node) => assert!(node.parent() == parent && nodes.insert(node)),
            Child::Token(token) => {
                assert!(lookups.parent_of(token) == parent && tokens.insert(token))
            }
        }
    }
    for (offset, node) in innermost.into_iter().enumerate() {
        assert_eq!(lookups.node_at(offset), node, "at {offset} in {source}");
    }
    for token in tree.tokens() {
        assert!(token.span().all(|offset| lookups.token_at(offset) == Some(token)), "{token:?}");
    }
    assert_eq!(lookups.token_at(source.len()), None);
}

fn check_children(parent: Node) {
    let children = Vec::from_iter(parent.children());
    assert!(parent.children().rev().eq(children.iter().rev().copied()));
    let mut both_ends = parent.children();
    let ends = [both_ends.next_back(), both_ends.next()];
    assert_eq!(ends.iter().flatten().count() + both_ends.count(), children.len());

    for (index, child) in children.iter().enumerate() {
        let Child::Node(node) = child else { continue };
        let (earlier, later) = (children[..index].iter().rev(), children[index + 1..].iter());
        assert!(node.earlier_siblings().take(3).eq(earlier.take(3).copied()));
        assert!(node.later_siblings().take(3).eq(later.take(3).copied()));
    }
}
