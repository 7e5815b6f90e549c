// An item that has been tested for a class is cast without relying on its list's type argument.
module M {
    imports { java.util.*; }
    reference syntax {
        each: Program <-- "each" Term;
        first: Program <-- "first" Term;
        maybe: Program <-- "maybe" Term;
        number: Term <-- "1";
        word: Term <-- "word";
    }
    role(run) {
        number: .{ $number.all = List.of(1); $number.one = Optional.of(1); }.
        word: .{ $word.all = List.of("word"); $word.one = Optional.of("word"); }.
        each: .{
            List<Object> all = $each[1].all;
            for (Object item : all) if (item instanceof String) System.out.println(((String) item).length());
        }.
        first: .{
            List<Object> all = $first[1].all;
            Object item = all.get(0);
            if (!(item instanceof Integer)) throw new IllegalArgumentException("no number");
            int number = (Integer) item;
        }.
        maybe: .{
            Optional<Object> one = $maybe[1].one;
            one.ifPresent(item -> System.out.println(item instanceof String ? ((String) item).length() : 0));
        }.
    }
}
language L { slices M roles syntax < run }
