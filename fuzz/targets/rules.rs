//! The later stages of the generator. Few random texts get past the reader, so here each byte
//! chooses a part of a well-formed grammar, and those that are left over choose an input.

#![no_main]

use std::slice::Iter;

const TOKENS: [&str; 8] = ["a", "b", "c", "+", "*", "(", ")", "if"];
const DECLARATIONS: [&str; 6] = [
    "",
    "precedence { left '+'; right '*'; }",
    "precedence { none '+'; prefix '+' 'b'; left '*'; postfix '('; }",
    "token Name = /[a-z]+/; soft 'if' 'c'; names = Name;",
    "ordered;",
    "ordered; token Name = /[a-z]+/; soft 'if' 'c'; names = Name;",
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut choices = Choices { bytes: bytes.iter(), rules: 1, is_ordered: false };
    let grammar = choices.grammar();
    let words = Vec::from_iter(choices.bytes.map(|&it| TOKENS[usize::from(it) % TOKENS.len()]));
    if std::env::var_os("SHOW").is_some() {
        eprintln!("{grammar}%%\n{}", words.join(" "));
    }
    ellone_fuzz::generate(&grammar, ["", &words.join(" ")].into_iter());
});

struct Choices<'a> {
    bytes: Iter<'a, u8>,
    rules: usize,
    is_ordered: bool,
}

impl Choices<'_> {
    fn grammar(&mut self) -> String {
        self.rules = 1 + self.below(5);
        let declarations = self.among(&DECLARATIONS);
        self.is_ordered = declarations.starts_with("ordered;");
        let mut text = format!("skip Space = ' '; {declarations}\n");
        for rule in 0..self.rules {
            let prefix = if rule == 0 { "" } else { self.among(&["", "", "inline ", "pub "]) };
            let alternatives =
                Vec::from_iter((0..=self.below(4)).map(|_| {
                    self.sequence(0) + self.among(&["", "", "", "", " #x", " @error('no')"])
                }));
            text += &format!("{prefix}r{rule} = {};\n", alternatives.join(" | "));
        }
        text
    }

    fn sequence(&mut self, depth: usize) -> String {
        let guard = match self.below(16) {
            14 => format!("&({} {}) ", self.symbol(depth), self.symbol(depth)),
            15 => format!("!({}) ", self.symbol(depth)),
            _ => String::new(),
        };
        guard + &Vec::from_iter((0..self.below(5)).map(|_| self.item(depth))).join(" ")
    }

    fn item(&mut self, depth: usize) -> String {
        match self.below(16) {
            9 => format!("@prefer {}", self.token()),
            10 => format!("{}:{}", self.among(&["x", "y", "type"]), self.symbol(depth)),
            11..=13 => self.symbol(depth) + self.among(&["?", "*", "+"]),
            15 if self.is_ordered => self.symbol(depth) + self.among(&["??", "*?", "+?"]),
            14 => format!("{} {} {}", self.symbol(depth), self.among(&["**", "++"]), self.token()),
            _ => self.symbol(depth),
        }
    }

    fn symbol(&mut self, depth: usize) -> String {
        match self.below(8) {
            4..=6 => format!("r{}", self.below(self.rules)),
            7 if depth < 3 => {
                let branches = (0..=self.below(2)).map(|_| self.sequence(depth + 1));
                format!("({})", Vec::from_iter(branches).join(" | "))
            }
            _ => self.token(),
        }
    }

    fn token(&mut self) -> String {
        format!("'{}'", self.among(&TOKENS))
    }

    fn among(&mut self, options: &[&'static str]) -> &'static str {
        options[self.below(options.len())]
    }

    fn below(&mut self, count: usize) -> usize {
        self.bytes.next().map_or(0, |&byte| usize::from(byte) % count)
    }
}
