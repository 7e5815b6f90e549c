// Ember: a small imperative language with first-class functions, compiled to Java closures and then run.
module ember.Toplevel {
    imports {
        java.util.List;
        neverlang.utils.AttributeList;
    }
    reference syntax {
        main:  Program <-- Statements;
        block: Block <-- "{" Statements "}";
               Statements <-- Statement Statements;
               Statements <-- "";
               Statement <-- Block;
        id:    Id <-- /[a-z_][a-z_0-9]*/;
    }
    role(compile) {
        main: .{
            Scope globals = Scope.global();
            $main.scope = globals;
            eval $main[1];
            List<Stmt> body = AttributeList.collectFrom($main[1], "stmt");
            $main.executable = Stmt.block(globals, body);
        }.
        block: .{
            Scope inner = Scope.around($n).nested();
            $block.scope = inner;
            eval $block[1];
            $block.stmt = Stmt.block(inner, AttributeList.collectFrom($block[1], "stmt"));
        }.
        id: .{ $id.text = #0.text; }.
    }
    role(run) {
        main: .{
            Stmt executable = $main.executable;
            executable.run(null);
            $main.output = $$Console.contents();
        }.
    }
}

module ember.Variables {
    reference syntax {
        let:    Statement <-- "let" Id "=" Expression ";";
        assign: Statement <-- Id "=" Expression ";";
        store:  Statement <-- Postfix "[" Expression "]" "=" Expression ";";
        print:  Statement <-- "print" Expression ";";
        effect: Statement <-- Expression ";";
        load:   Primary <-- Id;
    }
    role(compile) {
        let: .{
            // The initialiser comes first, so that it still sees an outer variable of the same name.
            Expr initial = $let[2]:expr;
            Scope.Slot slot = Scope.around($n).declare($let[1]:text);
            $let.stmt = Stmt.of(frame -> slot.set(frame, initial.compute(frame)));
        }.
        assign: @{
            Scope.Slot slot = Scope.around($n).resolve($assign[1].text);
            Expr value = $assign[2].expr;
            $assign.stmt = Stmt.of(frame -> slot.set(frame, value.compute(frame)));
        }.
        store: @{
            Expr list = $store[1].expr, index = $store[2].expr, item = $store[3].expr;
            $store.stmt = Stmt.of(frame -> Values.put(list.compute(frame), index.compute(frame), item.compute(frame)));
        }.
        print: .{
            Expr shown = $print[1]:expr;
            Console console = $$Console;
            $print.stmt = Stmt.of(frame -> console.println(shown.compute(frame)));
        }.
        effect: @{
            Expr discarded = $effect[1].expr;
            $effect.stmt = Stmt.of(discarded::compute);
        }.
        load: .{
            String name = $load[1]:text;
            Expr reader = Scope.around($n).resolve(name)::get;
            $load.expr = reader;
        }.
    }
}

module ember.Control {
    imports {
        java.util.Optional;
    }
    reference syntax {
        branch: Statement <-- "if" Expression Block Otherwise;
                Otherwise <-- "else" Block;
                Otherwise <-- "";
        loop:   Statement <-- "while" Expression Block;
        each:   Statement <-- "for" Id "in" Expression Loop;
        turn:   Loop <-- Block;
        leave:  Statement <-- "break" ";";
        next:   Statement <-- "continue" ";";
    }
    role(compile) {
        branch: @{
            Expr test = $branch[1].expr;
            Stmt then = $branch[2].stmt;
            Optional<Stmt> written = $branch[3].getOptValue("stmt");
            Stmt otherwise = written.orElse(Stmt.NOTHING);
            $branch.stmt = (Stmt) frame -> (Values.truth(test.compute(frame)) ? then : otherwise).run(frame);
        }.
        loop: .{
            $loop.repeats = true;
            eval $loop[1];
            eval $loop[2];
            $loop.stmt = Loops.whileLoop($loop[1].expr, $loop[2].stmt);
        }.
        each: .{
            Expr items = $each[2]:expr;
            $each[3].counter = $each[1]:text;
            $each.stmt = Loops.forLoop(items, $each[3]:iteration);
        }.
        turn: .{
            Scope scope = Scope.around($n).nested();
            scope.declare($turn.counter);
            $turn.scope = scope;
            $turn.repeats = true;
            $turn.iteration = new Routine(scope, $turn[1]:stmt);
        }.
        leave: .{
            Loops.requireLoop($n, "break");
            $leave.stmt = (Stmt) frame -> Flow.BREAK;
        }.
        next: .{
            Loops.requireLoop($n, "continue");
            $next.stmt = (Stmt) frame -> Flow.CONTINUE;
        }.
    }
}

module ember.Functions {
    imports {
        java.util.List;
        neverlang.utils.AttributeList;
    }
    reference syntax {
        define: Statement <-- "def" Id Function;
        lambda: Primary <-- "fn" Function;
        fun:    Function <-- "(" Parameters ")" Block;
                Parameters <-- Id "," Parameters;
                Parameters <-- Id;
                Parameters <-- "";
        ret:    Statement <-- "return" Expression ";";
        call:   Postfix <-- Postfix "(" Arguments ")";
                Arguments <-- Expression "," Arguments;
                Arguments <-- Expression;
                Arguments <-- "";
    }
    role(compile) {
        define: .{
            // Declared before the body is compiled, for recursion.
            Scope.Slot slot = Scope.around($n).declare($define[1]:text);
            eval $define[2];
            Expr closure = $define[2].expr;
            $define.stmt = Stmt.of(frame -> slot.set(frame, closure.compute(frame)));
        }.
        fun: .{
            Scope locals = Scope.around($n).function();
            $fun[1].streamSymbolList("Parameters", "Id")
                .forEach(parameter -> locals.declare($ctx.evalReturn(parameter, "text")));
            $fun.scope = locals;
            $fun.repeats = false;
            Routine routine = new Routine(locals, $fun[2]:stmt);
            $fun.expr = (Expr) frame -> new Closure(routine, frame);
        }.
        ret: .{
            if (!Scope.around($n).inFunction()) {
                throw new EmberException("return outside a function");
            }
            Expr result = $ret[1]:expr;
            $ret.stmt = (Stmt) frame -> new Flow.Return(result.compute(frame));
        }.
        call: @{
            Expr callee = $call[1].expr;
            List<Expr> arguments = AttributeList.collectFrom($call[2], "expr");
            $call.expr = (Expr) frame -> Values.function(callee.compute(frame)).call(Expr.all(arguments, frame));
        }.
    }
}

module ember.Operators {
    imports {
        java.util.function.BinaryOperator;
    }
    reference syntax {
        or:      Expression <-- Expression "||" Conjunction;
                 Expression <-- Conjunction;
        and:     Conjunction <-- Conjunction "&&" Comparison;
                 Conjunction <-- Comparison;
        compare: Comparison <-- Additive Relation Additive;
                 Comparison <-- Additive;
        rel:     Relation <-- /==|!=|<=|<|>=|>/;
        add:     Additive <-- Additive "+" Term;
        sub:     Additive <-- Additive "-" Term;
                 Additive <-- Term;
        mul:     Term <-- Term "*" Unary;
        mod:     Term <-- Term "%" Unary;
                 Term <-- Unary;
        not:     Unary <-- "!" Unary;
        size:    Unary <-- "len" Unary;
                 Unary <-- Postfix;
    }
    role(compile) {
        or: @{
            Expr left = $or[1].expr, right = $or[2].expr;
            $or.expr = (Expr) frame -> Values.truth(left.compute(frame)) || Values.truth(right.compute(frame));
        }.
        and: @{
            Expr left = $and[1].expr, right = $and[2].expr;
            $and.expr = (Expr) frame -> Values.truth(left.compute(frame)) && Values.truth(right.compute(frame));
        }.
        compare: @{
            BinaryOperator<Object> relation = $compare[2].operator;
            $compare.expr = Expr.binary($compare[1].expr, $compare[3].expr, relation);
        }.
        rel: .{ $rel.operator = Values.relation(#0.text); }.
        add: @{ $add.expr = Expr.binary($n, Values::add); }.
        sub: @{ $sub.expr = Expr.binary($n, (a, b) -> Values.number(a) - Values.number(b)); }.
        mul: @{ $mul.expr = Expr.binary($n, (a, b) -> Values.number(a) * Values.number(b)); }.
        mod: @{ $mod.expr = Expr.binary($n, Values::remainder); }.
        not: .{
            Expr operand = $not[1]:expr;
            $not.expr = operand.map(value -> !Values.truth(value));
        }.
        size: .{
            Expr operand = $size[1]:expr;
            $size.expr = operand.map(value -> (long) Values.list(value).size());
        }.
    }
}

module ember.Atoms {
    imports {
        java.util.List;
    }
    reference syntax {
        index:  Postfix <-- Postfix "[" Expression "]";
                Postfix <-- Primary;
                Primary <-- "(" Expression ")";
        list:   Primary <-- "[" Arguments "]";
        number: Primary <-- /[0-9]{1,18}/;
        string: Primary <-- /'([^']*)'/;
        yes:    Primary <-- "true";
        no:     Primary <-- "false";
    }
    role(compile) {
        index: @{ $index.expr = Expr.binary($n, Values::get); }.
        list: @{
            List<Expr> items = $list[1].streamSymbolList("Arguments", "Expression")
                .map(item -> item.<Expr>getValue("expr"))
                .toList();
            $list.expr = (Expr) frame -> Expr.all(items, frame);
        }.
        number: .{ $number.expr = Expr.constant(Long.valueOf(#0.text)); }.
        string: .{ $string.expr = Expr.constant(#0.matches.group(1)); }.
        yes: .{ $yes.expr = Expr.constant(true); }.
        no: .{ $no.expr = Expr.constant(false); }.
    }
}

bundle ember.Expressions {
    slices
        ember.Operators
        ember.Atoms
}

endemic slice ember.Io {
    declare {
        Console: ember.Console;
    }
}

language ember.Ember {
    slices
        ember.Toplevel
        ember.Variables
        ember.Control
        ember.Functions
        bundle(ember.Expressions)
    endemic slices
        ember.Io
    roles syntax <+ compile <+ run
}
