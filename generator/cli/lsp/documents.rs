//! The grammar files that the editor has open, and those on the disk that belong with them.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use lsp_types::{Location, Position, Uri};

use super::positions::Positions;
use super::uris;
use crate::builder::input;
use crate::diagnostic::Span;
use crate::editor::Index;
use crate::read::{self, MAX_GRAMMAR_BYTES};

/// A search for importers looks at no more files and folders than this.
const MAX_SEARCHED: usize = 50_000;
const UNSEARCHED: [&str; 2] = ["target", "node_modules"];

pub(super) struct Document {
    pub path: PathBuf,
    pub uri: Uri,
    /// Only an open one has a version.
    pub version: Option<i32>,
    /// With `\n` for every line end, which changes no position.
    pub text: String,
    pub positions: Positions,
    index: OnceCell<Option<Index>>,
    imports: OnceCell<Vec<PathBuf>>,
}

impl Document {
    pub(super) fn new(uri: Uri, version: Option<i32>, text: &str) -> Self {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        Self {
            path: uris::path(&uri),
            uri,
            version,
            positions: Positions::new(&text),
            text,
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
        Location { uri: self.uri.clone(), range: self.positions.range(span) }
    }

    fn imports(&self) -> &[PathBuf] {
        let resolve = |import: String| input::identity(&self.path.with_file_name(import));
        self.imports.get_or_init(|| {
            read::references(&self.text, self.options()).into_iter().map(resolve).collect()
        })
    }

    fn options(&self) -> read::Options {
        read::Options::for_path(&self.path)
    }
}

#[derive(Default)]
pub(super) struct Documents {
    pub open: BTreeMap<PathBuf, Rc<Document>>,
    /// Those of the editor's workspace.
    pub folders: Vec<PathBuf>,
}

impl Documents {
    /// What the editor has comes before what is saved.
    pub(super) fn get(&self, path: &Path) -> Option<Rc<Document>> {
        if let Some(open) = self.open.get(path) {
            return Some(open.clone());
        }
        if !path.is_file() {
            return None;
        }
        let text = input::text_of(path, &mut |_, _| {}).ok()?;
        Some(Rc::new(Document::new(uris::of(path), None, &text)))
    }

    /// A file, and then all that it imports, however indirectly.
    pub(super) fn grammar_of(&self, root: &Rc<Document>) -> Vec<Rc<Document>> {
        let mut files = vec![root.clone()];
        let mut seen = BTreeSet::from([root.path.clone()]);
        let mut next = 0;
        while let Some(file) = files.get(next).cloned() {
            let new = file.imports().iter().filter(|&import| seen.insert(import.clone()));
            files.extend(new.filter_map(|import| self.get(import)));
            next += 1;
        }
        files
    }

    /// The grammar of each open file, and of each that is saved in the workspace or beside this one.
    pub(super) fn all_grammars(&self, beside: &Document) -> Vec<Vec<Rc<Document>>> {
        let mut folders = self.folders.clone();
        if !folders.iter().any(|folder| beside.path.starts_with(folder)) {
            folders.extend(beside.path.parent().map(Path::to_owned));
        }
        let mut paths = saved_grammars(folders);
        paths.extend(self.open.keys().cloned());
        paths.iter().filter_map(|path| self.get(path)).map(|root| self.grammar_of(&root)).collect()
    }
}

/// Nearer ones first. Links to folders are not followed.
fn saved_grammars(mut folders: Vec<PathBuf>) -> BTreeSet<PathBuf> {
    let mut paths = BTreeSet::new();
    let mut searched = 0;
    let mut next = 0;
    while let Some(folder) = folders.get(next) {
        next += 1;
        for entry in folder.read_dir().into_iter().flatten().flatten().take(MAX_SEARCHED - searched)
        {
            searched += 1;
            let name = entry.file_name().to_string_lossy().into_owned();
            let is_folder = entry.file_type().is_ok_and(|kind| kind.is_dir());
            if is_folder && !name.starts_with('.') && !UNSEARCHED.contains(&name.as_str()) {
                folders.push(entry.path());
            } else if name.ends_with(".ll1") {
                paths.insert(input::identity(&entry.path()));
            }
        }
    }
    paths
}
