// Functions are composed along a list whose recursive production misspells the attribute that it writes.
//! java 17
module endless_witness.M {
    imports { java.util.function.*; java.util.stream.*; }
    reference syntax {
        prog:   Program <-- Stages;
        more:   Stages <-- Stage Stages;
        done:   Stages <-- "";
        unique: Stage <-- "unique";
    }
    role(build) {
        prog: .{
            Function<Stream<String>, Stream<String>> pipeline = $prog[1].stage; //~ missing-attribute
            $prog.output = pipeline.apply(Stream.of("a")).toList();
        }.
        more: .{
            Function<Stream<String>, Stream<String>> first = $more[1].stage;
            Function<Stream<String>, Stream<String>> rest = $more[2].stage; //~ missing-attribute
            $more.stages = first.andThen(rest);
        }.
        done: .{ $done.stage = Function.<Stream<String>>identity(); }.
        unique: .{ $unique.stage = new Unique(); }.
    }
}
language L { slices endless_witness.M roles syntax < build }
