//! Runs the command in a scratch folder. Several test crates share this file, and each uses a part.
#![allow(dead_code)]

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub struct Folder(tempfile::TempDir);

#[derive(Debug, PartialEq, Eq)]
pub struct Outcome {
    /// `None` if a signal ended it.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::Builder::new().prefix("ellone é ").tempdir().unwrap())
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        self.write(name, content);
        self
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// The sorted names in a folder below this one.
    pub fn list(&self, name: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(name)).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ellone"));
        command.args(args).current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command.env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR"));
        command
    }

    pub fn run(&self, args: &[&str]) -> Outcome {
        outcome(&mut self.command(args), b"")
    }

    /// The page, with what each command in a `console` block prints now. No argument has a space.
    pub fn rerun_transcripts(&self, page: &str) -> String {
        let rerun = |block: &str| {
            let Some(transcript) = block.strip_prefix("console\n") else { return block.to_owned() };
            let mut shown = "console\n".to_owned();
            for line in transcript.lines().filter_map(|line| line.strip_prefix("$ ellone ")) {
                let words = Vec::from_iter(line.split(' ').map(|word| word.trim_matches('\'')));
                shown += &format!("$ ellone {line}\n{}", self.run(&words).success());
            }
            shown
        };
        Vec::from_iter(page.split("```").map(rerun)).join("```")
    }
}

pub fn outcome(command: &mut Command, stdin: &[u8]) -> Outcome {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(stdin).unwrap();
    let output = child.wait_with_output().unwrap();
    Outcome {
        code: output.status.code(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

impl Outcome {
    /// Standard output, after a run that had nothing to report.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!((self.code, self.stderr.as_str()), (Some(0), ""));
        self.stdout
    }

    /// Standard error, after a run that ended with this status.
    #[track_caller]
    pub fn failure(self, code: i32) -> String {
        assert_eq!(self.code, Some(code), "{}", self.stderr);
        self.stderr
    }
}

/// Runs `ellone check` on each grammar in a snapshot file, in which a case is `=== NAME`, the
/// grammar, and `--- exit N` with the messages. `UPDATE_EXPECT=1` rewrites the last part.
pub fn check_cases(file: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(file);
    let cases = format!("\n{}", fs::read_to_string(&path).unwrap());
    let mut actual = Vec::new();
    for case in cases.split("\n=== ").skip(1) {
        let (name, rest) = case.split_once('\n').unwrap();
        let grammar = format!("{}\n", rest.split("\n--- ").next().unwrap().trim_end());
        let Outcome { code, stderr, .. } = Folder::new().with(name, &grammar).run(&["check", name]);
        actual.push(format!(
            "=== {name}\n{grammar}--- exit {}\n{}\n",
            code.unwrap(),
            stderr.trim_end()
        ));
    }
    expect_test::expect_file![path].assert_eq(&actual.join("\n"));
}

pub fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}
