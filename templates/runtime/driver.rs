// ---- The table engine ----

/// The table in the form that runs fastest: the symbols of all cases in a row, and for each cell a place among them.
#[derive(Clone, Copy)]
struct Program<'a> {
    code: &'a [Instruction],
    places: &'a [u32],
}

/// The commonest symbols have variants of their own, so that one jump finds them.
#[derive(Clone, Copy)]
#[repr(u8)]
enum Instruction {
    Shift,
    Expect(TokenKind),
    /// Holds the row's first cell.
    Call(u32),
    /// A call at the end of its case.
    Jump(u32),
    Return,
    Open,
    Close(u16),
    Build(Symbol),
    /// Begins a case that has tests, which may choose a later one of this row.
    Test(u16),
    Fail,
}

/// The code begins with `Fail`, where empty cells lead, and then with what the shortest cases share.
const ONE_TOKEN: usize = 1;
const NOTHING: usize = 2;

impl Case<'_> {
    const fn size(&self) -> usize {
        !self.1.is_empty() as usize + self.2.len() + 1
    }
}

/// Fills in as much of a program as there is room for, and returns the length of its code.
const fn assemble(language: &Language<'_>, code: &mut [Instruction], places: &mut [u32]) -> usize {
    if let [_, one_token, nothing, ..] = code {
        (*one_token, *nothing) = (Instruction::Shift, Instruction::Return);
    }
    let (width, mut end, mut row, mut case) = (language.tokens.len(), NOTHING + 1, 0, 0);
    while row < language.rows.len() {
        let Row { cases, has_default, .. } = language.rows[row];
        let (start, &Case(mut on, tests, mut symbols)) = (end, &cases[case]);
        end += cases[case].size();
        let place = match (tests, symbols) {
            ([], [Symbol::Shift]) => ONE_TOKEN,
            ([], []) => NOTHING,
            _ => start,
        };
        let mut others = if has_default && case + 1 == cases.len() { width } else { 0 };
        while end <= code.len() && others + on.len() > 0 {
            let kind;
            (kind, on, others) = match on {
                [kind, rest @ ..] => (kind.index(), rest, others),
                [] => (others - 1, on, others - 1),
            };
            if language.cells[row * width + kind] == case as u16 {
                places[row * width + kind] = place as u32;
            }
        }
        if end <= code.len() {
            (code[start], code[end - 1]) = (Instruction::Test(row as u16), Instruction::Return);
            while let [symbol, rest @ ..] = symbols {
                code[end - 1 - symbols.len()] = match (*symbol, rest) {
                    (Symbol::Shift, _) => Instruction::Shift,
                    (Symbol::Expect(kind), _) => Instruction::Expect(kind),
                    (Symbol::Call(row), []) => Instruction::Jump(row as u32 * width as u32),
                    (Symbol::Call(row), _) => Instruction::Call(row as u32 * width as u32),
                    (Symbol::Open, _) => Instruction::Open,
                    (Symbol::Close(alternative), _) => Instruction::Close(alternative),
                    (Symbol::Report(..), _) => Instruction::Fail,
                    (marker, _) => Instruction::Build(marker),
                };
                symbols = rest;
            }
        }
        (row, case) = if case + 1 < cases.len() { (row, case + 1) } else { (row + 1, 0) };
    }
    end
}

/// Parses valid input in one loop over an explicit stack. At an error it leaves all to recovery.
#[inline(always)]
fn drive<'a>(
    language: &Language<'a>,
    Program { code, places }: Program<'_>,
    input: &Input<'a>,
    start: u16,
) -> Option<Records> {
    let (mut cursor, mut lookahead) = (input.cursor(), Lookahead::new(input));
    let mut records = Records::for_source(input.source);
    let (mut stack, mut marks) = (Vec::new(), Vec::new());
    let mut next = places[usize::from(start) * language.tokens.len() + cursor.current.kind.index()] as usize;
    loop {
        let instruction = code.get(next)?;
        next += 1;
        match *instruction {
            Instruction::Expect(kind) if kind != cursor.current.kind => return None,
            Instruction::Expect(_) | Instruction::Shift => {}
            Instruction::Call(row) => match places[row as usize + cursor.current.kind.index()] as usize {
                ONE_TOKEN => {}
                NOTHING => continue,
                callee => {
                    stack.push(core::mem::replace(&mut next, callee));
                    continue;
                }
            },
            Instruction::Jump(row) => {
                next = places[row as usize + cursor.current.kind.index()] as usize;
                // Most turns of a loop begin with a token.
                let Some(Instruction::Shift) = code.get(next) else { continue };
                next += 1;
            }
            Instruction::Return => {
                let Some(caller) = stack.pop() else { break };
                next = caller;
                continue;
            }
            Instruction::Open => {
                marks.push(records.mark());
                let Some(Instruction::Shift) = code.get(next) else { continue };
                next += 1;
            }
            Instruction::Close(alternative) => {
                records.close(marks.pop()?, alternative);
                continue;
            }
            Instruction::Build(marker) => {
                marker.build(&mut records, &mut marks);
                continue;
            }
            Instruction::Test(row) if Lookahead::IS_NEEDED => {
                let (cases, kind) = (language.rows[usize::from(row)].cases, cursor.current.kind);
                let chosen = language.choose(row, kind, |case| lookahead.at_cursor(case.1, &mut cursor))?;
                let first = usize::from(language.cells[usize::from(row) * language.tokens.len() + kind.index()]);
                let passed = cases[first..].iter().take_while(|it| !core::ptr::eq(*it, chosen));
                next = next + passed.map(Case::size).sum::<usize>() - usize::from(chosen.1.is_empty());
                continue;
            }
            Instruction::Test(_) | Instruction::Fail => return None,
        }
        // What has not gone on to the next instruction takes a token.
        records.push_token(cursor.current);
        cursor.advance();
    }
    (cursor.current.kind == TokenKind::End).then_some(records)
}
