module M {
    imports { java.util.*; }
    reference syntax {
        helper: Program <-- "helper" Item;
        boxed: Program <-- "boxed" Item;
        mapped: Program <-- "mapped" Item;
        nothing: Program <-- "nothing" Item;
        argument: Program <-- "argument" Item;
        fitting: Program <-- "fitting" Item;
        lookup: Program <-- "lookup" Item;
        item: Item <-- "x";
    }
    role(run) {
        item: .{
            $item.text = "a";
            $item.none = null;
            List<String> words = new ArrayList<>();
            words.add("a");
            $item.words = words;
            Map<String, Double> prices = Collections.singletonMap("a", 1.5);
            $item.price = prices.getOrDefault(#0.text, 0.0);
        }.
        helper: .{ Numbers.twice($helper[1].text); }. //~ bad-attribute-type: of type `String`
        boxed: .{ int number = (Integer) new Numbers.Slot($boxed[1].text).content; }. //~ bad-attribute-type
        mapped: .{ int number = (Integer) $mapped[1].getValues().get("text"); }. //~ bad-attribute-type
        nothing: .{ int number = $nothing[1].none; }. //~ bad-attribute-type: may be null
        argument: .{ List<Integer> words = $argument[1].words; int first = words.get(0); }. //~ bad-attribute-type: `List<Integer>`
        fitting: .{ List<String> words = $fitting[1].words; String first = words.get(0); }.
        lookup: .{ double price = $lookup[1].price; }.
    }
}
language L { slices M roles syntax < run }
