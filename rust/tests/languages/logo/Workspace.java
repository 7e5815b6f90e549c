package logo;

import java.util.*;

/** Procedures, dynamically scoped variables and the printed text. */
public class Workspace {
    private static final int MAX_DEPTH = 64;
    private final Map<String, Procedure> procedures = new HashMap<>();
    private final Deque<Map<String, Double>> frames = new ArrayDeque<>();
    private final StringBuilder transcript = new StringBuilder();
    private int stepsLeft = 100_000;

    public Workspace() { frames.push(new HashMap<>()); }

    public void define(Procedure procedure) {
        if (new HashSet<>(procedure.parameters()).size() != procedure.parameters().size()) {
            throw new LogoException(procedure.name() + " repeats an input");
        }
        if (procedures.putIfAbsent(procedure.name(), procedure) != null) {
            throw new LogoException(procedure.name() + " is already defined");
        }
    }

    public Procedure resolve(String name, int arity) {
        Procedure procedure = procedures.get(name);
        if (procedure == null) throw new LogoException("I don't know how to " + name);
        if (procedure.parameters().size() != arity) {
            throw new LogoException(name + " takes " + procedure.parameters().size() + " inputs");
        }
        return procedure;
    }

    public void enter() {
        if (frames.size() > MAX_DEPTH) throw new LogoException("nested too deeply");
        frames.push(new HashMap<>());
    }

    public void leave() { frames.pop(); }

    public void declare(String name, double value) { frames.peek().put(name, value); }

    public void assign(String name, double value) { owner(name).orElse(frames.getLast()).put(name, value); }

    public double lookUp(String name) {
        return owner(name).orElseThrow(() -> new LogoException(name + " has no value")).get(name);
    }

    private Optional<Map<String, Double>> owner(String name) {
        return frames.stream().filter(frame -> frame.containsKey(name)).findFirst();
    }

    public void step() {
        if (--stepsLeft < 0) throw new LogoException("the program runs too long");
    }

    public void print(double value) { transcript.append(Numbers.format(value)).append(' '); }

    public String transcript() { return transcript.toString(); }
}
