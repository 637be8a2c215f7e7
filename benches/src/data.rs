//! Finds the inputs. None of them is in the repository.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::{generated, process};

/// Files that are measured together. They live as long as the program, so any tree may borrow them.
pub type Input = &'static [File];

pub struct File {
    /// Its path, unless the benchmark made it.
    pub name: String,
    pub text: String,
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("benches/ is inside the repository")
}

/// An input that the benchmark made itself.
pub fn made(name: &str, text: String) -> Input {
    vec![File { name: name.to_owned(), text }].leak()
}

/// The three usual files of JSON benchmarks, each with its short name.
pub fn json() -> Result<Vec<(&'static str, Input)>> {
    let load = |name| {
        let input = read(vec![repository().join(format!("../shared/data/json/{name}.json"))]);
        let advice = "the JSON files are missing: copy canada.json, citm_catalog.json and \
            twitter.json from data/ in the serde-rs/json-benchmark repository to ../shared/data/json";
        Ok((name, input.context(advice)?))
    };
    ["canada", "citm_catalog", "twitter"].into_iter().map(load).collect()
}

/// The Lua files of some Debian packages.
pub fn lua() -> Result<Input> {
    find(&repository().join("corpora/lua"), "lua", &[]).and_then(read).context(
        "the Lua corpus is missing: in the repository's root, run \
        `../shared/tools/lua-corpus corpora/lua`",
    )
}

/// Files of the Lua corpus with one token deleted, inserted or replaced.
pub fn lua_with_one_slip() -> Result<Input> {
    let folder = repository().join("corpora/lua-mutants");
    let load = || {
        let index = read(vec![folder.join("planted-1.json")])?;
        let planted: BTreeMap<String, (String, serde_json::Value)> =
            serde_json::from_str(&index[0].text)?;
        let chosen = planted.iter().filter(|(_, (kind, _))| kind == "one slip");
        read(chosen.map(|(name, _)| folder.join(name)).collect())
    };
    load().context(
        "the damaged Lua files are missing: in the repository's root, run \
        `../shared/tools/recovery-score corpora/lua corpora/lua-mutants -- true`",
    )
}

/// The standard library of `python3`, without its tests: not every installation has them, and some
/// are invalid on purpose.
pub fn python() -> Result<Input> {
    let script =
        "import sys, sysconfig; print(*sys.version_info[:2], sysconfig.get_path('stdlib'))";
    let answer = process::output(Command::new("python3").args(["-c", script]))?;
    let folder = answer.trim_end().strip_prefix("3 11 ").context(
        "the Python grammar is that of 3.11: put a `python3` of that version first on PATH",
    )?;
    let left_out = ["site-packages", "dist-packages", "test", "tests", "idle_test"];
    read(find(Path::new(folder), "py", &left_out)?)
}

/// The manifests of the crates that Cargo has unpacked, as their authors wrote them.
pub fn toml() -> Result<Input> {
    let cargo_home = std::env::var_os("CARGO_HOME").map(PathBuf::from);
    let cargo_home = cargo_home.or_else(|| Some(std::env::home_dir()?.join(".cargo")));
    let folder = cargo_home.context("found no home folder")?.join("registry/src");
    let mut paths = find(&folder, "orig", &["tests", "examples"])?;
    // A newer manifest may be TOML 1.1.
    let is_valid = |text: String| generated::toml_table::parse(&text).is_ok();
    paths.retain(|path| {
        path.ends_with("Cargo.toml.orig") && std::fs::read_to_string(path).is_ok_and(is_valid)
    });
    read(paths)
}

/// Four libraries from npm, as they are written and minified.
pub fn javascript() -> Result<Vec<(&'static str, Input)>> {
    const LIBRARIES: [&str; 4] =
        ["async/dist/async", "jquery/dist/jquery", "lodash/lodash", "ramda/dist/ramda"];
    let folder = repository().join("tests/oracles/node_modules");
    let load = |(name, ending)| {
        let input = read(LIBRARIES.map(|library| folder.join(format!("{library}{ending}"))).into());
        Ok((
            name,
            input.context("the JavaScript files are missing: run `npm ci` in tests/oracles")?,
        ))
    };
    [("libraries", ".js"), ("minified", ".min.js")].into_iter().map(load).collect()
}

/// One of those libraries, since ANTLR's parser takes long.
pub fn jquery() -> Result<Input> {
    read(vec![repository().join("tests/oracles/node_modules/jquery/dist/jquery.js")])
        .context("jQuery is missing: run `npm ci` in tests/oracles")
}

/// The packages of Go's library that read and print Go, without their tests.
pub fn go() -> Result<Input> {
    let load = || {
        let mut paths = find(&repository().join("corpora/go"), "go", &["testdata"])?;
        paths.retain(|path| !path.to_string_lossy().ends_with("_test.go"));
        read(paths)
    };
    load().context(
        "the Go files are missing: install Debian's golang-1.19-src, and copy the folders ast, parser, \
        printer and scanner from /usr/share/go-1.19/src/go to corpora/go",
    )
}

/// The JDK's classes `java.util.A*` and `java.util.B*`.
pub fn java() -> Result<Input> {
    find(&repository().join("corpora/java"), "java", &[]).and_then(read).context(
        "the Java files are missing: install Debian's openjdk-17-source, and in the repository's root run \
        `unzip -j /usr/lib/jvm/openjdk-17/src.zip 'java.base/java/util/[A-B]*.java' -d corpora/java`",
    )
}

pub fn find(root: &Path, extension: &str, left_out: &[&str]) -> Result<Vec<PathBuf>> {
    let (mut folders, mut paths) = (vec![root.to_owned()], Vec::new());
    while let Some(folder) = folders.pop() {
        for entry in folder.read_dir().with_context(|| folder.display().to_string())? {
            let path = entry?.path();
            if path.is_dir() && !left_out.iter().any(|name| path.ends_with(name)) {
                folders.push(path);
            } else if path.extension().is_some_and(|it| it == extension) {
                paths.push(path);
            }
        }
    }
    paths.sort();
    Ok(paths)
}

pub fn read(paths: Vec<PathBuf>) -> Result<Input> {
    ensure!(!paths.is_empty(), "found no files");
    let read = |path: PathBuf| {
        let name = path.display().to_string();
        let text = std::fs::read_to_string(path).with_context(|| name.clone())?;
        Ok(File { name, text })
    };
    Ok(paths.into_iter().map(read).collect::<Result<Vec<_>>>()?.leak())
}
