package fern;

import neverlang.runtime.ASTNode;
import org.pcollections.HashTreePMap;
import org.pcollections.HashTreePSet;
import org.pcollections.PMap;
import org.pcollections.PSet;

public final class Scopes {
  private Scopes() {}

  public static PSet<String> union(PSet<String> a, PSet<String> b) {
    return a.plusAll(b);
  }

  public static PSet<String> without(PSet<String> free, PSet<String> bound) {
    return free.minusAll(bound);
  }

  public static PSet<String> freeInChildren(ASTNode node) {
    return node.streamChildren()
        .filter(child -> !child.isTerminal())
        .map(child -> child.<PSet<String>>getValue("free"))
        .reduce(HashTreePSet.empty(), Scopes::union);
  }

  /** The part of an environment that a closure has to keep alive. */
  public static PMap<String, Value> restrict(PMap<String, Value> env, PSet<String> names) {
    PMap<String, Value> kept = HashTreePMap.empty();
    for (String name : names) {
      kept = kept.plus(name, env.get(name));
    }
    return kept;
  }
}
