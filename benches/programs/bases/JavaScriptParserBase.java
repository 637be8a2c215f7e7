import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.TokenStream;

/** The counterpart of the parser's hooks in grammars/antlr/javascript-javascript.rs. */
public abstract class JavaScriptParserBase extends Parser {
    protected JavaScriptParserBase(TokenStream tokens) {
        super(tokens);
    }

    /** ANTLR has counted the lines, which is quicker than to read the gap. */
    boolean lineTerminatorAhead() {
        Token last = _input.LT(-1);
        return last != null && _input.get(last.getTokenIndex() + 1).getLine() < _input.LT(1).getLine();
    }

    boolean notLineTerminator() {
        return !lineTerminatorAhead();
    }

    boolean closeBrace() {
        return _input.LA(1) == JavaScriptLexer.CloseBrace;
    }

    boolean notOpenBraceAndNotFunction() {
        return _input.LA(1) != JavaScriptLexer.OpenBrace && _input.LA(1) != JavaScriptLexer.Function_;
    }

    boolean n(String word) {
        return _input.LT(1).getText().equals(word);
    }
}
