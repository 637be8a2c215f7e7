//! Reads C sources that are separated by NUL, and prints a line for each as tests/oracles/c_outline.py does.

#[rustfmt::skip]
mod descent;
#[rustfmt::skip]
mod table;

use table::{Child, Event, Node, NodeKind, Tree};

fn main() {
    let input = std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap();
    for source in input.split('\0') {
        let (tree, errors) = table::parse_resilient(source);
        assert!(descent::parse_resilient(source).0.to_string() == tree.to_string());
        match errors.first() {
            Some(error) => println!("rejected {error}"),
            None => println!("accepted{}", outline(&tree, source)),
        }
    }
}

fn outline(tree: &Tree<'_>, source: &str) -> String {
    let mut places = Vec::new();
    for event in tree.root().walk() {
        let Event::Enter(node) = event else { continue };
        match node.kind() {
            NodeKind::Cast => places.push((node.span().start, "cast")),
            NodeKind::CompoundStatement | NodeKind::ForStatement => {
                let starts = node.children().filter_map(start_of_declaration);
                places.extend(starts.map(|start| (start, "declaration")));
            }
            _ => {}
        }
    }
    places.sort();

    let later_lines = source.match_indices('\n').map(|(offset, _)| offset + 1);
    let lines = Vec::from_iter([0].into_iter().chain(later_lines));
    let written = places.into_iter().map(|(offset, kind)| {
        let line = lines.partition_point(|&start| start <= offset);
        format!(" {kind}:{line}:{}", offset - lines[line - 1] + 1)
    });
    written.collect()
}

fn start_of_declaration(child: Child<'_>) -> Option<usize> {
    let Child::Node(node) = child else { return None };
    matches!(node.kind(), NodeKind::Declaration | NodeKind::LabelDeclaration)
        .then(|| start_after_extensions(node))?
}

/// Clang leaves `__extension__` out of a declaration.
fn start_after_extensions(declaration: Node<'_>) -> Option<usize> {
    declaration.walk().find_map(|event| match event {
        Event::Token(token) if token.text() != "__extension__" => Some(token.span().start),
        _ => None,
    })
}
