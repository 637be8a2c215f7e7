//! The grammar files that the editor has open, and those on the disk that belong with them.
//!
//! A document is known by its URI. Which file that is may change, as when a link is moved, so it is
//! asked anew each time.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use lsp_types::{Location, Position, TextEdit};

use super::positions::Positions;
use super::uris::{self, Place, identity};
use crate::builder::input;
use crate::diagnostic::Span;
use crate::editor::Index;
use crate::read::{self, MAX_GRAMMAR_BYTES};

const UNSEARCHED: [&str; 2] = ["target", "node_modules"];

pub(super) struct Document {
    pub uri: String,
    pub place: Place,
    /// Only an open one has a version.
    pub version: Option<i32>,
    /// With `\n` for every line end, which changes no position.
    pub text: String,
    pub positions: Positions,
    /// How the editor ends its first line.
    line_end: &'static str,
    index: OnceCell<Option<Index>>,
    imports: OnceCell<Vec<PathBuf>>,
}

impl Document {
    pub(super) fn new(uri: String, version: Option<i32>, written: &str) -> Self {
        let text = written.replace("\r\n", "\n").replace('\r', "\n");
        Self {
            place: uris::place(&uri),
            uri,
            version,
            positions: Positions::new(&text),
            text,
            line_end: read::first_line_end(written),
            index: OnceCell::new(),
            imports: OnceCell::new(),
        }
    }

    /// Only a file in the `.ll1` notation has one.
    pub(super) fn index(&self) -> Option<&Index> {
        let is_ll1 =
            || self.text.len() <= MAX_GRAMMAR_BYTES && read::is_ll1(&self.text, self.options());
        self.index
            .get_or_init(|| if is_ll1() { Some(Index::new(&self.text)) } else { None })
            .as_ref()
    }

    pub(super) fn offset(&self, position: Position) -> usize {
        self.positions.offset(&self.text, position)
    }

    pub(super) fn location(&self, span: Span) -> Location {
        Location { uri: self.uri.clone().into(), range: self.positions.range(span) }
    }

    /// The edit with the document's own line ends.
    pub(super) fn fitted(&self, edit: &TextEdit) -> TextEdit {
        TextEdit { range: edit.range, new_text: edit.new_text.replace('\n', self.line_end) }
    }

    /// A draft has no name to tell its notation.
    pub(super) fn options(&self) -> read::Options {
        if self.place.is_file || self.place.path.extension().is_some() {
            read::Options::for_path(&self.place.path)
        } else {
            read::Options::for_text(&self.text)
        }
    }

    /// The file that it is.
    fn file(&self) -> Option<PathBuf> {
        self.place.is_file.then(|| identity(&self.place.path))
    }

    fn imports(&self) -> &[PathBuf] {
        let resolve = |import: String| self.place.path.with_file_name(import);
        self.imports.get_or_init(|| {
            read::references(&self.text, self.options()).into_iter().map(resolve).collect()
        })
    }
}

#[derive(Default)]
pub(super) struct Documents {
    /// By their URIs.
    pub open: BTreeMap<String, Rc<Document>>,
    /// Those of the editor's workspace.
    pub folders: Vec<PathBuf>,
}

impl Documents {
    pub(super) fn by_uri(&self, uri: &str) -> Option<Rc<Document>> {
        let saved = || Some(uris::place(uri)).filter(|place| place.is_file);
        self.open.get(uri).cloned().or_else(|| self.by_path(&saved()?.path))
    }

    /// What the editor has comes before what is saved.
    fn by_path(&self, path: &Path) -> Option<Rc<Document>> {
        let file = identity(path);
        if let Some(open) = self.open.values().find(|open| open.file().as_ref() == Some(&file)) {
            return Some(open.clone());
        }
        if !file.is_file() {
            return None;
        }
        let text = input::text_of(&file, &mut |_, _| {}).ok()?;
        Some(Rc::new(Document::new(uris::of(&file), None, &text)))
    }

    /// A file, and then all that it imports, however indirectly.
    pub(super) fn grammar_of(&self, root: &Rc<Document>) -> Vec<Rc<Document>> {
        let mut files = vec![root.clone()];
        let mut seen = BTreeSet::from_iter(root.file());
        let mut next = 0;
        while let Some(file) = files.get(next).cloned() {
            let new = file.imports().iter().filter(|import| seen.insert(identity(import)));
            files.extend(new.filter_map(|import| self.by_path(import)));
            next += 1;
        }
        files
    }

    /// The grammar of this document, of each open file, and of each that is saved in the workspace
    /// or beside this one.
    pub(super) fn all_grammars(&self, beside: &Rc<Document>) -> Vec<Vec<Rc<Document>>> {
        let mut folders = BTreeSet::from_iter(self.folders.iter().map(|folder| identity(folder)));
        if let Some(file) = beside.file()
            && !folders.iter().any(|folder| file.starts_with(folder))
        {
            folders.extend(file.parent().map(Path::to_owned));
        }
        let mut files = saved_grammars(Vec::from_iter(folders));
        files.extend(self.open.values().filter_map(|open| open.file()));
        // An older version of a file cannot be edited, but a draft can.
        let drafts = self.open.values().filter(|open| open.uri.starts_with("untitled:"));
        let roots = files.iter().filter_map(|file| self.by_path(file));
        roots.chain(drafts.chain([beside]).cloned()).map(|root| self.grammar_of(&root)).collect()
    }
}

/// Links to folders are not followed.
fn saved_grammars(mut folders: Vec<PathBuf>) -> BTreeSet<PathBuf> {
    let mut files = BTreeSet::new();
    while let Some(folder) = folders.pop() {
        for entry in folder.read_dir().into_iter().flatten().flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            let is_folder = entry.file_type().is_ok_and(|kind| kind.is_dir());
            if is_folder && !name.starts_with('.') && !UNSEARCHED.contains(&name.as_str()) {
                folders.push(entry.path());
            } else if name.ends_with(".ll1") {
                files.insert(identity(&entry.path()));
            }
        }
    }
    files
}
