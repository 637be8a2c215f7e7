//! Reads the generated views and evaluator, and writes code that calls every accessor.

use regex::Regex;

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
pub fn every_accessor(parser: &str, grammar: &str) -> String {
    let struct_head = Regex::new(r" => (?:\w+\()?(\w+)\)? \{\}?$").unwrap();
    let enum_head = Regex::new(r"^(?:pub enum )?(\w+)(?:<.*>)? \{$").unwrap();
    let accessor = Regex::new(r"^(label|rule|token) ([\w#]+): (one|optional|many) ").unwrap();

    let mut impls = String::new();
    let mut calls = String::new();
    let mut view = "";
    let lines = part(parser, "pub mod ast {").lines().map(str::trim);
    for line in lines.filter(|line| !line.starts_with("//")) {
        if let Some(head) = struct_head.captures(line).or(enum_head.captures(line)) {
            view = head.get(1).unwrap().as_str();
            impls += &format!("shown!(ast::{view}<'_>);\n");
        } else if let Some(accessor) = accessor.captures(line) {
            let method = &accessor[2];
            let label = if &accessor[1] == "label" { label_of(method, grammar) } else { "" };
            let collect = if &accessor[3] == "many" { ".collect::<Vec<_>>()" } else { "" };
            calls += &format!(
                "all.extend(ast::{view}::cast(node).map(|view| ({label:?}, view.{method}(){collect}.shown())));\n"
            );
        }
    }
    format!(
        "{SHOW}{impls}pub fn fields(node: Node<'_>) -> Vec<(&'static str, Shown)> {{\nlet mut all = Vec::new();\n{calls}all\n}}\n"
    )
}

/// The label that an accessor is named after, as the grammar spells it.
fn label_of<'a>(method: &str, grammar: &'a str) -> &'a str {
    let name = method.trim_start_matches("r#").trim_end_matches('_');
    let is_in_no_name = |letter: char| !letter.is_alphanumeric() && letter != '_';
    let before_colons = grammar.rsplit(':').skip(1);
    let mut labels = before_colons.filter_map(|text| text.rsplit(is_in_no_name).next());
    labels.find(|label| label.eq_ignore_ascii_case(name)).expect(method)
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
