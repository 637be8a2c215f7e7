impl Lines<'_> {
    /// The indentation of the current statement.
    #[inline(always)]
    fn width(&self) -> Width {
        self.levels[self.levels.len() - 1][0]
    }

    /// Opens or closes blocks for a line whose first token is at `start`. A bad line gets one error
    /// token, and joins the block where it fits best.
    fn indent(&mut self, layout: &Layout<'_>, width: Width, start: u32, rest: &[Lexeme]) {
        let Some((indent, _)) = layout.indentation else {
            self.levels[0] = [width; 2];
            return;
        };
        let (levels, tokens) = (&self.levels, &mut self.stored.tokens);
        let here = |kind| Lexeme { kind, start, end: start };
        let top = levels.len() - 1;
        let is_block = layout.opens_block(&tokens[..tokens.len().saturating_sub(1)]);
        let order = width.compare(levels[top][0]);
        let is_new = order.is_some() && width != levels[top][1];
        if order.is_none_or(|it| it.is_gt()) && (is_block || is_new) {
            tokens.push(here(indent));
            tokens.extend(order.is_none().then(|| here(layout.bad_tabs)));
            // A block whose depth is in doubt still ends where the outer one goes on.
            let Width(wide, medium, narrow) = levels[top][0];
            let least = order.map_or(Width(wide + 1, medium + 1, narrow + 1), |_| width);
            return self.levels.push([width, least]);
        }

        let is_deeper = |level: &Width| width.compare(*level).is_some_and(|it| it.is_lt());
        let outer = levels.iter().rposition(|it| it.contains(&width) || !it.iter().any(is_deeper)).unwrap_or(0);
        let (index, error) = if levels[outer].contains(&width) {
            (outer, None)
        } else if width.compare(levels[outer][0]).is_none() {
            let looks_alike = |level: &[Width; 2]| level[0].0 == width.0 || level[0].1 == width.1;
            let nearby = levels[..=outer].iter().rev().take(8).position(looks_alike);
            // A plain statement is safest in the innermost block.
            let nearby = nearby.filter(|_| layout.opens_block(layout.first_line(rest)));
            (outer - nearby.unwrap_or(0), Some(layout.bad_tabs))
        } else {
            let inner = top.min(outer + 1);
            let is_outer = self.fits_outer(layout, [levels[outer][0], width, levels[inner][0]], rest);
            (if is_outer { outer } else { inner }, Some(layout.bad_dedent))
        };
        self.dedent(layout, index + 1);
        self.stored.tokens.extend(error.map(here));
        self.has_bad_line |= error.is_some();
        if self.width() != width {
            self.levels[index] = [width, self.width()];
        }
    }

    /// A dedent stands right after its block, so that it stretches no span over comments.
    fn dedent(&mut self, layout: &Layout<'_>, depth: usize) {
        let tokens = &mut self.stored.tokens;
        if let (Some((_, kind)), Some(&Lexeme { end, .. })) = (layout.indentation, tokens.last()) {
            tokens.extend(self.levels.drain(depth..).map(|_| Lexeme { kind, start: end, end }));
        }
    }

    /// Guesses from the next line whether a line between two levels belongs to the outer one.
    #[cold]
    fn fits_outer(&self, layout: &Layout<'_>, widths: [Width; 3], rest: &[Lexeme]) -> bool {
        let [outer, width, inner] = widths.map(|width| width.0);
        let length = layout.first_line(rest).len();
        let next = self.next_width(layout, &rest[length..]).0;
        if layout.opens_block(&rest[..length]) {
            next <= inner
        } else {
            next <= outer && 2 * width < outer + inner
        }
    }

    /// The indentation after the line breaks that `rest` begins with.
    fn next_width(&self, layout: &Layout<'_>, rest: &[Lexeme]) -> Width {
        let last = rest.iter().take_while(|it| it.kind == layout.line_break).last();
        last.map_or(Width::ZERO, |it| Width::at(self.source, it.end as usize))
    }
}

/// Indentation, measured with a tab stop at every eighth, every fourth and every column.
/// The second serves only to guess where a bad line belongs.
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
        let end = skip_while(source, start, |b| b.is(b' '));
        let spaces = (end - start) as u64;
        let mut width = Self(spaces, spaces, spaces);
        for byte in &source.as_bytes()[end..] {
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
