// task nightly { copy "app.log" to "old.log" keep 7 delete "app.log" }
language logs.LogTasks {
    slices logs.Tasks logs.Copy logs.Delete logs.Merge logs.Paths
    endemic slices logs.Services
    roles syntax < paths < planning : rehearsal
}

endemic slice logs.Services {
    declare {
        Journal: logs.Journal;
    }
}

module logs.Tasks {
    imports {
        java.util.List;
        neverlang.utils.AttributeList;
    }

    reference syntax {
        Program <-- Tasks;
        Tasks <-- Task Tasks;
        Tasks <-- Task;
        task: Task <-- "task" /[a-z]+/ "{" Commands "}";
        Commands <-- Command Commands;
        Commands <-- Command;
    }

    role(rehearsal) {
        task: .{
            List<String> steps = AttributeList.collectFrom($task[1], "step");
            List<String> losses = AttributeList.collectAllFrom($task[1], "destroys");
            $$Journal.record(#1.text, steps, losses);
        }.
    }
}

module logs.Paths {
    reference syntax {
        path: Path <-- /"[^"]+"/;
    }

    role(paths) {
        path: .{ $path.file = #0.text.substring(1, #0.text.length() - 1); }.
    }
}
