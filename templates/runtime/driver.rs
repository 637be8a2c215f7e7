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
        let mut symbol = *symbol;
        // A whole chain of first calls is derived here, and most cases go straight on to their token.
        while let Symbol::Call(row) = symbol {
            let case = language.choose(row, cursor.current.kind, |case| lookahead.at_cursor(case.1, &mut cursor))?;
            let mut symbols = case.2;
            if let [Symbol::Open, after @ ..] = symbols {
                marks.push(records.mark());
                symbols = after;
            }
            let [first, after @ ..] = symbols else { break };
            if !after.is_empty() {
                if !rest.is_empty() {
                    stack.push(rest);
                }
                rest = after;
            }
            symbol = *first;
        }
        match symbol {
            Symbol::Expect(kind) if kind != cursor.current.kind => return None,
            Symbol::Expect(_) | Symbol::Shift => {
                records.push_token(cursor.current);
                cursor.advance();
            }
            Symbol::Report(..) => return None,
            marker => marker.build(&mut records, &mut marks),
        }
    }
}
