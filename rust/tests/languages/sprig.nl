// Sprig: a dynamically typed scripting language with closures, lists and exceptions.
// `prepare` reads the tokens, `resolve` binds each variable to its scope, and `run` interprets.
module sprig.Core {
    reference syntax {
        prog:    Program <-- Statements;
                 Statements <-- Statement Statements;
                 Statements <-- "";
        block:   Block <-- "{" Statements "}";
        print:   Statement <-- "print" Expression ";";
                 Statement <-- Expression ";";
        ident:   Identifier <-- /[a-z][a-zA-Z0-9]*/;
    }
    role(prepare) {
        ident: .{ $ident.name = #0.text; }.
    }
    role(resolve) {
        block: .{
            $$Resolver.open();
            eval $block[1];
            $$Resolver.close();
        }.
    }
    role(run) {
        prog: .{
            try {
                eval $prog[1];
            } catch (Raised uncaught) {
                $$Machine.print("uncaught: " + Values.show(uncaught.payload()));
            }
            $prog.output = $$Machine.transcript();
        }.
        block: .{ $$Machine.within($$Machine.frame().child(), () -> $ctx.eval($block[1])); }.
        print: @{ $$Machine.print(Values.show($print[1].value)); }.
    }
}

module sprig.Variables {
    reference syntax {
        let:     Statement <-- "let" Identifier "=" Expression ";";
        assign:  Statement <-- Identifier "=" Expression ";";
        ref:     Primary <-- Identifier;
    }
    role(resolve) {
        let: .{
            eval $let[2];
            $$Resolver.declare($let[1].name);
        }.
        assign: @{ $assign.distance = $$Resolver.distanceTo($assign[1].name); }.
        ref: .{ $ref.distance = $$Resolver.distanceTo($ref[1].name); }.
    }
    role(run) {
        let: .{
            Object initial = $let[2]:value;
            $$Machine.frame().put($let[1].name, initial);
        }.
        assign: .{
            eval $assign[2];
            int distance = $assign.distance;
            $$Machine.frame().ancestor(distance).put($assign[1].name, $assign[2].value);
        }.
        ref: .{
            int distance = $ref.distance;
            $ref.value = $$Machine.frame().ancestor(distance).get($ref[1].name);
        }.
    }
}

module sprig.Control {
    reference syntax {
        cond:    Statement <-- "if" Expression Block Otherwise;
                 Otherwise <-- "else" Block;
                 Otherwise <-- "";
        loop:    Statement <-- "while" Expression Block;
        each:    Statement <-- "for" Identifier "in" Expression Block;
        attempt: Statement <-- "try" Block "rescue" Identifier Block;
        raise:   Statement <-- "raise" Expression ";";
    }
    role(resolve) {
        each: .{
            eval $each[2];
            $$Resolver.open();
            $$Resolver.declare($each[1].name);
            eval $each[3];
            $$Resolver.close();
        }.
        attempt: .{
            eval $attempt[1];
            $$Resolver.open();
            $$Resolver.declare($attempt[2].name);
            eval $attempt[3];
            $$Resolver.close();
        }.
    }
    role(run) {
        cond: .{
            eval $cond[1];
            $ctx.eval(Values.isTrue($cond[1].value) ? $cond[2] : $cond[3]);
        }.
        loop: .{
            while (Values.isTrue($loop[1]:value)) {
                eval $loop[2];
            }
        }.
        each: .{
            eval $each[2];
            String variable = $each[1].name;
            for (Object item : Values.list($each[2].value)) {
                Frame frame = $$Machine.frame().child();
                frame.put(variable, item);
                $$Machine.within(frame, () -> $ctx.eval($each[3]));
            }
        }.
        attempt: .{
            try {
                eval $attempt[1];
            } catch (Raised raised) {
                Frame frame = $$Machine.frame().child();
                frame.put($attempt[2].name, raised.payload());
                $$Machine.within(frame, () -> $ctx.eval($attempt[3]));
            }
        }.
        raise: @{ throw new Raised($raise[1].value); }.
    }
}

module sprig.Functions {
    imports {
        java.util.*;
        neverlang.utils.AttributeList;
    }
    reference syntax {
        def:     Statement <-- "def" Identifier Parameters Block;
        lambda:  Expression <-- "fn" Parameters "=>" Expression;
        ret:     Statement <-- "return" Expression ";";
        call:    Postfix <-- Postfix "(" Arguments ")";
        nullary: Parameters <-- "(" ")";
        params:  Parameters <-- "(" Names ")";
                 Names <-- Identifier "," Names;
                 Names <-- Identifier;
    }
    role(prepare) {
        nullary: .{ $nullary.names = List.of(); }.
        params: .{ $params.names = AttributeList.collectFrom($params[1], "name"); }.
    }
    role(resolve) {
        def: .{
            $$Resolver.declare($def[1].name);
            $$Resolver.function($def[2].names, () -> $ctx.eval($def[3]));
        }.
        lambda: .{ $$Resolver.function($lambda[1].names, () -> $ctx.eval($lambda[2])); }.
        ret: @{ $$Resolver.requireFunction(); }.
    }
    role(run) {
        def: .{
            Frame home = $$Machine.frame();
            home.put($def[1].name, new Closure.Procedure($def[2].names, $def[3], home));
        }.
        lambda: .{ $lambda.value = new Closure.Lambda($lambda[1].names, $lambda[2], $$Machine.frame()); }.
        ret: @{ throw new Closure.Return($ret[1].value); }.
        call: .{
            Closure callee = Values.function($call[1]:value);
            List<Object> arguments = $call[2]:items;
            $call.value = $$Machine.call($ctx, callee, arguments);
        }.
    }
}

module sprig.Lists {
    imports {
        java.util.*;
    }
    reference syntax {
        literal: Primary <-- "[" Arguments "]";
        index:   Postfix <-- Postfix "[" Expression "]";
        size:    Unary <-- "len" Unary;
        none:    Arguments <-- "";
        some:    Arguments <-- Expressions;
                 Expressions <-- Expression "," Expressions;
                 Expressions <-- Expression;
    }
    role(run) {
        literal: @{
            List<Object> items = $literal[1].items;
            $literal.value = items;
        }.
        index: .{
            List<?> list = Values.list($index[1]:value);
            long at = Values.number($index[2]:value);
            if (at < 0 || at >= list.size()) {
                throw new Raised("no element " + at);
            }
            $index.value = list.get((int) at);
        }.
        size: @{ $size.value = (long) Values.list($size[1].value).size(); }.
        none: .{ $none.items = List.of(); }.
        some: .{
            // Each value is taken at once: a recursive call further on would overwrite it.
            List<Object> items = new ArrayList<>();
            $some[1].streamSymbolList("Expressions", "Expression")
                .forEachOrdered(element -> items.add($ctx.evalReturn(element, "value")));
            $some.items = items;
        }.
    }
}

module sprig.Operators {
    imports {
        java.util.Objects;
        java.util.function.BinaryOperator;
    }
    reference syntax {
                 Expression <-- Logic;
        logic:   Logic <-- Logic /&&|\|\|/ Comparison;
                 Logic <-- Comparison;
        equal:   Comparison <-- Sum "==" Sum;
        less:    Comparison <-- Sum "<" Sum;
                 Comparison <-- Sum;
        sum:     Sum <-- Sum AddOp Product;
                 Sum <-- Product;
        product: Product <-- Product MulOp Unary;
                 Product <-- Unary;
        not:     Unary <-- "!" Unary;
                 Unary <-- Postfix;
                 Postfix <-- Primary;
                 Primary <-- "(" Expression ")";
        plus:    AddOp <-- "+";
        minus:   AddOp <-- "-";
        times:   MulOp <-- "*";
        divide:  MulOp <-- "/";
    }
    role(prepare) {
        plus: .{ $plus.operator = Values.ADD; }.
        minus: .{ $minus.operator = Values.SUBTRACT; }.
        times: .{ $times.operator = Values.MULTIPLY; }.
        divide: .{ $divide.operator = Values.DIVIDE; }.
    }
    role(run) {
        logic: .{
            Object left = $logic[1]:value;
            boolean decided = Values.isTrue(left) == #0.text.equals("||");
            if (decided) {
                $logic.value = left;
            } else {
                eval $logic[2];
                $logic.value = $logic[2].value;
            }
        }.
        equal: .{ $equal.value = Objects.equals($equal[1]:value, $equal[2]:value); }.
        less: .{ $less.value = Values.number($less[1]:value) < Values.number($less[2]:value); }.
        sum: .{
            BinaryOperator<Object> operator = $sum[2].operator;
            $sum.value = operator.apply($sum[1]:value, $sum[3]:value);
        }.
        product: .{
            BinaryOperator<Object> operator = $product[2].operator;
            $product.value = operator.apply($product[1]:value, $product[3]:value);
        }.
        not: @{ $not.value = !Values.isTrue($not[1].value); }.
    }
}

module sprig.Literals {
    reference syntax {
        number:  Primary <-- /[0-9]+/;
        string:  Primary <-- /'([^']*)'/;
        yes:     Primary <-- "true";
        no:      Primary <-- "false";
        nil:     Primary <-- "nil";
    }
    role(prepare) {
        number: .{ $number.value = Long.parseLong(#0.text); }.
        string: .{ $string.value = #0.matches.group(1); }.
        yes: .{ $yes.value = true; }.
        no: .{ $no.value = false; }.
        nil: .{ $nil.value = null; }.
    }
}

endemic slice sprig.State {
    declare {
        Resolver: sprig.Resolver;
        Machine: sprig.Machine;
    }
}

language sprig.Sprig {
    slices
        sprig.Core
        sprig.Variables
        sprig.Control
        sprig.Functions
        sprig.Lists
        sprig.Operators
        sprig.Literals
    endemic slices
        sprig.State
    roles syntax < prepare <+ resolve <+ run
}
