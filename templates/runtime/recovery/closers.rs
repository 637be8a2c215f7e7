// ---- Lost closers: the parser notices far too late, but the indentation shows the place ----

/// A bracket that is open.
struct Opening {
    closer: TokenKind,
    indentation: usize,
    /// Some line directly inside it is indented deeper than its own.
    has_body: bool,
    /// The first line after that which is not.
    dedent: Option<usize>,
}

impl<'a> Recovery<'a> {
    /// The first bracket whose closer is missing or out of line probably took that of the one around it.
    fn try_lost_closer(&mut self, error: usize) -> Option<Trial<'a>> {
        let start = self.unclosed_opener(error)?;
        let (mut open, mut suspects) = (Vec::<Opening>::new(), Vec::new());
        let mut indentation = self.indentation(start);
        for at in start..=error {
            let (bracket, begins_line) = (self.bracket(self.token(at).kind), self.begins_line(at));
            if let Some(top) = open.last_mut().filter(|_| begins_line) {
                indentation = self.indentation(at);
                let may_line_up = matches!(bracket, Some(Bracket::Closes | Bracket::Between));
                top.has_body |= indentation > top.indentation;
                if top.has_body && indentation + usize::from(may_line_up) <= top.indentation {
                    top.dedent.get_or_insert(at);
                }
            }
            match bracket.filter(|_| at < error) {
                Some(Bracket::Opens(closer)) => {
                    open.push(Opening { closer, indentation, has_body: false, dedent: None })
                }
                Some(Bracket::Closes) => {
                    let closed = open.pop()?;
                    let is_out_of_line = indentation < closed.indentation;
                    indentation = closed.indentation;
                    suspects.extend(is_out_of_line.then_some(closed));
                }
                _ => {}
            }
        }
        let mut places = Vec::from_iter(suspects.iter().chain(&open).filter_map(|it| Some((it.dedent?, it.closer))));
        places.sort_by_key(|place| place.0);
        // The closer may also belong before a separator on a line of its own.
        let places = places.into_iter().take(4).flat_map(|(at, closer)| [(at, closer), (at - 1, closer)]);
        let try_place = |(at, it)| self.try_edit(self.restart(at), Edit::deleting(at, 0).and_inserting(it), error);
        places.into_iter().find_map(try_place).map(|trial| Trial { cost: 4, ..trial })
    }

    /// The innermost bracket that is open before the token at `index`.
    fn unclosed_opener(&mut self, index: usize) -> Option<usize> {
        let mut depth = 0;
        (self.floor..index).rev().find(|&at| {
            self.machine.steps += 1;
            depth += match self.bracket(self.token(at).kind) {
                Some(Bracket::Opens(_)) => -1,
                bracket => i64::from(bracket == Some(Bracket::Closes)),
            };
            depth < 0
        })
    }

    fn bracket(&self, kind: TokenKind) -> Option<Bracket> {
        self.input.language.brackets.iter().find(|it| it.0 == kind).map(|it| it.1)
    }

    fn begins_line(&self, index: usize) -> bool {
        let (token, previous) = (self.token(index), self.token(index.saturating_sub(1)));
        let gap = self.input.source.get(previous.span().end..token.span().start);
        token.kind == TokenKind::End || gap.is_some_and(|gap| gap.contains(['\n', '\r']))
    }

    /// How far the line of a token is indented. A tab counts as four spaces.
    fn indentation(&self, index: usize) -> usize {
        let before = &self.input.source.as_bytes()[..self.token(index).span().start];
        let length = before.iter().rev().take(1000).take_while(|it| !b"\r\n".contains(it)).count();
        let blanks = before[before.len() - length..].iter().take_while(|it| b" \t".contains(it));
        blanks.map(|&it| if it == b'\t' { 4 } else { 1 }).sum()
    }
}
