// A statically typed query language over in-memory tables. Both roles are manual: `bind` hands a schema down and
// types up, `execute` hands rows down and values up.
module relq.Script {
    imports {
        java.util.*;
    }
    reference syntax {
        script: Program <-- Commands;
                Commands <-- Commands Command ";";
                Commands <-- Command ";";
        create: Command <-- "table" Ident "(" Columns ")";
        cols:   Columns <-- Columns "," Column;
        col:    Columns <-- Column;
        column: Column <-- Ident TypeName;
        tInt:   TypeName <-- "int";
        tText:  TypeName <-- "text";
        tBool:  TypeName <-- "bool";
        insert: Command <-- "insert" Ident "(" Items ")";
        delete: Command <-- "delete" Ident "where" Expr;
        show:   Command <-- "show" Query;
        ident:  Ident <-- /[a-z_][a-z0-9_]*/;
    }
    role(bind) {
        create: @{ $$Catalog.create($create[1].name, new Schema($create[2].columns)); }.
        cols: @{
            List<Column> columns = $cols[1].columns;
            columns.add($cols[2].column);
            $cols.columns = columns;
        }.
        col: @{
            List<Column> columns = new ArrayList<>();
            columns.add($col[1].column);
            $col.columns = columns;
        }.
        column: @{ $column.column = new Column($column[1].name, $column[2].type); }.
        tInt: .{ $tInt.type = Type.INT; }.
        tText: .{ $tText.type = Type.TEXT; }.
        tBool: .{ $tBool.type = Type.BOOL; }.
        insert: .{
            Table table = $$Catalog.table($insert[1]:name);
            $insert[2].scope = Schema.EMPTY;
            eval $insert[2];
            table.schema().requireSameTypes($insert[2].columns);
            $insert.table = table;
        }.
        delete: .{
            eval $delete[1];
            Table table = $$Catalog.table($delete[1].name);
            $delete[2].scope = table.schema();
            Type.BOOL.require($delete[2]:type);
            $delete.table = table;
        }.
        ident: .{ $ident.name = #0.text; }.
    }
    role(execute) {
        script: @{ $script.output = $$Catalog.printed(); }.
        insert: .{
            Table target = $insert.table;
            $insert[2].row = Row.EMPTY;
            target.rows().add($insert[2]:tuple);
        }.
        delete: .{
            Table victim = $delete.table;
            for (Iterator<Row> it = victim.rows().iterator(); it.hasNext(); ) {
                $delete[2].row = it.next();
                eval $delete[2];
                if (Type.asBool($delete[2].value)) {
                    it.remove();
                }
            }
        }.
        show: .{
            eval $show[1];
            $$Catalog.print($show[1].schema, $show[1].rows);
        }.
    }
}

module relq.Pipelines {
    imports {
        java.util.*;
    }
    reference syntax {
        from:   Query <-- "from" Ident;
        pipe:   Query <-- Query "|" Stage;
        where:  Stage <-- "where" Expr;
        select: Stage <-- "select" Items;
        sort:   Stage <-- "sort" Expr Direction;
        take:   Stage <-- "take" Integer;
        cross:  Stage <-- "cross" "(" Query ")";
        tally:  Stage <-- "count" "as" Ident;
        asc:    Direction <-- "";
        desc:   Direction <-- "desc";
    }
    role(bind) {
        from: @{
            Table table = $$Catalog.table($from[1].name);
            $from.source = table;
            $from.schema = table.schema();
        }.
        pipe: .{
            eval $pipe[1];
            $pipe[2].scope = $pipe[1].schema;
            eval $pipe[2];
            $pipe.schema = $pipe[2].schema;
        }.
        where: .{
            $where[1].scope = $where.scope;
            eval $where[1];
            Type.BOOL.require($where[1].type);
            $where.schema = $where.scope;
        }.
        select: .{
            $select[1].scope = $select.scope;
            $select.schema = new Schema($select[1]:columns);
        }.
        sort: .{
            Schema scope = $sort.scope;
            $sort[1].scope = scope;
            eval $sort[1];
            eval $sort[2];
            $sort.schema = scope;
        }.
        take: @{ $take.schema = $take.scope; }.
        cross: @{
            Schema outer = $cross.scope;
            $cross.schema = outer.concat($cross[1].schema);
        }.
        tally: @{ $tally.schema = new Schema(List.of(new Column($tally[1].name, Type.INT))); }.
        asc: .{ $asc.descending = false; }.
        desc: .{ $desc.descending = true; }.
    }
    role(execute) {
        from: .{
            Table source = $from.source;
            $from.rows = List.copyOf(source.rows());
        }.
        pipe: .{
            $pipe[2].input = $pipe[1]:rows;
            $pipe.rows = $pipe[2]:rows;
        }.
        where: .{
            List<Row> candidates = $where.input;
            List<Row> kept = new ArrayList<>();
            for (Row row : candidates) {
                $where[1].row = row;
                if (Type.asBool($where[1]:value)) {
                    kept.add(row);
                }
            }
            $where.rows = kept;
        }.
        select: .{
            List<Row> input = $select.input;
            $select.rows = input.stream().map(row -> {
                $select[1].row = row;
                eval $select[1];
                return (Row) $select[1].tuple;
            }).toList();
        }.
        sort: .{
            List<Row> unsorted = $sort.input;
            Map<Row, Object> keys = new HashMap<>();
            for (Row row : unsorted) {
                $sort[1].row = row;
                keys.put(row, $sort[1]:value);
            }
            Comparator<Row> order = Comparator.comparing(keys::get, Type::compare);
            boolean descending = $sort[2].descending;
            $sort.rows = unsorted.stream().sorted(descending ? order.reversed() : order).toList();
        }.
        take: .{
            List<Row> all = $take.input;
            long limit = $take[1].literal;
            $take.rows = all.stream().limit(limit).toList();
        }.
        cross: @{ $cross.rows = Row.product($cross.input, $cross[1].rows); }.
        tally: .{
            List<Row> counted = $tally.input;
            $tally.rows = List.of(Row.EMPTY.with((long) counted.size()));
        }.
    }
}

module relq.Projections {
    imports {
        java.util.*;
    }
    reference syntax {
        many:  Items <-- Items "," Item;
        one:   Items <-- Item;
        named: Item <-- Expr "as" Ident;
        bare:  Item <-- Expr;
    }
    role(bind) {
        many: .{
            $many[1].scope = $many.scope;
            $many[2].scope = $many.scope;
            List<Column> before = $many[1]:columns;
            List<Column> all = new ArrayList<>(before);
            all.add($many[2]:column);
            $many.columns = all;
        }.
        one: .{
            $one[1].scope = $one.scope;
            Column only = $one[1]:column;
            $one.columns = List.of(only);
        }.
        named: .{
            $named[1].scope = $named.scope;
            $named.column = new Column($named[2]:name, $named[1]:type);
        }.
        bare: .{
            $bare[1].scope = $bare.scope;
            eval $bare[1];
            Optional<String> heading = $n.ntchild(0).getOptValue("heading");
            $bare.column = new Column(heading.orElse("?"), $bare[1].type);
        }.
    }
    role(execute) {
        many: .{
            Row row = $many.row;
            $many[1].row = row;
            $many[2].row = row;
            Row prefix = $many[1]:tuple;
            $many.tuple = prefix.with($many[2]:value);
        }.
        one: .{
            $one[1].row = $one.row;
            $one.tuple = Row.EMPTY.with($one[1]:value);
        }.
        named: .{
            $named[1].row = $named.row;
            $named.value = $named[1]:value;
        }.
        bare: .{ Down.pass($ctx, $n, "row"); }.
    }
}

module relq.Expressions {
    reference syntax {
        both:   Expr <-- Expr "and" Test;
        test:   Expr <-- Test;
        less:   Test <-- Sum "<" Sum;
        equal:  Test <-- Sum "=" Sum;
        negate: Test <-- "not" Test;
        sum:    Test <-- Sum;
        plus:   Sum <-- Sum "+" Atom;
        atom:   Sum <-- Atom;
        field:  Atom <-- Ident;
        number: Atom <-- Integer;
        string: Atom <-- /'[^']*'/;
        group:  Atom <-- "(" Expr ")";
        any:    Atom <-- "exists" "(" Query ")";
        digits: Integer <-- /[0-9]+/;
    }
    role(bind) {
        both: .{
            Down.pass($ctx, $n, "scope");
            Type.BOOL.require($both[1].type);
            Type.BOOL.require($both[2].type);
            $both.type = Type.BOOL;
        }.
        test: .{ Down.pass($ctx, $n, "scope"); }.
        less: .{
            Down.pass($ctx, $n, "scope");
            $less.type = Type.comparison($less[1].type, $less[2].type);
        }.
        equal: .{
            Down.pass($ctx, $n, "scope");
            $equal.type = Type.comparison($equal[1].type, $equal[2].type);
        }.
        negate: .{
            $negate[1].scope = $negate.scope;
            Type.BOOL.require($negate[1]:type);
        }.
        sum: .{ Down.pass($ctx, $n, "scope"); }.
        plus: .{
            Down.pass($ctx, $n, "scope");
            Type left = $plus[1].type;
            left.require($plus[2].type);
            if (left == Type.BOOL) {
                throw new QueryException("cannot add truth values");
            }
            $plus.type = left;
        }.
        atom: .{ Down.pass($ctx, $n, "scope"); }.
        field: @{
            Schema visible = $field.scope;
            String name = $field[1].name;
            int slot = visible.indexOf(name);
            $field.slot = slot;
            $field.heading = name;
            $field.type = visible.columns().get(slot).type();
        }.
        number: @{ $number.type = Type.INT; }.
        string: .{ $string.type = Type.TEXT; }.
        group: .{ Down.pass($ctx, $n, "scope"); }.
        any: @{ $any.type = Type.BOOL; }.
        digits: .{ $digits.literal = Type.parseInt(#0.text); }.
    }
    role(execute) {
        both: .{
            $both[1].row = $both.row;
            if (Type.asBool($both[1]:value)) {
                $both[2].row = $both.row;
                $both.value = $both[2]:value;
            } else {
                $both.value = false;
            }
        }.
        test: .{ Down.pass($ctx, $n, "row"); }.
        less: .{
            Down.pass($ctx, $n, "row");
            $less.value = Type.compare($less[1].value, $less[2].value) < 0;
        }.
        equal: .{
            Down.pass($ctx, $n, "row");
            $equal.value = Type.compare($equal[1].value, $equal[2].value) == 0;
        }.
        negate: .{
            Down.pass($ctx, $n, "row");
            $negate.value = !Type.asBool($negate[1].value);
        }.
        sum: .{ Down.pass($ctx, $n, "row"); }.
        plus: .{
            Down.pass($ctx, $n, "row");
            Object a = $plus[1].value;
            Object b = $plus[2].value;
            if (a instanceof Long x && b instanceof Long y) {
                $plus.value = x + y;
            } else {
                $plus.value = a.toString() + b;
            }
        }.
        atom: .{ Down.pass($ctx, $n, "row"); }.
        field: .{
            Row current = $field.row;
            $field.value = current.get($field.slot);
        }.
        number: .{ $number.value = $number[1].literal; }.
        string: .{ $string.value = #0.text.replace("'", ""); }.
        group: .{ Down.pass($ctx, $n, "row"); }.
        any: @{
            java.util.List<Row> found = $any[1].rows;
            $any.value = !found.isEmpty();
        }.
    }
}

endemic slice relq.Database {
    declare {
        Catalog: relq.Catalog;
    }
}

language relq.QueryLang {
    slices
        relq.Script
        relq.Pipelines
        relq.Projections
        relq.Expressions
    endemic slices
        relq.Database
    roles syntax <+ bind <+ execute
}
