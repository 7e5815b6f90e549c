// An action's own closure is followed whatever its size, so that the casts of what it has captured are seen.
//! needs debug information
//! conditions unmet
module M {
    imports { java.util.function.*; }
    reference syntax {
        main: Program <-- Shift;
        shift: Shift <-- Term "<<" Term;
        wide: Term <-- "1L";
        narrow: Term <-- "1b";
    }
    role(run) {
        wide: .{ Supplier<Long> value = () -> 1L; $wide.value = value; }.
        narrow: .{ Supplier<Byte> value = () -> (byte) 1; $narrow.value = value; }.
        shift: .{
            Supplier<Long> left = $shift[1].value; Supplier<Long> shifted = () -> Bits.doubled(left.get(), 2); //~ bad-attribute-type
            $shift.result = shifted;
        }.
        main: .{ Supplier<Long> result = $main[1].result; Runnable show = () -> System.out.println(result.get()); $main.show = show; }.
    }
}
language L { slices M roles syntax < run }
