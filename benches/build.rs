//! Generates the parsers that are measured.

use std::path::PathBuf;

use ellone::Backend::{Descent, Table};
use ellone::{Backend, Builder, Recovery};

const PARSERS: &[(&str, &str, Backend, Recovery)] = &[
    ("json_descent", "../grammars/json.ll1", Descent, Recovery::Repair),
    ("json_table", "../grammars/json.ll1", Table, Recovery::Repair),
    ("json_descent_no_recovery", "../grammars/json.ll1", Descent, Recovery::None),
    ("json_table_no_recovery", "../grammars/json.ll1", Table, Recovery::None),
    ("json_value_descent", "grammars/json-value.ll1", Descent, Recovery::Repair),
    ("json_value_table", "grammars/json-value.ll1", Table, Recovery::Repair),
    ("calculator_descent", "../demo-calculator/src/calc.ll1", Descent, Recovery::Repair),
    ("calculator_table", "../demo-calculator/src/calc.ll1", Table, Recovery::Repair),
    ("sum_descent", "grammars/sum.ll1", Descent, Recovery::None),
    ("sum_table", "grammars/sum.ll1", Table, Recovery::None),
    ("lua_descent", "../grammars/lua.ll1", Descent, Recovery::Repair),
    ("lua_table", "../grammars/lua.ll1", Table, Recovery::Repair),
    ("lua_descent_no_recovery", "../grammars/lua.ll1", Descent, Recovery::None),
    ("lua_table_no_recovery", "../grammars/lua.ll1", Table, Recovery::None),
    ("python_descent", "../grammars/python.ll1", Descent, Recovery::Repair),
    ("python_table", "../grammars/python.ll1", Table, Recovery::Repair),
    ("toml_descent", "../grammars/toml.ll1", Descent, Recovery::Repair),
    ("toml_table", "../grammars/toml.ll1", Table, Recovery::Repair),
    ("javascript_descent", "../grammars/javascript.ll1", Descent, Recovery::Repair),
    ("javascript_table", "../grammars/javascript.ll1", Table, Recovery::Repair),
    ("rescanning", "grammars/rescanning.ll1", Table, Recovery::None),
    ("brackets_descent", "grammars/brackets.ll1", Descent, Recovery::Repair),
    ("brackets_table", "grammars/brackets.ll1", Table, Recovery::Repair),
    ("tuples_descent", "grammars/tuples.ll1", Descent, Recovery::Repair),
    ("tuples_table", "grammars/tuples.ll1", Table, Recovery::Repair),
    ("conditionals_descent", "grammars/conditionals.ll1", Descent, Recovery::Repair),
    ("conditionals_table", "grammars/conditionals.ll1", Table, Recovery::Repair),
];

fn main() {
    let folder = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    for &(name, grammar, backend, recovery) in PARSERS {
        let output = folder.join(format!("{name}.rs"));
        Builder::new(grammar).backend(backend).recovery(recovery).output(output).build();
    }
    let grammar = folder.join("soft_keywords.ll1");
    std::fs::write(&grammar, soft_keywords()).expect("OUT_DIR can be written");
    Builder::new(grammar).build();

    // What the programs in programs/ are checked with.
    println!("cargo::rustc-env=PARSER={}", folder.join("json_table.rs").display());

    #[cfg(feature = "peers")]
    {
        lelwel::build("src/peers/lelwel/json.llw");
        let mut lalrpop = lalrpop::Configuration::new();
        lalrpop.emit_rerun_directives(true).set_out_dir(folder);
        lalrpop.process_dir("src/peers/lalrpop").expect("the LALRPOP grammars are valid");
    }
}

fn soft_keywords() -> String {
    const COUNT: usize = 400;
    let words = Vec::from_iter((0..COUNT).map(|number| format!("\"w{number}\"")));
    include_str!("grammars/soft-keywords.txt").replacen("\"WORD\"", &words.join(" "), 1).replacen(
        "\"WORD\"",
        &format!("({})", words.join(" | ")),
        1,
    )
}
