//! The predictive table and its conflicts as JSON.

use serde_json::{Map, Value, json};

use super::cells;
use super::findings::{Findings, findings};
use crate::analyse::TokenSet;
use crate::workbench::plain::{Plain, PlainSymbol};
use crate::workbench::subject::Subject;

pub(crate) fn json(subject: &Subject, plain: &Plain) -> Value {
    let mut table = Map::new();
    let mut synch = Map::new();
    for id in plain.nonterminals() {
        let mut entries = Map::new();
        let mut synch_tokens = TokenSet::default();
        for (token, productions) in cells::row(plain, id) {
            if productions.is_empty() {
                synch_tokens.insert(token);
            } else {
                let key = plain.key(PlainSymbol::Token(token));
                entries.insert(key.to_owned(), bodies(plain, &productions));
            }
        }
        table.insert(plain.name_key(id).to_owned(), entries.into());
        synch.insert(plain.name_key(id).to_owned(), json!(plain.sorted_keys(&synch_tokens)));
    }

    let findings = findings(subject, plain);
    json!({
        "table": table,
        "synch": synch,
        "productions": productions(plain),
        "conflicts": conflicts(plain, &findings),
        "k": findings.k,
        "verdict": findings.verdict,
    })
}

fn productions(plain: &Plain) -> Vec<Value> {
    let mut objects = Vec::new();
    for (index, production) in plain.productions.iter().enumerate() {
        let mut object = production_json(plain, index);
        object["predict"] = json!(plain.sorted_keys(&production.predict));
        objects.push(object);
    }
    objects
}

fn conflicts(plain: &Plain, findings: &Findings) -> Vec<Value> {
    let mut objects = Vec::new();
    for (index, conflict) in findings.conflicts.iter().enumerate() {
        let explanation = findings.explanations.get(index);
        objects.push(json!({
            "nonterminal": plain.name_key(conflict.nonterminal),
            "tokens": plain.sorted_keys(&conflict.tokens),
            "productions": bodies(plain, &conflict.productions),
            "cause": conflict.cause.name(),
            "explanation": explanation.map(|explanation| &explanation.text),
            "example": explanation.map(|explanation| &explanation.example),
        }));
    }
    objects
}

fn bodies(plain: &Plain, productions: &[usize]) -> Value {
    productions.iter().map(|&production| plain.keys(&plain.productions[production].body)).collect()
}

pub(in crate::workbench) fn production_json(plain: &Plain, index: usize) -> Value {
    let production = &plain.productions[index];
    json!({ "head": plain.name_key(production.head), "body": plain.keys(&production.body) })
}
