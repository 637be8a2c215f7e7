//! Makes up a grammar, and writes it out.

use fastrand::Rng;

const RULES: [&str; 12] = [
    "type", "self", "Self", "crate", "option", "result", "box", "tree", "node", "foo_bar",
    "FooBar", "größe",
];
const LABELS: [&str; 9] = ["a", "b", "type", "text", "node", "new", "Upper", "value", "len"];
const TOKENS: [&str; 7] = ["A", "A", "A", "B", "C", "\"*/\"", "\"end\""];
pub const SEPARATOR: &str = ",";

pub struct Rule {
    pub name: &'static str,
    pub is_inline: bool,
    pub is_typed: bool,
    pub alternatives: Vec<Alternative>,
}

pub struct Alternative {
    pub elements: Vec<Element>,
    /// For an operator, its line in the precedence block.
    pub level: Option<Level>,
}

#[derive(Clone, Copy)]
pub struct Level {
    pub tightness: usize,
    fixity: &'static str,
}

pub struct Element {
    pub label: Option<&'static str>,
    pub part: Part,
    /// Such as `?`, or nothing.
    pub repeat: &'static str,
}

pub enum Part {
    Token(&'static str),
    /// A rule, and the loosest operator that it may derive.
    Rule(usize, usize),
    Group(Vec<Vec<Element>>),
}

/// Each rule uses only later ones. The last is for expressions.
pub fn random(rng: &mut Rng) -> Vec<Rule> {
    let mut names = RULES;
    rng.shuffle(&mut names);
    let count = rng.usize(3..5);
    let mut rules = vec![expressions(names[count], count, rng)];
    for index in (0..count).rev() {
        let is_inline = index > 0 && rng.bool();
        let is_typed = rng.u8(..4) > 0;
        let mut maker = Maker { rng, later: &rules, first: index + 1, labels: Vec::new() };
        let openers = &["\"[\"", "\"{\"", "\"<\""][..maker.rng.usize(1..4)];
        let alternatives =
            openers.iter().map(|opener| maker.alternative(opener, is_inline)).collect();
        rules.insert(0, Rule { name: names[index], is_inline, is_typed, alternatives });
    }
    rules
}

fn one(label: Option<&'static str>, part: Part) -> Element {
    Element { label, part, repeat: "" }
}

fn expressions(name: &'static str, own: usize, rng: &mut Rng) -> Rule {
    let token = |text| one(None, Part::Token(text));
    let operand = |label, level| one(Some(label), Part::Rule(own, level));
    let mut alternatives = vec![
        Alternative { elements: vec![one(Some("a"), Part::Token("N"))], level: None },
        Alternative {
            elements: vec![token("\"(\""), operand("a", 0), token("\")\"")],
            level: None,
        },
    ];
    for (level, operator) in ["\"+\"", "\"^\""].into_iter().enumerate() {
        let (fixity, left, right) =
            [("left", 0, 1), ("right", 1, 0), ("none", 1, 1)][rng.usize(..3)];
        let elements =
            vec![operand("a", level + left), token(operator), operand("b", level + right)];
        alternatives
            .push(Alternative { elements, level: Some(Level { tightness: level, fixity }) });
    }
    let elements = vec![token("\"-\""), operand("b", 2)];
    alternatives
        .push(Alternative { elements, level: Some(Level { tightness: 2, fixity: "prefix" }) });
    Rule { name, is_inline: false, is_typed: true, alternatives }
}

struct Maker<'a> {
    rng: &'a mut Rng,
    later: &'a [Rule],
    /// The index of the first later rule.
    first: usize,
    /// Those that this alternative has not used yet.
    labels: Vec<&'static str>,
}

