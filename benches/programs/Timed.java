import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.CharStream;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.Lexer;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.TokenStream;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.tree.ParseTree;

/** `Timed LEXER PARSER RULE`, and then the arguments and the output of timing.rs. */
public final class Timed {
    private final Constructor<? extends Lexer> newLexer;
    private final Constructor<? extends Parser> newParser;
    private final Method rule;

    private Timed(String lexer, String parser, String ruleName) throws ReflectiveOperationException {
        newLexer = Class.forName(lexer).asSubclass(Lexer.class).getConstructor(CharStream.class);
        newParser = Class.forName(parser).asSubclass(Parser.class).getConstructor(TokenStream.class);
        rule = newParser.getDeclaringClass().getMethod(ruleName);
    }

    public static void main(String[] arguments) throws Exception {
        Timed timed = new Timed(arguments[0], arguments[1], arguments[2]);
        double seconds = Double.parseDouble(arguments[3]);
        List<CharStream> texts = new ArrayList<>();
        for (int index = 4; index < arguments.length; index++) {
            texts.add(CharStreams.fromPath(Path.of(arguments[index])));
        }

        long start = System.nanoTime();
        long best = Long.MAX_VALUE;
        // The first pass fills the caches, however long it takes.
        for (int pass = 0; pass < 3 || System.nanoTime() - start < seconds * 1e9; pass++) {
            long before = System.nanoTime();
            for (CharStream text : texts) {
                timed.parse(text);
            }
            best = Math.min(best, System.nanoTime() - before);
        }

        System.out.println(best / 1e9);
        for (CharStream text : texts) {
            System.out.println(countTokens(timed.parse(text)));
        }
    }

    /** In two stages, as ANTLR's authors advise for speed. */
    private ParseTree parse(CharStream text) throws ReflectiveOperationException {
        text.seek(0);
        Parser parser = newParser.newInstance(new CommonTokenStream(newLexer.newInstance(text)));
        parser.removeErrorListeners();
        parser.setErrorHandler(new BailErrorStrategy());
        parser.getInterpreter().setPredictionMode(PredictionMode.SLL);
        try {
            return (ParseTree) rule.invoke(parser);
        } catch (InvocationTargetException refusal) {
            parser.reset();
            parser.getInterpreter().setPredictionMode(PredictionMode.LL);
            return (ParseTree) rule.invoke(parser);
        }
    }

    private static int countTokens(ParseTree tree) {
        int count = tree.getPayload() instanceof Token token && token.getType() != Token.EOF ? 1 : 0;
        for (int index = 0; index < tree.getChildCount(); index++) {
            count += countTokens(tree.getChild(index));
        }
        return count;
    }
}
