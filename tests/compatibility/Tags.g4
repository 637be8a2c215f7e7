parser grammar Tags;
options { tokenVocab = TagsLexer; }
item: TEXT # Text | '<' names+=NAME* value=STRING? '>' # Tag;
page: item* EOF;
