//! The parsers that build.rs generates with Ellone.

macro_rules! include_parsers {
    ($($name:ident),* $(,)?) => {$(
        pub mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
        }
    )*};
}

include_parsers! {
    json_descent,
    json_table,
    json_descent_no_recovery,
    json_table_no_recovery,
    json_value_descent,
    json_value_table,
    calculator_descent,
    calculator_table,
    sum_descent,
    sum_table,
    soft_keywords,
    lua_descent,
    lua_table,
    lua_descent_no_recovery,
    lua_table_no_recovery,
    python_descent,
    python_table,
    toml_descent,
    toml_table,
    javascript_descent,
    javascript_table,
    rescanning,
    brackets_descent,
    brackets_table,
    tuples_descent,
    tuples_table,
    conditionals_descent,
    conditionals_table,
}
