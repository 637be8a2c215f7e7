//! Semantic tokens: a colour for each word, by what it is.

use lsp_types::{
    Position, SemanticToken, SemanticTokenType, SemanticTokens, SemanticTokensLegend,
    SemanticTokensParams, SemanticTokensResult,
};

use super::server::{Answer, State};
use crate::diagnostic::{Span, lines};
use crate::editor::{Namespace, Symbol};
use crate::hash::HashMap;
use crate::read::words::{Kind, Role};

const TYPES: [SemanticTokenType; 11] = [
    SemanticTokenType::COMMENT,
    SemanticTokenType::KEYWORD,
    SemanticTokenType::DECORATOR,
    SemanticTokenType::FUNCTION,
    SemanticTokenType::TYPE,
    SemanticTokenType::NAMESPACE,
    SemanticTokenType::PARAMETER,
    SemanticTokenType::ENUM_MEMBER,
    SemanticTokenType::PROPERTY,
    SemanticTokenType::STRING,
    SemanticTokenType::REGEXP,
];

pub(super) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend { token_types: TYPES.to_vec(), token_modifiers: Vec::new() }
}

pub(super) fn tokens(
    state: &State,
    parameters: SemanticTokensParams,
) -> Answer<SemanticTokensResult> {
    let document = state.document(&parameters.text_document.uri)?;
    let Some(index) = document.index() else { return Ok(None) };
    let files = state.documents.grammar_of(&document);
    let all = files.iter().filter_map(|file| file.index()).flat_map(|index| &index.occurrences);
    let kinds: HashMap<&Symbol, Kind> =
        all.filter_map(|name| Some((&name.symbol, name.defines?))).collect();

    let mut data = Vec::new();
    let mut previous = Position::default();
    for word in &index.words {
        let role = match index.occurrence_at(word.span.end).filter(|_| word.role == Role::Mention) {
            Some(name) if matches!(name.symbol.namespace, Namespace::Parameter(_)) => {
                Role::Definition(Kind::Parameter)
            }
            Some(name) => kinds.get(&name.symbol).map_or(word.role, |&kind| Role::Definition(kind)),
            None => word.role,
        };
        let Some(token_type) =
            type_of(role).and_then(|own| TYPES.iter().position(|listed| *listed == own))
        else {
            continue;
        };
        // Not every editor takes a token of several lines.
        for (offset, line) in
            lines(&document.text[word.span.range()]).filter(|(_, line)| !line.is_empty())
        {
            let range = document
                .positions
                .range(Span::from(0..line.len()).shifted(word.span.start + offset));
            let delta_line = range.start.line - previous.line;
            data.push(SemanticToken {
                delta_line,
                delta_start: range.start.character
                    - if delta_line == 0 { previous.character } else { 0 },
                length: range.end.character - range.start.character,
                token_type: token_type as u32,
                token_modifiers_bitset: 0,
            });
            previous = range.start;
        }
    }
    Ok(Some(SemanticTokens { result_id: None, data }.into()))
}

/// Rust is left to the editor's own colours, and an undefined name has none.
fn type_of(role: Role) -> Option<SemanticTokenType> {
    Some(match role {
        Role::Comment => SemanticTokenType::COMMENT,
        Role::Keyword | Role::Fixity => SemanticTokenType::KEYWORD,
        Role::Attribute => SemanticTokenType::DECORATOR,
        Role::Definition(Kind::Rule) => SemanticTokenType::FUNCTION,
        Role::Definition(Kind::Token | Kind::Fragment) => SemanticTokenType::TYPE,
        Role::Definition(Kind::Mode) | Role::ModeMention => SemanticTokenType::NAMESPACE,
        Role::Definition(Kind::Parameter) => SemanticTokenType::PARAMETER,
        Role::Definition(Kind::Node) | Role::NodeMention => SemanticTokenType::ENUM_MEMBER,
        Role::Label => SemanticTokenType::PROPERTY,
        Role::Literal => SemanticTokenType::STRING,
        Role::Pattern => SemanticTokenType::REGEXP,
        Role::Mention | Role::Type | Role::Rust | Role::Mark(_) => return None,
    })
}
