// Fern, a small functional language with closures, pattern matching and persistent lists and records.
// needs: org.pcollections:pcollections:4.0.2

// The scoping role gives every expression its free variables and every pattern the names that it binds.
// The evaluation role hands env down and value up. A recursive call visits the same nodes again,
// so an action copies what it still needs into locals before it evaluates anything else.
module fern.Core {
  imports {
    org.pcollections.*;
  }

  reference syntax {
    main:   Program <-- Expr;
    bind:   Expr <-- "let" Pattern "=" Expr "in" Expr;
    rec:    Expr <-- "def" Ident Pattern "=" Expr "in" Expr;
    lambda: Expr <-- "fn" Pattern "=>" Expr;
    cond:   Expr <-- "if" Expr "then" Expr "else" Expr;
    plain:  Expr <-- Comparison;
    ident:  Ident <-- /[a-z][A-Za-z0-9]*/;
  }

  role(scoping) {
    main: .{
      PSet<String> unbound = $main[1].free;
      if (!unbound.isEmpty()) {
        throw new FernError("unbound: " + TreePSet.from(unbound));
      }
    }.
    bind: .{
      PSet<String> inBody = $bind[3].free;
      PSet<String> names = $bind[1].binds;
      PSet<String> inValue = $bind[2].free;
      $bind.free = inBody.minusAll(names).plusAll(inValue);
    }.
    rec: .{
      String self = $rec[1].name;
      PSet<String> captured = Scopes.without($rec[3].free, $rec[2].binds).minus(self);
      PSet<String> afterwards = $rec[4].free;
      $rec.captured = captured;
      $rec.free = afterwards.minus(self).plusAll(captured);
    }.
    lambda: .{ $lambda.free = Scopes.without($lambda[2].free, $lambda[1].binds); }.
    cond: .{ $cond.free = Scopes.freeInChildren($n); }.
    ident: .{ $ident.name = #0.text; }.
  }

  role(evaluation) {
    main: .{
      $main[1].env = HashTreePMap.<String, Value>empty();
      eval $main[1];
      Value result = $main[1].value;
      $main.output = result.toString();
    }.
    bind: .{
      PMap<String, Value> outer = $bind.env;
      Value bound = Walk.valueOf($ctx, $bind[2], outer);
      $bind[3].env = outer.plusAll(Walk.destructure($ctx, $bind[1], bound));
      eval $bind[3];
      $bind.value = $bind[3].value;
    }.
    rec: .{
      PMap<String, Value> outer = $rec.env;
      String self = $rec[1].name;
      Value function = new Value.Closure(self, $rec[2], $rec[3], Scopes.restrict(outer, $rec.captured));
      $rec[4].env = outer.plus(self, function);
      $rec.value = $rec[4]:value;
    }.
    lambda: .{
      $lambda.value = new Value.Closure(null, $lambda[1], $lambda[2], Scopes.restrict($lambda.env, $lambda.free));
    }.
    cond: .{
      PMap<String, Value> env = $cond.env;
      if (Walk.valueOf($ctx, $cond[1], env).asBool()) {
        $cond[2].env = env;
        eval $cond[2];
        $cond.value = $cond[2].value;
      } else {
        $cond[3].env = env;
        eval $cond[3];
        $cond.value = $cond[3].value;
      }
    }.
    plain: .{ Walk.delegate($ctx, $n); }.
  }
}

module fern.Operators {
  imports {
    java.util.function.BinaryOperator;
    org.pcollections.*;
  }

  reference syntax {
    compare:  Comparison <-- Sequence Relation Sequence;
    single:   Comparison <-- Sequence;
    prepend:  Sequence <-- Additive "::" Sequence;
    last:     Sequence <-- Additive;
    additive: Additive <-- Additive AddOp Product;
    summand:  Additive <-- Product;
    times:    Product <-- Product "*" Postfix;
    factor:   Product <-- Postfix;
    equal:    Relation <-- "==";
    less:     Relation <-- "<";
    plus:     AddOp <-- "+";
    minus:    AddOp <-- "-";
  }

  role(scoping) {
    compare: .{ $compare.free = Scopes.union($compare[1].free, $compare[3].free); }.
    prepend: .{ $prepend.free = Scopes.freeInChildren($n); }.
    additive: .{ $additive.free = Scopes.union($additive[1].free, $additive[3].free); }.
    times: .{ $times.free = Scopes.freeInChildren($n); }.
  }

