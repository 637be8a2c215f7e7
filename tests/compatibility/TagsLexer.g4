lexer grammar TagsLexer;
tokens { STRING }
OPEN: '<' -> pushMode(TAG);
TEXT: ~'<'+;
mode TAG;
CLOSE: '>' -> popMode;
NAME: [a-z]+;
QUOTED: '"' .*? '"' -> type(STRING);
WS: ' ' -> channel(HIDDEN);
