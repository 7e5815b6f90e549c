module logs.Copy {
    reference syntax {
        copy: Command <-- "copy" Path "to" Path Retention;
        keep: Retention <-- "keep" /[0-9]+/;
        Retention <-- "";
    }

    role(planning) {
        keep: .{ $keep.days = Integer.parseInt(#1.text); }.
        copy: .{
            String from = $copy[1].file, to = $copy[2].file;
            int days = $copy[3].<Integer>getOptValue("days").orElse(30);
            $copy.step = "copy " + from + " to " + to + " for " + days + " days";
        }.
    }
}

module logs.Delete {
    reference syntax {
        delete: Command <-- "delete" Path;
    }

    role(planning) {
        delete: .{
            String file = $delete[1].file;
            $delete.step = "delete " + file;
            $delete.destroys = file;
        }.
    }
}

module logs.Merge {
    reference syntax {
        merge: Command <-- "merge" Path "into" Path;
    }

    role(planning) {
        merge: .{
            String from = $merge[1].file, to = $merge[2].file;
            $merge.step = "append " + from + " to " + to;
            $merge.destroys = from;
        }.
    }
}
