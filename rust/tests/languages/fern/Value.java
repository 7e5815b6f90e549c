package fern;

import neverlang.runtime.ASTNode;
import neverlang.runtime.Context;
import org.pcollections.PMap;
import org.pcollections.PStack;

public sealed interface Value {
  record Int(long number) implements Value {
    public static Int parse(String digits) {
      try {
        return new Int(Long.parseLong(digits));
      } catch (NumberFormatException e) {
        throw new FernError(digits + " is too large");
      }
    }

    @Override
    public String toString() {
      return Long.toString(number);
    }
  }

  record Bool(boolean truth) implements Value {
    @Override
    public String toString() {
      return Boolean.toString(truth);
    }
  }

  record Seq(PStack<Value> items) implements Value {
    @Override
    public String toString() {
      return items.toString();
    }
  }

  record Rec(PMap<String, Value> fields) implements Value {
    @Override
    public String toString() {
      return fields.toString();
    }
  }

  /** {@code self} is the name by which the body calls the function, or null for a lambda. */
  record Closure(String self, ASTNode parameter, ASTNode body, PMap<String, Value> captured) implements Value {
    public Value call(Context ctx, Value argument) {
      var env = self == null ? captured : captured.plus(self, this);
      return Walk.valueOf(ctx, body, env.plusAll(Walk.destructure(ctx, parameter, argument)));
    }

    @Override
    public String toString() {
      return "<fn>";
    }
  }

  default long asInt() {
    if (this instanceof Int i) {
      return i.number();
    }
    throw new FernError(this + " is not a number");
  }

  default boolean asBool() {
    if (this instanceof Bool b) {
      return b.truth();
    }
    throw new FernError(this + " is neither true nor false");
  }

  default PStack<Value> asList() {
    if (this instanceof Seq s) {
      return s.items();
    }
    throw new FernError(this + " is not a list");
  }

  default PMap<String, Value> asRecord() {
    if (this instanceof Rec r) {
      return r.fields();
    }
    throw new FernError(this + " is not a record");
  }

  /** Adds numbers, and merges records with the right one winning. */
  default Value add(Value other) {
    return this instanceof Rec r ? new Rec(r.fields().plusAll(other.asRecord())) : new Int(asInt() + other.asInt());
  }
}
