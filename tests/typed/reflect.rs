//! Reads a generated `ast` module, and writes code that calls every accessor in it.

/// The code defines `Show`, and `fields(node)`, which gives what each accessor of a node returns.
pub fn every_accessor(parser: &str) -> String {
    let module = parser.split_once("pub mod ast {").unwrap().1.split_once("\n}\n").unwrap().0;
    let (mut impls, mut calls, mut view, mut summary) = (String::new(), String::new(), "", "");
    for line in module.lines() {
        let declared =
            between(line, "    pub struct ", "<").or(between(line, "    pub enum ", "<"));
        if let Some(name) = declared {
            view = name;
            impls += &format!("shown!(ast::{name}<'_>);\n");
        } else if let Some(text) = line.strip_prefix("        /// ") {
            summary = text;
        } else if let Some(method) = between(line, "        pub fn ", "(&self)") {
            let label =
                summary.split_once("labelled `").map_or("", |it| it.1.trim_end_matches("`."));
            let collect = if line.contains("impl Iterator") { ".collect::<Vec<_>>()" } else { "" };
            if !line.contains("-> TokenKind") {
                calls += &format!(
                    "all.extend(ast::{view}::cast(node).map(|it| ({label:?}, it.{method}(){collect}.shown())));\n"
                );
            }
        }
    }
    format!(
        "{SHOW}{impls}pub fn fields(node: Node<'_>) -> Vec<(&'static str, Shown)> {{\nlet mut all = Vec::new();\n{calls}all\n}}\n"
    )
}

fn between<'a>(line: &'a str, start: &str, end: &str) -> Option<&'a str> {
    Some(line.strip_prefix(start)?.split_once(end)?.0)
}

const SHOW: &str = "
pub type Shown = Vec<(std::ops::Range<usize>, String)>;

pub trait Show { fn shown(&self) -> Shown; }

macro_rules! shown {
    ($view:ty) => {
        impl Show for $view {
            fn shown(&self) -> Shown { vec![(self.span(), self.text().to_owned())] }
        }
    };
}

shown!(Token<'_>);
shown!(Node<'_>);
shown!(Child<'_>);
impl Show for String { fn shown(&self) -> Shown { vec![(0..0, self.clone())] } }
impl<T: Show> Show for Option<T> { fn shown(&self) -> Shown { self.iter().flat_map(T::shown).collect() } }
impl<T: Show> Show for Vec<T> { fn shown(&self) -> Shown { self.iter().flat_map(T::shown).collect() } }
";
