// Java allows a class that is of two unrelated interfaces. A cast between them is an error unless one is known.
module M {
    imports { java.util.*; java.util.function.*; }
    reference syntax {
        map: Program <-- "map" V;
        set: Program <-- "set" V;
        own: Program <-- "own" V;
        deque: Program <-- "deque" V;
        shared: Program <-- "shared" V;
        v: V <-- "v";
    }
    role(run) {
        v: .{
            $v.list = Arrays.asList("a");
            $v.stream = Arrays.asList("a").stream();
            $v.shape = Shapes.shape();
            $v.linked = Shapes.linked(); //~ unproven-attribute: `Deque`
            $v.round = Shapes.shape(); //~ unproven-attribute: `Round`
        }.
        map: .{ Map<String, String> map = $map[1].list; }. //~ bad-attribute-type
        set: .{ Set<String> set = $set[1].stream; }. //~ bad-attribute-type
        own: .{ Runnable task = $own[1].shape; }. //~ bad-attribute-type
        deque: .{ Deque<String> deque = $deque[1].linked; }.
        shared: .{ Shapes.Round round = $shared[1].round; }.
    }
}
language L { slices M roles syntax < run }
