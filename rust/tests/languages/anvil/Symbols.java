package anvil;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

public class Symbols {
    private final Map<String, Signature> functions = new HashMap<>();
    private final Deque<Map<String, Variable>> scopes = new ArrayDeque<>(List.of(new HashMap<>()));
    private final List<Variable> locals = new ArrayList<>();
    private Signature current;

    public void declareFunction(Signature signature) {
        if (functions.putIfAbsent(signature.name(), signature) != null) {
            throw new CompileError("two functions are named " + signature.name());
        }
    }

    public Signature function(String name) {
        Signature signature = functions.get(name);
        if (signature == null) {
            throw new CompileError("unknown function " + name);
        }
        return signature;
    }

    public Variable declareGlobal(String name, Type type) {
        return bind(new Variable(name, "$" + name, type, true));
    }

    public Variable declareLocal(String name, Type type) {
        if (type == Type.VOID) {
            throw new CompileError(name + " is given no value");
        }
        Variable local = bind(new Variable(name, "$" + name + "." + locals.size(), type, false));
        locals.add(local);
        return local;
    }

    private Variable bind(Variable variable) {
        if (scopes.element().putIfAbsent(variable.name(), variable) != null) {
            throw new CompileError(variable.name() + " is declared twice");
        }
        return variable;
    }

    public Variable variable(String name) {
        return scopes.stream()
            .map(scope -> scope.get(name))
            .filter(Objects::nonNull)
            .findFirst()
            .orElseThrow(() -> new CompileError("unknown variable " + name));
    }

    public void enterFunction(Signature signature) {
        current = signature;
        locals.clear();
        openScope();
        signature.formals().forEach(this::bind);
    }

    public List<Variable> leaveFunction() {
        closeScope();
        return List.copyOf(locals);
    }

    public Type result() {
        return current.result();
    }

    public void openScope() {
        scopes.push(new HashMap<>());
    }

    public void closeScope() {
        scopes.pop();
    }
}
