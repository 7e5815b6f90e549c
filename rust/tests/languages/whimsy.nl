// A tree-walking interpreter for a dynamically typed scripting language with closures, lists, records and exceptions.
module whimsy.Script {
    reference syntax {
        script:  Program <-- Statements;
                 Statements <-- Statement Statements;
                 Statements <-- "";
        body:    Body <-- Statements;
        define:  Statement <-- "let" Name "=" Expr ";";
        assign:  Statement <-- Place "=" Expr ";";
        say:     Statement <-- "say" Expr ";";
                 Statement <-- Expr ";";
        local:   Place <-- Name;
        recall:  Atom <-- Name;
        name:    Name <-- /[a-z_][a-z0-9_]*/;
    }
    role(prepare) {
        name: .{ $name.id = #0.text; }.
    }
    role(evaluation) {
        script: .{
            try {
                eval $script[1];
            } catch (Unwind.Return | Unwind.Break stray) {
                throw new ScriptError("return or break has nowhere to go");
            }
            $script.output = $$Interpreter.transcript();
        }.
        body: .{ $$Interpreter.runIn($$Interpreter.scope().child(), $ctx, $body[1]); }.
        define: .{
            eval $define[2];
            $$Interpreter.scope().define($define[1].id, $define[2].value);
        }.
        assign: .{
            Place place = $assign[1]:place;
            eval $assign[2];
            place.store($assign[2].value);
        }.
        say: .{ $$Interpreter.say($say[1]:value); }.
        local: .{
            String id = $local[1].id;
            Scope scope = $$Interpreter.scope();
            Place variable = value -> scope.assign(id, value);
            $local.place = variable;
        }.
        recall: .{ $recall.value = $$Interpreter.scope().get($recall[1].id); }.
    }
}

module whimsy.Flow {
    reference syntax {
        branch:  Statement <-- "if" Expr "then" Body Rest;
        chained: Rest <-- "elif" Expr "then" Body Rest;
                 Rest <-- "else" Body "end";
                 Rest <-- "end";
        repeat:  Statement <-- "while" Expr "do" Body "end";
        each:    Statement <-- "for" Name "in" Expr "do" Body "end";
        leave:   Statement <-- "break" ";";
        raise:   Statement <-- "raise" Expr ";";
        attempt: Statement <-- "try" Body "rescue" Name Body "end";
    }
    role(evaluation) {
        branch: .{
            eval $branch[1];
            if (Values.truthy($branch[1].value)) {
                eval $branch[2];
            } else {
                eval $branch[3];
            }
        }.
        chained: .{ $ctx.eval(Values.truthy($chained[1]:value) ? $chained[2] : $chained[3]); }.
        repeat: .{
            while (Values.truthy($repeat[1]:value)) {
                $$Interpreter.tick();
                try {
                    eval $repeat[2];
                } catch (Unwind.Break done) {
                    break;
                }
            }
        }.
        each: .{
            String variable = $each[1].id;
            eval $each[2];
            try {
                for (Object item : Values.container($each[2].value).snapshot()) {
                    $$Interpreter.tick();
                    Scope round = $$Interpreter.scope().child();
                    round.define(variable, item);
                    $$Interpreter.runIn(round, $ctx, $each[3]);
                }
            } catch (Unwind.Break done) {
                // The remaining items are skipped.
            }
        }.
        leave: .{ throw new Unwind.Break(); }.
        raise: @{ throw new ScriptError($raise[1].value); }.
        attempt: .{
            try {
                eval $attempt[1];
            } catch (ScriptError error) {
                Scope handler = $$Interpreter.scope().child();
                handler.define($attempt[2].id, error.payload());
                $$Interpreter.runIn(handler, $ctx, $attempt[3]);
            }
        }.
    }
}

module whimsy.Functions {
    imports {
        java.util.*;
        neverlang.utils.AttributeList;
    }
    reference syntax {
        def:      Statement <-- "def" Name Formals Body "end";
        lambda:   Expr <-- "fn" Formals "->" Expr;
        noNames:  Formals <-- "(" ")";
        formals:  Formals <-- "(" Names ")";
                  Names <-- Name "," Names;
                  Names <-- Name;
        call:     Postfix <-- Postfix "(" Items ")";
        give:     Statement <-- "return" Expr ";";
    }
    role(prepare) {
        noNames: .{ $noNames.parameters = List.of(); }.
        formals: .{
            List<String> names = AttributeList.collectFrom($formals[1], "id");
            if (new HashSet<>(names).size() < names.size()) {
                throw new ScriptError("a parameter is repeated in " + names);
            }
            $formals.parameters = names;
        }.
    }
    role(evaluation) {
        def: .{
            Scope scope = $$Interpreter.scope();
            scope.define($def[1].id, new Procedure($def[2].parameters, $def[3], scope));
        }.
        lambda: .{ $lambda.value = new Lambda($lambda[1].parameters, $lambda[2], $$Interpreter.scope()); }.
        call: .{
            Object callee = $call[1]:value;
            List<Object> arguments = $call[2]:values;
            $call.value = $$Interpreter.call($ctx, callee, arguments);
        }.
        give: .{
            eval $give[1];
            throw new Unwind.Return($give[1].value);
        }.
    }
}

// A recursive call overwrites the attributes of the nodes that it shares with its caller,
// so every action saves one operand's value before it evaluates the next.
module whimsy.Operators {
    reference syntax {
                 Expr <-- Or;
        either:  Or <-- Or "or" And;
                 Or <-- And;
        both:    And <-- And "and" Test;
                 And <-- Test;
        deny:    Test <-- "not" Test;
        same:    Test <-- Sum "==" Sum;
        below:   Test <-- Sum "<" Sum;
                 Test <-- Sum;
        add:     Sum <-- Sum "+" Term;
        sub:     Sum <-- Sum "-" Term;
                 Sum <-- Term;
        mul:     Term <-- Term "*" Factor;
        div:     Term <-- Term "/" Factor;
                 Term <-- Factor;
        neg:     Factor <-- "-" Factor;
                 Factor <-- Postfix;
                 Postfix <-- Atom;
                 Atom <-- "(" Expr ")";
    }
    role(evaluation) {
        either: .{
            Object left = $either[1]:value;
            if (Values.truthy(left)) {
                $either.value = left;
            } else {
                $either.value = $either[2]:value;
            }
        }.
        both: .{
            Object result = $both[1]:value;
            if (Values.truthy(result)) {
                eval $both[2];
                result = $both[2].value;
            }
            $both.value = result;
        }.
        deny: @{ $deny.value = !Values.truthy($deny[1].value); }.
        same: .{ $same.value = Values.same($same[1]:value, $same[2]:value); }.
        below: .{ $below.value = Values.less($below[1]:value, $below[2]:value); }.
        add: .{ $add.value = Values.add($add[1]:value, $add[2]:value); }.
        sub: .{ $sub.value = Values.number($sub[1]:value) - Values.number($sub[2]:value); }.
        mul: .{ $mul.value = Values.number($mul[1]:value) * Values.number($mul[2]:value); }.
        div: .{
            double dividend = Values.number($div[1]:value);
            double divisor = Values.number($div[2]:value);
            if (divisor == 0) {
                throw new ScriptError("division by zero");
            }
            $div.value = dividend / divisor;
        }.
        neg: @{ $neg.value = -Values.number($neg[1].value); }.
    }
}

module whimsy.Data {
    imports {
        java.util.*;
        neverlang.runtime.ASTNode;
    }
    reference syntax {
        number:  Atom <-- /[0-9]+(\.[0-9]+)?/;
        text:    Atom <-- /'[^']*'/;
        yes:     Atom <-- "true";
        no:      Atom <-- "false";
        nil:     Atom <-- "nil";
        list:    Atom <-- "[" Items "]";
        none:    Items <-- "";
        some:    Items <-- ExprList;
                 ExprList <-- Expr "," ExprList;
                 ExprList <-- Expr;
        object:  Atom <-- "{" Fields "}";
                 Fields <-- Field "," Fields;
                 Fields <-- Field;
        field:   Field <-- Name ":" Expr;
        element: Postfix <-- Postfix "[" Expr "]";
        member:  Postfix <-- Postfix "." Name;
        cell:    Place <-- Postfix "[" Expr "]";
        slot:    Place <-- Postfix "." Name;
    }
    role(prepare) {
        number: .{ $number.value = Double.valueOf(#0.text); }.
        text: .{ $text.value = #0.text.substring(1, #0.text.length() - 1); }.
        yes: .{ $yes.value = true; }.
        no: .{ $no.value = false; }.
        nil: .{ $nil.value = null; }.
        field: .{ $field.key = $field[1].id; }.
    }
    role(evaluation) {
        list: @{
            List<Object> items = $list[1].values;
            $list.value = new ListValue(items);
        }.
        none: .{ $none.values = new ArrayList<Object>(); }.
        some: .{
            List<Object> values = new ArrayList<>();
            $some[1].streamSymbolList("ExprList", "Expr").forEach(item -> values.add($ctx.evalReturn(item, "value")));
            $some.values = values;
        }.
        object: .{
            RecordValue result = new RecordValue();
            for (ASTNode entry : $object[1].streamSymbolList("Fields", "Field").toList()) {
                $ctx.eval(entry);
                result.put(entry.getValue("key"), entry.getValue("content"));
            }
            $object.value = result;
        }.
        field: .{ $field.content = $field[2]:value; }.
        element: .{ $element.value = Values.container($element[1]:value).at($element[2]:value); }.
        member: .{
            eval $member[1];
            $member.value = Values.container($member[1].value).at($member[2].id);
        }.
        cell: .{ $cell.place = Values.container($cell[1]:value).place($cell[2]:value); }.
        slot: .{ $slot.place = Values.container($slot[1]:value).place($slot[2].id); }.
    }
}

endemic slice whimsy.State {
    declare {
        Interpreter: whimsy.Interpreter;
    }
}

language whimsy.Lang {
    slices
        whimsy.Script
        whimsy.Flow
        whimsy.Functions
        whimsy.Operators
        whimsy.Data
    endemic slices
        whimsy.State
    roles syntax < prepare <+ evaluation
}
