//! Lists the functions of a file, each with the one that it stands in.

use lsp_types::{Location, SymbolInformation, SymbolKind};
use lua::{Event, Node, ast};

use crate::document::Document;

pub fn functions(document: &Document) -> Vec<SymbolInformation> {
    let symbol = |event| {
        let Event::Enter(node) = event else { return None };
        #[expect(deprecated, reason = "the type has no default")]
        Some(SymbolInformation {
            name: name_of(node)?.into(),
            kind: SymbolKind::FUNCTION,
            location: Location::new(document.uri.clone(), document.range(node.span())),
            container_name: node.ancestors().find_map(name_of).map(String::from),
            tags: None,
            deprecated: None,
        })
    };
    document.tree.root().walk().filter_map(symbol).collect()
}

/// That of a function, unless it has yet to be typed.
fn name_of(node: Node<'_>) -> Option<&str> {
    let name = match ast::Stat::cast(node)? {
        ast::Stat::Function(function) => function.funcname().text(),
        ast::Stat::LocalFunction(function) => function.name().text(),
        _ => return None,
    };
    (!name.is_empty()).then_some(name)
}
