// A JSON transformation language with pipelines, functions, destructuring and shape checks.
// needs: com.fasterxml.jackson.core:jackson-databind:2.17.2 com.fasterxml.jackson.core:jackson-core:2.17.2 com.fasterxml.jackson.core:jackson-annotations:2.17.2
module reshape.Script {
    imports {
        java.util.*;
        com.fasterxml.jackson.databind.JsonNode;
        neverlang.utils.AttributeList;
    }
    reference syntax {
                 Program <-- Statements;
                 Statements <-- Statement ";" Statements;
                 Statements <-- "";
        define:  Statement <-- "def" Name "(" Names ")" "=" Expr;
        let:     Statement <-- "let" Binder "=" Expr;
        emit:    Statement <-- "emit" Expr;
        check:   Statement <-- "check" Expr "against" Shape;
        whole:   Binder <-- Name;
        fields:  Binder <-- "{" Names "}";
        split:   Binder <-- "[" Binder "..." Binder "]";
                 Names <-- Name "," Names;
                 Names <-- Name;
        name:    Name <-- /[a-z][A-Za-z0-9]*/;
    }
    role(prepare) {
        name: .{ $name.id = #0.text; }.
        define: .{
            List<String> parameters = AttributeList.collectFrom($define[2], "id");
            $$Functions.define($define[1].id, new Definition(parameters, $define[3]));
        }.
        fields: .{ $fields.keys = AttributeList.collectFrom($fields[1], "id"); }.
    }
    role(evaluate) {
        // A function's body runs only when it is called.
        define: .{ }.
        let: .{
            eval $let[2];
            $let[1].subject = $let[2].json;
            eval $let[1];
        }.
        emit: @{ System.out.println(Json.write($emit[1].json)); }.
        check: .{
            JsonNode document = $check[1]:json;
            List<String> problems = Shapes.check($ctx, $check[2], document, "root");
            System.out.println(problems.isEmpty() ? "valid" : String.join("; ", problems));
        }.
        whole: .{ $$Scopes.bind($whole[1].id, $whole.subject); }.
        fields: .{
            JsonNode subject = $fields.subject;
            List<String> keys = $fields.keys;
            keys.forEach(key -> $$Scopes.bind(key, Json.orNull(subject.get(key))));
        }.
        split: .{
            var items = Json.array($split.subject).deepCopy();
            $split[1].subject = Json.orNull(items.remove(0));
            $split[2].subject = items;
            eval $split[1];
            eval $split[2];
        }.
    }
}

module reshape.Pipelines {
    imports {
        java.util.*;
        com.fasterxml.jackson.databind.JsonNode;
        com.fasterxml.jackson.databind.node.*;
    }
    reference syntax {
        pipe:    Expr <-- Expr "|" Stage;
                 Expr <-- Choice;
        map:     Stage <-- "map" Lambda;
        filter:  Stage <-- "filter" Lambda;
        group:   Stage <-- "group" Lambda;
        total:   Stage <-- "total";
        lambda:  Lambda <-- Name "=>" Choice;
    }
    role(prepare) {
        lambda: .{
            String parameter = $lambda[1].id;
            $lambda.function = new Definition(List.of(parameter), $lambda[2]);
        }.
    }
    role(evaluate) {
        pipe: .{
            $pipe[2].items = Json.array($pipe[1]:json);
            eval $pipe[2];
            $pipe.json = $pipe[2].result;
        }.
        map: .{
            Definition function = $map[1].function;
            ArrayNode items = $map.items;
            ArrayNode mapped = Json.NODES.arrayNode();
            for (JsonNode item : items) {
                mapped.add(function.applyInPlace($ctx, $$Scopes, item));
            }
            $map.result = mapped;
        }.
        filter: .{
            Definition test = $filter[1].function;
            ArrayNode items = $filter.items;
            ArrayNode kept = items.arrayNode();
            items.forEach(item -> {
                if (Json.truthy(test.applyInPlace($ctx, $$Scopes, item))) {
                    kept.add(item);
                }
            });
            $filter.result = kept;
        }.
        group: .{
            Definition key = $group[1].function;
            Iterable<JsonNode> items = $group.items;
            ObjectNode groups = Json.NODES.objectNode();
            for (JsonNode item : items) {
                String label = Json.text(key.applyInPlace($ctx, $$Scopes, item));
                groups.withArrayProperty(label).add(item);
            }
            $group.result = groups;
        }.
        total: .{
            ArrayNode items = $total.items;
            JsonNode sum = IntNode.valueOf(0);
            for (JsonNode item : items) {
                sum = Json.add(sum, item);
            }
            $total.result = sum;
        }.
    }
}

module reshape.Operators {
    imports {
        java.util.*;
        com.fasterxml.jackson.core.JsonPointer;
        com.fasterxml.jackson.databind.JsonNode;
        com.fasterxml.jackson.databind.node.*;
    }
    reference syntax {
        choose:   Choice <-- "if" Expr "then" Expr "else" Choice;
        fallback: Choice <-- Relation "??" Choice;
                  Choice <-- Relation;
        equal:    Relation <-- Sum "==" Sum;
        less:     Relation <-- Sum "<" Sum;
                  Relation <-- Sum;
        plus:     Sum <-- Sum "+" Access;
        minus:    Sum <-- Sum "-" Access;
                  Sum <-- Access;
        member:   Access <-- Access "." Name;
        pointer:  Access <-- Access Pointer;
                  Access <-- Atom;
        path:     Pointer <-- /@(\/[A-Za-z0-9]+)+/;
        variable: Atom <-- Name;
        call:     Atom <-- Name "(" Exprs ")";
                  Atom <-- "(" Expr ")";
                  Exprs <-- Expr "," Exprs;
                  Exprs <-- Expr;
    }
    role(prepare) {
        path: .{ $path.pointer = JsonPointer.compile(#0.text.substring(1)); }.
    }
    role(link) {
        call: .{
            long arity = $call[2].streamSymbolList("Exprs", "Expr").count();
            $call.callee = $$Functions.find($call[1].id, arity);
        }.
    }
    role(evaluate) {
        choose: .{
            if (Json.truthy($choose[1]:json)) {
                $choose.json = $choose[2]:json;
            } else {
                $choose.json = $choose[3]:json;
            }
        }.
        fallback: .{
            JsonNode first = $fallback[1]:json;
            if (first.isNull()) {
                eval $fallback[2];
                first = $fallback[2].json;
            }
            $fallback.json = first;
        }.
        // The left value is saved first: a recursive call on the right evaluates these same nodes again.
        equal: .{
            JsonNode left = $equal[1]:json;
            $equal.json = BooleanNode.valueOf(Json.same(left, $equal[2]:json));
        }.
        less: .{
            var left = Json.number($less[1]:json);
            $less.json = BooleanNode.valueOf(left.compareTo(Json.number($less[2]:json)) < 0);
        }.
        plus: .{
            JsonNode left = $plus[1]:json;
            JsonNode right = $plus[2]:json;
            $plus.json = Json.add(left, right);
        }.
        minus: .{
            var left = Json.number($minus[1]:json);
            $minus.json = DecimalNode.valueOf(left.subtract(Json.number($minus[2]:json)));
        }.
        member: @{
            JsonNode owner = $member[1].json;
            String key = $member[2].id;
            $member.json = Json.orNull(owner.get(key));
        }.
        pointer: @{
            JsonNode document = $pointer[1].json;
            JsonPointer pointer = $pointer[2].pointer;
            $pointer.json = Json.orNull(document.at(pointer));
        }.
        variable: .{ $variable.json = $$Scopes.lookUp($variable[1].id); }.
        call: .{
            Definition callee = $call.callee;
            List<JsonNode> arguments = Json.evaluateAll($ctx, $call[2]);
            $call.json = callee.call($ctx, $$Scopes, arguments);
        }.
    }
}

module reshape.Literals {
    imports {
        java.math.BigDecimal;
        java.util.*;
        com.fasterxml.jackson.databind.JsonNode;
        com.fasterxml.jackson.databind.node.*;
        neverlang.runtime.ASTNode;
    }
    reference syntax {
        number:  Atom <-- /[0-9]+(\.[0-9]+)?/;
        string:  Atom <-- /'[^']*'/;
        raw:     Atom <-- /`[^`]*`/;
        array:   Atom <-- "[" Exprs "]";
        object:  Atom <-- "{" Entries "}";
                 Entries <-- Entry "," Entries;
                 Entries <-- Entry;
        pair:    Entry <-- Name ":" Expr;
        spread:  Entry <-- "..." Access;
    }
    role(prepare) {
        number: .{ $number.json = DecimalNode.valueOf(new BigDecimal(#0.text)); }.
        string: .{ $string.json = TextNode.valueOf(Json.unquote(#0.text)); }.
        raw: .{ $raw.json = Json.parse(Json.unquote(#0.text)); }.
    }
    role(evaluate) {
        array: .{ $array.json = Json.NODES.arrayNode().addAll(Json.evaluateAll($ctx, $array[1])); }.
        object: .{
            ObjectNode built = Json.NODES.objectNode();
            for (ASTNode entry : $object[1].streamSymbolList("Entries", "Entry").toList()) {
                $ctx.eval(entry);
                ObjectNode part = entry.getValue("part");
                built.setAll(part);
            }
            $object.json = built;
        }.
        pair: @{ $pair.part = Json.NODES.objectNode().set($pair[1].id, $pair[2].json); }.
        spread: @{
            JsonNode source = $spread[1].json;
            if (source instanceof ObjectNode members) {
                $spread.part = members;
            } else if (source.isNull()) {
                $spread.part = Json.NODES.objectNode();
            } else {
                throw new ReshapeException("cannot spread " + source);
            }
        }.
    }
}

module reshape.ShapeRules {
    imports {
        java.util.*;
        com.fasterxml.jackson.databind.JsonNode;
        com.fasterxml.jackson.databind.node.JsonNodeType;
    }
    reference syntax {
        scalar:   Shape <-- /Number|String|Boolean/;
        nullable: Shape <-- "maybe" Shape;
        listOf:   Shape <-- "[" Shape "]";
        record:   Shape <-- "{" Slots "}";
                  Slots <-- Slot "," Slots;
                  Slots <-- Slot;
        slot:     Slot <-- Name ":" Shape;
    }
    role(prepare) {
        scalar: .{ $scalar.expected = JsonNodeType.valueOf(#0.text.toUpperCase(Locale.ROOT)); }.
    }
    role(evaluate) {
        scalar: .{
            JsonNodeType expected = $scalar.expected;
            $scalar.problems = Shapes.expect(expected, $scalar.subject, $scalar.where);
        }.
        when (% ((JsonNode) $nullable.subject).isNull() %)
        nullable: .{ $nullable.problems = List.of(); }.
        nullable: .{ $nullable.problems = Shapes.check($ctx, $nullable[1], $nullable.subject, $nullable.where); }.
        listOf: .{
            JsonNode subject = $listOf.subject;
            String where = $listOf.where;
            List<String> problems = new ArrayList<>(Shapes.expect(JsonNodeType.ARRAY, subject, where));
            for (int i = 0; subject.isArray() && i < subject.size(); i++) {
                problems.addAll(Shapes.check($ctx, $listOf[1], subject.get(i), where + "/" + i));
            }
            $listOf.problems = problems;
        }.
        record: .{
            JsonNode subject = $record.subject;
            String where = $record.where;
            if (!subject.isObject()) {
                $record.problems = Shapes.expect(JsonNodeType.OBJECT, subject, where);
                return;
            }
            $record.problems = $record[1].streamSymbolList("Slots", "Slot")
                .flatMap(slot -> Shapes.check($ctx, slot, subject, where).stream())
                .toList();
        }.
        slot: .{
            JsonNode owner = $slot.subject;
            String key = $slot[1].id;
            String where = $slot.where;
            $slot[2].subject = Json.orNull(owner.get(key));
            $slot[2].where = where + "/" + key;
            $slot.problems = $slot[2]:problems;
        }.
    }
}

endemic slice reshape.State {
    declare {
        Scopes: reshape.Scopes;
        Functions: reshape.Functions;
    }
}

language reshape.Lang {
    slices
        reshape.Script
        reshape.Pipelines
        reshape.Operators
        reshape.Literals
        reshape.ShapeRules
    endemic slices
        reshape.State
    roles syntax < prepare < link <+ evaluate
}
