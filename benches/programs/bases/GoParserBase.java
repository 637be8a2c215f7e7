import java.util.HashSet;
import java.util.Set;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.TokenStream;

/** The counterpart of grammars/antlr/golang.rs. */
public abstract class GoParserBase extends Parser {
    private final Set<String> packages = new HashSet<>();

    protected GoParserBase(TokenStream tokens) {
        super(tokens);
    }

    void myreset() {
        packages.clear();
    }

    void addImportSpec() {
        String first = _ctx.getChild(0).getText().replace("\"", "").replace("`", "");
        String name = first.substring(first.lastIndexOf('/') + 1);
        packages.add(name.split("\\.", -1)[0]);
    }

    boolean isNotReceive() {
        return _input.LA(2) != GoLexer.RECEIVE;
    }

    boolean isOperand() {
        boolean isSelector = _input.LA(1) == GoLexer.IDENTIFIER
                && _input.LA(2) == GoLexer.DOT
                && _input.LA(3) == GoLexer.IDENTIFIER;
        return !isSelector || isPackage();
    }

    boolean isConversion() {
        return _input.LA(1) != GoLexer.IDENTIFIER;
    }

    boolean isMethodExpr() {
        return !isPackage();
    }

    boolean isTypeArgument() {
        String callee = _input.LT(-2).getText();
        return callee.equals("make") || callee.equals("new");
    }

    boolean isExpressionArgument() {
        return true;
    }

    boolean closingBracket() {
        int next = _input.LA(1);
        return next == GoLexer.R_PAREN || next == GoLexer.R_CURLY || next == Token.EOF;
    }

    private boolean isPackage() {
        return packages.contains(_input.LT(1).getText());
    }
}
