module M {
    reference syntax {
        main: Program <-- "main" Block;
        marked: Block <-- "marked" Near;
        Block <-- "plain" Far;
        near: Near <-- "near";
        far: Far <-- "far";
    }
    role(run) {
        main: .{ $main.file = "a"; eval $main[1]; }.
        marked: .{ $marked.depth = 1; eval $marked[1]; }.
        near: .{
            int depth = $n.getParent().getValue("depth");
            String file = $ctx.root().getValue("file");
        }.
        far: .{ int depth = $n.getParent().getValue("depth"); }. //~ missing-attribute: on `main plain far` when []
    }
}
language L { slices M roles syntax <+ run }
