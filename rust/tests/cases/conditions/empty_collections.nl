// A collection that only a loop fills is empty in the program that has no round.
module M {
    imports { java.util.*; neverlang.utils.AttributeList; }
    reference syntax {
        counts: Program <-- "counts" Group;
        distinct: Program <-- "distinct" Group;
        top: Program <-- "top" Group;
        group: Group <-- "(" Items ")";
        Items <-- Item Items;
        Items <-- "";
        item: Item <-- /[a-z]/;
    }
    role(run) {
        item: .{ $item.name = #0.text; }.
        group: .{
            List<String> names = AttributeList.collectFrom($group[1], "name");
            Map<String, Integer> counts = new TreeMap<>();
            Set<String> distinct = new HashSet<>();
            Deque<String> stack = new ArrayDeque<>();
            for (String name : names) { counts.put(name, 1); distinct.add(name); stack.push(name); }
            if (!counts.isEmpty()) $group.counts = counts;
            if (distinct.size() > 0) $group.distinct = distinct;
            if (!stack.isEmpty()) $group.top = stack.peek();
        }.
        counts: .{ Object counts = $counts[1].counts; }. //~ missing-attribute: on `counts ( )`
        distinct: .{ Object distinct = $distinct[1].distinct; }. //~ missing-attribute: on `distinct ( )`
        top: .{ Object top = $top[1].top; }. //~ missing-attribute: on `top ( )`
    }
}
language L { slices M roles syntax < run }
