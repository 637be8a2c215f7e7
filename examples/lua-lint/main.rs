//! Reports assignments to global variables in Lua files, or in standard input.
//!
//! ```text
//! echo 'local a; a = 1; b = 2' | cargo run -p ellone-examples --bin lua-lint
//! ```

use std::io::{self, Write};
use std::process::ExitCode;

use lua::scopes::Scopes;
use lua::{Node, Token};

fn main() -> io::Result<ExitCode> {
    let mut findings = 0;
    if std::env::args_os().len() == 1 {
        findings += lint("<stdin>", &io::read_to_string(io::stdin())?)?;
    }
    for path in std::env::args_os().skip(1) {
        findings +=
            lint(&path.to_string_lossy(), &String::from_utf8_lossy(&std::fs::read(&path)?))?;
    }
    Ok(if findings == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Prints what it finds, and returns how much that is.
fn lint(file: &str, source: &str) -> io::Result<usize> {
    // The views work on a broken file too.
    let (tree, errors) = lua::parse_resilient(source);
    let mut out = io::stdout().lock();
    for error in &errors {
        writeln!(out, "{file}:{error}")?;
    }
    let line_ends: Vec<usize> = source.match_indices('\n').map(|(at, _)| at).collect();
    let globals = assigned_globals(tree.root());
    for name in &globals {
        let line = 1 + line_ends.partition_point(|&end| end < name.span().start);
        writeln!(out, "{file}:{line}: assignment to the global `{}`", name.text())?;
    }
    Ok(errors.len() + globals.len())
}

/// The name in each assignment to a global, `function name()` included.
fn assigned_globals(root: Node<'_>) -> Vec<Token<'_>> {
    let mentions = Scopes::of(root).mentions.into_iter();
    mentions.filter(|it| it.is_assigned && it.local.is_none()).map(|it| it.name).collect()
}

#[cfg(test)]
mod tests {
    fn globals(source: &str) -> String {
        let (tree, _) = lua::parse_resilient(source);
        super::assigned_globals(tree.root())
            .iter()
            .map(|name| name.text())
            .collect::<Vec<_>>()
            .join(" ")
    }

    #[test]
    fn locals_end_with_their_block() {
        assert_eq!(globals("local a; a, b, t.c = 1; do local d; d = 1 end d = 2"), "b d");
        assert_eq!(globals("for i = 1, 2 do i = 0 end for k in t do k, i = 0 end"), "i");
        assert_eq!(globals("repeat local a until function() a = 1 end; a = 2"), "a");
    }

    #[test]
    fn functions_declare_their_parameters() {
        assert_eq!(globals("function f(a) a, self = 1 end function t:m() self = 1 end"), "f self");
        assert_eq!(globals("local function f() f = 1 end local g = function() g = 1 end"), "g");
    }

    #[test]
    fn a_syntax_error_hides_nothing() {
        assert_eq!(globals("a = f(1; b = 2"), "a b");
    }
}
