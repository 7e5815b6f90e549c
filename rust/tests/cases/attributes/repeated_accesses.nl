module M {
    imports { harness.Opaque; }
    reference syntax { main: Program <-- "x"; }
    role(run) {
        main: .{
            if (Opaque.flip()) {
                $main.value = 1;
                try {
                    Opaque.mayThrow();
                } finally {
                    Object inFinally = $main.value;
                }
                Object after = $main.value;
            } else {
                // $main.value in a comment, and "$main.value" in a string, are no accesses.
                String text = "$main.value";
                Object faulty = $main.value; //~ missing-attribute
            }
        }.
    }
}
language L { slices M roles syntax < run }
