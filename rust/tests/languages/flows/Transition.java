package flows;

import java.util.Optional;
import neverlang.runtime.ASTNode;

public final class Transition {
    final Trigger trigger;
    final Optional<ASTNode> guard;
    final ASTNode effects;
    State target;

    public Transition(Trigger trigger, Optional<ASTNode> guard, ASTNode effects) {
        this.trigger = trigger;
        this.guard = guard;
        this.effects = effects;
    }

    public void leadTo(State target) { this.target = target; }
}
