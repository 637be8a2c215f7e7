//! Answers the playground's page. playground/src/protocol.ts describes the requests and the answers.

mod pasted;
mod tree;

use serde_json::{Value, json};

use self::pasted::Pasted;
use crate::compiled::{Compiled, Loaded};
use crate::diagnostic::{Diagnostic, Edit, Utf16Offsets, in_order};
use crate::grammar::RuleId;
use crate::interpret::{Arena, Interpreter};
use crate::options::Settings;
use crate::workbench::report::{
    self, RewrittenSection, RulesSection, SetsSection, StepperSection, TableSection,
};
use crate::workbench::trace::{self, Refusal};
use crate::workbench::{self, Form, Subject};
use crate::{Backend, Recovery, pipeline};

const HAS_ERRORS: &str = "The grammar has errors.";

/// It keeps the last grammar, so that an edit of the input or a change of the tab costs little.
#[derive(Default)]
pub struct Playground {
    last: Option<Analysis>,
}

struct Analysis {
    notation: String,
    grammar: String,
    pasted: Pasted,
    /// As the page shows them.
    diagnostics: Vec<Diagnostic>,
    stage: Stage,
}

/// How far a grammar has come.
enum Stage {
    Unloaded,
    /// With its conflicts.
    Loaded(Box<Loaded>, Vec<Diagnostic>),
    Compiled(Box<Compiled>),
}

impl Playground {
    /// Both the request and the answer are JSON.
    pub fn answer(&mut self, request: &str) -> String {
        let request: Value = serde_json::from_str(request).unwrap_or_default();
        let field = |name: &str| request[name].as_str().unwrap_or_default();
        let [notation, grammar, input] = ["notation", "grammar", "input"].map(field);
        self.last.take_if(|last| last.notation != notation || last.grammar != grammar);
        let analysis = self.last.get_or_insert_with(|| Analysis::new(notation, grammar));

        let (tree, syntax_errors) = analysis.parse(input);
        let view = match field("tab") {
            "" => Ok(Value::Null),
            "tree" => tree,
            "rust" => analysis.rust(if field("backend") == "descent" {
                Backend::Descent
            } else {
                Backend::Table
            }),
            tab => analysis.section(tab, input).map(|html| json!({ "kind": "html", "html": html })),
        };
        let answer = json!({
            "notation": analysis.pasted.notation_name(),
            "grammarMessages": messages(grammar, &analysis.diagnostics),
            "inputMessages": messages(input, &syntax_errors),
            "view": view.unwrap_or_else(|reason| json!({ "kind": "none", "reason": reason })),
        });
        answer.to_string()
    }
}

impl Analysis {
    fn new(notation: &str, grammar: &str) -> Self {
        let pasted = Pasted::new(grammar, notation);
        let mut diagnostics = Vec::new();
        let stage =
            match pipeline::load_for_parser(&pasted.sources, pasted.options, &mut diagnostics) {
                None => Stage::Unloaded,
                Some(loaded) => match pipeline::build_parser(&loaded, &mut diagnostics) {
                    Ok((table, _)) => Stage::Compiled(Box::new(Compiled { loaded, table })),
                    Err(errors) => {
                        diagnostics.extend(errors.iter().cloned());
                        let errors = errors.into_iter().map(Diagnostic::without_commands);
                        Stage::Loaded(Box::new(loaded), errors.collect())
                    }
                },
            };
        let diagnostics = diagnostics.iter().map(|diagnostic| pasted.on_page(diagnostic)).collect();
        Self {
            notation: notation.to_owned(),
            grammar: grammar.to_owned(),
            pasted,
            diagnostics,
            stage,
        }
    }

    fn compiled(&self) -> Result<&Compiled, String> {
        match &self.stage {
            Stage::Compiled(compiled) => Ok(compiled),
            _ => Err(HAS_ERRORS.to_owned()),
        }
    }

    /// The tree or why there is none, and the input's errors.
    fn parse(&self, input: &str) -> (Result<Value, String>, Vec<Diagnostic>) {
        let mut diagnostics = Vec::new();
        let view = self.compiled().and_then(|Compiled { loaded, table }| {
            let arena = Arena::new();
            let interpreter = Interpreter::new(&arena, loaded, table).map_err(reason)?;
            let (tree, errors) =
                interpreter.parse(input, RuleId::START, Recovery::Repair).ok_or(HAS_ERRORS)?;
            for error in errors {
                let edits = error
                    .edits()
                    .iter()
                    .map(|(span, text)| Edit::replace(span.clone().into(), text));
                let diagnostic = Diagnostic::error(error.message()).at(error.span().into());
                diagnostics.push(Diagnostic { edits: edits.collect(), ..diagnostic });
            }
            Ok(tree::view(&loaded.grammar, tree.root(), &Utf16Offsets::new(input)))
        });
        (view, diagnostics)
    }

    fn rust(&self, backend: Backend) -> Result<Value, String> {
        let sources = &self.pasted.sources;
        let name = sources.file(0).name;
        let settings = Settings { backend, ..Settings::default() };
        let code = pipeline::generate(self.compiled()?, sources, name, settings, None);
        Ok(json!({ "kind": "rust", "code": code.map_err(reason)? }))
    }

    /// A part of the report.
    fn section(&self, tab: &str, input: &str) -> Result<String, String> {
        let (loaded, table) = match &self.stage {
            Stage::Unloaded => return Err(HAS_ERRORS.to_owned()),
            Stage::Loaded(loaded, conflicts) => (&**loaded, Err(&conflicts[..])),
            Stage::Compiled(compiled) => (&compiled.loaded, Ok(&compiled.table)),
        };
        let subject = Subject::with_table(loaded, table);
        let plain = workbench::plain(&loaded.grammar, Form::Written).map_err(reason)?;
        Ok(match tab {
            "sets" => SetsSection::new(&plain).to_string(),
            "table" => {
                let section = TableSection::new(&subject, &plain);
                format!("{}{section}", section.verdict)
            }
            "stepper" => {
                let traced = trace::trace(&subject, &plain, input, report::TRACE_OPTIONS);
                let traced = traced
                    .map_err(|(Refusal::Grammar(error) | Refusal::Input(error))| reason(error))?;
                StepperSection::new(&traced).to_string()
            }
            "rewritten" => RewrittenSection::new(&loaded.grammar).to_string(),
            _ => RulesSection::new(&plain).to_string(),
        })
    }
}

fn reason(error: Diagnostic) -> String {
    error.without_commands().without_source()
}

fn messages(text: &str, diagnostics: &[Diagnostic]) -> Vec<Value> {
    let offsets = Utf16Offsets::new(text);
    let edit = |edit: &Edit| json!({ "from": offsets.of(edit.span.start), "to": offsets.of(edit.span.end), "insert": edit.text });
    let message = |diagnostic: &Diagnostic| {
        json!({
            "severity": diagnostic.severity.name(),
            "from": offsets.of(diagnostic.span().start),
            "to": offsets.of(diagnostic.span().end),
            "text": diagnostic.without_source(),
            "fix": Vec::from_iter(diagnostic.edits.iter().map(edit)),
        })
    };
    in_order(diagnostics).map(message).collect()
}
