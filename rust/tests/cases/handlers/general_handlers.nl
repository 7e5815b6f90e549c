module M {
    imports { harness.Opaque; }
    reference syntax {
        wrapped: Program <-- "wrapped" First;
        logged: Program <-- "logged" Second;
        asked: Program <-- "asked" Third;
        own: Program <-- "own";
        left: Program <-- "left" Fourth;
        first: First <-- "a";
        second: Second <-- "b";
        third: Third <-- "c";
        fourth: Fourth <-- "d";
    }
    role(run) {
        wrapped: .{ try { eval $wrapped[1]; } catch (Exception cause) { throw new IllegalStateException(cause); } }.
        first: .{ Object size = $first.size; }. //~ missing-attribute: on `wrapped a` when []
        logged: .{ try { eval $logged[1]; } catch (RuntimeException cause) { throw cause; } }.
        second: .{ Object size = $second.size; }. //~ missing-attribute
        asked: .{ try { eval $asked[1]; } catch (UndefinedAttributeException absent) { $asked.size = 0; } }.
        third: .{ Object size = $third.size; }.
        own: .{ try { Object size = $own.size; } catch (RuntimeException absent) { $own.size = 0; } }.
        left: .{
            try {
                eval $left[1];
            } catch (Leave leave) {
                int result = $left[1].result;
            }
        }.
        fourth: .{
            Opaque.mayThrow();
            $fourth.result = 1;
            throw new Leave();
        }.
    }
}
language L { slices M roles syntax <+ run }
