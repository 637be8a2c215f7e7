//! Carries out `override` for tokens and fragments, and keeps one of those that files declare alike.

use crate::diagnostic::{Diagnostic, Sources, Span};
use crate::grammar::Literal;
use crate::hash::HashMap;
use crate::read::{File, Fragment, Matcher, Mention, Token};
use crate::sorted::sort_by_key;

/// What two declarations have in common if one may take the place of the other.
#[derive(PartialEq, Eq, Hash)]
enum Subject {
    /// With the index of its mode.
    Name(String, Option<usize>),
    Literal(Literal, Option<usize>),
}

trait Declaration {
    const NOUN: &str;

    fn subject(&self) -> Subject;

    fn span(&self) -> Span;

    /// All that it says, without the spaces and comments.
    fn meaning(&self, sources: &Sources) -> Vec<String>;
}

/// The files are joined already. `finish_of_file` tells, by an offset in a file, how many files were
/// done before it. Those that it imports are among them.
pub(super) fn settle(
    whole: &mut File,
    finish_of_file: &dyn Fn(usize) -> usize,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let settler = Settler { sources: &whole.source, overrides: &whole.overrides, finish_of_file };
    settler.settle(&mut whole.tokens, diagnostics);
    settler.settle(&mut whole.fragments, diagnostics);
}

struct Settler<'a> {
    sources: &'a Sources,
    overrides: &'a [Span],
    finish_of_file: &'a dyn Fn(usize) -> usize,
}

impl Settler<'_> {
    /// What takes the place of a declaration also takes its rank.
    fn settle<D: Declaration>(&self, all: &mut Vec<D>, diagnostics: &mut Vec<Diagnostic>) {
        let file_of = |declaration: &D| (self.finish_of_file)(declaration.span().start);
        let (mut overriding, mut kept) = (Vec::new(), Vec::<D>::new());
        let mut places = HashMap::default();
        for declaration in std::mem::take(all) {
            if self.overrides.contains(&declaration.span()) {
                overriding.push(declaration);
                continue;
            }
            let place = *places.entry(declaration.subject()).or_insert(kept.len());
            let is_repeated = kept.get(place).is_some_and(|first| {
                file_of(first) != file_of(&declaration)
                    && first.meaning(self.sources) == declaration.meaning(self.sources)
            });
            if !is_repeated {
                kept.push(declaration);
            }
        }

        sort_by_key(&mut overriding, file_of);
        for declaration in overriding {
            let subject = declaration.subject();
            let is_imported =
                |it: &D| it.subject() == subject && file_of(it) < file_of(&declaration);
            let Some(place) = kept.iter().position(is_imported) else {
                let error =
                    Diagnostic::error(format!("there is no imported {} to override", D::NOUN));
                let help = "import the file that has it, or declare it here without `override`";
                diagnostics.push(error.at(declaration.span()).help(help));
                kept.push(declaration);
                continue;
            };
            // It also settles what several imports declare differently.
            kept.retain(|it| !is_imported(it));
            kept.insert(place, declaration);
        }
        *all = kept;
    }
}

impl Declaration for Token {
    const NOUN: &str = "token";

    fn subject(&self) -> Subject {
        match &self.subject {
            Mention::Name(name) => Subject::Name(name.text.clone(), self.mode),
            Mention::Literal(literal, _) => Subject::Literal(literal.key(), self.mode),
            Mention::End(_) => Subject::Name(String::new(), self.mode),
        }
    }

    fn span(&self) -> Span {
        self.subject.span()
    }

    fn meaning(&self, sources: &Sources) -> Vec<String> {
        let mut words =
            vec![format!("{:?}", (self.is_skipped, self.is_external, self.start.is_some()))];
        for pattern in &self.patterns {
            let until = pattern.until.as_ref().map(|it| (&it.closer.text, it.is_nested));
            let before = pattern.before.as_ref().map(|it| (spelling(&it.character), it.negated));
            words.push(format!("{:?}", (spelling(&pattern.matcher), until, before)));
        }
        let commands = self.transitions.iter().map(|transition| transition.span);
        for span in commands.chain(self.sequel.iter().map(|sequel| sequel.span())) {
            words.extend(sources[span.range()].split_whitespace().map(str::to_owned));
        }
        words
    }
}

impl Declaration for Fragment {
    const NOUN: &str = "fragment";

    fn subject(&self) -> Subject {
        Subject::Name(self.name.text.clone(), None)
    }

    fn span(&self) -> Span {
        self.name.span
    }

    fn meaning(&self, _: &Sources) -> Vec<String> {
        self.matchers.iter().map(spelling).collect()
    }
}

fn spelling(matcher: &Matcher) -> String {
    match matcher {
        Matcher::Literal(literal) => literal.key().quoted(),
        Matcher::Regex(regex) => format!("/{}/", regex.text),
    }
}
