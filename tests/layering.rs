//! The parts of `generator/`, which are its top-level folders and files, import each other in no
//! circle. Only the two ways in print, exit or touch files.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fs;
use std::path::Path;

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

/// The ways in. `main.rs` only calls the command.
const OUTER_PARTS: [&str; 3] = ["builder", "cli", "main"];

const PRINTING_MACROS: [&str; 5] = ["print", "println", "eprint", "eprintln", "dbg"];
/// A path that has one of these in it reaches outside the process, or ends it.
const OUTWARD_PATHS: [&str; 6] =
    ["std::fs", "std::process", "io::stdin", "io::stdout", "io::stderr", "anstream"];
/// The methods of `Path` that ask the file system.
const FILE_METHODS: [&str; 10] = [
    "canonicalize",
    "exists",
    "is_dir",
    "is_file",
    "is_symlink",
    "metadata",
    "read_dir",
    "read_link",
    "symlink_metadata",
    "try_exists",
];

#[test]
fn the_parts_of_the_generator_import_in_no_circle() {
    let imports = imports(&generator());
    assert!(imports["cli"].contains_key("workbench"), "the imports were not read");
    let circles = circles(&imports);
    assert!(circles.is_empty(), "circles of imports:\n{}", circles.join("\n"));
}

#[test]
fn only_the_builder_and_the_command_print_exit_or_touch_files() {
    let effects = effects(&generator());
    assert!(effects.is_empty(), "outside builder/ and cli/:\n{}", effects.join("\n"));
}

#[test]
fn the_workbench_knows_nothing_of_the_command_line() {
    for file in generator().iter().filter(|file| file.part() == "workbench") {
        let uses_clap = file.paths.iter().any(|path| path.segments[0] == "clap");
        assert!(!uses_clap, "{} uses clap", file.name);
    }
}

#[test]
fn a_circle_is_found_however_its_imports_are_written() {
    let circles_with = |name: &str, code: &str| {
        let files = [
            SourceFile::new(
                "lib.rs",
                "mod a; mod b; mod c; pub use a::{Public, Inner as Renamed};",
            ),
            SourceFile::new("a/mod.rs", "use crate::b::B;"),
            SourceFile::new("b.rs", "use crate::c::C;"),
            SourceFile::new(name, code),
        ];
        circles(&imports(&files))
    };

    for (name, code) in [
        ("c.rs", "use crate::a;"),
        ("c.rs", "use crate::{c::C, a::{self, A}};"),
        ("c.rs", "use crate::a::*;"),
        ("c.rs", "use crate::Public;"),
        ("c.rs", "use crate::Renamed;"),
        ("c.rs", "use super::a::A;"),
        ("c.rs", "fn f() { format!(\"{}\", crate::a::f::<u8>()); }"),
        ("c.rs", "macro_rules! m { () => { $crate::a::f() } }"),
        ("c.rs", "mod inner { use super::super::a::A; }"),
        ("c/mod.rs", "use super::a::A;"),
        ("c/deep.rs", "use super::super::a::A;"),
    ] {
        let expected = format!("a (a/mod.rs:1) -> b (b.rs:1) -> c ({name}:1) -> a");
        assert_eq!(circles_with(name, code), [expected], "{code}");
    }

    for (name, code) in [
        ("c.rs", "// use crate::a;"),
        ("c.rs", "/// See [`crate::a`].\nconst TEXT: &str = \"crate::a\";"),
        ("c.rs", "mod inner { use super::a::A; }"),
        ("c/deep.rs", "use super::a::A; use crate::c::C;"),
    ] {
        assert!(circles_with(name, code).is_empty(), "{code}");
    }
}

#[test]
fn printing_exiting_and_file_access_are_found() {
    for code in [
        "fn f() { println!(\"x\"); }",
        "fn f() { std::dbg!(1); }",
        "fn f() { ::std::process::exit(1) }",
        "use std::fs as files;",
        "use std::{fmt, fs::File};",
        "use std::io::{self, stderr};",
        "fn f() { io::stdout().flush(); }",
        "fn f(path: &Path) -> bool { path.is_file() }",
    ] {
        assert_eq!(effects(&[SourceFile::new("read/mod.rs", code)]).len(), 1, "{code}");
        assert!(effects(&[SourceFile::new("cli/mod.rs", code)]).is_empty(), "{code}");
    }

    let harmless = "use std::io::Error; fn print() { if print != \"println!(std::fs)\" {} }";
    assert!(effects(&[SourceFile::new("read/mod.rs", harmless)]).is_empty());
}

