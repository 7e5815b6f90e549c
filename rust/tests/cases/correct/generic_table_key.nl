// A symbol table fills and searches its map through generic helpers, and the map is later walked with forEach.
//! java 17
module generic_table_key.M {
    reference syntax {
        prog:  Program <-- Decl;
        var:   Decl <-- "var" Name ":" Spec;
        named: Spec <-- Name;
        name:  Name <-- /[a-z]+/;
    }
    role(check) {
        prog: .{ $prog.output = $$Table.layout(); }.
        var: .{ $$Table.declare($var[1].name, $var[2].type); }.
        named: .{ $named.type = $$Table.lookup($named[1].name); }.
        name: .{ $name.name = #0.text; }.
    }
}
endemic slice generic_table_key.E { declare { Table: generic_table_key.Table; } }
language L { slices generic_table_key.M endemic slices generic_table_key.E roles syntax < check }
