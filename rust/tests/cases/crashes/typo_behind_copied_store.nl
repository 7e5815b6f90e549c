// A plain misspelling lies behind an action that copies a store, whose stored rules may throw; it should be an error, not a warning.
//! java 17
module typo_behind_copied_store.Main {
    imports { java.util.List; java.util.function.BiConsumer; java.util.function.Predicate; typo_behind_copied_store.*; }
    reference syntax {
        Program <-- Order;
        Program <-- Order ";" Program;
        open: Order <-- "open" Name Limit;
        stock: Order <-- "stock" Name Name Amount;
        count: Order <-- "count" Lot;
        lot: Lot <-- "in" Name;
        narrow: Lot <-- Lot "if" Test;
        cap: Limit <-- "cap" Amount;
        distinct: Limit <-- "distinct";
        over: Test <-- Name "over" Amount;
        name: Name <-- /[A-Z]+/;
        amount: Amount <-- /[0-9]/;
    }
    role(evaluation) {
        open: .{
            Depot depot = new Depot();
            depot.addBay(new Bay($open[1].name, $open[2].rule));
            $$Depots.put($open[1].name, depot);
        }.
        stock: .{
            Crate crate = new Crate();
            crate.put($stock[2].name, $stock[3].amount);
            $$Depots.get($stock[1].name).add(crate);
        }.
        count: .{
            Depot depot = $count[1].depot; //~ missing-attribute
            System.out.println(depot.size());
        }.
        lot: .{
            if (!$$Depots.containsKey($lot[1].name)) throw new IllegalArgumentException("no such depot");
            $lot.depot = $$Depots.get($lot[1].name).copy();
        }.
        narrow: .{
            Depot depot = $narrow[1].depot; //~ missing-attribute
            depot.keep($narrow[2].test);
            $narrow.depto = depot;
        }.
        cap: .{
            BiConsumer<List<Amount>, Amount> rule = (others, amount) -> {
                if (amount.minus($cap[1].amount) > 0) throw new IllegalStateException("too much");
            };
            $cap.rule = rule;
        }.
        distinct: .{
            BiConsumer<List<Amount>, Amount> rule = (others, amount) -> {
                if (others.contains(amount)) throw new IllegalStateException("twice");
            };
            $distinct.rule = rule;
        }.
        over: .{
            Predicate<Crate> test = crate -> {
                Amount amount = crate.get($over[1].name);
                return amount != null && amount.minus($over[2].amount) > 0;
            };
            $over.test = test;
        }.
        name: .{ $name.name = #0.text; }.
        amount: .{ $amount.amount = new Amount(Integer.parseInt(#0.text)); }.
    }
}
endemic slice typo_behind_copied_store.Store { declare { Depots: typo_behind_copied_store.Depots; } }
language L { slices typo_behind_copied_store.Main endemic slices typo_behind_copied_store.Store roles syntax < evaluation }
//! conditions unmet
