package neverlang.runtime;

import java.io.File;
import neverlang.runtime.standin.Composed;
import neverlang.runtime.standin.Evaluation;
import neverlang.runtime.standin.Parser;

public class Language extends Bundle {
    /** Parses a program, runs the roles on it, and returns the root. */
    public ASTNode exec(String source, File file) {
        try {
            Composed language = new Composed(getClass().getClassLoader(), getClass().getName());
            return new Evaluation(language, new Parser(language, source).parse()).run();
        } catch (ReflectiveOperationException absent) {
            throw new IllegalStateException(absent);
        }
    }
}
