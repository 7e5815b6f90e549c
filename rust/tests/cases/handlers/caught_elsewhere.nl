// An exception that one production catches still ends the program where none does, so no later role sees its gap.
module M {
    reference syntax {
        plain: Program <-- "plain" Step;
        caught: Program <-- "caught" Step;
        wrapped: Program <-- "wrapped" Wrapper;
        lost: Program <-- "lost" Step;
        wrapper: Wrapper <-- "wrapper" Step;
        go: Step <-- "go";
        stop: Step <-- "stop";
    }
    role(run) {
        go: .{ $go.done = true; }.
        stop: .{ throw new IllegalStateException(); }.
        plain: .{ eval $plain[1]; }.
        caught: .{
            try { $caught.done = $caught[1]:done; } catch (IllegalStateException stopped) { $caught.done = false; }
        }.
        wrapper: .{
            try { eval $wrapper[1]; } catch (IllegalStateException stopped) { throw new ArithmeticException(); }
        }.
        wrapped: .{ try { eval $wrapped[1]; } catch (ArithmeticException stopped) { $wrapped.done = false; } }.
        lost: .{ try { eval $lost[1]; } catch (IllegalStateException stopped) { System.out.println("stopped"); } }.
    }
    role(report) {
        plain: .{ boolean done = $plain.done; }.
        caught: .{ boolean done = $caught.done; }.
        wrapped: .{ boolean done = $wrapped.done; }.
        lost: .{ boolean done = $lost.done; }. //~ missing-attribute: on `lost stop`
    }
}
language L { slices M roles syntax <+ run < report }
