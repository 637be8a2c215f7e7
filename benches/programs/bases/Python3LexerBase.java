import java.util.ArrayDeque;
import org.antlr.v4.runtime.CharStream;
import org.antlr.v4.runtime.CommonToken;
import org.antlr.v4.runtime.Lexer;
import org.antlr.v4.runtime.Token;

/** The counterpart of the lexer's hooks in grammars/antlr/python-python3.rs. */
public abstract class Python3LexerBase extends Lexer {
    private static final int TAB_WIDTH = 8;

    private final ArrayDeque<Integer> blocks = new ArrayDeque<>();
    /** The tokens that come before the next match. */
    private final ArrayDeque<Token> added = new ArrayDeque<>();
    private int openBrackets;
    private boolean isWithinLine;

    protected Python3LexerBase(CharStream text) {
        super(text);
    }

    @Override
    public Token nextToken() {
        if (!added.isEmpty()) {
            return added.remove();
        }
        Token token = super.nextToken();
        if (token.getType() != EOF) {
            isWithinLine = token.getType() != Python3Lexer.NEWLINE;
            return token;
        }
        if (isWithinLine) {
            isWithinLine = false;
            add(Python3Lexer.NEWLINE);
        }
        closeBlocksDeeperThan(0);
        added.add(token);
        return added.remove();
    }

    boolean atStartOfInput() {
        return _tokenStartCharIndex == 0;
    }

    void openBrace() {
        openBrackets++;
    }

    void closeBrace() {
        openBrackets = Math.max(0, openBrackets - 1);
    }

    void onNewLine() {
        int next = _input.LA(1);
        if (openBrackets > 0 || next == '\r' || next == '\n' || next == '\f' || next == '#') {
            skip();
            return;
        }
        int width = next == EOF ? 0 : indentation(getText());
        if (width > (blocks.isEmpty() ? 0 : blocks.peek())) {
            blocks.push(width);
            add(Python3Lexer.INDENT);
        }
        closeBlocksDeeperThan(width);
    }

    private void closeBlocksDeeperThan(int width) {
        while (!blocks.isEmpty() && blocks.peek() > width) {
            blocks.pop();
            add(Python3Lexer.DEDENT);
        }
    }

    private void add(int kind) {
        added.add(new CommonToken(kind, ""));
    }

    private static int indentation(String text) {
        int width = 0;
        for (int index = 0; index < text.length(); index++) {
            width = switch (text.charAt(index)) {
                case ' ' -> width + 1;
                case '\t' -> (width / TAB_WIDTH + 1) * TAB_WIDTH;
                default -> 0;
            };
        }
        return width;
    }
}
