package neverlang.runtime.standin;

import dexter.lexter.QualifiedToken;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import neverlang.runtime.ASTNode;
import neverlang.runtime.Context;
import neverlang.runtime.Role;
import neverlang.runtime.Syntax;
import neverlang.runtime.standin.Composed.Bound;
import neverlang.runtime.standin.Composed.Rule;

/** Runs a language's roles on one tree, as docs/neverlang.md says that Neverlang does. */
public final class Evaluation {
    private final Composed language;
    private final Map<ASTNode, Rule> ruleOf = new IdentityHashMap<>();
    private final ASTNode root;
    private Role pass;
    private long visitsLeft = Long.MAX_VALUE;

    /** It has a child for each nonterminal of its rule, and a text for each regex. */
    public record Derivation(Rule rule, List<Derivation> children, List<String> texts) { }

    public static final class TooManyVisits extends Error {
        private static final long serialVersionUID = 1;
    }

    public static final class BadPosition extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    public Evaluation(Composed language, Derivation program) throws ReflectiveOperationException {
        this.language = language;
        root = build(program);
        language.newEndemics().forEach((name, instance) -> root.setValue("$" + name, instance));
    }

    public Evaluation limitedTo(long visits) {
        visitsLeft = visits;
        return this;
    }

    public ASTNode run() {
        for (Role role : language.roles) {
            pass = role;
            visit(root);
        }
        return root;
    }

    private ASTNode build(Derivation derivation) {
        Iterator<Derivation> below = derivation.children().iterator();
        Iterator<String> texts = derivation.texts().iterator();
        List<ASTNode> children = new ArrayList<>();
        for (Object symbol : derivation.rule().symbols()) {
            if (symbol instanceof Syntax.Nonterminal) {
                children.add(build(below.next()));
            } else if (!"".equals(symbol)) {
                String text = symbol instanceof String keyword ? keyword : texts.next();
                String pattern = symbol instanceof Syntax.Regex regex ? regex.pattern() : Pattern.quote(text);
                children.add(new ASTNode(null, new QualifiedToken(text, pattern), List.of()));
            }
        }
        ASTNode node = new ASTNode(derivation.rule().head(), null, children);
        ruleOf.put(node, derivation.rule());
        return node;
    }

    private void visit(ASTNode node) {
        if (visitsLeft-- <= 0) {
            throw new TooManyVisits();
        }
        Role.Flags order = pass.flags();
        if (node.isTerminal() || order != Role.Flags.POSTORDER && act(node, 0) && order == Role.Flags.MANUAL) {
            return;
        }
        for (int slot = 1; slot <= node.nonterminals().size(); slot++) {
            if (order == Role.Flags.PREORDER) {
                act(node, slot);
                visit(node.ntchild(slot - 1));
            } else {
                visit(node.ntchild(slot - 1));
                act(node, slot);
            }
        }
        if (order == Role.Flags.POSTORDER) {
            act(node, 0);
        }
    }

    private boolean act(ASTNode node, int slot) {
        boolean ran = false;
        for (String role : pass.names()) {
            Optional<Bound> chosen = ruleOf.get(node).actions().stream()
                .filter(bound -> bound.role().equals(role) && bound.slot() == slot)
                .sorted(Comparator.comparing(bound -> bound.action().getPriority(), Comparator.reverseOrder()))
                .filter(bound -> new At(node, bound).passesGuard())
                .findFirst();
            chosen.ifPresent(bound -> new At(node, bound).runBody());
            ran |= chosen.isPresent();
        }
        return ran;
    }

    private final class At implements Context {
        private final ASTNode node;
        private final Bound bound;

        At(ASTNode node, Bound bound) {
            this.node = node;
            this.bound = bound;
        }

        boolean passesGuard() {
            return Trace.record(bound.action(), "guard", node, () -> bound.action().predicate(this));
        }

        void runBody() {
            Trace.record(bound.action(), "body", node, () -> {
                bound.action().apply(this);
                return true;
            });
        }

        @Override
        public ASTNode node() {
            return node;
        }

        @Override
        public ASTNode nt(int position) {
            int mapped = bound.mapping().getOrDefault(position, position);
            // Only a position's offset from the head of its own production counts.
            Integer head = bound.heads().floor(mapped);
            int slot = head == null || head.equals(bound.heads().last()) ? -1 : mapped - head;
            if (slot < 0 || slot > node.nonterminals().size()) {
                throw new BadPosition();
            }
            return slot == 0 ? node : node.ntchild(slot - 1);
        }

        @Override
        public ASTNode root() {
            return root;
        }

        @Override
        public void eval(ASTNode target) {
            if (!target.isTerminal()) {
                Trace.note("eval", target, "");
            }
            visit(target);
        }
    }
}
