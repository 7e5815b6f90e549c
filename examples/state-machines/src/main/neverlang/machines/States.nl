// All states are declared in one role, so that transitions in the next can lead to any of them.
module machines.States {
    reference syntax {
        more: States <-- State States;
        States <-- "";
        state: State <-- Kind Name "{" Transitions "}";
        start: Kind <-- "start";
        plain: Kind <-- "state";
    }

    role(names) {
        start: .{ $start.isStart = true; }.
        plain: .{ $plain.isStart = false; }.
    }

    role(states) {
        more: .{
            $more[1].automaton = $more.automaton;
            $more[2].automaton = $more.automaton;
            eval $more[1];
            eval $more[2];
        }.
        state: .{
            Automaton automaton = $state.automaton;
            $state.exits = automaton.addState($state[2].text, $state[1].isStart);
        }.
    }

    role(transitions) {
        state: .{
            $state[3].automaton = $state.automaton;
            $state[3].exits = $state.exits;
            eval $state[3];
        }.
    }
}

module machines.Transitions {
    imports { java.util.Map; }

    reference syntax {
        on: Transitions <-- Name "->" Name Transitions;
        Transitions <-- "";
    }

    role(transitions) {
        on: .{
            Automaton automaton = $on.automaton;
            Map<String, String> exits = $on.exits;
            exits.put($on[1].text, automaton.existing($on[2].text));
            $on[3].automaton = automaton;
            $on[3].exits = exits;
            eval $on[3];
        }.
    }
}
