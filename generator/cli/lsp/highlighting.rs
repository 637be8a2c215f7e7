//! Semantic tokens: a colour for each word, by what it is.

use lsp_types::{
    Position, SemanticToken, SemanticTokenTypes, SemanticTokens, SemanticTokensLegend,
    SemanticTokensParams,
};

use super::server::{Answer, State};
use crate::diagnostic::{Span, lines};
use crate::editor::{Namespace, Symbol};
use crate::hash::HashMap;
use crate::read::words::{Kind, Role};

const TYPES: [SemanticTokenTypes; 11] = [
    SemanticTokenTypes::Comment,
    SemanticTokenTypes::Keyword,
    SemanticTokenTypes::Decorator,
    SemanticTokenTypes::Function,
    SemanticTokenTypes::Type,
    SemanticTokenTypes::Namespace,
    SemanticTokenTypes::Parameter,
    SemanticTokenTypes::EnumMember,
    SemanticTokenTypes::Property,
    SemanticTokenTypes::String,
    SemanticTokenTypes::Regexp,
];

pub(super) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.map(String::from).to_vec(),
        token_modifiers: Vec::new(),
    }
}

pub(super) fn tokens(state: &State, parameters: SemanticTokensParams) -> Answer<SemanticTokens> {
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
    Ok(Some(SemanticTokens { result_id: None, data }))
}

/// Rust is left to the editor's own colours, and an undefined name has none.
fn type_of(role: Role) -> Option<SemanticTokenTypes> {
    Some(match role {
        Role::Comment => SemanticTokenTypes::Comment,
        Role::Keyword | Role::Fixity => SemanticTokenTypes::Keyword,
        Role::Attribute => SemanticTokenTypes::Decorator,
        Role::Definition(Kind::Rule) => SemanticTokenTypes::Function,
        Role::Definition(Kind::Token | Kind::Fragment) => SemanticTokenTypes::Type,
        Role::Definition(Kind::Mode) | Role::ModeMention => SemanticTokenTypes::Namespace,
        Role::Definition(Kind::Parameter) => SemanticTokenTypes::Parameter,
        Role::Definition(Kind::Node) | Role::NodeMention => SemanticTokenTypes::EnumMember,
        Role::Label => SemanticTokenTypes::Property,
        Role::Literal => SemanticTokenTypes::String,
        Role::Pattern => SemanticTokenTypes::Regexp,
        Role::Mention | Role::Type | Role::Rust | Role::Mark(_) => return None,
    })
}
