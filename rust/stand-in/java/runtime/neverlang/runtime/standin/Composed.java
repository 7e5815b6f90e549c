package neverlang.runtime.standin;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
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
    public final List<Role> roles;
    private final List<String> endemicSlices = new ArrayList<>();
    private final ClassLoader loader;

    public record Rule(String head, List<Object> symbols, int position, List<Bound> actions) {
        @Override
        public boolean equals(Object other) {
            return this == other;
        }

        @Override
        public int hashCode() {
            return System.identityHashCode(this);
        }
    }

    /** The heads are the positions of its syntax's productions, and then the first position that it lacks. */
    public record Bound(
        String role, int slot, SemanticAction action, Map<Integer, Integer> mapping, NavigableSet<Integer> heads) { }

    public Composed(ClassLoader loader, String language) throws ReflectiveOperationException {
        this.loader = loader;
        Bundle top = (Bundle) create(language);
        add(top, UnaryOperator.identity());
        roles = top.roles;
    }

    Map<String, Object> newEndemics() throws ReflectiveOperationException {
        Map<String, Object> instances = new HashMap<>();
        for (String name : endemicSlices) {
            EndemicSlice slice = (EndemicSlice) create(name);
            slice.declarations();
            slice.staticDeclarations();
            instances.putAll(slice.instances);
        }
        return instances;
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
        } else if (unit instanceof EndemicSlice) {
            endemicSlices.add(unit.getClass().getName());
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
        NavigableSet<Integer> heads = new TreeSet<>(List.of(0));
        for (Syntax.Production written : ((Syntax) create(owner.getClass().getName() + "$role$syntax")).productions) {
            List<Object> symbols = written.symbols().stream()
                .map(own -> resolve(own, rename))
                .toList();
            Rule rule = new Rule(rename.apply(written.head().name()), symbols, position, new ArrayList<>());
            position += 1 + (int) symbols.stream().filter(Nonterminal.class::isInstance).count();
            heads.add(position);
            for (Map.Entry<String, Slice.RoleUse> use : slice.uses) {
                bind(rule, heads, use.getKey(), use.getValue());
            }
            rules.add(rule);
        }
    }

    private Object resolve(Object symbol, UnaryOperator<String> rename) {
        if (!(symbol instanceof Syntax.Repeated repeated)) {
            return symbol instanceof Nonterminal child ? new Nonterminal(rename.apply(child.name())) : symbol;
        }
        Nonterminal element = new Nonterminal(rename.apply(repeated.element().name()));
        Nonterminal list = new Nonterminal(element.name() + repeated.mark());
        List<Object> shortest = repeated.mark().equals("+") ? List.of(element) : List.of();
        List<Object> longer = repeated.mark().equals("?") ? List.of(element) : List.of(element, list);
        if (rules.stream().noneMatch(rule -> rule.head().equals(list.name()))) {
            List.of(shortest, longer).forEach(body -> rules.add(new Rule(list.name(), body, 0, List.of())));
        }
        return list;
    }

    private void bind(Rule rule, NavigableSet<Integer> heads, String module, Slice.RoleUse use)
            throws ReflectiveOperationException {
        String own = use.names().get(0);
        String role = use.names().get(use.names().size() - 1);
        List<Integer> positions = ((neverlang.runtime.Module) create(module)).positions.get(own);
        for (int index = 0; index < positions.size(); index++) {
            int written = positions.get(index);
            int mapped = use.positions().getOrDefault(written, written);
            boolean isAlone = Collections.frequency(positions, written) == 1;
            String variant = isAlone ? "" : "_" + Collections.frequency(positions.subList(0, index), written);
            if (rule.position() <= mapped && mapped < heads.last()) {
                SemanticAction action = (SemanticAction) create(module + "$role$" + own + "$" + written + variant);
                rule.actions().add(new Bound(role, mapped - rule.position(), action, use.positions(), heads));
            }
        }
    }
}
