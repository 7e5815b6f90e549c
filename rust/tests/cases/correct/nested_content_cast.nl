// A list of tuples, each a list of constants, is turned into rows by a stream inside a closure that runs later.
//! java 17
module nested_content_cast.M {
    imports { java.util.*; neverlang.utils.AttributeList; }
    reference syntax {
        prog:  Program <-- Table;
        table: Table <-- "table" Words Tuples;
               Tuples <-- Tuple Tuples;
               Tuples <-- Tuple;
        tuple: Tuple <-- "[" Words "]";
               Words <-- Word Words;
               Words <-- Word;
        word:  Word <-- /[a-z]/;
    }
    role(build) {
        prog: .{ ((Runnable) $prog[1].action).run(); }.
        table: .{
            List<String> columns = AttributeList.collectFrom($table[1], "text");
            List<List<Object>> tuples = AttributeList.collectFrom($table[2], "cells");
            Runnable action = () -> $$Catalog.define("t", tuples.stream().map(tuple -> Row.of(columns, tuple)).toList());
            $table.action = action;
        }.
        tuple: .{ $tuple.cells = AttributeList.collectFrom($tuple[1], "text"); }.
        word: .{ $word.text = #0.text; }.
    }
}
endemic slice nested_content_cast.E { declare { Catalog: nested_content_cast.Catalog; } }
language L { slices nested_content_cast.M endemic slices nested_content_cast.E roles syntax < build }
