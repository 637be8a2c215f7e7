//! The hooks of PlSqlParser.g4 and PlSqlLexer.g4, from the folder `sql/plsql` of antlr/grammars-v4.

use super::*;

#[derive(Clone, Default, PartialEq)]
pub struct Hooks {
    follows_plsql: bool,
}

impl Hooks {
    /// The commands `REMARK` and `PROMPT` must begin their line.
    pub fn is_newline_at_pos_minus_4(progress: Progress<'_>) -> bool {
        progress.before().is_empty() || progress.before().ends_with('\n')
    }

    pub fn set_last_unit_plsql(&mut self) {
        self.follows_plsql = true;
    }

    pub fn set_last_unit_sql(&mut self) {
        self.follows_plsql = false;
    }

    /// A `/` on a line of its own runs the statement before it. Any other divides.
    pub fn is_solidus_separator(ahead: &Ahead<'_>) -> bool {
        let begins_line = ahead.gap(0).contains('\n') || ahead.text(-1).ends_with('\n');
        begins_line && (ahead.gap(1).contains('\n') || ahead.kind(1) == TokenKind::End)
    }

    /// PL/SQL needs its `;` even before such a line.
    pub fn is_last_unit_sql_and_is_solidus_separator(&self, ahead: &Ahead<'_>) -> bool {
        !self.follows_plsql && Self::is_solidus_separator(ahead)
    }

    /// The syntax of all versions is taken.
    pub fn is_version10() -> bool {
        true
    }

    pub fn is_version11() -> bool {
        true
    }

    pub fn is_version12() -> bool {
        true
    }

    /// These words are not reserved, but after a table they are not its alias.
    pub fn is_not_start_of_join(ahead: &Ahead<'_>) -> bool {
        use TokenKind::{Cross, Full, Inner, Join, Left, Natural, Outer, Right};
        !matches!(ahead.kind(0), Cross | Full | Inner | Join | Left | Natural | Outer | Right)
    }

    /// A call of one of these is for the rule `numeric_function` alone.
    pub fn is_not_numeric_function(ahead: &Ahead<'_>) -> bool {
        use TokenKind::{Avg, Count, Greatest, Least, LeftParen, Max, Min, Round, Sum};
        !matches!(ahead.kind(0), Avg | Count | Greatest | Least | Max | Min | Round | Sum)
            || ahead.kind(1) != LeftParen
    }
}
