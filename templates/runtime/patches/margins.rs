//! Lines that are indented wrongly under a layout, and blocks that have lost their first line.

use super::TokenKind;
use super::alloc::format;
use super::alloc::string::String;
use super::alloc::vec::Vec;
use super::costs;
use super::lines::{margin, width};
use super::patch::Patch;
use super::proposals::{Goal, Proposal, Site};
use super::recovery::Recovery;
use super::repair::HORIZON;

/// The step from one level to the next, in a text that shows none.
const USUAL_STEP: &str = "    ";
/// How many tokens must parse after a line is indented anew.
const LEAST_PROGRESS: usize = 20;
/// How many indentations are tried for a line.
const MOST_MARGINS: usize = 6;

/// The first line of a statement.
#[derive(Clone, Copy)]
struct Line<'a> {
    /// The index of its first token that has text.
    first: usize,
    blanks: &'a str,
}

impl<'a> Recovery<'a> {
    /// For an error at the start of a line. That line may be wrong, or the one before it.
    pub(super) fn wrong_margins(&mut self, site: Site) -> Vec<Proposal> {
        let mut proposals = Vec::new();
        let Some(current) = self.line(site.visible) else { return proposals };
        self.machine.overhead += site.visible - site.first;
        let above = Vec::from_iter((site.first..site.visible).rev().filter_map(|at| self.line(at)));
        let end = self.window.read_to(site.visible + HORIZON);
        let below = (site.visible + 1..end).find_map(|at| self.line(at));

        self.reindent(current, &above, below, &mut proposals);
        if let [previous, higher @ ..] = &above[..] {
            self.reindent(*previous, higher, Some(current), &mut proposals);
        }
        proposals.sort_by_key(|proposal| {
            let changes = proposal.patch.splices.iter();
            changes.map(|(old, new)| old.len().abs_diff(new.len())).sum::<usize>()
        });
        // A block that is out of line as a whole is not to be mended line by line.
        let goal = Goal::Pass(self.window.token(site.visible + LEAST_PROGRESS).span().start);
        for proposal in &mut proposals {
            proposal.goal = goal;
        }

        let message = "this block is indented, but the line that should open it is missing";
        let deeper = above.iter().take_while(|line| width(line.blanks) > width(current.blanks));
        match (deeper.last(), above.first()) {
            (Some(body), _) => {
                proposals.extend(self.lost_headers(body.first, current.blanks, message));
            }
            (_, previous) => {
                let blanks = previous.map_or("", |line| line.blanks);
                if width(blanks) < width(current.blanks) {
                    proposals.extend(self.lost_headers(site.error, blanks, message));
                }
            }
        }
        proposals
    }

    /// The line that this token begins, if it begins a statement.
    fn line(&self, index: usize) -> Option<Line<'a>> {
        let token = self.window.token(index);
        if token.is_empty() {
            return None;
        }
        let mut before = (0..index).rev().map(|at| self.window.token(at));
        let previous: Option<TokenKind> =
            before.find(|token| !token.is_empty()).map(|token| token.kind);
        if previous.is_some() && previous != self.input.language.newline {
            return None;
        }
        let margin = margin(self.input.source, token.span().start);
        (margin.end == token.span().start)
            .then(|| Line { first: index, blanks: &self.input.source[margin] })
    }

    /// Proposes the indentations that the lines around a line suggest. `above` runs upwards.
    fn reindent(
        &self,
        line: Line<'_>,
        above: &[Line<'_>],
        below: Option<Line<'_>>,
        proposals: &mut Vec<Proposal>,
    ) {
        let mut levels: Vec<&str> = Vec::new();
        for higher in above {
            if levels.last().is_none_or(|inner| width(higher.blanks) < width(inner)) {
                levels.push(higher.blanks);
            }
        }
        let step = match levels[..] {
            [inner, outer, ..] => inner.strip_prefix(outer).unwrap_or(USUAL_STEP),
            _ => USUAL_STEP,
        };
        let mut margins = Vec::from_iter(below.map(|below| String::from(below.blanks)));
        margins.push(format!("{}{step}", levels.first().unwrap_or(&"")));
        margins.extend(levels.iter().chain(&[""]).map(|&level| String::from(level)));
        margins.retain(|margin| margin != line.blanks);
        margins.sort_by_key(|margin| (width(margin).abs_diff(width(line.blanks)), width(margin)));
        margins.dedup();

        let span = margin(self.input.source, self.window.token(line.first).span().start);
        for margin in margins.iter().take(MOST_MARGINS) {
            let message = format!("expected {}, found {}", describe(margin), describe(line.blanks));
            let patch = Patch::replacing(span.clone(), margin);
            proposals.push(Proposal::new(patch, costs::LIKELY, span.end..span.end, message));
        }
    }
}

fn describe(blanks: &str) -> String {
    let tabs = blanks.matches('\t').count();
    let count =
        |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    match (tabs, blanks.len() - tabs) {
        (0, 0) => "no indentation".into(),
        (0, spaces) => format!("an indentation of {}", count(spaces, "space")),
        (tabs, 0) => format!("an indentation of {}", count(tabs, "tab")),
        (tabs, spaces) => {
            format!("an indentation of {} and {}", count(tabs, "tab"), count(spaces, "space"))
        }
    }
}
