// Each handler leads to an action that stops the run, so the read fails only if the call does not throw.
//! conditions unmet
module M {
    imports { java.io.*; java.util.Scanner; }
    reference syntax {
        writes: Program <-- "writes" Marked;
        stops: Program <-- "stops" Fatal;
        marked: Marked <-- "marked";
        fatal: Fatal <-- "fatal";
    }
    role(run) {
        writes: .{
            boolean isAbsent = false;
            try { new Scanner(new File("no such file")); } catch (IOException absent) { isAbsent = true; }
            if (isAbsent) eval $writes[1];
            Object value = $writes[1].value; //~ missing-attribute: does not throw
        }.
        marked: .{ $marked.seen = 1; if (true) throw new IllegalStateException(); }.

        stops: .{
            boolean isAbsent = false;
            try { new Scanner(new File("no such file")); } catch (IOException absent) { isAbsent = true; }
            if (isAbsent) eval $stops[1];
            Object other = $stops[1].other; //~ missing-attribute: does not throw
        }.
        fatal: .{ if (true) throw new IllegalStateException(); }.
    }
}
language L { slices M roles syntax <+ run }
