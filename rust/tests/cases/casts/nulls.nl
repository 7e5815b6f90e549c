module M {
    imports { java.util.*; java.util.stream.Stream; }
    reference syntax {
        unbox: Program <-- "unbox" V;
        list: Program <-- "list" V;
        optional: Program <-- "optional" V;
        map: Program <-- "map" V;
        spread: Program <-- "spread" V;
        found: Program <-- "found" V;
        lenient: Program <-- "lenient" V;
        expected: Program <-- "expected" V;
        call: Program <-- "call" V;
        array: Program <-- "array" V;
        field: Program <-- "field" V;
        text: Program <-- "text" Text;
        defaulted: Text <-- "t";
        v: V <-- "v";
    }
    role(run) {
        v: .{ $v.nothing = null; }.
        unbox: .{ int number = $unbox[1].nothing; }. //~ bad-attribute-type: may be null, which cannot be unboxed
        list: .{ List<Object> all = List.of(1, $list[1].nothing); }. //~ bad-attribute-type: cannot be given to `List.of`
        optional: .{ Optional.<Integer>of($optional[1].nothing); }. //~ bad-attribute-type: cannot be given to `Optional.of`
        map: .{ Map.<String, Integer>of("key", $map[1].nothing); }. //~ bad-attribute-type: cannot be given to `Map.of`
        spread: .{ Set.of(new Object[] {$spread[1].nothing}); }. //~ bad-attribute-type: cannot be given to `Set.of`
        found: .{ Stream.of(0).<Integer>map(any -> $found[1].nothing).findFirst(); }. //~ bad-attribute-type: found by a stream
        defaulted: .{ String found = System.getenv("NONE"); $defaulted.text = found == null ? "none" : found; }.
        text: .{ List.<String>of((String) $text[1].text); }.
        lenient: .{
            Optional.<Integer>ofNullable($lenient[1].nothing);
            Arrays.<Integer>asList(1, $lenient[1].nothing);
        }.
        expected: .{
            try {
                List.<Integer>of(1, $expected[1].nothing);
            } catch (NullPointerException absent) {
                return;
            }
            int never = $expected[1].unwritten;
        }.

        // Each of these throws before it gets to the unboxing, so no program fails there.
        call: .{ String text = $call[1].nothing; text.trim(); int number = $call[1].nothing; }.
        array: .{ int[] numbers = $array[1].nothing; int size = numbers.length, number = $array[1].nothing; }.
        field: .{ java.awt.Point point = $field[1].nothing; int x = point.x, number = $field[1].nothing; }.
    }
}
language L { slices M roles syntax < run }
