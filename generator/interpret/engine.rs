//! The modules of the run time, side by side as in a generated file. What that file would make
//! from the grammar is made on the spot, by the first eight.

extern crate alloc;

#[path = "coverage.rs"]
mod coverage;
#[path = "interpreter.rs"]
mod interpreter;
#[path = "kinds.rs"]
mod kinds;
#[path = "lexer.rs"]
mod lexer;
#[path = "scanner.rs"]
mod scanner;
#[path = "table.rs"]
mod table;
#[path = "trace.rs"]
mod trace;
#[path = "watch.rs"]
mod watch;

#[path = "../../templates/runtime/lookahead/ahead.rs"]
mod ahead;
#[path = "../../templates/runtime/parser/attempt.rs"]
mod attempt;
#[path = "../../templates/runtime/repair/balance.rs"]
mod balance;
#[path = "../../templates/runtime/lexer/batches.rs"]
mod batches;
#[path = "../../templates/runtime/search/buffered.rs"]
mod buffered;
#[path = "../../templates/runtime/parser/builder.rs"]
mod builder;
#[path = "../../templates/runtime/search/calls.rs"]
mod calls;
#[path = "../../templates/runtime/repair/candidate.rs"]
mod candidate;
#[path = "../../templates/runtime/parser/choice.rs"]
mod choice;
#[path = "../../templates/runtime/context/clues.rs"]
mod clues;
#[path = "../../templates/runtime/context/contest.rs"]
mod contest;
#[path = "../../templates/runtime/repair/costs.rs"]
mod costs;
#[path = "../../templates/runtime/lexer/stored.rs"]
mod cursor;
#[path = "../../templates/runtime/repair/describe.rs"]
mod describe;
#[path = "../../templates/runtime/tree/display.rs"]
mod display;
#[path = "../../templates/runtime/parser/driver.rs"]
mod driver;
#[path = "../../templates/runtime/repair/edits.rs"]
mod edits;
#[path = "../../templates/runtime/errors/errors.rs"]
mod errors;
#[path = "../../templates/runtime/recovery/explain.rs"]
mod explain;
#[path = "../../templates/runtime/parser/finish.rs"]
mod finish;
#[path = "../../templates/runtime/lexer/frames.rs"]
mod frames;
#[path = "../../templates/runtime/recovery/growth.rs"]
mod growth;
#[path = "../../templates/runtime/lookahead/guards.rs"]
mod guards;
#[path = "../../templates/runtime/context/guide.rs"]
mod guide;
#[path = "../../templates/runtime/repair/habits.rs"]
mod habits;
#[path = "../../templates/runtime/search/history.rs"]
mod history;
#[path = "../../templates/runtime/lexer/indentation.rs"]
mod indentation;
#[path = "../../templates/runtime/parser/input.rs"]
mod input;
#[path = "../../templates/runtime/parser/language.rs"]
mod language;
#[path = "../../templates/runtime/lexer/layout.rs"]
mod layout;
#[path = "../../templates/runtime/recovery/lexical.rs"]
mod lexical;
#[path = "../../templates/runtime/repair/lines.rs"]
mod lines;
#[path = "../../templates/runtime/errors/locate.rs"]
mod locate;
#[path = "../../templates/runtime/context/lone.rs"]
mod lone;
#[path = "../../templates/runtime/lookahead/lookahead.rs"]
mod lookahead;
#[path = "../../templates/runtime/recovery/machine.rs"]
mod machine;
#[path = "../../templates/runtime/lookahead/map.rs"]
mod map;
#[path = "../../templates/runtime/repair/margins.rs"]
mod margins;
#[path = "../../templates/runtime/lexer/modes.rs"]
mod modes;
#[path = "../../templates/runtime/recovery/names.rs"]
mod names;
#[path = "../../templates/runtime/repair/nesting.rs"]
mod nesting;
#[path = "../../templates/runtime/context/next.rs"]
mod next;
#[path = "../../templates/runtime/parser/output.rs"]
mod output;
#[path = "../../templates/runtime/context/pairs.rs"]
mod pairs;
#[path = "../../templates/runtime/repair/patch.rs"]
mod patch;
#[path = "../../templates/runtime/lookahead/paths.rs"]
mod paths;
#[path = "../../templates/runtime/search/plan.rs"]
mod plan;
#[allow(unused_imports, unused_macros)]
#[path = "../../templates/runtime/parser/program.rs"]
mod program;
#[path = "../../templates/runtime/repair/quotes.rs"]
mod quotes;
#[path = "../../templates/runtime/repair/race.rs"]
mod race;
#[path = "../../templates/runtime/tree/records.rs"]
mod records;
#[path = "../../templates/runtime/recovery/recovery.rs"]
mod recovery;
#[path = "../../templates/runtime/lexer/recursion.rs"]
mod recursion;
#[path = "../../templates/runtime/repair/relex.rs"]
mod relex;
#[path = "../../templates/runtime/repair/repair.rs"]
mod repair;
#[path = "../../templates/runtime/search/retreat.rs"]
mod retreat;
#[path = "../../templates/runtime/search/run.rs"]
mod run;
#[path = "../../templates/runtime/lexer/scan.rs"]
mod scan;
#[path = "../../templates/runtime/search/search.rs"]
mod search;
#[path = "../../templates/runtime/recovery/site.rs"]
mod site;
#[path = "../../templates/runtime/lexer/skip.rs"]
mod skip;
#[path = "../../templates/runtime/errors/snippet.rs"]
mod snippet;
#[path = "../../templates/runtime/lexer/split.rs"]
mod split;
#[path = "../../templates/runtime/recovery/stop.rs"]
mod stop;
#[path = "../../templates/runtime/repair/stretches.rs"]
mod stretches;
#[path = "../../templates/runtime/recovery/synch.rs"]
mod synch;
#[path = "../../templates/runtime/context/threads.rs"]
mod threads;
#[path = "../../templates/runtime/tree/token.rs"]
mod token;
#[path = "../../templates/runtime/lexer/trail.rs"]
mod trail;
#[path = "../../templates/runtime/tree/tree.rs"]
mod tree;
#[path = "../../templates/runtime/lexer/until.rs"]
mod until;
#[path = "../../templates/runtime/search/visits.rs"]
mod visits;
#[path = "../../templates/runtime/recovery/ways.rs"]
mod ways;
#[path = "../../templates/runtime/lexer/width.rs"]
mod width;

pub use errors::SyntaxError;
pub(crate) use interpreter::Interpreter;
pub use kinds::{NodeKind, TokenKind};
pub use token::Token;
pub(crate) use trace::Move;
pub use tree::{Child, Event, Node, Tree};
pub(crate) use watch::{Look, Measure};
