//! The folder of a new crate, and how to take back what was written there.

use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use crate::Error;

pub(super) struct Site {
    /// Absolute, and free of `..` and of links: what Cargo sees when it is run there.
    pub folder: PathBuf,
    /// What has been made so far, oldest first.
    made: Vec<PathBuf>,
}

impl Site {
    pub(super) fn new(absolute: &Path) -> Self {
        let mut folder = PathBuf::new();
        for component in absolute.components() {
            if component == Component::ParentDir {
                folder.pop();
            } else {
                folder.push(component);
            }
            if folder.is_symlink()
                && let Ok(real) = fs::canonicalize(&folder)
            {
                folder = real;
            }
        }
        Self { folder, made: Vec::new() }
    }

    /// Whether there is nothing yet, or an empty folder.
    pub(super) fn is_free(&self) -> bool {
        let is_empty = fs::read_dir(&self.folder).is_ok_and(|mut entries| entries.next().is_none());
        is_empty || !self.folder.exists()
    }

    /// The nearest folder above that has a manifest.
    pub(super) fn enclosing_project(&self) -> Option<PathBuf> {
        let mut above = self.folder.ancestors().skip(1);
        above.find(|folder| folder.join("Cargo.toml").is_file()).map(Path::to_owned)
    }

    /// Writes a file of the crate, and makes the folders that it needs.
    pub(super) fn write(&mut self, name: &str, text: &str) -> Result<(), Error> {
        let file = self.folder.join(name);
        self.make_file(&file, text).map_err(|error| Error::io("write", &file, &error))
    }

    fn make_file(&mut self, file: &Path, text: &str) -> io::Result<()> {
        let missing: Vec<&Path> =
            file.ancestors().skip(1).take_while(|path| !path.exists()).collect();
        for folder in missing.into_iter().rev() {
            fs::create_dir_all(folder)?;
            self.made.push(folder.to_owned());
        }
        self.made.push(file.to_owned());
        fs::write(file, text)
    }

    /// Removes what was made. A folder in which someone else has put something stays.
    pub(super) fn clear(self) {
        for path in self.made.iter().rev() {
            let _ = if path.is_dir() { fs::remove_dir(path) } else { fs::remove_file(path) };
        }
    }
}
