// Anvil: a small statically typed language that compiles to WebAssembly text.
// `declare` gathers the signatures, `check` types the bodies, and `emit` writes folded instructions.
module anvil.Units {
    imports {
        java.util.*;
        neverlang.utils.AttributeList;
    }
    reference syntax {
        unit:     Program <-- Items;
                  Items <-- Item Items;
                  Items <-- Item;
        external: Item <-- "extern" Header ";";
        global:   Item <-- "global" Name ":" TypeName "=" Literal ";";
        function: Item <-- Linkage Header Block;
        exported: Linkage <-- "pub";
        hidden:   Linkage <-- "";
        name:     Name <-- /[a-z_][a-z0-9_]*/;
    }
    role(declare) {
        name: .{ $name.id = #0.text; }.
        exported: .{ $exported.exported = true; }.
        hidden: .{ $hidden.exported = false; }.
        global: .{
            Type declared = $global[2].type;
            declared.require($global[3].type, "initial value");
            $global.variable = $$Symbols.declareGlobal($global[1].id, declared);
        }.
    }
    role(check) {
        function: .{
            Signature signature = $function[2].signature;
            $$Symbols.enterFunction(signature);
            eval $function[3];
            $function.locals = $$Symbols.leaveFunction();
            boolean returns = $function[3].returns;
            if (!returns && signature.result() != Type.VOID) {
                throw new CompileError(signature.name() + " may end without a result");
            }
        }.
    }
    role(emit) {
        unit: .{
            // WebAssembly wants the imports before every definition.
            List<Section> sections = AttributeList.collectFrom($unit[1], "section");
            $unit.output = Wat.form("module", sections.stream()
                .sorted(Comparator.comparing(Section::kind))
                .map(Section::text)
                .toList());
        }.
        external: .{
            Signature signature = $external[1].signature;
            $external.section = new Section(Section.Kind.IMPORT, Wat.importOf(signature));
        }.
        global: .{
            $global.section = new Section(Section.Kind.GLOBAL, Wat.global($global.variable, $global[3].code));
        }.
        function: .{
            List<Variable> locals = $function.locals;
            String text = Wat.function($function[2].signature, $function[1].exported, locals, $function[3].code);
            $function.section = new Section(Section.Kind.FUNCTION, text);
        }.
    }
}

module anvil.Signatures {
    imports {
        java.util.*;
    }
    reference syntax {
        header:  Header <-- "fn" Name "(" Formals ")" Result;
        empty:   Formals <-- "";
                 Formals <-- FormalList;
        more:    FormalList <-- FormalList "," Formal;
        first:   FormalList <-- Formal;
        formal:  Formal <-- Name ":" TypeName;
                 Result <-- "->" TypeName;
        nothing: Result <-- "";
        simple:  TypeName <-- /Int|Float|Bool/;
    }
    role(declare) {
        header: .{
            Signature signature = new Signature($header[1].id, $header[2].formals, $header[3].type);
            $$Symbols.declareFunction(signature);
            $header.signature = signature;
        }.
        empty: .{ $empty.formals = Collections.emptyList(); }.
        more: .{
            List<Variable> formals = $more[1].formals;
            formals.add($more[2].variable);
            $more.formals = formals;
        }.
        first: .{
            List<Variable> formals = new ArrayList<>();
            formals.add($first[1].variable);
            $first.formals = formals;
        }.
        formal: .{ $formal.variable = Variable.parameter($formal[1].id, $formal[2].type); }.
        nothing: .{ $nothing.type = Type.VOID; }.
        simple: .{ $simple.type = Type.valueOf(#0.text.toUpperCase(Locale.ROOT)); }.
    }
}

module anvil.Statements {
    imports {
        java.util.*;
        neverlang.utils.AttributeList;
    }
    reference syntax {
        block:   Block <-- "{" Stmts "}";
                 Stmts <-- Stmt Stmts;
                 Stmts <-- "";
        local:   Stmt <-- "var" Name "=" Expr ";";
        store:   Stmt <-- Name "=" Expr ";";
        effect:  Stmt <-- Call ";";
        give:    Stmt <-- "return" Expr ";";
        leave:   Stmt <-- "return" ";";
    }
    role(check) {
        block: .{
            $$Symbols.openScope();
            eval $block[1];
            $$Symbols.closeScope();
            List<Boolean> returning = AttributeList.collectFrom($block[1], "returns");
            $block.returns = returning.contains(true);
        }.
        local: @{
            $local.variable = $$Symbols.declareLocal($local[1].id, $local[2].type);
            $local.returns = false;
        }.
        store: @{
            Variable target = $$Symbols.variable($store[1].id);
            target.type().require($store[2].type, "assignment");
            $store.variable = target;
            $store.returns = false;
        }.
        effect: @{ $effect.returns = false; }.
        give: @{
            $$Symbols.result().require($give[1].type, "return");
            $give.returns = true;
        }.
        leave: .{
            $$Symbols.result().require(Type.VOID, "return");
            $leave.returns = true;
        }.
    }
    role(emit) {
        block: .{
            List<String> parts = AttributeList.collectFrom($block[1], "code");
            $block.code = String.join(" ", parts);
        }.
        local: .{
            Variable variable = $local.variable;
            $local.code = variable.store($local[2].code);
        }.
        store: .{
            Variable variable = $store.variable;
            $store.code = variable.store($store[2].code);
        }.
        effect: .{
            Type type = $effect[1].type;
            String call = $effect[1].code;
            $effect.code = type == Type.VOID ? call : "(drop " + call + ")";
        }.
        give: .{
            String result = $give[1].code;
            $give.code = "(return " + result + ")";
        }.
        leave: .{ $leave.code = "(return)"; }.
    }
}

module anvil.Flow {
    imports {
        java.util.*;
    }
    reference syntax {
        oneway:  Stmt <-- "if" Expr Block;
        twoway:  Stmt <-- "if" Expr Block "else" Block;
        loop:    Stmt <-- "while" Expr Block;
        exit:    Stmt <-- "break" ";";
    }
    role(check) {
        oneway: @{
            Type.BOOL.require($oneway[1].type, "condition");
            $oneway.returns = false;
        }.
        twoway: @{
            Type.BOOL.require($twoway[1].type, "condition");
            boolean first = $twoway[2].returns;
            boolean second = $twoway[3].returns;
            $twoway.returns = first && second;
        }.
        loop: .{
            Type.BOOL.require($loop[1]:type, "condition");
            $loop.label = $$Loops.enter();
            eval $loop[2];
            $$Loops.leave();
            $loop.returns = false;
        }.
        exit: .{
            $exit.label = $$Loops.innermost();
            $exit.returns = false;
        }.
    }
    role(emit) {
        oneway: .{ $oneway.code = Wat.branch(Type.VOID, $oneway[1].code, $oneway[2].code, ""); }.
        twoway: .{ $twoway.code = Wat.branch(Type.VOID, $twoway[1].code, $twoway[2].code, $twoway[3].code); }.
        loop: .{ $loop.code = Wat.loop($loop.label, $loop[1].code, $loop[2].code); }.
        exit: .{ $exit.code = Wat.exit($exit.label); }.
    }
}

module anvil.Expressions {
    imports {
        java.util.*;
    }
    reference syntax {
        either:  Expr <-- Expr "or" Both;
                 Expr <-- Both;
        both:    Both <-- Both "and" Relation;
                 Both <-- Relation;
        compare: Relation <-- Sum /<=|>=|==|!=|<|>/ Sum;
                 Relation <-- Sum;
        add:     Sum <-- Sum /[+-]/ Term;
                 Sum <-- Term;
        mul:     Term <-- Term /[*\/]/ Cast;
                 Term <-- Cast;
        convert: Cast <-- Cast "as" TypeName;
                 Cast <-- Atom;
        negate:  Atom <-- "not" Atom;
                 Atom <-- "(" Expr ")";
                 Atom <-- Literal;
                 Atom <-- Call;
        load:    Atom <-- Name;
    }
    role(check) {
        either: @{ $either.type = Type.logical($either[1].type, $either[2].type); }.
        both: @{ $both.type = Type.logical($both[1].type, $both[2].type); }.
        compare: @{
            $compare.operands = Type.arithmetic($compare[1].type, $compare[2].type);
            $compare.type = Type.BOOL;
        }.
        add: @{ $add.type = Type.arithmetic($add[1].type, $add[2].type); }.
        mul: @{ $mul.type = Type.arithmetic($mul[1].type, $mul[2].type); }.
        convert: .{
            Type from = $convert[1]:type;
            Type to = $convert[2].type;
            $convert.conversion = from.conversionTo(to);
            $convert.type = to;
        }.
        negate: @{ Type.BOOL.require($negate[1].type, "not"); }.
        load: .{
            Variable variable = $$Symbols.variable($load[1].id);
            $load.variable = variable;
            $load.type = variable.type();
        }.
    }
    role(emit) {
        either: .{ $either.code = Wat.branch(Type.BOOL, $either[1].code, Wat.constant(Type.BOOL, "1"), $either[2].code); }.
        both: .{ $both.code = Wat.branch(Type.BOOL, $both[1].code, $both[2].code, Wat.constant(Type.BOOL, "0")); }.
        compare: .{ $compare.code = Wat.binary($compare.operands, #0.text, $compare[1].code, $compare[2].code); }.
        add: .{ $add.code = Wat.binary($add.type, #0.text, $add[1].code, $add[2].code); }.
        mul: .{ $mul.code = Wat.binary($mul.type, #0.text, $mul[1].code, $mul[2].code); }.
        convert: .{
            Optional<String> conversion = $convert.conversion;
            String operand = $convert[1].code;
            $convert.code = conversion.map(instruction -> Wat.form(instruction, List.of(operand))).orElse(operand);
        }.
        negate: .{
            String operand = $negate[1].code;
            $negate.code = "(i32.eqz " + operand + ")";
        }.
        load: .{
            Variable variable = $load.variable;
            $load.code = variable.load();
        }.
    }
}

module anvil.Calls {
    imports {
        java.util.*;
        neverlang.utils.AttributeList;
    }
    reference syntax {
        bare:    Call <-- Name "(" ")";
        apply:   Call <-- Name "(" Actuals ")";
                 Actuals <-- Expr "," Actuals;
                 Actuals <-- Expr;
    }
    role(check) {
        bare: .{ $bare.type = $$Symbols.function($bare[1].id).resultFor(List.of()); }.
        apply: .{
            eval $apply[2];
            List<Type> actuals = AttributeList.collectFrom($apply[2], "type");
            $apply.type = $$Symbols.function($apply[1].id).resultFor(actuals);
        }.
    }
    role(emit) {
        bare: .{ $bare.code = Wat.call($bare[1].id, List.of()); }.
        apply: .{ $apply.code = Wat.call($apply[1].id, AttributeList.collectFrom($apply[2], "code")); }.
    }
}

module anvil.Literals {
    reference syntax {
        whole:   Literal <-- /[0-9]+/;
        real:    Literal <-- /[0-9]+\.[0-9]+/;
        truth:   Literal <-- /True|False/;
    }
    role(declare) {
        whole: .{ $whole.type = Type.INT; }.
        real: .{ $real.type = Type.FLOAT; }.
        truth: .{ $truth.type = Type.BOOL; }.
    }
    role(emit) {
        whole: .{ $whole.code = Wat.constant(Type.INT, #0.text); }.
        real: .{ $real.code = Wat.constant(Type.FLOAT, #0.text); }.
        truth: .{ $truth.code = Wat.constant(Type.BOOL, #0.text.equals("True") ? "1" : "0"); }.
    }
}

endemic slice anvil.Tables {
    declare {
        Symbols: anvil.Symbols;
        Loops: anvil.Loops;
    }
}

language anvil.Anvil {
    slices
        anvil.Units
        anvil.Signatures
        anvil.Statements
        anvil.Flow
        anvil.Expressions
        anvil.Calls
        anvil.Literals
    endemic slices
        anvil.Tables
    roles syntax < declare <+ check < emit
}
