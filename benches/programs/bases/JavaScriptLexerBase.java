import java.util.ArrayDeque;
import org.antlr.v4.runtime.CharStream;
import org.antlr.v4.runtime.Lexer;
import org.antlr.v4.runtime.Token;

/** The counterpart of the lexer's hooks in grammars/antlr/javascript-javascript.rs. */
public abstract class JavaScriptLexerBase extends Lexer {
    private enum Brace { SLOPPY_OUTSIDE, STRICT_OUTSIDE, IN_TEMPLATE }

    private final ArrayDeque<Boolean> parentheses = new ArrayDeque<>();
    private final ArrayDeque<Brace> braces = new ArrayDeque<>();
    private int last = Token.INVALID_TYPE;
    private boolean followsOperand;
    private boolean isStrict;

    protected JavaScriptLexerBase(CharStream text) {
        super(text);
    }

    @Override
    public Token nextToken() {
        Token token = super.nextToken();
        if (token.getChannel() == DEFAULT_TOKEN_CHANNEL) {
            followsOperand = last == JavaScriptLexer.Dot || endsOperand(token.getType());
            last = token.getType();
        }
        return token;
    }

    private boolean endsOperand(int kind) {
        return switch (kind) {
            case JavaScriptLexer.OpenParen -> {
                parentheses.push(last == JavaScriptLexer.If || last == JavaScriptLexer.While
                        || last == JavaScriptLexer.For || last == JavaScriptLexer.With);
                yield false;
            }
            case JavaScriptLexer.CloseParen -> parentheses.isEmpty() || !parentheses.pop();
            case JavaScriptLexer.Identifier, JavaScriptLexer.NonStrictLet, JavaScriptLexer.Async,
                    JavaScriptLexer.As, JavaScriptLexer.From, JavaScriptLexer.This,
                    JavaScriptLexer.Super, JavaScriptLexer.CloseBracket, JavaScriptLexer.PlusPlus,
                    JavaScriptLexer.MinusMinus, JavaScriptLexer.BackTick, JavaScriptLexer.StringLiteral,
                    JavaScriptLexer.RegularExpressionLiteral -> true;
            // The other literals are declared in a row.
            default -> JavaScriptLexer.NullLiteral <= kind
                    && kind <= JavaScriptLexer.BigDecimalIntegerLiteral;
        };
    }

    boolean IsStartOfFile() {
        return last == Token.INVALID_TYPE;
    }

    boolean IsRegexPossible() {
        return !followsOperand;
    }

    boolean IsStrictMode() {
        return isStrict;
    }

    void ProcessStringLiteral() {
        if (IsStartOfFile() || last == JavaScriptLexer.HashBangLine || last == JavaScriptLexer.OpenBrace) {
            isStrict |= getText().equals("'use strict'") || getText().equals("\"use strict\"");
        }
    }

    void ProcessOpenBrace() {
        braces.push(isStrict ? Brace.STRICT_OUTSIDE : Brace.SLOPPY_OUTSIDE);
    }

    void ProcessCloseBrace() {
        if (!braces.isEmpty()) {
            isStrict = braces.pop() == Brace.STRICT_OUTSIDE;
        }
    }

    void ProcessTemplateOpenBrace() {
        braces.push(Brace.IN_TEMPLATE);
    }

    boolean IsInTemplateString() {
        return braces.peek() == Brace.IN_TEMPLATE;
    }

    void ProcessTemplateCloseBrace() {
        braces.pop();
    }
}
