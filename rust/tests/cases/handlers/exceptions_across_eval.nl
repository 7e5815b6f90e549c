module M {
    imports { harness.Opaque; }
    reference syntax {
        guard: Program <-- "guard" Reader;
        call: Program <-- "call" Body;
        stop: Program <-- "stop" Thrower;
        reader: Reader <-- "r";
        body: Body <-- "return";
        thrower: Thrower <-- "t";
    }
    role(run) {
        guard: .{ try { eval $guard[1]; } catch (UndefinedAttributeException e) { } }.
        reader: .{ Object optional = $reader.optional; }.
        call: .{
            try { eval $call[1]; } catch (IllegalStateException e) { }
            int result = $call[1].result;
        }.
        body: .{ $body.result = 1; throw new IllegalStateException(); }.
        stop: .{
            try { eval $stop[1]; } catch (IllegalStateException e) { }
            int result = $stop[1].result; //~ missing-attribute
        }.
        thrower: .{ Opaque.mayThrow(); $thrower.result = 1; }.
    }
}
language L { slices M roles syntax <+ run }
