package fern;

import java.util.Optional;
import java.util.function.BinaryOperator;
import neverlang.runtime.ASTNode;
import neverlang.runtime.Context;
import org.pcollections.PMap;

/** Visits of a subtree: set what it inherits, evaluate it, and read its answer. */
public final class Walk {
  private Walk() {}

  public static Value valueOf(Context ctx, ASTNode expression, PMap<String, Value> env) {
    expression.setValue("env", env);
    ctx.eval(expression);
    return expression.getValue("value");
  }

  /** For a production that means the same as its only child. */
  public static void delegate(Context ctx, ASTNode node) {
    node.setValue("value", valueOf(ctx, node.ntchild(0), node.getValue("env")));
  }

  public static Value binary(
      Context ctx, PMap<String, Value> env, ASTNode left, BinaryOperator<Value> operator, ASTNode right) {
    return operator.apply(valueOf(ctx, left, env), valueOf(ctx, right, env));
  }

  public static Optional<PMap<String, Value>> match(Context ctx, ASTNode pattern, Value subject) {
    pattern.setValue("subject", subject);
    return ctx.evalReturn(pattern, "bindings");
  }

  public static PMap<String, Value> destructure(Context ctx, ASTNode pattern, Value subject) {
    return match(ctx, pattern, subject).orElseThrow(() -> new FernError(subject + " does not fit the pattern"));
  }
}
