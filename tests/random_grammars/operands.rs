//! Holds random precedence blocks against a Pratt parser, for operands that are optional, repeated,
//! juxtaposed, in the middle, or at the end of another rule.

use ellone::Recovery;
use ellone::unstable::Parser;

use crate::support;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    Left,
    Right,
    Prefix,
    Postfix,
    /// Prefix, with the token of the infix operator at this level.
    Sign(usize),
    /// Ends its middle operand with the token of the infix operator at this level.
    Between(usize),
    Juxtaposed,
    OptionalLeft,
    OptionalRight,
    Repeated,
    /// Prefix, with its operand at the end of other rules.
    Nested,
}

/// Loosest first. The token of each is the digit of its level, and its node is `x` and that digit.
type Levels = [Form];

#[test]
fn every_kind_of_operand_is_bounded_by_its_level() {
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let levels = random_levels(&mut random);
        let text = written(&levels, &mut random);
        let grammar = support::grammar(&text);
        assert_eq!(grammar.warnings, "", "{text}");

        let check = |parser: &Parser| {
            for _ in 0..40 {
                let sentence = derive(&levels, 3, &mut random);
                let (tree, errors) = parser.parse(&sentence, Recovery::None);
                assert!(errors.is_empty(), "{sentence} is lost in {text}");

                let mut pratt = Pratt { levels: &levels, rest: sentence.as_bytes() };
                assert_eq!(tree.to_string(), pratt.operand(0, None), "{sentence} in {text}");
            }
        };
        grammar.interpret(check).unwrap();
    }
}

fn random_levels(random: &mut fastrand::Rng) -> Vec<Form> {
    let count = random.usize(2..7);
    let infix = random.usize(..count);
    let mut forms = vec![
        Form::Left,
        Form::Right,
        Form::Prefix,
        Form::Postfix,
        Form::Sign(infix),
        Form::Between(infix),
        Form::Juxtaposed,
        Form::OptionalLeft,
        Form::OptionalRight,
        Form::Repeated,
        Form::Nested,
    ];
    random.shuffle(&mut forms);
    forms.truncate(count);
    forms[infix] = if random.bool() { Form::Left } else { Form::Right };

    // In `a between b .. - c` only backtracking shows that `-` ends the middle operand.
    if forms.contains(&Form::Between(infix)) && forms.contains(&Form::Sign(infix)) {
        for form in forms.iter_mut().filter(|form| **form == Form::OptionalRight) {
            *form = Form::Postfix;
        }
    }
    forms
}

fn written(levels: &Levels, random: &mut fastrand::Rng) -> String {
    let mut alternatives = vec!["'n'".to_owned()];
    let mut lines = String::new();
    let mut other_rules = "";
    for (level, &form) in levels.iter().enumerate() {
        let token = format!("'{}'", char::from(token(levels, level)));
        let body = match form {
            Form::Left | Form::Right => format!("e {token} e"),
            Form::Prefix | Form::Sign(_) => format!("{token} e"),
            Form::Postfix => format!("e {token}"),
            Form::Between(closer) => format!("e {token} e '{closer}' e"),
            Form::Juxtaposed => "e e".into(),
            Form::OptionalLeft => format!("e? {token} e"),
            Form::OptionalRight => format!("e {token} e?"),
            Form::Repeated => format!("e ({token} e)+"),
            Form::Nested => {
                other_rules = "inline arms = 'p'* arm; arm = ':' e;";
                format!("{token} arms")
            }
        };
        alternatives.push(format!("{body} #x{level}"));

        let fixity = match form {
            Form::Right => "right",
            Form::Prefix | Form::Sign(_) | Form::Nested => "prefix",
            Form::Postfix => "postfix",
            _ => "left",
        };
        let is_named = form == Form::Juxtaposed || random.bool();
        let listed = if is_named { format!("#x{level}") } else { token };
        lines += &format!("{fixity} {listed}; ");
    }
    random.shuffle(&mut alternatives);
    format!("e = {}; precedence {{ {lines}}} {other_rules}", alternatives.join(" | "))
}

