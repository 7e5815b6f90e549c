// A set factory returns its argument if that is already such a set, and is given a collected list, which is not.
//! java 17
module copy_of_collected_list.M {
    imports { java.util.*; neverlang.utils.AttributeList; }
    reference syntax {
        main: Program <-- Literal;
        literal: Literal <-- "{" Numbers "}";
        Numbers <-- Number "," Numbers;
        Numbers <-- Number;
        number: Number <-- /[0-9]+/;
    }
    role(evaluation) {
        number: .{ $number.number = Integer.valueOf(#0.text); }.
        literal: .{ List<Integer> items = AttributeList.collectFrom($literal[1], "number"); $literal.value = Frozen.copyOf(items); }.
        main: .{ Set<Integer> set = $main[1].value; System.out.println(set); }.
    }
}
language L { slices copy_of_collected_list.M roles syntax < evaluation }
