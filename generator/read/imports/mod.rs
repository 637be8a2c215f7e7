//! Joins an `.ll1` file and those that it imports. Each stands where it is first imported.
//!
//! ```text
//! base.ll1      value = Name;   item = "let" value;
//! main.ll1      import "base.ll1";   item |= "show" value;   override value = "nil";
//! together      value = "nil";   item = "let" value | "show" value;
//! ```

mod rules;
mod shift;
mod tokens;

use std::cmp::Reverse;
use std::path::Path;

use self::shift::Shift;
use super::{File, Level, Mention, Options, ll1};
use crate::diagnostic::{Diagnostic, SourceFile, Sources};
use crate::grammar::{Fixity, Text, printable};
use crate::sorted::{SortedMap, sort_by_key};

/// `root` is what the first of the sources says. `None` if a file is missing, or cannot be read.
pub(super) fn join(
    root: File,
    sources: &Sources,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<File> {
    let mut whole = File::new(sources, root.notation);
    whole.is_ordered = root.is_ordered;
    let Walk { mut files, order, finishes, .. } = Walk::from(root, sources, diagnostics)?;

    let turn_of_file = |offset| order.rank(sources.file(sources.index_at(offset)).start);
    whole.rules = rules::join(&mut files, turn_of_file, diagnostics);
    for file in files {
        add(&mut whole, file, diagnostics);
    }
    sort_by_key(&mut whole.tokens, |token| order.rank(token.subject.span().start));
    tokens::settle(&mut whole, &|offset| finishes[sources.index_at(offset)], diagnostics);
    Some(whole)
}

/// Goes through the imports depth first.
struct Walk {
    /// Each comes after those that it imports.
    files: Vec<File>,
    order: Order,
    /// One for each of the sources.
    states: Vec<State>,
    /// For each of the sources, its place in `files`.
    finishes: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Unread,
    Open,
    Done,
}

/// The pieces of the files between their imports, in the order in which they count.
#[derive(Default)]
struct Order {
    /// By where each piece begins, from the last down, how many come before it.
    ranks: SortedMap<Reverse<usize>, usize>,
}

/// A file whose imports are being followed.
struct Open {
    index: usize,
    file: File,
    followed: usize,
}

impl Walk {
    fn from(root: File, sources: &Sources, diagnostics: &mut Vec<Diagnostic>) -> Option<Self> {
        let states = sources.files().map(|_| State::Unread).collect();
        let finishes = sources.files().map(|_| 0).collect();
        let mut walk = Self { files: Vec::new(), order: Order::default(), states, finishes };
        let mut is_whole = true;
        let mut open = vec![walk.enter(0, root, sources)];
        while let Some(top) = open.last_mut() {
            if let Some(last) = top.file.imports[..top.followed].last() {
                walk.order.begin_piece(last.span.end);
            }
            let Some(path) = top.file.imports.get(top.followed).cloned() else {
                walk.states[top.index] = State::Done;
                walk.finishes[top.index] = walk.files.len();
                walk.files.extend(open.pop().map(|done| done.file));
                continue;
            };
            top.followed += 1;

            match walk.follow(top.index, &path, sources) {
                Ok(Some(index)) => match read(sources.file(index), diagnostics) {
                    Some(file) => open.push(walk.enter(index, file, sources)),
                    None => {
                        walk.states[index] = State::Done;
                        is_whole = false;
                    }
                },
                Ok(None) => {}
                Err(error) => {
                    diagnostics.push(error.at(path.span));
                    is_whole = false;
                }
            }
        }
        if is_whole { Some(walk) } else { None }
    }

    fn enter(&mut self, index: usize, file: File, sources: &Sources) -> Open {
        self.states[index] = State::Open;
        self.order.begin_piece(sources.file(index).start);
        Open { index, file, followed: 0 }
    }

    /// The index of the file that an import brings in, unless another has done so.
    fn follow(
        &self,
        importer: usize,
        path: &Text,
        sources: &Sources,
    ) -> Result<Option<usize>, Diagnostic> {
        let shown = printable(&path.text);
        let options = Options::for_path(Path::new(&path.text));
        if options.is_g4_file || options.is_bnf_file {
            let error = Diagnostic::error("only a file in `.ll1` notation can be imported");
            return Err(error.help("`ellone import` writes one from a `.g4` file"));
        }
        let Some(index) = sources.linked(importer, &path.text) else {
            let error = Diagnostic::error(format!("{} `{shown}`", super::NO_SUCH_FILE));
            return Err(
                error.note("the path counts from the folder of the file that has the `import`")
            );
        };
        match self.states[index] {
            State::Unread => Ok(Some(index)),
            State::Done => Ok(None),
            State::Open => Err(Diagnostic::error(format!(
                "the imports go round in a cycle: `{shown}` leads here"
            ))
            .help("remove this import: the files of a grammar all see each other's names")),
        }
    }
}

impl Order {
    fn begin_piece(&mut self, offset: usize) {
        self.ranks.insert(Reverse(offset), self.ranks.len());
    }

    fn rank(&self, offset: usize) -> Option<usize> {
        self.ranks.first_from(&Reverse(offset)).map(|&(_, rank)| rank)
    }
}

fn read(source: SourceFile, diagnostics: &mut Vec<Diagnostic>) -> Option<File> {
    let mut own = Vec::new();
    let mut file = ll1::read(&Sources::new(source.name, source.text), &mut own);
    file.shift(source.start);
    own.shift(source.start);
    diagnostics.append(&mut own);
    file
}

/// Adds all but the rules.
fn add(whole: &mut File, file: File, diagnostics: &mut Vec<Diagnostic>) {
    // A mode that an earlier file has goes on in this one.
    let earlier_modes = whole.modes.len();
    let mut mode_indices = Vec::new();
    for mode in file.modes {
        match whole.modes[..earlier_modes]
            .iter()
            .position(|known| known.name.text == mode.name.text)
        {
            Some(index) => {
                whole.modes[index].is_start |= mode.is_start;
                mode_indices.push(index);
            }
            None => {
                mode_indices.push(whole.modes.len());
                whole.modes.push(mode);
            }
        }
    }
    for mut token in file.tokens {
        token.mode = token.mode.map(|mode| mode_indices[mode]);
        whole.tokens.push(token);
    }

    withdraw_levels(&mut whole.precedence, &file.precedence);
    whole.precedence.extend(file.precedence);
    whole.has_ordered_tokens |= file.has_ordered_tokens;
    whole.fragments.extend(file.fragments);
    whole.overrides.extend(file.overrides);
    whole.soft_keywords.extend(file.soft_keywords);
    whole.splits.extend(file.splits);
    whole.contextual.extend(file.contextual);
    whole.uses.retain(|known| file.uses.iter().all(|new| new.text != known.text));
    whole.uses.extend(file.uses);

    add_type(&mut whole.context, file.context, "`context` type", diagnostics);
    add_type(&mut whole.error, file.error, "`error` type", diagnostics);
    match (&whole.layout, file.layout) {
        (Some(first), Some(second)) => {
            diagnostics.push(ll1::repeated("`layout` block", second.span, first.span));
        }
        (None, layout) => whole.layout = layout,
        (_, None) => {}
    }
}

/// An operator that a later file lists again has only its new level.
fn withdraw_levels(earlier: &mut [Level], later: &[Level]) {
    for old in earlier {
        let is_prefix = old.fixity == Fixity::Prefix;
        for new in later.iter().filter(|new| (new.fixity == Fixity::Prefix) == is_prefix) {
            old.operators
                .retain(|operator| !new.operators.iter().any(|other| are_alike(operator, other)));
            old.names.retain(|name| new.names.iter().all(|other| other.text != name.text));
        }
    }
}

fn are_alike(first: &Mention, second: &Mention) -> bool {
    match (first, second) {
        (Mention::Name(first), Mention::Name(second)) => first.text == second.text,
        (Mention::Literal(first, _), Mention::Literal(second, _)) => first.key() == second.key(),
        _ => false,
    }
}

/// Several files may name the same type.
fn add_type(
    slot: &mut Option<Text>,
    new: Option<Text>,
    what: &str,
    diagnostics: &mut Vec<Diagnostic>,
) {
    match (&slot, new) {
        (Some(first), Some(second)) if first.text != second.text => {
            diagnostics.push(ll1::repeated(what, second.span, first.span));
        }
        (None, new) => *slot = new,
        _ => {}
    }
}