  role(evaluation) {
    compare: .{ $compare.value = Walk.binary($ctx, $compare.env, $compare[1], $compare[2]:operator, $compare[3]); }.
    single: .{ Walk.delegate($ctx, $n); }.
    prepend: .{
      PMap<String, Value> env = $prepend.env;
      Value head = Walk.valueOf($ctx, $prepend[1], env);
      PStack<Value> tail = Walk.valueOf($ctx, $prepend[2], env).asList();
      $prepend.value = new Value.Seq(tail.plus(head));
    }.
    last: .{ Walk.delegate($ctx, $n); }.
    additive: .{
      eval $additive[2];
      BinaryOperator<Value> operator = $additive[2].operator;
      $additive.value = Walk.binary($ctx, $additive.env, $additive[1], operator, $additive[3]);
    }.
    summand: .{ Walk.delegate($ctx, $n); }.
    times: .{
      $times.value = Walk.binary($ctx, $times.env, $times[1], (a, b) -> new Value.Int(a.asInt() * b.asInt()), $times[2]);
    }.
    factor: .{ Walk.delegate($ctx, $n); }.
    equal: .{ $equal.operator = (BinaryOperator<Value>) (a, b) -> new Value.Bool(a.equals(b)); }.
    less: .{ $less.operator = (BinaryOperator<Value>) (a, b) -> new Value.Bool(a.asInt() < b.asInt()); }.
    plus: .{ $plus.operator = (BinaryOperator<Value>) Value::add; }.
    minus: .{ $minus.operator = (BinaryOperator<Value>) (a, b) -> new Value.Int(a.asInt() - b.asInt()); }.
  }
}

module fern.Terms {
  imports {
    org.pcollections.*;
  }

  reference syntax {
    call:     Postfix <-- Postfix "(" Expr ")";
    select:   Postfix <-- Postfix "." Ident;
    variable: Postfix <-- Ident;
    group:    Postfix <-- "(" Expr ")";
    constant: Postfix <-- Literal;
    integer:  Literal <-- /[0-9]+/;
    yes:      Literal <-- "true";
    no:       Literal <-- "false";
    nil:      Literal <-- "[" "]";
  }

  role(scoping) {
    call: .{ $call.free = Scopes.freeInChildren($n); }.
    select: .{ $select.free = $select[1].free; }.
    variable: .{ $variable.free = HashTreePSet.<String>singleton($variable[1].name); }.
    constant: .{ $constant.free = HashTreePSet.<String>empty(); }.
  }

