/// The tokens that make line ends and indentation count.
struct Layout<'a> {
    line_break: TokenKind,
    newline: TokenKind,
    /// The indent and dedent tokens.
    indentation: Option<(TokenKind, TokenKind)>,
    bad_dedent: TokenKind,
    bad_tabs: TokenKind,
    brackets: &'a [(TokenKind, TokenKind)],
    /// The tokens that end a line before an indented block. They guide guesses on broken input.
    block_openers: &'a [TokenKind],
}

impl Stored {
    /// Turns the line breaks among the tokens into newlines, indents and dedents.
    #[inline(always)]
    fn lay_out(mut self, source: &str, layout: &Layout<'_>) -> Self {
        // The first pass finds the brackets that have no partner. Valid input needs no second.
        let mut strays = Vec::new();
        loop {
            let (tokens, mut found) = layout.pass(source, &self.tokens, &strays);
            if found.is_empty() || !strays.is_empty() {
                self.tokens = tokens;
                return self;
            }
            found.sort_unstable();
            strays = found;
        }
    }
}

impl Layout<'_> {
    /// Takes no notice of the brackets at the indices `strays`, and returns those that it finds.
    #[inline(always)]
    fn pass(
        &self,
        source: &str,
        tokens: &[Lexeme],
        mut strays: &[usize],
    ) -> (Vec<Lexeme>, Vec<usize>) {
        let mut output = Vec::with_capacity(tokens.len() + tokens.len() / 8);
        let (mut open, mut found) = (Vec::<usize>::new(), Vec::new());
        let mut levels = alloc::vec![[Width::ZERO; 2]];
        let mut line_start = Some(if source.starts_with('\u{feff}') { 3 } else { 0 });
        let mut is_unclosed = false;
        for (index, &token) in tokens[..tokens.len() - 1].iter().enumerate() {
            if token.kind == self.line_break {
                if line_start.is_none() {
                    let statement = levels[levels.len() - 1][0];
                    let goes_on = || {
                        !self.opens_block(&output)
                            && self.next_line(source, &tokens[index..]).0 > statement.0
                    };
                    let follows_break = || tokens[index - 1].kind == self.line_break;
                    if !open.is_empty() || is_unclosed && (follows_break() || goes_on()) {
                        continue;
                    }
                    output.push(Lexeme { kind: self.newline, ..token });
                }
                (line_start, is_unclosed) = (Some(token.end as usize), false);
                continue;
            }
            if let Some(start) = line_start.take() {
                let width = Width::at(source, start);
                if width != levels[levels.len() - 1][0] {
                    self.indent(source, &tokens[index..], width, &mut levels, &mut output);
                }
            }
            output.push(token);

            let opens = self.brackets.iter().any(|pair| pair.0 == token.kind);
            if strays.first() == Some(&index) {
                strays = &strays[1..];
                is_unclosed |= opens && open.is_empty();
            } else if opens || self.brackets.iter().any(|pair| pair.1 == token.kind) {
                // The search is short, so that a run of stray closers takes linear time.
                let closes =
                    |&opener: &usize| self.brackets.contains(&(tokens[opener].kind, token.kind));
                match open.iter().rev().take(if opens { 1 } else { 8 }).position(closes) {
                    Some(0) => drop(open.pop()),
                    Some(inner) => found.extend(open.drain(open.len() - inner - 1..).skip(1)),
                    None if opens => open.push(index),
                    None => found.push(index),
                }
            }
        }
        if let (None, Some(last)) = (line_start, output.last()) {
            output.push(Lexeme { kind: self.newline, start: last.end, end: last.end });
        }
        self.dedent(1, &mut levels, &mut output);
        output.push(tokens[tokens.len() - 1]);
        found.append(&mut open);
        (output, found)
    }

    /// Opens or closes blocks for the line that `rest` begins with.
    ///
    /// A level is two widths: after a bad line, both the old one and that line's stand for it.
    fn indent(
        &self,
        source: &str,
        rest: &[Lexeme],
        width: Width,
        levels: &mut Vec<[Width; 2]>,
        output: &mut Vec<Lexeme>,
    ) {
        let Some((indent, _)) = self.indentation else {
            return levels[0] = [width; 2];
        };
        let here = |kind| Lexeme { kind, start: rest[0].start, end: rest[0].start };
        let top = levels.len() - 1;
        let is_block = self.opens_block(&output[..output.len().saturating_sub(1)]);
        let order = width.compare(levels[top][0]);
        if order.is_none_or(|it| it.is_gt())
            && (is_block || order.is_some() && width != levels[top][1])
        {
            levels.push([width; 2]);
            output.push(here(indent));
            return output.extend(order.is_none().then(|| here(self.bad_tabs)));
        }
        let is_deeper = |level: &[Width; 2]| {
            !level.contains(&width) && width.compare(level[0]).is_some_and(|it| it.is_lt())
        };
        let outer = levels.iter().rposition(|level| !is_deeper(level)).unwrap_or(0);
        let (index, error) = if levels[outer].contains(&width) {
            (outer, None)
        } else if width.compare(levels[outer][0]).is_none() {
            let looks_alike = |level: &[Width; 2]| level[0].0 == width.0 || level[0].1 == width.1;
            let nearby = levels[..=outer].iter().rev().take(8).position(looks_alike);
            (outer - nearby.unwrap_or(0), Some(self.bad_tabs))
        } else {
            let inner = top.min(outer + 1);
            let is_outer =
                self.fits_outer(source, rest, [levels[outer][0], width, levels[inner][0]]);
            (if is_outer { outer } else { inner }, Some(self.bad_dedent))
        };
        self.dedent(index + 1, levels, output);
        output.extend(error.map(here));
        if levels[index][0] != width {
            levels[index] = [width, levels[index][0]];
        }
    }

    /// A dedent stands right after its block, so that it stretches no span over comments.
    fn dedent(&self, depth: usize, levels: &mut Vec<[Width; 2]>, output: &mut Vec<Lexeme>) {
        if let (Some((_, kind)), Some(&Lexeme { end, .. })) = (self.indentation, output.last()) {
            output.extend(levels.drain(depth..).map(|_| Lexeme { kind, start: end, end }));
        }
    }

    /// Guesses from the next line whether a line between two levels belongs to the outer one.
    #[cold]
    fn fits_outer(&self, source: &str, rest: &[Lexeme], [outer, width, inner]: [Width; 3]) -> bool {
        let length = rest.iter().position(|it| it.kind == self.line_break).unwrap_or(rest.len());
        let next = self.next_line(source, &rest[length..]);
        if self.opens_block(&rest[..length]) {
            next.0 <= inner.0
        } else {
            next.0 <= outer.0 && 2 * width.0 < outer.0 + inner.0
        }
    }

    fn opens_block(&self, line: &[Lexeme]) -> bool {
        line.last().is_some_and(|last| self.block_openers.contains(&last.kind))
    }

    /// The indentation after the line breaks that `rest` begins with.
    fn next_line(&self, source: &str, rest: &[Lexeme]) -> Width {
        let last = rest.iter().take_while(|it| it.kind == self.line_break).last();
        last.map_or(Width::ZERO, |it| Width::at(source, it.end as usize))
    }
}

/// Indentation, measured with tab stops at every eighth, every fourth and every column.
#[derive(Clone, Copy)]
struct Width(u64, u64, u64);

impl PartialEq for Width {
    fn eq(&self, other: &Self) -> bool {
        (self.0, self.2) == (other.0, other.2)
    }
}

impl Width {
    const ZERO: Self = Self(0, 0, 0);

    #[inline]
    fn at(source: &str, start: usize) -> Self {
        let rest = source.as_bytes().get(start..).unwrap_or_default();
        let spaces = rest.iter().take_while(|&&byte| byte == b' ').count();
        let mut width = Self(spaces as u64, spaces as u64, spaces as u64);
        for byte in &rest[spaces..] {
            width = match byte {
                b' ' => Self(width.0 + 1, width.1 + 1, width.2 + 1),
                b'\t' => Self((width.0 | 7) + 1, (width.1 | 3) + 1, width.2 + 1),
                b'\x0c' => Self::ZERO,
                _ => break,
            };
        }
        width
    }

    /// `None` if the answer depends on the width of a tab.
    fn compare(self, other: Self) -> Option<core::cmp::Ordering> {
        Some(self.0.cmp(&other.0)).filter(|&order| order == self.2.cmp(&other.2))
    }
}
