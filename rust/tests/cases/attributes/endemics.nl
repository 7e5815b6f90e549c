module M {
    imports { java.util.*; }
    reference syntax { fine: Program <-- "fine"; absent: Program <-- "absent"; wrong: Program <-- "wrong"; }
    role(run) {
        fine: .{ $$List.size(); $$Map.clear(); }.
        absent: .{ $$Set.clear(); }. //~ missing-endemic: «$$Set»
        wrong: .{ $$Deque.clear(); }. //~ bad-attribute-type: `$$Deque` is of type `HashSet`
    }
}
endemic slice Tables {
    declare {
        List: java.util.ArrayList<String>;
        static Map .{ java.util.Collections.synchronizedMap(new java.util.HashMap<>()) }.
        Deque: java.util.HashSet;
    }
}
language L { slices M endemic slices Tables roles syntax < run } //~ because: declares `Set`
