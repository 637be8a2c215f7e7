//! Reads the generated views and evaluator, and writes code that calls every accessor.

/// The first line of each part of a generated file that is written for views and actions.
pub const TYPED_PARTS: [&str; 4] =
    ["const _: () = {", "pub mod ast {", "mod slots {", "mod evaluator {"];

/// The inside of the part that begins with this line.
pub fn part<'a>(parser: &'a str, opening: &str) -> &'a str {
    let (_, rest) = parser.split_once(&format!("\n{opening}\n")).expect(opening);
    let (inside, _) = rest.split_once("\n}").unwrap();
    inside
}

/// The code defines `Show`, and `fields(node)`, which gives what each accessor of a node returns.
pub fn every_accessor(parser: &str) -> String {
    let mut impls = String::new();
    let mut calls = String::new();
    let mut view = "";
    let mut summary = "";
    for line in part(parser, "pub mod ast {").lines() {
        let declared =
            between(line, "    pub struct ", "<").or(between(line, "    pub enum ", "<"));
        if let Some(name) = declared {
            view = name;
            impls += &format!("shown!(ast::{name}<'_>);\n");
        } else if let Some(text) = line.strip_prefix("        /// ") {
            summary = text;
        } else if let Some(method) = between(line, "        pub fn ", "(&self)") {
            let label = summary
                .split_once("labelled `")
                .map_or("", |(_, rest)| rest.trim_end_matches("`."));
            let collect = if line.contains("impl Iterator") { ".collect::<Vec<_>>()" } else { "" };
            if !line.contains("-> TokenKind") {
                calls += &format!(
                    "all.extend(ast::{view}::cast(node).map(|view| ({label:?}, view.{method}(){collect}.shown())));\n"
                );
            }
        }
    }
    format!(
        "{SHOW}{impls}pub fn fields(node: Node<'_>) -> Vec<(&'static str, Shown)> {{\nlet mut all = Vec::new();\n{calls}all\n}}\n"
    )
}

fn between<'a>(line: &'a str, start: &str, end: &str) -> Option<&'a str> {
    let (inside, _) = line.strip_prefix(start)?.split_once(end)?;
    Some(inside)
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
