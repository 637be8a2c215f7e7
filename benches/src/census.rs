//! Counts that every parser of a language can give, whatever the shape of its tree.

use std::fmt;

/// The things counted in one language.
pub struct Language {
    names: &'static [&'static str],
    /// The thing that begins with this token, or that this kind of node is.
    classify: fn(&str) -> Option<&'static str>,
}

pub const JSON: Language = Language {
    names: &["object", "array", "string", "number", "constant"],
    classify: |token| match token.as_bytes().first()? {
        b'{' => Some("object"),
        b'[' => Some("array"),
        b'"' => Some("string"),
        b'-' | b'0'..=b'9' => Some("number"),
        b't' | b'f' | b'n' => Some("constant"),
        _ => None,
    },
};

pub const LUA: Language = Language {
    names: &["function", "table", "return"],
    classify: |token| match token {
        "function" => Some("function"),
        "{" => Some("table"),
        "return" => Some("return"),
        _ => None,
    },
};

pub const PYTHON: Language = Language {
    names: &["function", "class", "return"],
    classify: |token| match token {
        "def" => Some("function"),
        "class" => Some("class"),
        "return" => Some("return"),
        _ => None,
    },
};

/// A word may be a key or a property in these two, so they are counted by the names of their nodes.
pub const TOML: Language = Language {
    names: &["array", "inline table"],
    classify: |node| match node {
        "Array" => Some("array"),
        "InlineTable" => Some("inline table"),
        _ => None,
    },
};

pub const JAVASCRIPT: Language = Language {
    names: &["if", "return", "conditional"],
    classify: |node| match node {
        "IfStatement" => Some("if"),
        "ReturnStatement" => Some("return"),
        "Conditional" => Some("conditional"),
        _ => None,
    },
};

/// Displays as `function 3, table 0, return 1`.
pub struct Census {
    names: &'static [&'static str],
    counts: Vec<usize>,
}

impl Census {
    /// Counts the things in a tree, given their names.
    pub fn of<'a>(language: &Language, things: impl IntoIterator<Item = &'a str>) -> Census {
        let mut counts = vec![0; language.names.len()];
        for thing in things {
            let index = language.names.iter().position(|name| *name == thing);
            counts[index.expect("the language lists each thing that is counted")] += 1;
        }
        Census { names: language.names, counts }
    }

    /// Counts the things in a tree, given the texts of its tokens.
    pub fn of_tokens<'a>(language: &Language, tokens: impl Iterator<Item = &'a str>) -> Census {
        Census::of(language, tokens.filter_map(language.classify))
    }
}

impl fmt::Display for Census {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts = self.names.iter().zip(&self.counts).map(|(name, n)| format!("{name} {n}"));
        f.write_str(&counts.collect::<Vec<_>>().join(", "))
    }
}
