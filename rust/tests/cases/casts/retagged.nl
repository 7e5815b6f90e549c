// A promotion changes one operand's type, and gives the converted value to the other.
module M {
    imports { java.util.function.Supplier; }
    reference syntax {
        main: Program <-- Sum;
        sum: Sum <-- Small "+" Large;
        small: Small <-- "b";
        large: Large <-- "l";
    }
    role(promote) {
        small: .{ Supplier<Byte> expr = () -> (byte) 1; $small.type = Byte.class; $small.expr = expr; }.
        large: .{ Supplier<Long> expr = () -> 1L; $large.type = Long.class; $large.expr = expr; }.
        sum: .{
            Supplier<Byte> old = $sum[1].expr;
            Supplier<Long> promoted = () -> old.get().longValue();
            $sum[1].type = Long.class; //~ because: changes `type`
            $sum[2].expr = promoted; //~ because: on another node
        }.
    }
    role(run) {
        when (% $sum[1].type.equals(Long.class) %)
        sum: .{
            Supplier<Long> left = $sum[1].expr; Supplier<Long> expr = () -> left.get() + 1; //~ bad-attribute-type
            $sum.expr = expr;
        }.
        main: .{ Supplier<Long> expr = $main[1].expr; System.out.println(expr.get()); }.
    }
}
language L { slices M roles syntax < promote < run }
//! needs debug information
