lexer grammar NestLexer;

OPEN   : '{' -> pushMode(DEFAULT_MODE) ;
CLOSE  : '}' { if (!_modeStack.isEmpty()) { popMode(); } } ;
QUOTE  : '"' -> pushMode(STRING) ;
RETURN : 'return' ;
NAME   : [a-z]+ ;
TIMES  : '*' ;
PLUS   : '+' ;
NUMBER : [0-9]+ ('!' {skip();} | 'k')? ;
BITS   : '%' ('0' | '1' {this.one();})+ ;
TAG    : '@' -> pushMode(WORDS) ;
REMARK : '#' -> more, pushMode(REST) ;
SPACE  : ' ' -> skip ;

mode STRING;
TEXT    : ~["$]+ ;
HOLE    : '${' -> pushMode(DEFAULT_MODE) ;
UNQUOTE : '"' -> popMode ;

mode WORDS;
WORD : [a-z] ;
DONE : {this.isBeforeSpace()}? -> skip, popMode ;

mode REST;
NOTE  : ('\n' | EOF) -> popMode ;
PIECE : . -> more ;
