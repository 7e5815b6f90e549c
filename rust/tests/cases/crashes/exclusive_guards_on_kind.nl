// Guards that exclude each other pick a variant by a class constant, so the failure needs no condition, and each write has a line of its own.
//! java 17
module exclusive_guards_on_kind.Main {
    imports { java.util.function.Supplier; }
    reference syntax {
        top: Program <-- "show" Size;
        twice: Size <-- "twice" Unit;
        small: Unit <-- "small";
        medium: Unit <-- "medium";
        large: Unit <-- "large";
    }
    role(evaluation) {
        top: .{ String size = $top[1].size; }. //~ bad-attribute-type
        when (% $twice[1].kind.equals(Byte.class) %)
        twice: .{
            $twice.size = Integer.valueOf(2);
        }.
        when (% $twice[1].kind.equals(Short.class) %)
        twice: .{
            $twice.size = Integer.valueOf(2);
        }.
        when (% $twice[1].kind.equals(Long.class) %)
        twice: .{
            $twice.size = Integer.valueOf(2);
        }.
        small: .{ $small.kind = Byte.class; }.
        medium: .{ $medium.kind = Short.class; }.
        large: .{ $large.kind = Long.class; }.
    }
}
language L { slices exclusive_guards_on_kind.Main roles syntax < evaluation }
