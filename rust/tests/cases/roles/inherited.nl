module M {
    reference syntax {
        good: Program <-- "good" Block;
        bad: Program <-- "bad" Block; //~ because: visits this child without setting `scope`
        typed: Program <-- "typed" Other;
        untyped: Program <-- "untyped" Other;
        block: Block <-- "{" Block Block "}";
        use: Block <-- "use";
        echo: Other <-- "echo";
    }
    role(run) {
        good: .{ $good[1].scope = "global"; eval $good[1]; }.
        bad: .{ eval $bad[1]; }.
        block: .{
            $block[1].scope = $block.scope; //~ missing-attribute: on `bad { use use }`
            $block[2].scope = $block.scope;
            eval $block[1];
            eval $block[2];
        }.
        use: .{ String scope = $use.scope; }. //~ missing-attribute: on `bad use`
        typed: .{ $typed[1].given = 1; eval $typed[1]; int result = $typed[1].result; }.
        untyped: .{ $untyped[1].given = "a"; String result = $untyped[1]:result; }.
        echo: .{ $echo.result = $echo.given; }.
    }
}
language L { slices M roles syntax <+ run }
