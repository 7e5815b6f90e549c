// machine door { start shut { open -> ajar } state ajar { close -> shut } }
language machines.Machines {
    slices machines.Machine machines.States machines.Transitions machines.Names
    roles syntax < names <+ states <+ transitions
}

module machines.Machine {
    reference syntax {
        machine: Program <-- "machine" Name "{" States "}";
    }

    role(states) {
        machine: .{
            $machine.automaton = new Automaton($machine[1].text);
            $machine[2].automaton = $machine.automaton;
            eval $machine[2];
        }.
    }

    role(transitions) {
        machine: .{
            eval $machine[2];
            Automaton automaton = $machine.automaton;
            System.out.println(automaton);
        }.
    }
}

module machines.Names {
    reference syntax {
        name: Name <-- /[a-z]+/;
    }

    role(names) {
        name: .{ $name.text = #0.text; }.
    }
}
