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
    pub items: Vec<Item>,
    /// For an operator, its line in the precedence block.
    pub level: Option<(usize, &'static str)>,
}

pub struct Item {
    pub label: Option<&'static str>,
    pub part: Part,
    /// Such as `?`, or nothing.
    pub repeat: &'static str,
}

pub enum Part {
    Token(&'static str),
    /// A rule, and the loosest operator that it may derive.
    Rule(usize, usize),
    Group(Vec<Vec<Item>>),
}

/// Each rule uses only later ones. The last is for expressions.
pub fn random(rng: &mut Rng) -> Vec<Rule> {
    let mut names = RULES;
    rng.shuffle(&mut names);
    let count = rng.usize(3..5);
    let mut rules = vec![expressions(names[count], count, rng)];
    for index in (0..count).rev() {
        let (is_inline, is_typed) = (index > 0 && rng.bool(), rng.u8(..4) > 0);
        let mut maker = Maker { rng, later: &rules, first: index + 1, labels: Vec::new() };
        let openers = &["\"[\"", "\"{\"", "\"<\""][..maker.rng.usize(1..4)];
        let alternatives =
            openers.iter().map(|opener| maker.alternative(opener, is_inline)).collect();
        rules.insert(0, Rule { name: names[index], is_inline, is_typed, alternatives });
    }
    rules
}

fn one(label: Option<&'static str>, part: Part) -> Item {
    Item { label, part, repeat: "" }
}

fn expressions(name: &'static str, own: usize, rng: &mut Rng) -> Rule {
    let token = |text| one(None, Part::Token(text));
    let operand = |label, level| one(Some(label), Part::Rule(own, level));
    let mut alternatives = vec![
        Alternative { items: vec![one(Some("a"), Part::Token("N"))], level: None },
        Alternative { items: vec![token("\"(\""), operand("a", 0), token("\")\"")], level: None },
    ];
    for (level, operator) in ["\"+\"", "\"^\""].into_iter().enumerate() {
        let (fixity, left, right) =
            [("left", 0, 1), ("right", 1, 0), ("none", 1, 1)][rng.usize(..3)];
        let items = vec![operand("a", level + left), token(operator), operand("b", level + right)];
        alternatives.push(Alternative { items, level: Some((level, fixity)) });
    }
    let items = vec![token("\"-\""), operand("b", 2)];
    alternatives.push(Alternative { items, level: Some((2, "prefix")) });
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
        let mut items = self.sequence(0);
        if self.rng.u8(..8) > 0 || is_inline && items.len() < 2 {
            items.insert(0, one(None, Part::Token(opener)));
            items.push(one(None, Part::Token("\"]\"")));
        }
        Alternative { items, level: None }
    }

    fn sequence(&mut self, depth: usize) -> Vec<Item> {
        let mut items = Vec::new();
        for _ in 0..self.rng.usize(1..4 - depth) {
            let item = self.item(depth);
            let is_open_ended = !item.repeat.is_empty() || depth > 0;
            items.push(item);
            if is_open_ended && self.rng.u8(..3) > 0 {
                items.push(one(None, Part::Token(["\";\"", "\":\""][depth])));
            }
        }
        items
    }

    fn item(&mut self, depth: usize) -> Item {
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
                self.labels.iter().position(|&it| it == "via" && self.later[rule].is_typed)
            }
            _ => self.labels.iter().position(|&it| it != "via").filter(|_| self.rng.u8(..4) > 0),
        };
        let repeat = ["", "", "", "", "?", "?", "*", "+", "**", "++"][self.rng.usize(..10)];
        Item { label: place.map(|place| self.labels.remove(place)), part, repeat }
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
        text += &format!("{kind}{}{}", rule.name, if rule.is_typed { " -> String" } else { "" });
        for (place, Alternative { items, level }) in rule.alternatives.iter().enumerate() {
            text +=
                &format!("\n  {} {}", if place == 0 { '=' } else { '|' }, sequence(rules, items));
            if rule.is_typed {
                let shown: String =
                    labels(items).iter().map(|it| format!("r#{it}.shown(), ")).collect();
                text += &format!(
                    " => {{ act(ctx, \"{}{place}\", &source[span], vec![{shown}]) }}",
                    rule.name
                );
            }
            if let Some((_, fixity)) = level {
                levels +=
                    &format!("{fixity} {}; ", sequence(rules, &items[items.len() - 2..][..1]));
            }
        }
        text += ";\n";
    }
    format!("{text}precedence {{ {levels}}}\n")
}

fn sequence(rules: &[Rule], items: &[Item]) -> String {
    let item = |Item { label, part, repeat }: &Item| {
        let part = match part {
            Part::Token(token) => (*token).to_owned(),
            Part::Rule(rule, _) => rules[*rule].name.to_owned(),
            Part::Group(branches) => {
                format!(
                    "({})",
                    Vec::from_iter(branches.iter().map(|it| sequence(rules, it))).join(" | ")
                )
            }
        };
        let label = label.map(|label| format!("{label}:")).unwrap_or_default();
        let separator = if repeat.len() == 2 { format!(" {SEPARATOR:?}") } else { String::new() };
        format!("{label}{part}{repeat}{separator}")
    };
    Vec::from_iter(items.iter().map(item)).join(" ")
}

/// The labels written in these items, in order.
pub fn labels(items: &[Item]) -> Vec<&'static str> {
    let of_item = |item: &Item| match &item.part {
        Part::Group(branches) => branches.iter().flat_map(|it| labels(it)).collect(),
        _ => Vec::from_iter(item.label),
    };
    items.iter().flat_map(of_item).collect()
}
