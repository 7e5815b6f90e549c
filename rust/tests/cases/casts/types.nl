module M {
    imports { harness.Opaque; java.util.*; java.util.function.Supplier; }
    reference syntax {
        fine: Program <-- "fine" V;
        wide: Program <-- "wide" V;
        exact: Program <-- "exact" V;
        down: Program <-- "down" V;
        array: Program <-- "array" V;
        mixed: Program <-- "mixed" V;
        v: V <-- "v";
    }
    role(run) {
        v: .{
            $v.number = 1;
            $v.list = new ArrayList<String>();
            $v.nothing = null;
            $v.object = System.getProperties().getOrDefault("absent", 1); //~ unproven-attribute: passes its casts to `Integer`
            $v.names = new String[] {"a"};
            $v.letter = 'c';
            $v.supplier = (Supplier<String>) () -> "";
            $v.mixed = Opaque.flip() ? (Object) 1 : "one"; //~ because: writes a value of type `String`
        }.
        fine: .{
            Number number = $fine[1].number;
            Comparable<?> comparable = $fine[1].number;
            Iterable<String> list = $fine[1].list;
            String nothing = $fine[1].nothing;
            Object[] names = $fine[1].names;
            char letter = $fine[1].letter;
            Supplier<String> supplier = $fine[1].supplier;
        }.
        wide: .{ Long number = $wide[1].number; }. //~ bad-attribute-type: of type `Integer`, which cannot be cast to `Long`
        exact: .{ Deque<String> list = $exact[1].list; }. //~ bad-attribute-type
        down: .{ int object = $down[1].object; }. //~ because: cast to `Integer`
        array: .{ Integer[] names = $array[1].names; }. //~ bad-attribute-type
        mixed: .{
            int first = $mixed[1].mixed; //~ bad-attribute-type
            int second = $mixed[1].mixed;
        }.
    }
}
language L { slices M roles syntax < run }
