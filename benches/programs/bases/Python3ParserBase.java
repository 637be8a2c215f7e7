import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.TokenStream;

/** The counterpart of the parser's hooks in grammars/antlr/python-python3.rs. */
public abstract class Python3ParserBase extends Parser {
    protected Python3ParserBase(TokenStream tokens) {
        super(tokens);
    }

    boolean CannotBePlusMinus() {
        return true;
    }

    boolean CannotBeDotLpEq() {
        return true;
    }
}
