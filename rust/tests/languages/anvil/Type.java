package anvil;

import java.util.Optional;

public enum Type {
    INT("i32"), FLOAT("f64"), BOOL("i32"), VOID("");

    final String wasm;

    Type(String wasm) {
        this.wasm = wasm;
    }

    public void require(Type actual, String where) {
        if (actual != this) {
            throw new CompileError("%s: expected %s, found %s".formatted(where, this, actual));
        }
    }

    public static Type logical(Type left, Type right) {
        BOOL.require(left, "left operand");
        BOOL.require(right, "right operand");
        return BOOL;
    }

    public static Type arithmetic(Type left, Type right) {
        if (left != INT && left != FLOAT) {
            throw new CompileError(left + " is not numeric");
        }
        left.require(right, "right operand");
        return left;
    }

    /** The instruction that converts, or none when the bits stay as they are. */
    public Optional<String> conversionTo(Type target) {
        if (this == target || this == BOOL && target == INT) {
            return Optional.empty();
        }
        if (this == VOID || target == BOOL) {
            throw new CompileError("cannot convert " + this + " to " + target);
        }
        return Optional.of(target == FLOAT ? "f64.convert_i32_s" : "i32.trunc_f64_s");
    }
}