/// For each part, the other parts that it imports, each with one place where it does.
type Imports = BTreeMap<String, BTreeMap<String, String>>;

fn imports(files: &[SourceFile]) -> Imports {
    let owners = owners_of_root_names(files);
    let mut imports = Imports::new();
    for file in files {
        let imported = imports.entry(file.part().to_owned()).or_default();
        for path in &file.paths {
            let Some(name) = path.name_in_root() else { continue };
            assert!(name != "*", "{}: this hides which parts it imports", file.place(path));
            if let Some(owner) = owners.get(name)
                && owner != file.part()
            {
                imported.entry(owner.clone()).or_insert_with(|| file.place(path));
            }
        }
    }
    imports
}

/// The part behind each name in the crate's root: the parts themselves, and what `lib.rs` exports.
fn owners_of_root_names(files: &[SourceFile]) -> BTreeMap<String, String> {
    let parts: BTreeSet<_> = files.iter().map(SourceFile::part).collect();
    let mut owners = BTreeMap::new();
    for &part in &parts {
        owners.insert(part.to_owned(), part.to_owned());
    }

    let root = files.iter().find(|file| file.name == "lib.rs").unwrap();
    for path in &root.paths {
        let Some(part) = path.segments.iter().find(|name| parts.contains(name.as_str())) else {
            continue;
        };
        let name = path.alias.as_ref().or(path.segments.last()).unwrap();
        assert!(name != "*", "{}: name what this exports", root.place(path));
        owners.insert(name.clone(), part.clone());
    }
    owners
}

/// A shortest circle through each part that is in one, unless an earlier circle has shown that part.
fn circles(imports: &Imports) -> Vec<String> {
    let mut circles = Vec::new();
    let mut shown = BTreeSet::new();
    for start in imports.keys() {
        if shown.contains(start.as_str()) {
            continue;
        }
        let Some(circle) = shortest_circle(imports, start) else { continue };
        let mut text = String::new();
        for pair in circle.windows(2) {
            text += &format!("{} ({}) -> ", pair[0], imports[pair[0]][pair[1]]);
        }
        circles.push(text + start);
        shown.extend(circle);
    }
    circles
}

/// It begins and ends with `start`.
fn shortest_circle<'a>(imports: &'a Imports, start: &'a str) -> Option<Vec<&'a str>> {
    let mut seen = BTreeSet::new();
    let mut routes = VecDeque::from([vec![start]]);
    while let Some(route) = routes.pop_front() {
        for next in imports[route[route.len() - 1]].keys() {
            let mut longer = route.clone();
            longer.push(next);
            if next == start {
                return Some(longer);
            }
            if seen.insert(next) {
                routes.push_back(longer);
            }
        }
    }
    None
}

/// Each place outside the ways in that prints, exits or touches files.
fn effects(files: &[SourceFile]) -> Vec<String> {
    let mut effects = Vec::new();
    for file in files.iter().filter(|file| !OUTER_PARTS.contains(&file.part())) {
        for path in file.paths.iter().filter(|path| path.has_effect()) {
            effects.push(format!("{}: {}", file.place(path), path.segments.join("::")));
        }
    }
    effects
}

fn generator() -> Vec<SourceFile> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("generator");
    let mut files = Vec::new();
    let mut pending = vec![root.clone()];
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let name = path.strip_prefix(&root).unwrap().to_string_lossy().replace('\\', "/");
            files.push(SourceFile::new(&name, &fs::read_to_string(&path).unwrap()));
        }
    }
    files.sort_by_key(|file| file.name.clone());
    files
}

struct SourceFile {
    /// From `generator/` on.
    name: String,
    paths: Vec<RustPath>,
}

/// Names joined by `::`, anywhere in the code. A `use` with braces has one for each of its leaves.
#[derive(Clone, Default)]
struct RustPath {
    segments: Vec<String>,
    /// The name after `as`.
    alias: Option<String>,
    line: usize,
    /// How many modules lie between it and the crate's root.
    depth: usize,
    is_macro_call: bool,
    is_method_call: bool,
}

