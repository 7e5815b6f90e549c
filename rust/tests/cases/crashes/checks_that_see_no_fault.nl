// Each check may throw, and each has something to do with the faulty node. None can tell it from a sound one.
//! conditions unmet
module M {
    imports { java.util.*; neverlang.runtime.ASTNode; neverlang.utils.AttributeList; }
    reference syntax {
        counted: Program <-- "count" Items;
        held: Program <-- "hold" Item;
        typed: Program <-- "type" Item;
        late: Program <-- "late" Item;
        found: Program <-- "find" Lookup;
        Items <-- Item "," Items;
        Items <-- Item;
        sound: Item <-- "sound";
        faulty: Item <-- "faulty";
        lookup: Lookup <-- /[a-z]+/;
    }
    role(check) {
        sound: .{ $sound.isNumber = true; }.
        faulty: .{ $faulty.isNumber = true; }.
        counted: .{ Registry.requireArity($counted[1].streamSymbolList("Items", "Item").count()); }.
        held: .{ Registry.define(new Registry.Definition($held[1])); }.
        typed: .{
            if (!(boolean) $typed[1].isNumber) throw new IllegalArgumentException();
            Registry.declare("x");
        }.
        late: .{ Registry.requireUnused(); }.
    }
    role(run) {
        sound: .{ $sound.a = 1; $sound.b = 1; $sound.c = 1; $sound.d = 1; }.
        faulty: .{ Registry.use(); }.
        lookup: .{ $lookup.number = Registry.NAMES.get(#0.text); }.
        counted: .{ AttributeList.collectFrom($counted[1], "a"); }. //~ missing-attribute
        held: .{ int b = $held[1].b; }. //~ missing-attribute
        typed: .{ int c = $typed[1].c; }. //~ missing-attribute
        late: .{ int d = $late[1].d; }. //~ missing-attribute
        found: .{ Integer number = $found[1].number; }. //~ bad-attribute-type
    }
}
language L { slices M roles syntax < check < run }
