// ---- What the rules' functions are written in ----

/// The functions read valid input. At an error, or deep in the stack, they leave all to recovery.
struct GiveUp;

type Parsed = Result<(), GiveUp>;

struct Parser<'a> {
    cursor: Cursor<'a>,
    lookahead: Lookahead<'a>,
    records: Records,
    stack_base: usize,
}

impl<'a> Parser<'a> {
    /// How many bytes of the machine's stack the functions may use.
    const STACK: usize = 64 * 1024;

    #[inline(always)]
    fn run(input: &'a Input<'a>, rule: impl FnOnce(&mut Self) -> Parsed) -> Option<Records> {
        let (cursor, lookahead) = (input.cursor(), Lookahead::new(input));
        let records = Records::for_source(input.source);
        let mut parser = Self { cursor, lookahead, records, stack_base: stack_address() };
        (rule(&mut parser).is_ok() && parser.current() == TokenKind::End).then_some(parser.records)
    }

    #[inline(always)]
    fn current(&self) -> TokenKind {
        self.cursor.current.kind
    }

    #[inline]
    fn bump(&mut self) {
        self.records.push_token(self.cursor.current);
        self.cursor.advance();
    }

    #[inline(always)]
    fn eat(&mut self, kind: TokenKind) -> bool {
        (self.current() == kind).then(|| self.bump()).is_some()
    }

    #[inline(always)]
    fn expect(&mut self, kind: TokenKind) -> Parsed {
        if self.eat(kind) {
            Ok(())
        } else {
            Err(GiveUp)
        }
    }

    #[inline(always)]
    fn mark(&self) -> usize {
        self.records.mark()
    }

    #[inline(always)]
    fn close(&mut self, mark: usize, alternative: u16) {
        self.records.close(mark, alternative);
    }

    fn holds(&mut self, tests: &[Test<'a>]) -> bool {
        self.lookahead.at_cursor(tests, &mut self.cursor)
    }

    /// An error production is an error too.
    fn refuse(&self) -> Parsed {
        Err(GiveUp)
    }

    #[inline(always)]
    fn check_depth(&self) -> Parsed {
        if stack_address().abs_diff(self.stack_base) < Self::STACK {
            Ok(())
        } else {
            Err(GiveUp)
        }
    }
}

#[inline(always)]
fn stack_address() -> usize {
    let local = 0_u8;
    &raw const local as usize
}
