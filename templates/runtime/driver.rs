// ---- The table engine ----

/// Parses valid input in one loop over an explicit stack. At an error it leaves all to recovery.
#[inline(always)]
fn drive<'a>(language: &Language<'a>, input: &Input<'a>, start: u16) -> Option<Records> {
    let (mut cursor, mut lookahead) = (input.cursor(), Lookahead::new(input));
    let mut records = Records::for_source(input.source);
    let (mut stack, mut marks) = (Vec::new(), Vec::new());
    let mut rest: &[Symbol] = &[Symbol::Call(start)];
    loop {
        let [symbol, after @ ..] = rest else {
            match stack.pop() {
                Some(caller) => rest = caller,
                None => return (cursor.current.kind == TokenKind::End).then_some(records),
            }
            continue;
        };
        rest = after;
        match *symbol {
            Symbol::Expect(kind) if kind != cursor.current.kind => return None,
            Symbol::Expect(_) | Symbol::Shift => {
                records.push_token(cursor.current);
                cursor.advance();
            }
            Symbol::Call(row) => {
                if !rest.is_empty() {
                    stack.push(rest);
                }
                let kind = cursor.current.kind;
                rest = language.choose(row, kind, |case| lookahead.at_cursor(case.1, &mut cursor))?.2;
            }
            Symbol::Report(..) => return None,
            marker => marker.build(&mut records, &mut marks),
        }
    }
}