  role(evaluation) {
    call: .{
      PMap<String, Value> env = $call.env;
      Value callee = Walk.valueOf($ctx, $call[1], env);
      Value argument = Walk.valueOf($ctx, $call[2], env);
      if (!(callee instanceof Value.Closure closure)) {
        throw new FernError(callee + " is not a function");
      }
      $call.value = closure.call($ctx, argument);
    }.
    select: .{
      String field = $select[2].name;
      PMap<String, Value> fields = Walk.valueOf($ctx, $select[1], $select.env).asRecord();
      if (!fields.containsKey(field)) {
        throw new FernError("no field " + field);
      }
      $select.value = fields.get(field);
    }.
    variable: .{
      PMap<String, Value> env = $variable.env;
      String name = $variable[1].name;
      $variable.value = env.get(name);
    }.
    group: .{ Walk.delegate($ctx, $n); }.
    integer: .{ $integer.value = Value.Int.parse(#0.text); }.
    yes: .{ $yes.value = new Value.Bool(true); }.
    no: .{ $no.value = new Value.Bool(false); }.
    nil: .{ $nil.value = new Value.Seq(ConsPStack.empty()); }.
  }
}

module fern.Data {
  imports {
    org.pcollections.*;
  }

  reference syntax {
    list:      Postfix <-- "[" Items "]";
    moreItems: Items <-- Expr "," Items;
    oneItem:   Items <-- Expr;
    struct:    Postfix <-- "{" Fields "}";
    update:    Postfix <-- "{" Expr "with" Fields "}";
    more:      Fields <-- Fields "," Ident "=" Expr;
    first:     Fields <-- Ident "=" Expr;
  }

  role(scoping) {
    moreItems: .{ $moreItems.free = Scopes.freeInChildren($n); }.
    update: .{ $update.free = Scopes.freeInChildren($n); }.
    more: .{ $more.free = Scopes.union($more[1].free, $more[3].free); }.
    first: .{ $first.free = $first[2].free; }.
  }

  role(evaluation) {
    list: .{
      $list[1].env = $list.env;
      eval $list[1];
      $list.value = new Value.Seq($list[1].items);
    }.
    moreItems: .{
      PMap<String, Value> env = $moreItems.env;
      Value head = Walk.valueOf($ctx, $moreItems[1], env);
      $moreItems[2].env = env;
      PStack<Value> rest = $moreItems[2]:items;
      $moreItems.items = rest.plus(head);
    }.
    oneItem: .{ $oneItem.items = ConsPStack.singleton(Walk.valueOf($ctx, $oneItem[1], $oneItem.env)); }.
    struct: .{
      $struct[1].env = $struct.env;
      $struct.value = new Value.Rec($struct[1]:fields);
    }.
    update: .{
      PMap<String, Value> env = $update.env;
      PMap<String, Value> base = Walk.valueOf($ctx, $update[1], env).asRecord();
      $update[2].env = env;
      eval $update[2];
      PMap<String, Value> changes = $update[2].fields;
      $update.value = new Value.Rec(base.plusAll(changes));
    }.
    more: .{
      PMap<String, Value> env = $more.env;
      $more[1].env = env;
      PMap<String, Value> earlier = $more[1]:fields;
      $more.fields = earlier.plus($more[2].name, Walk.valueOf($ctx, $more[3], env));
    }.
    first: .{
      String key = $first[1].name;
      $first.fields = TreePMap.singleton(key, Walk.valueOf($ctx, $first[2], $first.env));
    }.
  }
}

// A pattern is handed its subject and answers with its bindings, or with nothing when it does not fit.
module fern.Matching {
  imports {
    java.util.Optional;
    neverlang.runtime.ASTNode;
    org.pcollections.*;
  }

  reference syntax {
    match:   Expr <-- "match" Expr "{" Arms "}";
             Arms <-- Arm "|" Arms;
             Arms <-- Arm;
    arm:     Arm <-- Pattern "=>" Expr;
    any:     Pattern <-- "_";
    capture: Pattern <-- Ident;
    exact:   Pattern <-- Literal;
    split:   Pattern <-- "(" Pattern "::" Pattern ")";
  }

  role(scoping) {
    match: .{
      PSet<String> free = $match[1].free;
      PVector<ASTNode> arms = TreePVector.from($match[2].streamSymbolList("Arms", "Arm").toList());
      for (ASTNode arm : arms) {
        free = free.plusAll(arm.<PSet<String>>getValue("free"));
      }
      $match.arms = arms;
      $match.free = free;
    }.
    arm: .{ $arm.free = Scopes.without($arm[2].free, $arm[1].binds); }.
    any: .{ $any.binds = Empty.set(); }.
    capture: .{ $capture.binds = HashTreePSet.<String>singleton($capture[1].name); }.
    exact: .{ $exact.binds = Empty.set(); }.
    split: .{ $split.binds = Scopes.union($split[1].binds, $split[2].binds); }.
  }

  role(evaluation) {
    match: .{
      PMap<String, Value> env = $match.env;
      Value subject = Walk.valueOf($ctx, $match[1], env);
      PVector<ASTNode> arms = $match.arms;
      Optional<Value> outcome = Optional.empty();
      for (ASTNode arm : arms) {
        arm.setValue("env", env);
        arm.setValue("subject", subject);
        $ctx.eval(arm);
        outcome = arm.getValue("outcome");
        if (outcome.isPresent()) {
          break;
        }
      }
      $match.value = outcome.orElseThrow(() -> new FernError("no arm matches " + subject));
    }.
    arm: .{
      PMap<String, Value> env = $arm.env;
      $arm.outcome = Walk.match($ctx, $arm[1], $arm.subject).map(found -> Walk.valueOf($ctx, $arm[2], env.plusAll(found)));
    }.
    any: .{ $any.bindings = Optional.of(Empty.map()); }.
    capture: .{
      String name = $capture[1].name;
      Value subject = $capture.subject;
      $capture.bindings = Optional.of(HashTreePMap.singleton(name, subject));
    }.
    exact: .{
      Value expected = $exact[1]:value;
      $exact.bindings = expected.equals($exact.subject) ? Optional.of(Empty.map()) : Optional.empty();
    }.
    split: .{
      Value subject = $split.subject;
      if (subject instanceof Value.Seq seq && !seq.items().isEmpty()) {
        Optional<PMap<String, Value>> head = Walk.match($ctx, $split[1], seq.items().get(0));
        Optional<PMap<String, Value>> tail = Walk.match($ctx, $split[2], new Value.Seq(seq.items().subList(1)));
        $split.bindings = head.flatMap(left -> tail.map(left::plusAll));
      } else {
        $split.bindings = Optional.empty();
      }
    }.
  }
}

language fern.Fern {
  slices
    fern.Core
    fern.Operators
    fern.Terms
    fern.Data
    fern.Matching
  roles syntax < scoping <+ evaluation
}
