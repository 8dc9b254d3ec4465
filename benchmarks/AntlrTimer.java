import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.*;

/** Prints the milliseconds of the best pass over some files, of all that fit in a few seconds: LEXER PARSER RULE FILE... */
public class AntlrTimer {
    private static final long NANOSECONDS = 4_000_000_000L;

    public static void main(String[] arguments) throws Exception {
        var newLexer = Class.forName(arguments[0]).getConstructor(CharStream.class);
        var newParser = Class.forName(arguments[1]).getConstructor(TokenStream.class);
        var rule = Class.forName(arguments[1]).getMethod(arguments[2]);
        List<String> texts = new ArrayList<>();
        for (int index = 3; index < arguments.length; index++) {
            String text = new String(Files.readAllBytes(Path.of(arguments[index])), StandardCharsets.UTF_8);
            texts.add(text.replaceFirst("^\uFEFF", ""));
        }
        long best = Long.MAX_VALUE;
        long end = System.nanoTime() + NANOSECONDS;
        for (int pass = 0; pass < 5 || System.nanoTime() < end; pass++) {
            long started = System.nanoTime();
            for (String text : texts) {
                Lexer lexer = (Lexer) newLexer.newInstance(CharStreams.fromString(text));
                rule.invoke(newParser.newInstance(new CommonTokenStream(lexer)));
            }
            best = Math.min(best, System.nanoTime() - started);
        }
        System.out.println(best / 1e6);
    }
}
