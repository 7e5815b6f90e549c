// A library solver keeps the function that it is given and always calls it, and the function writes the attribute that is read afterwards.
//! java 17
module library_runs_writing_closure.M {
    reference syntax {
        main: Program <-- "solve" /[0-9]+/;
    }
    role(evaluation) {
        main: .{
            double goal = Double.parseDouble(#1.text);
            new Solver.Linear().solve(x -> { $main.last = x; return x - goal; });
            double last = $main.last; //~ unproven-attribute
            System.out.println(last);
        }.
    }
}
language L { slices library_runs_writing_closure.M roles syntax < evaluation }
