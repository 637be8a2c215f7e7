// Each piece of code in it is of another kind.
grammar Script;

options { superClass = ScriptBase; }
tokens { INDENT, DEDENT }

file : line* EOF ;
line : statement NEWLINE (INDENT line+ DEDENT)? | NEWLINE ;
statement
    : {this.next("say")}? NAME value # say
    | LET NAME                       # let
    | value+ {this.areDistinct()}?   # list
    ;
value : NAME | NUMBER | REGEX | COMMENT_MARK | '/' | '..' | '{' value* '}' | TEXT_START value* TEXT_END ;

LET        : 'let' {this.isStrict()}? ;
PRAGMA     : '%strict' { this.strict = true; } -> skip ;
NAME       : [a-z]+ ;
NUMBER     : [0-9]+ ('.' {!this.isBefore('.')}? [0-9]*)? ;
REGEX      : '/' ~[*/\n] {this.isRegexPossible()}? ~[/\n]* '/' ;
TEXT_START : '${' {this.openText();} ;
TEXT_END   : {this.isInText()}? '}' {this.closeText();} ;
OPEN       : '{' {this.depth++;} ;
CLOSE      : '}' {this.depth--;} ;
COMMENT_MARK : '#' {this.readComment();} | '@' ;
NESTED     : '/*' (NESTED | {this.isNoStop()}? .)*? '*/' -> skip ;
NEWLINE    : '\n' ' '* {this.onNewline();} ;
SPACE      : ' '+ -> skip ;
