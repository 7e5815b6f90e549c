// expect: proved
// Workflows as state machines with guards, effects and timeouts, followed by scenarios that simulate them.
// "gather" builds the model, "link" resolves names, "validate" checks the graph and "simulate" plays the scenarios.
module flows.Workflows {
    imports {
        java.util.*;
        neverlang.utils.AttributeList;
    }
    reference syntax {
        model:    Program <-- Workflows Scenarios;
                  Workflows <-- Workflow Workflows;
                  Workflows <-- Workflow;
        workflow: Workflow <-- "workflow" Name "{" Declarations "}";
                  Declarations <-- Declaration Declarations;
                  Declarations <-- Declaration;
        events:   Declaration <-- "events" Names ";";
        counter:  Declaration <-- "var" Name "=" Int ";";
        always:   Declaration <-- "invariant" Guard ";";
                  Names <-- Name "," Names;
                  Names <-- Name;
        name:     Name <-- /[a-zA-Z][a-zA-Z0-9_]*/;
        digits:   Int <-- /[0-9]{1,9}/;
        quoted:   Text <-- /'[^']*'/;
    }
    role(gather) {
        name: .{ $name.id = #0.text; }.
        digits: .{ $digits.number = Integer.parseInt(#0.text); }.
        quoted: .{ $quoted.text = #0.text.substring(1, #0.text.length() - 1); }.
        events: .{
            List<String> names = AttributeList.collectFrom($events[1], "id");
            $events.member = new Member.Events(names);
        }.
        counter: .{ $counter.member = new Member.Counter($counter[1].id, $counter[2].number); }.
        always: .{ $always.member = new Member.Invariant($always[1]); }.
        workflow: .{
            Workflow flow = new Workflow($workflow[1].id);
            List<Member> members = AttributeList.collectFrom($workflow[2], "member");
            for (Member member : members) {
                member.addTo(flow);
            }
            $$Registry.register(flow);
            $workflow.flow = flow;
        }.
    }
    role(link) {
        workflow: .{
            $$Registry.focus($workflow.flow);
            eval $workflow[2];
        }.
    }
    role(validate) {
        workflow: .{
            Workflow flow = $workflow.flow;
            $workflow.warnings = Validator.check(flow);
        }.
        model: .{
            List<List<String>> perWorkflow = AttributeList.collectFrom($model[1], "warnings");
            $model.diagnostics = perWorkflow.stream().flatMap(List::stream).toList();
        }.
    }
    role(simulate) {
        model: .{
            eval $model[2];
            List<String> diagnostics = $model.diagnostics;
            List<Outcome> outcomes = AttributeList.collectFrom($model[2], "outcome");
            StringJoiner report = new StringJoiner("\n");
            diagnostics.forEach(warning -> report.add("warning: " + warning));
            outcomes.forEach(outcome -> report.add(outcome.describe()));
            $model.output = report.toString();
        }.
    }
}

module flows.States {
    imports {
        java.util.*;
        neverlang.runtime.ASTNode;
        neverlang.utils.AttributeList;
    }
    reference syntax {
        state:    Declaration <-- Kind Name "{" Clauses "}";
        first:    Kind <-- "initial";
        plain:    Kind <-- "state";
        last:     Kind <-- "final";
                  Clauses <-- Clause Clauses;
                  Clauses <-- "";
        entry:    Clause <-- "entry" Effects;
        exit:     Clause <-- "exit" Effects;
        edge:     Clause <-- Trigger Condition "->" Name Outro;
        onEvent:  Trigger <-- "on" Name;
        timeout:  Trigger <-- "after" Int;
        auto:     Trigger <-- "auto";
        guarded:  Condition <-- "[" Guard "]";
        free:     Condition <-- "";
                  Outro <-- Effects;
                  Outro <-- ";";
    }
    role(gather) {
        first: .{ $first.kind = State.Kind.INITIAL; }.
        plain: .{ $plain.kind = State.Kind.NORMAL; }.
        last: .{ $last.kind = State.Kind.FINAL; }.
        onEvent: .{ $onEvent.trigger = new Trigger.Event($onEvent[1].id); }.
        timeout: .{ $timeout.trigger = new Trigger.Timeout($timeout[1].number); }.
        auto: .{ $auto.trigger = new Trigger.Auto(); }.
        guarded: .{ $guarded.test = Optional.of($guarded[1]); }.
        free: .{ $free.test = Optional.empty(); }.
        entry: .{ $entry.onEntry = $entry[1]; }.
        exit: .{ $exit.onExit = $exit[1]; }.
        edge: .{
            Optional<ASTNode> guard = $edge[2].test;
            $edge.transition = new Transition($edge[1].trigger, guard, $edge[4]);
        }.
        state: .{
            List<ASTNode> entries = AttributeList.collectAllFrom($state[3], "onEntry");
            List<ASTNode> exits = AttributeList.collectAllFrom($state[3], "onExit");
            List<Transition> transitions = AttributeList.collectAllFrom($state[3], "transition");
            $state.member = new State($state[2].id, $state[1].kind, entries, exits, transitions);
        }.
    }
    role(link) {
        onEvent: .{ $$Registry.current().requireEvent($onEvent[1].id); }.
        edge: @{
            Transition transition = $edge.transition;
            transition.leadTo($$Registry.current().state($edge[3].id));
        }.
    }
}

module flows.Effects {
    reference syntax {
                Effects <-- "{" EffectList "}";
                EffectList <-- Effect ";" EffectList;
                EffectList <-- "";
        assign: Effect <-- Name ":=" Value;
        raise:  Effect <-- "raise" Name;
        log:    Effect <-- "log" Text;
        cond:   Effect <-- "if" Guard Effects;
    }
    role(link) {
        assign: @{ $assign.slot = $$Registry.current().slotOf($assign[1].id); }.
        raise: .{ $raise.event = $$Registry.current().requireEvent($raise[1].id); }.
    }
    role(simulate) {
        assign: .{
            int value = $assign[2]:number;
            $$Simulator.write($assign.slot, value);
        }.
        raise: .{ $$Simulator.enqueue($raise.event); }.
        log: .{ $$Simulator.note($log[1].text); }.
        cond: .{
            if ($$Simulator.holds($ctx, $cond[1])) {
                eval $cond[2];
            }
        }.
    }
}

module flows.Guards {
    reference syntax {
        all:    Guard <-- Fact "and" Guard;
                Guard <-- Fact;
        deny:   Fact <-- "not" Fact;
        inside: Fact <-- "in" Name;
        below:  Fact <-- Value "<" Value;
        same:   Fact <-- Value "==" Value;
        plus:   Value <-- Value "+" Term;
        minus:  Value <-- Value "-" Term;
                Value <-- Term;
                Term <-- Int;
        read:   Term <-- Name;
        clock:  Term <-- "now";
    }
    role(link) {
        inside: .{ $inside.state = $$Registry.current().state($inside[1].id); }.
        read: .{ $read.slot = $$Registry.current().slotOf($read[1].id); }.
    }
    role(simulate) {
        all: .{
            boolean verdict = $all[1]:verdict;
            if (verdict) {
                eval $all[2];
                verdict = $all[2].verdict;
            }
            $all.verdict = verdict;
        }.
        deny: .{ $deny.verdict = !$$Simulator.holds($ctx, $deny[1]); }.
        inside: .{
            State state = $inside.state;
            $inside.verdict = $$Simulator.state() == state;
        }.
        below: @{ $below.verdict = Integer.compare($below[1].number, $below[2].number) < 0; }.
        same: @{
            int left = $same[1].number;
            int right = $same[2].number;
            $same.verdict = left == right;
        }.
        plus: @{ $plus.number = Integer.sum($plus[1].number, $plus[2].number); }.
        minus: @{
            int left = $minus[1].number;
            int right = $minus[2].number;
            $minus.number = left - right;
        }.
        read: .{ $read.number = $$Simulator.read($read.slot); }.
        clock: .{ $clock.number = $$Simulator.now(); }.
    }
}

module flows.Scenarios {
    imports {
        java.util.*;
        neverlang.utils.AttributeList;
    }
    reference syntax {
                  Scenarios <-- Scenario Scenarios;
                  Scenarios <-- "";
        scenario: Scenario <-- "scenario" Text "for" Name "{" Steps "}";
                  Steps <-- Step ";" Steps;
                  Steps <-- "";
        send:     Step <-- "send" Names;
        pause:    Step <-- "wait" Int;
        expect:   Step <-- "expect" Guard;
        repeat:   Step <-- "repeat" Int "{" Steps "}";
    }
    role(link) {
        scenario: .{
            Workflow subject = $$Registry.workflow($scenario[2].id);
            $$Registry.focus(subject);
            eval $scenario[3];
            $scenario.subject = subject;
        }.
        send: .{
            List<String> events = AttributeList.collectFrom($send[1], "id");
            events.forEach($$Registry.current()::requireEvent);
            $send.events = events;
        }.
    }
    role(simulate) {
        scenario: .{
            String title = $scenario[1].text;
            try {
                $$Simulator.start($ctx, $scenario.subject);
                eval $scenario[3];
                $scenario.outcome = new Outcome(title, "passed", $$Simulator.trace());
            } catch (ScenarioFailure failure) {
                $scenario.outcome = new Outcome(title, "failed, " + failure.getMessage(), $$Simulator.trace());
            }
        }.
        send: .{
            List<String> events = $send.events;
            for (String event : events) {
                $$Simulator.send($ctx, event);
            }
        }.
        pause: .{ $$Simulator.elapse($ctx, $pause[1].number); }.
        expect: @{
            boolean met = $expect[1].verdict;
            if (!met) {
                throw new ScenarioFailure("expectation not met in " + $$Simulator.state().name());
            }
        }.
        repeat: .{
            int rounds = $repeat[1].number;
            while (rounds-- > 0) {
                $$Simulator.spend();
                eval $repeat[2];
            }
        }.
    }
}

endemic slice flows.Model {
    declare {
        Registry: flows.Registry;
    }
}

endemic slice flows.Engine {
    declare {
        Simulator: flows.Simulator;
    }
}

language flows.Flows {
    slices
        flows.Workflows
        flows.States
        flows.Effects
        flows.Guards
        flows.Scenarios
    endemic slices
        flows.Model
        flows.Engine
    roles syntax < gather <+ link < validate <+ simulate
}
