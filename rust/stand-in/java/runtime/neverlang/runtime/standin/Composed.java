package neverlang.runtime.standin;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import neverlang.runtime.Bundle;
import neverlang.runtime.EndemicSlice;
import neverlang.runtime.Role;
import neverlang.runtime.SemanticAction;
import neverlang.runtime.Slice;
import neverlang.runtime.Syntax;
import neverlang.runtime.Syntax.Nonterminal;

/** A language with its units put together. */
public final class Composed {
    public final List<Rule> rules = new ArrayList<>();
    public final Map<String, Object> endemics = new HashMap<>();
    public final List<Role> roles;
    private final ClassLoader loader;

    public record Rule(String head, List<Object> symbols, int position, List<Bound> actions) { }

    public record Bound(String role, int slot, SemanticAction action, Map<Integer, Integer> mapping) { }

    public Composed(ClassLoader loader, String language) throws ReflectiveOperationException {
        this.loader = loader;
        Bundle top = (Bundle) create(language);
        add(top, UnaryOperator.identity());
        roles = top.roles;
    }

    private Object create(String name) throws ReflectiveOperationException {
        return loader.loadClass(name).getConstructor().newInstance();
    }

    private void add(Object unit, UnaryOperator<String> rename) throws ReflectiveOperationException {
        if (unit instanceof Bundle bundle) {
            bundle.lazyLoad();
            for (String name : bundle.imports) {
                add(create(name), symbol -> rename.apply(bundle.renames.getOrDefault(symbol, symbol)));
            }
        } else if (unit instanceof EndemicSlice slice) {
            slice.declarations();
            slice.staticDeclarations();
            endemics.putAll(slice.instances);
        } else {
            addSlice((Slice) unit, rename);
        }
    }

    private void addSlice(Slice slice, UnaryOperator<String> rename) throws ReflectiveOperationException {
        slice.lazyLoad();
        Slice owner = slice;
        while (owner.syntax != null) {
            owner = (Slice) create(owner.syntax);
        }
        int position = 0;
        for (Syntax.Production written : ((Syntax) create(owner.getClass().getName() + "$role$syntax")).productions) {
            List<Object> symbols = written.symbols().stream()
                .map(own -> own instanceof Nonterminal child ? new Nonterminal(rename.apply(child.name())) : own)
                .toList();
            Rule rule = new Rule(rename.apply(written.head().name()), symbols, position, new ArrayList<>());
            position += 1 + (int) symbols.stream().filter(Nonterminal.class::isInstance).count();
            for (Map.Entry<String, Slice.RoleUse> use : slice.uses) {
                bind(rule, position, use.getKey(), use.getValue());
            }
            rules.add(rule);
        }
    }

    private void bind(Rule rule, int end, String module, Slice.RoleUse use) throws ReflectiveOperationException {
        String own = use.names().get(0);
        String role = use.names().get(use.names().size() - 1);
        List<Integer> positions = ((neverlang.runtime.Module) create(module)).positions.get(own);
        for (int index = 0; index < positions.size(); index++) {
            int written = positions.get(index);
            int mapped = use.positions().getOrDefault(written, written);
            boolean isAlone = Collections.frequency(positions, written) == 1;
            String variant = isAlone ? "" : "_" + Collections.frequency(positions.subList(0, index), written);
            if (rule.position() <= mapped && mapped < end) {
                SemanticAction action = (SemanticAction) create(module + "$role$" + own + "$" + written + variant);
                rule.actions().add(new Bound(role, mapped - rule.position(), action, use.positions()));
            }
        }
    }
}
