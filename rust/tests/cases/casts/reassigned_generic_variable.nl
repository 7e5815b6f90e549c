// A variable's declared type arguments hold for each value that it is given, not only for the first.
//! needs debug information
module M {
    imports { java.util.*; }
    reference syntax {
        show: Program <-- "show" Pick;
        first: Pick <-- "first" Term;
        later: Pick <-- "later" Term;
        branch: Pick <-- "branch" Term Term;
        wrong: Pick <-- "wrong" Term;
        term: Term <-- /[a-z]/;
    }
    role(run) {
        term: .{
            $term.maybe = Optional.of(#0.text);
            $term.all = List.of(#0.text); //~ because: `List<String>`
        }.
        first: .{
            Optional<String> found = Optional.empty();
            found = $first[1].maybe;
            $first.text = found.orElseThrow();
        }.
        later: .{
            List<String> all = null;
            for (int round = 0; round < 2; round++) all = $later[1].all;
            $later.text = all.get(0);
        }.
        branch: .{
            List<String> all;
            if (harness.Opaque.flip()) all = $branch[1].all; else all = $branch[2].all;
            $branch.text = all.iterator().next();
        }.
        wrong: .{
            List<Integer> all = List.of();
            all = $wrong[1].all; $wrong.text = "" + (all.get(0) + 1); //~ bad-attribute-type
        }.
        show: .{ String text = $show[1].text; }.
    }
}
language L { slices M roles syntax < run }
