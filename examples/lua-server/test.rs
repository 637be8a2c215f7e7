//! Runs `test.lua`, which drives the server from a real editor.

use std::process::{Command, Stdio};

#[test]
#[ignore = "needs Neovim"]
fn neovim_gets_errors_completions_an_outline_and_a_rename() {
    let output = Command::new("nvim")
        .args(["--headless", "--clean", "-n", "-c", "luafile lua-server/test.lua"])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .env("LUA_SERVER", env!("CARGO_BIN_EXE_lua-server"))
        .stdin(Stdio::null())
        .output()
        .expect("nvim is installed");
    let [stdout, stderr] = [&output.stdout, &output.stderr].map(|it| String::from_utf8_lossy(it));
    assert!(output.status.success() && stdout.contains("passed"), "{stdout}{stderr}");
}
