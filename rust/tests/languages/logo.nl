// expect: proved
// Turtle graphics with procedures, variables and loops. A run leaves the printed lines and an SVG drawing on the root.
module logo.Main {
    reference syntax {
        prog:  Program <-- Items;
               Items <-- Item Items;
               Items <-- Item;
               Item <-- Statement;
               Block <-- "[" Statements "]";
               Statements <-- Statement Statements;
               Statements <-- "";
    }
    role(execution) {
        prog: .{
            eval $prog[1];
            $prog.output = $$Workspace.transcript() + $$Turtle.toSvg();
        }.
    }
}

module logo.Lexicon {
    reference syntax {
        name:     Name <-- /[a-z][a-z0-9]*/;
        variable: Variable <-- /:[a-z][a-z0-9]*/;
        word:     Word <-- /'([a-z][a-z0-9]*)/;
        number:   Number <-- /[0-9]+(\.[0-9]+)?/;
    }
    role(collect) {
        name: .{ $name.name = #0.text; }.
        variable: .{ $variable.name = #0.text.substring(1); }.
        word: .{ $word.name = #0.matches.group(1); }.
        number: .{ $number.value = Double.parseDouble(#0.text); }.
    }
}

module logo.Procedures {
    imports {
        java.util.*;
        neverlang.runtime.ASTNode;
        neverlang.utils.AttributeList;
    }
    reference syntax {
        define:  Item <-- "to" Name Parameters Statements "end";
                 Parameters <-- Variable Parameters;
                 Parameters <-- "";
        command: Statement <-- Call;
        report:  Atom <-- Call;
        call:    Call <-- Name "(" Arguments ")";
        bare:    Call <-- Name "(" ")";
                 Arguments <-- Expr "," Arguments;
                 Arguments <-- Expr;
        output:  Statement <-- "output" Expr;
        stop:    Statement <-- "stop";
    }
    role(collect) {
        define: .{
            String name = $define[1].name;
            List<String> parameters = AttributeList.collectFrom($define[2], "name");
            $$Workspace.define(new Procedure(name, parameters, $define[3]));
        }.
        call: .{ $call.arguments = $call[2].streamSymbolList("Arguments", "Expr").toList(); }.
    }
    role(resolve) {
        call: .{
            List<ASTNode> arguments = $call.arguments;
            $call.procedure = $$Workspace.resolve($call[1].name, arguments.size());
        }.
        bare: .{ $bare.procedure = $$Workspace.resolve($bare[1].name, 0); }.
        output: .{ Procedure.requireInside($n, "output"); }.
        stop: .{ Procedure.requireInside($n, "stop"); }.
    }
    role(execution) {
        define: .{
            // The body runs only when the procedure is called.
        }.
        command: @{
            OptionalDouble result = $command[1].result;
            if (result.isPresent()) {
                throw new LogoException("you don't say what to do with " + Numbers.format(result.getAsDouble()));
            }
        }.
        report: @{
            OptionalDouble result = $report[1].result;
            Procedure callee = $report[1].procedure;
            $report.value = result.orElseThrow(() -> new LogoException(callee.name() + " didn't output"));
        }.
        call: .{
            List<ASTNode> arguments = $call.arguments;
            List<Double> inputs = new ArrayList<>();
            for (ASTNode argument : arguments) {
                $ctx.eval(argument);
                inputs.add(argument.<Double>getValue("value"));
            }
            Procedure procedure = $call.procedure;
            $call.result = procedure.invoke($ctx, $$Workspace, inputs);
        }.
        bare: .{
            Procedure procedure = $bare.procedure;
            $bare.result = procedure.invoke($ctx, $$Workspace, List.of());
        }.
        output: @{
            double value = $output[1].value;
            throw new Return(OptionalDouble.of(value));
        }.
        stop: .{ throw new Return(OptionalDouble.empty()); }.
    }
}

module logo.Drawing {
    reference syntax {
        forward: Statement <-- "forward" Expr;
        back:    Statement <-- "back" Expr;
        left:    Statement <-- "left" Expr;
        right:   Statement <-- "right" Expr;
        setxy:   Statement <-- "setxy" Expr "," Expr;
        home:    Statement <-- "home";
        up:      Statement <-- "penup";
        down:    Statement <-- "pendown";
        colour:  Statement <-- "setcolor" Word;
        xcor:    Atom <-- "xcor";
        ycor:    Atom <-- "ycor";
    }
    role(resolve) {
        colour: .{ $colour.ink = Ink.named($colour[1].name); }.
    }
    role(execution) {
        forward: @{ $$Turtle.advance($forward[1].value); }.
        back: @{
            double distance = $back[1].value;
            $$Turtle.advance(-distance);
        }.
        left: @{
            double degrees = $left[1].value;
            $$Turtle.turn(-degrees);
        }.
        right: @{ $$Turtle.turn($right[1].value); }.
        setxy: .{
            double x = $setxy[1]:value;
            double y = $setxy[2]:value;
            $$Turtle.moveTo(x, y);
        }.
        home: .{ $$Turtle.home(); }.
        up: .{ $$Turtle.setPenDown(false); }.
        down: .{ $$Turtle.setPenDown(true); }.
        colour: .{ $$Turtle.setInk($colour.ink); }.
        xcor: .{ $xcor.value = $$Turtle.x(); }.
        ycor: .{ $ycor.value = $$Turtle.y(); }.
    }
}

module logo.Variables {
    reference syntax {
        make:  Statement <-- "make" Word Expr;
        local: Statement <-- "local" Word Expr;
        print: Statement <-- "print" Expr;
        thing: Atom <-- Variable;
    }
    role(execution) {
        make: .{
            eval $make[2];
            $$Workspace.assign($make[1].name, $make[2].value);
        }.
        local: @{ $$Workspace.declare($local[1].name, $local[2].value); }.
        print: @{ $$Workspace.print($print[1].value); }.
        thing: .{ $thing.value = $$Workspace.lookUp($thing[1].name); }.
    }
}

module logo.Control {
    reference syntax {
        repeat: Statement <-- "repeat" Expr Block;
        loop:   Statement <-- "while" Test Block;
        range:  Statement <-- "for" "[" Name Expr "," Expr "]" Block;
        once:   Statement <-- "if" Test Block;
        choice: Statement <-- "ifelse" Test Block Block;
    }
    role(execution) {
        repeat: .{
            double times = $repeat[1]:value;
            for (int round = 1; round <= times; round++) {
                $$Workspace.step();
                eval $repeat[2];
            }
        }.
        loop: .{
            while (true) {
                $$Workspace.step();
                eval $loop[1];
                boolean again = $loop[1].truth;
                if (!again) {
                    break;
                }
                eval $loop[2];
            }
        }.
        range: .{
            String counter = $range[1].name;
            double first = $range[2]:value;
            double last = $range[3]:value;
            $$Workspace.enter();
            try {
                for (double i = first; i <= last; i++) {
                    $$Workspace.step();
                    $$Workspace.declare(counter, i);
                    eval $range[4];
                }
            } finally {
                $$Workspace.leave();
            }
        }.
        once: .{
            boolean taken = $once[1]:truth;
            if (taken) {
                eval $once[2];
            }
        }.
        choice: .{
            eval $choice[1];
            if ($choice[1].truth) {
                eval $choice[2];
            } else {
                eval $choice[3];
            }
        }.
    }
}

// A recursive call overwrites the attributes of the nodes it revisits, so each left operand is saved before the right one runs.
module logo.Expressions {
    reference syntax {
        both:   Test <-- Test "and" Check;
                Test <-- Check;
        negate: Check <-- "not" Check;
        less:   Check <-- Expr "<" Expr;
        equal:  Check <-- Expr "=" Expr;
        add:    Expr <-- Expr "+" Term;
        sub:    Expr <-- Expr "-" Term;
                Expr <-- Term;
        mul:    Term <-- Term "*" Atom;
        div:    Term <-- Term "/" Atom;
                Term <-- Atom;
        minus:  Atom <-- "-" Atom;
                Atom <-- "(" Expr ")";
                Atom <-- Number;
    }
    role(execution) {
        both: .{
            boolean holds = $both[1]:truth;
            if (holds) {
                holds = $both[2]:truth;
            }
            $both.truth = holds;
        }.
        negate: @{
            boolean inner = $negate[1].truth;
            $negate.truth = !inner;
        }.
        less: .{
            double a = $less[1]:value;
            double b = $less[2]:value;
            $less.truth = a < b;
        }.
        equal: .{
            double a = $equal[1]:value;
            double b = $equal[2]:value;
            $equal.truth = Numbers.close(a, b);
        }.
        add: .{
            double a = $add[1]:value;
            double b = $add[2]:value;
            $add.value = a + b;
        }.
        sub: .{
            double a = $sub[1]:value;
            double b = $sub[2]:value;
            $sub.value = a - b;
        }.
        mul: .{
            double a = $mul[1]:value;
            double b = $mul[2]:value;
            $mul.value = a * b;
        }.
        div: .{
            double a = $div[1]:value;
            double b = $div[2]:value;
            if (b == 0) {
                throw new LogoException("division by zero");
            }
            $div.value = a / b;
        }.
        minus: @{
            double operand = $minus[1].value;
            $minus.value = -operand;
        }.
    }
}

endemic slice logo.State {
    declare {
        Workspace: logo.Workspace;
        Turtle: logo.Turtle;
    }
}

language logo.Logo {
    slices
        logo.Main
        logo.Lexicon
        logo.Procedures
        logo.Drawing
        logo.Variables
        logo.Control
        logo.Expressions
    endemic slices
        logo.State
    roles syntax < collect < resolve <+ execution
}
