module M {
    imports { java.util.*; java.util.stream.*; }
    reference syntax {
        kept: Program <-- "kept" Item;
        sorted: Program <-- "sorted" Item;
        grouped: Program <-- "grouped" Item;
        item: Item <-- "x";
    }
    role(run) {
        item: .{ $item.rank = 1; }.
        kept: .{
            Comparator<Integer> order = Comparator.comparing(any -> (Integer) $kept[1].rank);
            order.compare(1, 2);
        }.
        sorted: .{ Arrays.asList(2, 1).sort(Comparator.comparing(any -> (Integer) $sorted[1].rank)); }.
        grouped: .{ Stream.of(1).collect(Collectors.groupingBy(any -> (Integer) $grouped[1].rank, Collectors.counting())); }.
    }
}
language L { slices M roles syntax < run }
