package anvil;

import java.util.List;

public record Signature(String name, List<Variable> formals, Type result) {
    public Type resultFor(List<Type> actuals) {
        List<Type> expected = formals.stream().map(Variable::type).toList();
        if (!expected.equals(actuals)) {
            throw new CompileError("%s takes %s, not %s".formatted(name, expected, actuals));
        }
        return result;
    }
}
