grammar Settings;

file    : setting* EOF ;
setting : KEY '=' value ;
value   : NUMBER | STRING | '[' (value (',' value)*)? ']' ;

KEY    : [a-z]+ ;
NUMBER : [0-9]+ ;
STRING : '"' ~["\n]* '"' ;
SPACE  : [ \t\r\n]+ -> skip ;
