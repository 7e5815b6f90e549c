package closure_state_limit;

import java.util.function.UnaryOperator;

public interface Value {
    String show();
    default int asInt() { throw new MlException(show() + " is not an integer"); }
    default boolean asBool() { throw new MlException(show() + " is not a boolean"); }
    default Value apply(Value argument) { throw new MlException(show() + " is not a function"); }
    static Value of(boolean truth) { return new Bool(truth); }

    record Int(int value) implements Value {
        public String show() { return Integer.toString(value); }
        public int asInt() { return value; }
    }
    record Bool(boolean value) implements Value {
        public String show() { return Boolean.toString(value); }
        public boolean asBool() { return value; }
    }
    enum Nil implements Value {
        INSTANCE;
        public String show() { return "[]"; }
    }
    record Pair(Value head, Value tail) implements Value {
        public String show() { return head.show() + " :: " + tail.show(); }
    }
    record Tagged(String tag, Value payload) implements Value {
        public String show() { return tag + "(" + payload.show() + ")"; }
    }
    record Fun(UnaryOperator<Value> code) implements Value {
        public String show() { return "<fun>"; }
        public Value apply(Value argument) { return code.apply(argument); }
    }
}
