// A handler reports a file that cannot be opened, and leaves the attribute out.
//! java 17
module scanner_on_missing_file.M {
    imports { java.util.*; java.util.stream.*; }
    reference syntax {
        main: Program <-- Term;
        term: Term <-- /[a-z]/;
    }
    role(run) {
        term: .{
            java.io.File file = new java.io.File("absent-" + #0.text);
            try { $term.input = new Scanner(file); }
            catch (java.io.FileNotFoundException absent) { System.err.println("cannot open " + file); }
        }.
        main: .{ Scanner input = $main[1].input; }. //~ missing-attribute
    }
}
language L { slices scanner_on_missing_file.M roles syntax < run }
