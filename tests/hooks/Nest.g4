// Its code stands in the less usual places.
parser grammar Nest;

options { tokenVocab = NestLexer; }

file : value* EOF ;
value : sum | block | text | NUMBER | BITS | NOTE | TAG WORD* | {this.isInBlock()}? RETURN ;
block
@init { this.enter(); }
@after { this.leave(); }
    : OPEN value* CLOSE
    ;
sum
@init { this.enter(); }
@after { this.leave(); }
    : sum TIMES sum
    | sum PLUS sum
    | NAME
    ;
text : QUOTE (TEXT | HOLE value CLOSE)* UNQUOTE ;
