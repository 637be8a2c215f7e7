/// Makes the spans of the user's tokens ascend, stay within the source and hold whole characters.
/// The text that they leave out becomes `Unknown` lexemes, which come with `true`.
fn repair_spans<I>(source: &str, tokens: I) -> impl Iterator<Item = (Lexeme, bool)> + use<'_, I>
where
    I: IntoIterator<Item = (TokenKind, Range<usize>)>,
{
    let length = source.len();
    let boundary = move |at| (at..length).find(|&at| source.is_char_boundary(at)).unwrap_or(length);
    let tokens = tokens.into_iter().filter(|token| token.0 != TokenKind::End);
    let mut covered = 0;
    tokens.chain([(TokenKind::End, length..length)]).flat_map(move |(kind, span)| {
        let start = boundary(span.start.max(covered));
        let gap = (covered < start).then(|| (Lexeme::new(TokenKind::Unknown, covered, start), true));
        covered = boundary(span.end.max(start));
        let is_void = kind == TokenKind::End || kind.is_skipped() && start == covered;
        gap.into_iter().chain((!is_void).then(|| (Lexeme::new(kind, start, covered), false)))
    })
}
