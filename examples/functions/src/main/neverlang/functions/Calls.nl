module functions.Calls {
    reference syntax {
        function: Statement <-- "fun" /[a-z]+/ "(" /[a-z]+/ ")" "{" Statements "}";
        result: Statement <-- "return" Expr ";";
        call: Term <-- /[a-z]+/ "(" Expr ")";
    }
    role(types) {
        result: .{ Type.INT.expect($result[1].type); }.
        call: .{
            Type.INT.expect($call[1].type);
            $call.type = Type.INT;
        }.
    }
    role(declarations) {
        function: .{ $$Machine.define(#1.text, #3.text, $function[1]); }.
    }
    role(evaluation) {
        // The body runs only when the function is called.
        function: .{ }.
        result: .{
            eval $result[1];
            int value = $result[1].value;
            throw new Return(value);
        }.
        call: .{
            eval $call[1];
            int argument = $call[1].value;
            $call.value = $$Machine.call($ctx, #0.text, argument);
        }.
    }
}
