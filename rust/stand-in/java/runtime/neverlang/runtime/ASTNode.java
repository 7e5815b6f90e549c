package neverlang.runtime;

import dexter.lexter.QualifiedToken;
import java.io.File;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import neverlang.runtime.standin.Trace;

public final class ASTNode {
    public final QualifiedToken token;
    private final String symbol;
    private final List<ASTNode> children;
    private final Map<String, Object> values = new HashMap<>();
    private ASTNode parent;

    /** A terminal has a token and no symbol. */
    public ASTNode(String symbol, QualifiedToken token, List<ASTNode> children) {
        this.symbol = symbol;
        this.token = token;
        this.children = children;
        children.forEach(child -> child.parent = this);
    }

    public String getSymbol() {
        return symbol;
    }

    public boolean isTerminal() {
        return symbol == null;
    }

    public <T> T getValue(String name) {
        String outcome = "missed";
        try {
            T value = lookUp(name);
            outcome = "found";
            return value;
        } finally {
            Trace.note(outcome, this, name);
        }
    }

    @SuppressWarnings("unchecked")
    private <T> T lookUp(String name) {
        if (values.containsKey(name)) {
            return (T) values.get(name);
        }
        if (symbol != null && symbol.endsWith("?")) {
            return (T) nonterminals().stream().findFirst().map(element -> element.lookUp(name));
        }
        if (symbol != null && (symbol.endsWith("*") || symbol.endsWith("+"))) {
            return (T) streamSymbolList(symbol, null).map(element -> element.lookUp(name)).toList();
        }
        if (nonterminals().size() == 1) {
            return ntchild(0).lookUp(name);
        }
        throw new UndefinedAttributeException(name);
    }

    public <T> Optional<T> getOptValue(String name) {
        try {
            return Optional.ofNullable(getValue(name));
        } catch (UndefinedAttributeException absent) {
            return Optional.empty();
        }
    }

    public <T> Optional<T> lookForValue(String name) {
        return preorder().flatMap(node -> node.<T>getOptValue(name).stream()).findFirst();
    }

    public Stream<ASTNode> preorder() {
        return Stream.concat(Stream.of(this), streamChildren().flatMap(ASTNode::preorder));
    }

    public QualifiedToken getToken() {
        return token;
    }

    public File getFile() {
        return new File("program");
    }

    public int getId() {
        return System.identityHashCode(this);
    }

    public int getChildPos(ASTNode child) {
        return children.indexOf(child);
    }

    public void setValue(String name, Object value) {
        Trace.note("write", this, name);
        values.put(name, value);
    }

    public Map<String, Object> getValues() {
        return values;
    }

    public void setValues(Map<String, Object> more) {
        values.putAll(more);
    }

    public List<ASTNode> nonterminals() {
        return streamChildren().filter(child -> !child.isTerminal()).toList();
    }

    public ASTNode ntchild(int index) {
        return nonterminals().get(index);
    }

    public ASTNode tchild(int index) {
        return streamChildren().filter(ASTNode::isTerminal).toList().get(index);
    }

    public ASTNode[] getChildren() {
        return children.toArray(new ASTNode[0]);
    }

    public Stream<ASTNode> streamChildren() {
        return children.stream();
    }

    /** The nodes below this list's own, or with an {@code element} only those of that symbol. */
    public Stream<ASTNode> streamSymbolList(String list, String element) {
        return nonterminals().stream()
            .flatMap(child -> child.symbol.equals(list) ? child.streamSymbolList(list, element) : Stream.of(child))
            .filter(child -> element == null || child.symbol.equals(element));
    }

    public ASTNode getParent() {
        return parent;
    }
}
