package soot;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import soot.options.Options;
import soot.toolkits.graph.ExceptionalUnitGraph;

/** The least that the paper's tool has to do: load the action classes with Soot, and build their graphs. */
public final class SootBound {
    private SootBound() { }

    /** Takes a class path, and a file that lists the action classes. */
    public static void main(String[] arguments) throws IOException {
        Options.v().set_prepend_classpath(true);
        Options.v().set_allow_phantom_refs(true);
        Options.v().set_soot_classpath(arguments[0]);
        List<String> names = Files.readAllLines(Path.of(arguments[1]));
        names.forEach(name -> Scene.v().addBasicClass(name, SootClass.BODIES));
        Scene.v().loadBasicClasses();
        int units = 0;
        for (String name : names) {
            SootMethod apply = Scene.v().getSootClass(name).getMethodByNameUnsafe("apply");
            units += apply == null ? 0 : new ExceptionalUnitGraph(apply.retrieveActiveBody()).size();
        }
        if (units == 0) {
            throw new IllegalStateException("Soot found no action in " + arguments[0]);
        }
    }
}