fn token(levels: &Levels, level: usize) -> u8 {
    match levels[level] {
        Form::Sign(infix) => b'0' + infix as u8,
        _ => b'0' + level as u8,
    }
}

fn derive(levels: &Levels, depth: usize, random: &mut fastrand::Rng) -> String {
    if depth == 0 || random.usize(..5) == 0 {
        return "n".into();
    }
    let level = random.usize(..levels.len());
    let token = char::from(token(levels, level));
    let is_short = random.bool();
    let mut operand = || derive(levels, depth - 1, random);
    match levels[level] {
        Form::Prefix | Form::Sign(_) => format!("{token}{}", operand()),
        Form::OptionalLeft if is_short => format!("{token}{}", operand()),
        Form::Postfix => format!("{}{token}", operand()),
        Form::OptionalRight if is_short => format!("{}{token}", operand()),
        Form::Between(closer) => format!("{}{token}{}{closer}{}", operand(), operand(), operand()),
        Form::Juxtaposed => operand() + &operand(),
        Form::Nested => format!("{token}{}:{}", if is_short { "" } else { "p" }, operand()),
        _ => format!("{}{token}{}", operand(), operand()),
    }
}

struct Pratt<'a> {
    levels: &'a Levels,
    rest: &'a [u8],
}

impl Pratt<'_> {
    /// An operand without operators below `least`, which stops at the token `closer`.
    fn operand(&mut self, least: usize, closer: Option<u8>) -> String {
        let mut tree = self.primary(closer);
        while let Some(level) = self.next_operator(closer).filter(|&level| level >= least) {
            let form = self.levels[level];
            let mut children = vec![tree];
            if form != Form::Juxtaposed {
                children.push(self.take());
            }
            if let Form::Between(infix) = form {
                children.push(self.operand(0, Some(token(self.levels, infix))));
                children.push(self.take());
            }
            match form {
                Form::Postfix => {}
                Form::OptionalRight if !self.begins_optional_operand(level) => {}
                Form::Right => children.push(self.operand(level, closer)),
                _ => children.push(self.operand(level + 1, closer)),
            }
            while form == Form::Repeated && self.next_operator(closer) == Some(level) {
                children.push(self.take());
                children.push(self.operand(level + 1, closer));
            }
            tree = format!("(x{level} {})", children.join(" "));
        }
        tree
    }

    fn primary(&mut self, closer: Option<u8>) -> String {
        let Some(level) = self.next_prefix() else { return format!("(e {})", self.take()) };
        let mut start = self.take();
        if self.levels[level] != Form::Nested {
            return format!("(x{level} {start} {})", self.operand(level + 1, closer));
        }
        if self.rest[0] == b'p' {
            start = format!("{start} {}", self.take());
        }
        format!("(x{level} {start} (arm {} {}))", self.take(), self.operand(level + 1, closer))
    }

    fn next_operator(&self, closer: Option<u8>) -> Option<usize> {
        let &next = self.rest.first()?;
        if Some(next) == closer {
            return None;
        }
        let juxtaposed = self.levels.iter().position(|&form| form == Form::Juxtaposed);
        self.next_level(|form| !matches!(form, Form::Prefix | Form::Sign(_) | Form::Nested))
            .or(juxtaposed)
    }

    fn next_prefix(&self) -> Option<usize> {
        self.next_level(|form| {
            matches!(form, Form::Prefix | Form::Sign(_) | Form::Nested | Form::OptionalLeft)
        })
    }

    fn begins_optional_operand(&self, level: usize) -> bool {
        match self.next_prefix() {
            Some(prefix) => self.levels[prefix] != Form::OptionalLeft || prefix > level,
            None => self.rest.first() == Some(&b'n'),
        }
    }

    fn next_level(&self, is_wanted: impl Fn(Form) -> bool) -> Option<usize> {
        let &next = self.rest.first()?;
        let mut levels = 0..self.levels.len();
        levels.find(|&level| is_wanted(self.levels[level]) && token(self.levels, level) == next)
    }

    fn take(&mut self) -> String {
        let Some((&next, rest)) = self.rest.split_first() else { return "nothing".into() };
        self.rest = rest;
        format!("\"{}\"", char::from(next))
    }
}
