// A functional language with an inherited environment, closures that evaluate their body, a conditional, and a let with patterns.
//! java 17
module closure_state_limit.Core {
    imports {
        neverlang.runtime.ASTNode;
    }
    reference syntax {
        prog:   Program <-- Expr;
        let:    Expr <-- "let" Pattern "=" Expr "in" Expr;
        lambda: Expr <-- "fun" Id "->" Expr;
        cond:   Expr <-- "if" Expr "then" Expr "else" Expr;
        plain:  Expr <-- Cons;
        id:     Id <-- /[a-z][a-z0-9]*/;
    }
    role(lexemes) {
        id: .{ $id.name = #0.text; }.
    }
    role(evaluation) {
        prog: .{
            Value result = Eval.in($ctx, $prog[1], Env.initial());
            $prog.output = result.show();
        }.
        let: .{
            Env env = $let.env;
            $let[2].env = env;
            eval $let[2];
            Pattern pattern = $let[1].pattern;
            $let[3].env = pattern.match($let[2].value, env).orElseThrow(() -> new MlException("let pattern does not match"));
            eval $let[3];
            $let.value = $let[3].value;
        }.
        lambda: .{
            Env captured = $lambda.env;
            String variable = $lambda[1].name;
            $lambda.value = new Value.Fun(argument -> {
                $lambda[2].env = captured.bind(variable, argument);
                eval $lambda[2];
                return $lambda[2].value;
            });
        }.
        cond: .{
            Env scope = $cond.env;
            ASTNode taken = Eval.in($ctx, $cond[1], scope).asBool() ? $cond[2] : $cond[3];
            $cond.value = Eval.in($ctx, taken, scope);
        }.
        plain: .{
            $plain[1].env = $plain.env;
            eval $plain[1];
        }.
    }
}

module closure_state_limit.Operators {
    reference syntax {
        arith: Cons <-- Arith;
        op:    Arith <-- Arith /[-+*]/ App;
        app:   Arith <-- App;
        apply: App <-- App Atom;
        atom:  App <-- Atom;
    }
    role(evaluation) {
        arith: .{ $arith.value = Eval.in($ctx, $arith[1], $arith.env); }.
        op: .{
            Env scope = $op.env;
            $op[1].env = scope;
            Value left = $op[1]:value;
            $op[2].env = scope;
            Value right = $op[2]:value;
            $op.value = new Value.Int(switch (#0.text) {
                case "+" -> left.asInt() + right.asInt();
                case "-" -> left.asInt() - right.asInt();
                default -> left.asInt() * right.asInt();
            });
        }.
        app: .{ $app.value = Eval.in($ctx, $app[1], $app.env); }.
        apply: .{
            Env caller = $apply.env;
            Value function = Eval.in($ctx, $apply[1], caller);
            $apply.value = function.apply(Eval.in($ctx, $apply[2], caller));
        }.
        atom: .{ $atom.value = Eval.in($ctx, $atom[1], $atom.env); }.
    }
}

module closure_state_limit.Atoms {
    reference syntax {
        const: Atom <-- Constant;
        var:   Atom <-- Id;
        group: Atom <-- "(" Expr ")";
        num:   Constant <-- /[0-9]+/;
        truth: Constant <-- "true";
        nil:   Constant <-- "[]";
        name:  Tag <-- /[A-Z][a-z]*/;
    }
    role(lexemes) {
        num: .{ $num.literal = new Value.Int(Integer.parseInt(#0.text)); }.
        truth: .{ $truth.literal = Value.of(true); }.
        nil: .{ $nil.literal = Value.Nil.INSTANCE; }.
        name: .{ $name.tag = #0.text; }.
    }
    role(evaluation) {
        const: .{ $const.value = $const[1].literal; }.
        var: .{
            Env env = $var.env;
            $var.value = env.lookup($var[1].name);
        }.
        group: .{
            $group[1].env = $group.env;
            eval $group[1];
            $group.value = $group[1].value;
        }.
    }
}

module closure_state_limit.Matching {
    imports {
        java.util.*;
        neverlang.utils.AttributeList;
    }
    reference syntax {
        pcons:  Pattern <-- Simple "::" Pattern;
                Pattern <-- Simple;
        pany:   Simple <-- "_";
        pvar:   Simple <-- Id;
        pconst: Simple <-- Constant;
        ptag:   Simple <-- Tag "(" Pattern ")";
    }
    role(patterns) {
        pcons: .{ $pcons.pattern = Pattern.pair($pcons[1].pattern, $pcons[2].pattern); }.
        pany: .{ $pany.pattern = Pattern.ANY; }.
        pvar: .{
            String name = $pvar[1].name;
            $pvar.pattern = (Pattern) (value, env) -> Optional.of(env.bind(name, value));
        }.
        pconst: .{ $pconst.pattern = Pattern.constant($pconst[1].literal); }.
        ptag: .{ $ptag.pattern = Pattern.tagged($ptag[1].tag, $ptag[2].pattern); }.
    }
}

language L {
    slices
        closure_state_limit.Core
        closure_state_limit.Operators
        closure_state_limit.Atoms
        closure_state_limit.Matching
    roles syntax < lexemes < patterns <+ evaluation
}
