//! Operators and keywords that are spelled as in other languages, and so are several tokens here.

use core::ops::Range;

use super::TokenKind;
use super::alloc::format;
use super::alloc::string::String;
use super::alloc::vec::Vec;
use super::costs;
use super::edits::{is_in_operator, spaced};
use super::patch::Patch;
use super::proposals::{Goal, Proposal, Site};
use super::recovery::{MAX_RESTART, Recovery};
use super::token::Lexeme;

/// Spellings that mean the same wherever they are used.
const SYNONYMS: [&[&str]; 6] = [
    &["&&", "and", "AND"],
    &["||", "or", "OR"],
    &["!", "not", "NOT"],
    &["!=", "~=", "<>", "!=="],
    &["==", "==="],
    &["elseif", "elif", "elsif"],
];
/// In bytes.
const LONGEST_OPERATOR: usize = 3;

impl Recovery<'_> {
    pub(super) fn foreign_signs(&self, site: Site) -> Vec<Proposal> {
        let source = self.input.source;
        let token = self.window.token(site.visible);
        let start = token.span().start;
        let before = source[..start]
            .chars()
            .rev()
            .take(LONGEST_OPERATOR)
            .take_while(|&sign| is_in_operator(sign));
        let after =
            source[start..].chars().take(LONGEST_OPERATOR).take_while(|&sign| is_in_operator(sign));
        let signs = start - before.count()..start + after.count();

        let mut spans = Vec::new();
        if signs.end > start {
            spans.extend((start + 1..=signs.end).rev().map(|end| signs.start..end));
        }
        // A foreign keyword is a name here, so its error shows later in the line.
        for word in
            [token, self.window.token(self.line_up_to(site).start), self.statement_start(site)]
        {
            if self.input.text(word).starts_with(char::is_alphabetic)
                && !spans.contains(&word.span())
            {
                spans.push(word.span());
            }
        }
        let mut proposals = Vec::new();
        for span in spans {
            let written = &source[span.clone()];
            let swapped = String::from_iter(written.chars().rev());
            let is_run = written.len() == 2 && span != token.span();
            let synonyms = SYNONYMS.into_iter().find(|synonyms| synonyms.contains(&written));
            let spellings =
                synonyms.unwrap_or_default().iter().copied().chain(is_run.then_some(&*swapped));
            let meant = spellings
                .filter(|&spelling| spelling != written)
                .filter_map(|spelling| self.input.language.literal(spelling));
            let goal = Goal::Pass(span.end.max(start) + 1);
            proposals
                .extend(meant.map(|kind| Proposal { goal, ..self.respelling(span.clone(), kind) }));
        }
        proposals.extend(site.error.checked_sub(1).and_then(|index| self.split_keyword(index)));
        proposals
    }

    /// The first token of the error's statement, if a layout shows it. Else the error's own.
    fn statement_start(&self, site: Site) -> Lexeme {
        let before = (site.error.saturating_sub(MAX_RESTART)..site.error).rev();
        let newline = self.input.language.newline;
        let tokens = before.map(|index| self.window.token(index)).filter(|token| !token.is_empty());
        let first =
            tokens.take_while(|token| newline.is_some_and(|newline| token.kind != newline)).last();
        first.unwrap_or(self.window.token(site.visible))
    }

    /// Two keywords on a line, such as `else if`, that are meant as one.
    pub(super) fn split_keyword(&self, index: usize) -> Option<Proposal> {
        let language = self.input.language;
        let words = [self.window.token(index), self.window.token(index + 1)];
        let gap = self.input.source.get(words[0].span().end..words[1].span().start);
        if gap != Some(" ") || !words.iter().all(|word| language.terminal(word.kind).is_keyword()) {
            return None;
        }
        let joined = words.map(|word| self.input.text(word)).concat();
        let synonyms = SYNONYMS.into_iter().find(|synonyms| synonyms.contains(&&*joined));
        let mut spellings = synonyms.unwrap_or_default().iter().copied().chain([&*joined]);
        let kind = spellings.find_map(|spelling| language.literal(spelling))?;
        Some(self.respelling(words[0].span().start..words[1].span().end, kind))
    }

    fn respelling(&self, span: Range<usize>, kind: TokenKind) -> Proposal {
        let source = self.input.source;
        let meant = self.input.language.terminal(kind);
        let message = format!("expected {}, found `{}`", meant.name, &source[span.clone()]);
        let patch = Patch::replacing(span.clone(), &spaced(source, span.clone(), &[meant.example]));
        Proposal::new(patch, costs::EVIDENT, span, message)
    }
}