impl Maker<'_> {
    /// Brackets make most alternatives unambiguous. A one-child inline rule would hide its labels.
    fn alternative(&mut self, opener: &'static str, is_inline: bool) -> Alternative {
        self.labels = LABELS.to_vec();
        self.rng.shuffle(&mut self.labels);
        self.labels.insert(0, "via");
        let mut elements = self.sequence(0);
        if self.rng.u8(..8) > 0 || is_inline && elements.len() < 2 {
            elements.insert(0, one(None, Part::Token(opener)));
            elements.push(one(None, Part::Token("\"]\"")));
        }
        Alternative { elements, level: None }
    }

    fn sequence(&mut self, depth: usize) -> Vec<Element> {
        let mut elements = Vec::new();
        for _ in 0..self.rng.usize(1..4 - depth) {
            let element = self.element(depth);
            let is_open_ended = !element.repeat.is_empty() || depth > 0;
            elements.push(element);
            if is_open_ended && self.rng.u8(..3) > 0 {
                elements.push(one(None, Part::Token(["\";\"", "\":\""][depth])));
            }
        }
        elements
    }

    fn element(&mut self, depth: usize) -> Element {
        let rule = self.rng.usize(..self.later.len());
        let part = match self.rng.u8(..7) {
            0 if depth == 0 => {
                Part::Group((0..self.rng.usize(1..3)).map(|_| self.sequence(depth + 1)).collect())
            }
            0..3 => Part::Rule(self.first + rule, 0),
            _ => Part::Token(TOKENS[self.rng.usize(..TOKENS.len())]),
        };
        // A label on an inline rule is checked through the actions only.
        let place = match part {
            Part::Group(_) => None,
            Part::Rule(..) if self.later[rule].is_inline => {
                self.labels.iter().position(|&label| label == "via" && self.later[rule].is_typed)
            }
            _ => self
                .labels
                .iter()
                .position(|&label| label != "via")
                .filter(|_| self.rng.u8(..4) > 0),
        };
        let repeat = ["", "", "", "", "?", "?", "*", "+", "**", "++"][self.rng.usize(..10)];
        Element { label: place.map(|place| self.labels.remove(place)), part, repeat }
    }
}

pub fn write(rules: &[Rule]) -> String {
    let mut text = "context Vec<String>;\nskip Space = / +/;\n".to_owned();
    for name in ["A", "B", "C", "N"] {
        text += &format!("token {name} = /{}[0-9]+/;\n", name.to_lowercase());
    }
    let mut levels = String::new();
    for (index, rule) in rules.iter().enumerate() {
        let kind = if rule.is_inline {
            "inline "
        } else if index > 0 {
            "pub "
        } else {
            ""
        };
        if rule.is_typed && rule.name.len() % 2 == 0 {
            text += "@fallback { act(ctx, \"fallback\", &source[span], vec![]) }\n";
        }
        text += &format!("{kind}{}{}", rule.name, if rule.is_typed { " -> String" } else { "" });
        for (place, Alternative { elements, level }) in rule.alternatives.iter().enumerate() {
            text += &format!(
                "\n  {} {}",
                if place == 0 { '=' } else { '|' },
                sequence(rules, elements)
            );
            if rule.is_typed {
                let shown: String =
                    labels(elements).iter().map(|label| format!("seen(&r#{label}), ")).collect();
                text += &format!(
                    " => {{ act(ctx, \"{}{place}\", &source[span], vec![{shown}]) }}",
                    rule.name
                );
            }
            if let Some(Level { fixity, .. }) = level {
                levels += &format!(
                    "{fixity} {}; ",
                    sequence(rules, &elements[elements.len() - 2..][..1])
                );
            }
        }
        text += ";\n";
    }
    format!("{text}precedence {{ {levels}}}\n")
}

fn sequence(rules: &[Rule], elements: &[Element]) -> String {
    let element = |Element { label, part, repeat }: &Element| {
        let part = match part {
            Part::Token(token) => (*token).to_owned(),
            Part::Rule(rule, _) => rules[*rule].name.to_owned(),
            Part::Group(branches) => {
                format!(
                    "({})",
                    Vec::from_iter(branches.iter().map(|branch| sequence(rules, branch)))
                        .join(" | ")
                )
            }
        };
        let label = label.map(|label| format!("{label}:")).unwrap_or_default();
        let separator = if repeat.len() == 2 { format!(" {SEPARATOR:?}") } else { String::new() };
        format!("{label}{part}{repeat}{separator}")
    };
    Vec::from_iter(elements.iter().map(element)).join(" ")
}

/// The labels written in these elements, in order.
pub fn labels(elements: &[Element]) -> Vec<&'static str> {
    let of_element = |element: &Element| match &element.part {
        Part::Group(branches) => branches.iter().flat_map(|branch| labels(branch)).collect(),
        _ => Vec::from_iter(element.label),
    };
    elements.iter().flat_map(of_element).collect()
}
