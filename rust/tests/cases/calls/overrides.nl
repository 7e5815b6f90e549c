module M {
    imports { java.util.*; }
    reference syntax {
        printed: Program <-- "printed";
        joined: Program <-- "joined";
        hashed: Program <-- "hashed";
        unused: Program <-- "unused";
    }
    role(run) {
        printed: .{
            String.valueOf(new Object() { public String toString() { return $printed.text; } }); //~ missing-attribute
        }.
        joined: .{
            String text = "" + new Object() { public String toString() { return $joined.text; } }; //~ missing-attribute
        }.
        hashed: .{
            new HashSet<>().add(new Object() { public int hashCode() { return $hashed.size; } }); //~ missing-attribute
        }.
        unused: .{ new Object() { public String toString() { return $unused.text; } }; }.
    }
}
language L { slices M roles syntax < run }