impl SourceFile {
    /// Reads tokens, not syntax, so that it also sees into macros.
    fn new(name: &str, code: &str) -> Self {
        let module = name.trim_end_matches(".rs").trim_end_matches("/mod");
        let depth = if name == "lib.rs" { 0 } else { module.split('/').count() };
        let tokens = code.parse().unwrap_or_else(|error| panic!("{name}: {error}"));
        let mut paths = Vec::new();
        read_paths(tokens, &RustPath { depth, ..RustPath::default() }, &mut paths);
        Self { name: name.to_owned(), paths }
    }

    fn part(&self) -> &str {
        self.name.split(['/', '.']).next().unwrap()
    }

    fn place(&self, path: &RustPath) -> String {
        format!("{}:{}", self.name, path.line)
    }
}

impl RustPath {
    /// What it names in the crate's root, if it leads there.
    fn name_in_root(&self) -> Option<&str> {
        let supers = self.segments.iter().take_while(|name| *name == "super").count();
        let position = match self.segments[0].as_str() {
            "crate" => 1,
            "super" if supers == self.depth => supers,
            _ => return None,
        };
        self.segments.get(position).map(String::as_str)
    }

    fn has_effect(&self) -> bool {
        let last = self.segments[self.segments.len() - 1].as_str();
        let text = format!("::{}::", self.segments.join("::"));
        let leads_outward = OUTWARD_PATHS.iter().any(|path| text.contains(&format!("::{path}::")));
        let prints = self.is_macro_call && PRINTING_MACROS.contains(&last);
        let asks_file_system = self.is_method_call && FILE_METHODS.contains(&last);
        leads_outward || prints || asks_file_system
    }
}

/// Each path begins with `prefix`, which has segments only inside the braces of a `use`.
fn read_paths(stream: TokenStream, prefix: &RustPath, paths: &mut Vec<RustPath>) {
    let tokens: Vec<_> = stream.into_iter().collect();
    let mut position = 0;
    while let Some(token) = tokens.get(position) {
        let is_glob = !prefix.segments.is_empty() && is(token, "*");
        if matches!(token, TokenTree::Ident(_)) || is_glob {
            position = read_path(&tokens, position, prefix.clone(), paths);
            continue;
        }
        if let TokenTree::Group(group) = token {
            let is_module = position >= 2 && is(&tokens[position - 2], "mod");
            let inner = RustPath { depth: prefix.depth + usize::from(is_module), ..prefix.clone() };
            read_paths(group.stream(), &inner, paths);
        }
        position += 1;
    }
}

/// Reads the path that begins at `start`, and returns the position after it.
fn read_path(
    tokens: &[TokenTree],
    start: usize,
    mut path: RustPath,
    paths: &mut Vec<RustPath>,
) -> usize {
    let is_import = !path.segments.is_empty() || (start > 0 && is(&tokens[start - 1], "use"));
    path.line = tokens[start].span().start().line;
    path.segments.push(tokens[start].to_string());
    let mut rest = &tokens[start + 1..];
    while let [first, second, next, after @ ..] = rest
        && is(first, ":")
        && is(second, ":")
    {
        rest = after;
        if let Some(braces) = braces(next) {
            read_paths(braces.stream(), &path, paths);
            return tokens.len() - rest.len();
        }
        path.segments.push(next.to_string());
    }

    match rest {
        [word, alias, ..] if is(word, "as") && is_import => {
            path.alias = Some(alias.to_string());
            rest = &rest[2..];
        }
        [bang, TokenTree::Group(_), ..] => path.is_macro_call = is(bang, "!"),
        _ => {}
    }
    let has_arguments = matches!(rest.first(), Some(TokenTree::Group(_)));
    path.is_method_call = has_arguments && start > 0 && is(&tokens[start - 1], ".");
    paths.push(path);
    tokens.len() - rest.len()
}

fn braces(token: &TokenTree) -> Option<&Group> {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => Some(group),
        _ => None,
    }
}

/// Whether it is this word or this sign.
fn is(token: &TokenTree, text: &str) -> bool {
    matches!(token, TokenTree::Ident(_) | TokenTree::Punct(_)) && token.to_string() == text
}
