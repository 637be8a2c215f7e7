//! Derives a random sentence, and notes what the views and the actions must make of it.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::grammar::{Element, Part, Rule, SEPARATOR, labels};

/// The texts or values that each label holds.
type Held = BTreeMap<&'static str, Vec<String>>;

#[derive(Default)]
pub struct Derivation {
    pub words: Vec<String>,
    /// In post-order.
    pub nodes: Vec<Held>,
    /// A line for each action.
    pub log: Vec<String>,
}

struct Deriver<'a> {
    rules: &'a [Rule],
    rng: &'a mut Rng,
    result: Derivation,
    depth: usize,
}

impl Derivation {
    pub fn random(rules: &[Rule], rng: &mut Rng) -> Self {
        let mut deriver = Deriver { rules, rng, result: Self::default(), depth: 0 };
        deriver.rule(0, 0, &mut Held::new(), &mut Held::new());
        deriver.result
    }
}

impl Deriver<'_> {
    /// `node` and `action` are those of the user of the rule. Returns its value if it has a type.
    fn rule(
        &mut self,
        index: usize,
        loosest: usize,
        node: &mut Held,
        action: &mut Held,
    ) -> Option<String> {
        let rule = &self.rules[index];
        let place = loop {
            let place = if self.is_large() { 0 } else { self.rng.usize(..rule.alternatives.len()) };
            if rule.alternatives[place].level.is_none_or(|level| level.tightness >= loosest) {
                break place;
            }
        };
        let elements = &rule.alternatives[place].elements;
        let start = self.result.words.len();
        let mut own_node = Held::new();
        let mut own_action = Held::new();
        let node = if rule.is_inline { node } else { &mut own_node };
        let action = if rule.is_inline && !rule.is_typed { action } else { &mut own_action };
        self.depth += 1;
        self.sequence(elements, node, action);
        self.depth -= 1;
        if !rule.is_inline {
            self.result.nodes.push(own_node);
        }
        if !rule.is_typed {
            return None;
        }

        let value = |label| own_action.get(label).map(|held| held.join(",")).unwrap_or_default();
        let values = Vec::from_iter(labels(elements).into_iter().map(value)).join(";");
        let text = self.result.words[start..].join(" ");
        self.result.log.push(format!("{}{place}<{text}>({values})", rule.name));
        Some(format!("#{}", self.result.log.len()))
    }

    fn sequence(&mut self, elements: &[Element], node: &mut Held, action: &mut Held) {
        for element in elements {
            let (least, most) = match element.repeat {
                "" => (1, 1),
                "?" => (0, 1),
                "*" | "**" => (0, 3),
                _ => (1, 3),
            };
            let turns = if self.is_large() { least } else { self.rng.usize(least..=most) };
            for turn in 0..turns {
                if turn > 0 && element.repeat.len() == 2 {
                    self.result.words.push(SEPARATOR.to_owned());
                }
                self.element(element, node, action);
            }
        }
    }

    fn element(&mut self, element: &Element, node: &mut Held, action: &mut Held) {
        let start = self.result.words.len();
        let mut value = None;
        match &element.part {
            Part::Token(name) if name.len() == 1 => {
                self.result.words.push(format!("{}{start}", name.to_lowercase()))
            }
            Part::Token(literal) => self.result.words.push(literal.trim_matches('"').to_owned()),
            Part::Rule(rule, loosest) => value = self.rule(*rule, *loosest, node, action),
            Part::Group(branches) => {
                let branch = &branches[self.rng.usize(..branches.len())];
                self.sequence(branch, node, action);
            }
        }
        let Some(label) = element.label else { return };
        let text = self.result.words[start..].join(" ");
        action.entry(label).or_default().push(value.unwrap_or(text.clone()));
        if label != "via" {
            node.entry(label).or_default().push(text);
        }
    }

    fn is_large(&self) -> bool {
        self.result.words.len() > 40 || self.depth > 8
    }
}
