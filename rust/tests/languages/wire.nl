// An interface description language that is translated to TypeScript. Syntax and semantics live in separate modules,
// joined by slices and a bundle; the text comes from templates and from helpers that walk nodes.
module wire.FileSyntax {
    reference syntax {
        file:   Program <-- "namespace" Dotted ";" Decls;
        nested: Dotted <-- Dotted "." Id;
        top:    Dotted <-- Id;
        more:   Decls <-- Decl Decls;
        end:    Decls <-- "";
        doc:    Decl <-- Doc Decl;
        id:     Id <-- /[A-Za-z_][A-Za-z0-9_]*/;
        note:   Doc <-- /`[^`]*`/;
    }
}

module wire.FileNames {
    reference syntax from wire.FileSyntax
    role(index) {
        id: .{ $id.Text = #0.text; }.
        note: .{ $note.comment = Ts.comment(#0.text); }.
    }
}

module wire.FileText {
    reference syntax from wire.FileSyntax
    role(emit) {
        file: .{
            String body = $file[2].Text;
            $file.output = "export namespace " + $file[1].Text + " " + Ts.block(body);
        }.
        nested: <template> .{{{$nested[1].Text}}.{{$nested[2].Text}}}.
        more: .{ $more.Text = $more[1].Text + "\n" + $more[2].Text; }.
        end: .{ $end.Text = ""; }.
        doc: <template> .{ {{$doc[1].comment}} {{$doc[2].Text}} }.
    }
}

slice wire.File {
    concrete syntax from wire.FileSyntax
    module wire.FileNames with role index
    module wire.FileText with role emit
}

module wire.Types {
    reference syntax {
        int32:  Type <-- "int";
        real:   Type <-- "float";
        str:    Type <-- "string";
        flag:   Type <-- "bool";
        list:   Type <-- "list" "<" Type ">";
        dict:   Type <-- "map" "<" Type "," Type ">";
        ref:    Type <-- Id;
    }
    role(resolve) {
        int32: .{ $int32.shape = Shape.Scalar.INT; }.
        real: .{ $real.shape = Shape.Scalar.FLOAT; }.
        str: .{ $str.shape = Shape.Scalar.STRING; }.
        flag: .{ $flag.shape = Shape.Scalar.BOOL; }.
        list: .{ $list.shape = new Shape.ListOf($list[1].shape); }.
        dict: .{
            Shape key = $dict[1].shape;
            if (key instanceof Shape.Scalar scalar) {
                $dict.shape = new Shape.MapOf(scalar, $dict[2].shape);
            } else {
                throw new SchemaError("a map's key must be a scalar");
            }
        }.
        ref: .{ $ref.shape = $$Registry.lookup($ref[1].Text); }.
    }
    role(emit) {
        int32: <template> .{ number }.
        real: <template> .{ number }.
        str: <template> .{ string }.
        flag: <template> .{ boolean }.
        list: <template> .{ Array< {{$list[1].Text}} > }.
        dict: <template> .{ Map< {{$dict[1].Text}}, {{$dict[2].Text}} > }.
    }
}

module wire.Literals {
    imports {
        java.util.*;
    }
    reference syntax {
        whole:  Literal <-- Nat;
        words:  Literal <-- /'[^']*'/;
        yes:    Literal <-- "true";
        no:     Literal <-- "false";
        empty:  Literal <-- "[" "]";
        member: Literal <-- Id "." Id;
        nat:    Nat <-- /[0-9]+/;
        konst:  Decl <-- "const" Type Id "=" Literal ";";
    }
    role(index) {
        nat: .{
            $nat.number = Ts.natural(#0.text);
            $nat.Text = #0.text;
        }.
    }
    role(resolve) {
        whole: .{ $whole.shape = Shape.Scalar.INT; }.
        words: .{ $words.shape = Shape.Scalar.STRING; }.
        yes: .{ $yes.shape = Shape.Scalar.BOOL; }.
        no: .{ $no.shape = Shape.Scalar.BOOL; }.
        empty: .{ $empty.shape = new Shape.ListOf(null); }.
        member: .{
            Shape owner = $$Registry.lookup($member[1].Text);
            String constant = $member[2].Text;
            if (!(owner instanceof Shape.Choice choice) || !choice.constants().contains(constant)) {
                throw new SchemaError("no such constant: " + constant);
            }
            $member.shape = owner;
        }.
        konst: .{ Shape.checkAssignable($konst[1].shape, $konst[3].shape); }.
    }
    role(emit) {
        words: .{ $words.Text = #0.text; }.
        yes: <template> .{ true }.
        no: <template> .{ false }.
        empty: <template> .{ [] }.
        member: .{ $member.Text = $member[1].Text + "." + $member[2].Text; }.
        konst: <template> .{ export const {{$konst[2].Text}}: {{$konst[1].Text}} = {{$konst[3].Text}}; }.
    }
}

module wire.Messages {
    imports {
        java.util.*;
        neverlang.runtime.ASTNode;
    }
    reference syntax {
        message:  Decl <-- "message" Id Base "{" Fields "}";
        root:     Base <-- "";
        derived:  Base <-- "extends" Id;
                  Fields <-- Field Fields;
                  Fields <-- "";
        field:    Field <-- Nat ":" Presence Type Id Default ";";
        reserved: Field <-- "reserved" Nat ";";
        must:     Presence <-- "";
        may:      Presence <-- "optional";
        unset:    Default <-- "";
        preset:   Default <-- "=" Literal;
    }
    role(index) {
        message: .{
            String name = $message[1].Text;
            Members.requireDistinct($message[3], "Fields", "Field", "tag");
            $$Registry.register(name, new Shape.Struct(name));
        }.
        field: .{ $field.tag = $field[1].number; }.
        reserved: .{ $reserved.tag = $reserved[1].number; }.
        must: .{ $must.optional = false; }.
        may: .{ $may.optional = true; }.
        unset: .{ $unset.present = false; }.
        preset: .{ $preset.present = true; }.
    }
    role(resolve) {
        derived: .{ $$Registry.requireMessage($$Registry.lookup($derived[1].Text)); }.
        field: .{
            boolean hasDefault = $field[5].present;
            if (hasDefault) {
                Shape.checkAssignable($field[3].shape, $field[5].shape);
            }
        }.
    }
    role(emit) {
        message: .{
            String members = Members.join($message[3], "Fields", "Field", "\n");
            $message.Text = "export interface " + $message[1].Text + $message[2].clause + " " + Ts.block(members);
        }.
        root: .{ $root.clause = ""; }.
        derived: .{ $derived.clause = " extends " + $derived[1].Text; }.
        field: .{
            StringBuilder line = new StringBuilder();
            line.append((String) $field[4].Text);
            if ($field[2].optional) {
                line.append('?');
            }
            line.append(": ").append((String) $field[3].Text).append(';');
            line.append((String) $field[5].remark);
            $field.Text = line.toString();
        }.
        reserved: <template> .{ /* tag {{$reserved.tag}} is reserved */ }.
        unset: .{ $unset.remark = ""; }.
        preset: .{ $preset.remark = Ts.comment("`default " + $preset[1].Text + "`"); }.
    }
}

module wire.Enums {
    imports {
        java.util.*;
        neverlang.utils.AttributeList;
    }
    reference syntax {
        choice: Decl <-- "enum" Id "{" Cases "}";
                Cases <-- Case "," Cases;
                Cases <-- Case;
        auto:   Case <-- Id;
        fixed:  Case <-- Id "=" Nat;
    }
    role(index) {
        choice: .{
            List<String> constants = AttributeList.collectFrom($choice[2], "constant");
            $$Registry.register($choice[1].Text, new Shape.Choice(constants));
        }.
        auto: .{ $auto.constant = $auto[1].Text; }.
        fixed: .{ $fixed.constant = $fixed[1].Text; }.
    }
    role(emit) {
        choice: .{
            List<String> cases = AttributeList.collectFrom($choice[2], "Text");
            $choice.Text = "export enum " + $choice[1].Text + " " + Ts.block(String.join(",\n", cases));
        }.
        fixed: <template> .{ {{$fixed[1].Text}} = {{$fixed[2].number}} }.
    }
}

module wire.Services {
    reference syntax {
        service: Decl <-- "service" Id "{" Calls "}";
                 Calls <-- Call Calls;
                 Calls <-- Call;
        rpc:     Call <-- "rpc" Id "(" Payload ")" "returns" Payload ";";
        oneway:  Call <-- "oneway" Id "(" Payload ")" ";";
        single:  Payload <-- Type;
        flow:    Payload <-- "stream" Type;
    }
    role(index) {
        rpc: .{ $rpc.method = $rpc[1].Text; }.
        oneway: .{ $oneway.method = $oneway[1].Text; }.
        service: .{ Members.requireDistinct($service[2], "Calls", "Call", "method"); }.
    }
    role(resolve) {
        single: .{ $single.streaming = false; }.
        flow: .{ $flow.streaming = true; }.
        rpc: .{ $$Registry.requireMessage($rpc[2].shape); }.
    }
    role(emit) {
        service: .{
            $service.Text = "export interface " + $service[1].Text + " " + Ts.block(Members.join($service[2], "Calls", "Call", "\n"));
        }.
        when (% (Boolean) $rpc[3].streaming %)
        rpc: <template> .{ {{$rpc.method}}(request: {{$rpc[2].Text}}): {{$rpc[3].Text}}; }.
        rpc: <template> .{ {{$rpc.method}}(request: {{$rpc[2].Text}}): Promise< {{$rpc[3].Text}} >; }.
        oneway: <template> .{ {{$oneway.method}}(event: {{$oneway[2].Text}}): void; }.
        flow: <template> .{ AsyncIterable< {{$flow[1].Text}} > }.
    }
}

bundle wire.Data {
    slices
        wire.Types
        wire.Literals
        wire.Messages
        wire.Enums
}

endemic slice wire.Symbols {
    declare {
        Registry: wire.Registry;
    }
}

language wire.WireLang {
    slices
        wire.File
        bundle(wire.Data)
        wire.Services
    endemic slices
        wire.Symbols
    roles syntax < index < resolve < emit
}
