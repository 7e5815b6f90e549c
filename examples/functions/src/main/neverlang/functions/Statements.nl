module functions.Statements {
    reference syntax {
        Program <-- Statements;
        Statements <-- Statement Statements;
        Statements <-- Statement;
        print: Statement <-- "print" Expr ";";
        branch: Statement <-- "if" Expr "{" Statements "}";
    }
    role(types) {
        branch: .{ Type.BOOL.expect($branch[1].type); }.
    }
    role(evaluation) {
        print: .{
            eval $print[1];
            Object value = $print[1].value;
            System.out.println(value);
        }.
        branch: .{
            eval $branch[1];
            boolean holds = $branch[1].value;
            if (holds) {
                eval $branch[2];
            }
        }.
    }
}
