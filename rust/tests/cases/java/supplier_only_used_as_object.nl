// A supplier is declared with the wrong type argument, but what it gives is only ever used as an Object, so nothing is cast.
//! java 17
module supplier_only_used_as_object.Main {
    imports { java.util.function.Supplier; }
    reference syntax {
        show: Program <-- "show" Item;
        item: Item <-- /[0-9]/;
    }
    role(evaluation) {
        show: .{
            Supplier<Boolean> inner = $show[1].later; //~ unproven-attribute
            Supplier<Object> outer = () -> inner.get();
            System.out.println(outer.get());
        }.
        item: .{
            Supplier<Integer> later = () -> 7;
            $item.later = later;
        }.
    }
}
language L { slices supplier_only_used_as_object.Main roles syntax < evaluation }
//! needs debug information
