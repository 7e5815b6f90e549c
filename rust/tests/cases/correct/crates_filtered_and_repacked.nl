// Stored tests and rules read attributes when they run, and are run from nested loops over a store; a check should take well under a second.
//! java 17
module crates_filtered_and_repacked.Main {
    imports { java.util.List; java.util.function.BiConsumer; java.util.function.Predicate; crates_filtered_and_repacked.*; }
    reference syntax {
        Program <-- Order;
        Program <-- Order ";" Program;
        open: Order <-- "open" Name Limit;
        stock: Order <-- "stock" Name Name Amount;
        repack: Order <-- "repack" Name Name Amount "if" Test;
        count: Order <-- "count" Lot;
        lot: Lot <-- "in" Name;
        narrow: Lot <-- Lot "if" Test;
        cap: Limit <-- "cap" Amount;
        distinct: Limit <-- "distinct";
        both: Test <-- Test "and" Test;
        either: Test <-- Test "or" Test;
        not: Test <-- "not" Test;
        over: Test <-- Name "over" Amount;
        under: Test <-- Name "under" Amount;
        exactly: Test <-- Name "exactly" Amount;
        unlike: Test <-- Name "unlike" Amount;
        least: Test <-- Name "least" Amount;
        most: Test <-- Name "most" Amount;
        near: Test <-- Name "near" Amount;
        far: Test <-- Name "far" Amount;
        name: Name <-- /[A-Z]+/;
        single: Amount <-- "single";
        pair: Amount <-- "pair";
        dozen: Amount <-- "dozen";
        gross: Amount <-- "gross";
        nothing: Amount <-- "nothing";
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
        repack: .{
            String changed = $repack[2].name;
            Amount amount = $repack[3].amount;
            Predicate<Crate> test = $repack[4].test;
            Depot depot = $$Depots.get($repack[1].name);
            Depot next = depot.copy();
            next.keep(crate -> false);
            depot.crates().forEach(crate -> {
                if (test.test(crate)) {
                    Crate other = new Crate();
                    crate.keySet().forEach(key -> other.put(key, key.equals(changed) ? amount : crate.get(key)));
                    next.add(other);
                } else {
                    next.add(crate);
                }
            });
            $$Depots.put($repack[1].name, next);
        }.
        count: .{
            Depot depot = $count[1].depot;
            System.out.println(depot.size());
        }.
        lot: .{
            if (!$$Depots.containsKey($lot[1].name)) throw new IllegalArgumentException("no such depot");
            $lot.depot = $$Depots.get($lot[1].name).copy();
        }.
        narrow: .{
            Depot depot = $narrow[1].depot;
            depot.keep($narrow[2].test);
            $narrow.depot = depot;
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
        both: .{
            Predicate<Crate> left = $both[1].test;
            Predicate<Crate> right = $both[2].test;
            Predicate<Crate> test = crate -> left.test(crate) && right.test(crate);
            $both.test = test;
        }.
        either: .{
            Predicate<Crate> left = $either[1].test;
            Predicate<Crate> right = $either[2].test;
            Predicate<Crate> test = crate -> left.test(crate) || right.test(crate);
            $either.test = test;
        }.
        not: .{
            Predicate<Crate> inner = $not[1].test;
            Predicate<Crate> test = crate -> !inner.test(crate);
            $not.test = test;
        }.
        over: .{
            Predicate<Crate> test = crate -> {
                Amount amount = crate.get($over[1].name);
                return amount != null && amount.minus($over[2].amount) > 0;
            };
            $over.test = test;
        }.
        under: .{
            Predicate<Crate> test = crate -> {
                Amount amount = crate.get($under[1].name);
                return amount != null && amount.minus($under[2].amount) < 0;
            };
            $under.test = test;
        }.
        exactly: .{
            Predicate<Crate> test = crate -> {
                Amount amount = crate.get($exactly[1].name);
                return amount != null && amount.minus($exactly[2].amount) == 0;
            };
            $exactly.test = test;
        }.
        unlike: .{
            Predicate<Crate> test = crate -> {
                Amount amount = crate.get($unlike[1].name);
                return amount != null && amount.minus($unlike[2].amount) != 0;
            };
            $unlike.test = test;
        }.
        least: .{
            Predicate<Crate> test = crate -> {
                Amount amount = crate.get($least[1].name);
                return amount != null && amount.minus($least[2].amount) >= 0;
            };
            $least.test = test;
        }.
        most: .{
            Predicate<Crate> test = crate -> {
                Amount amount = crate.get($most[1].name);
                return amount != null && amount.minus($most[2].amount) <= 0;
            };
            $most.test = test;
        }.
        near: .{
            Predicate<Crate> test = crate -> {
                Amount amount = crate.get($near[1].name);
                return amount != null && amount.minus($near[2].amount) / 2 == 0;
            };
            $near.test = test;
        }.
        far: .{
            Predicate<Crate> test = crate -> {
                Amount amount = crate.get($far[1].name);
                return amount != null && amount.minus($far[2].amount) / 2 != 0;
            };
            $far.test = test;
        }.
        name: .{ $name.name = #0.text; }.
        single: .{ $single.amount = new Amount.Single(); }.
        pair: .{ $pair.amount = new Amount.Pair(); }.
        dozen: .{ $dozen.amount = new Amount.Dozen(); }.
        gross: .{ $gross.amount = new Amount.Gross(); }.
        nothing: .{ $nothing.amount = null; }.
    }
}
endemic slice crates_filtered_and_repacked.Store { declare { Depots: crates_filtered_and_repacked.Depots; } }
language L { slices crates_filtered_and_repacked.Main endemic slices crates_filtered_and_repacked.Store roles syntax < evaluation }
