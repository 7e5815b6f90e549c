// A job is registered in one role and may look up its parent in the next; a table is written as text but read as a map.
//! java 17
module registry_hides_error.M {
    imports { java.util.*; }
    reference syntax {
        prog:   Program <-- Job;
        job:    Job <-- "job" Word Parent Clause;
        orphan: Parent <-- "";
        child:  Parent <-- "extends" Word;
        env:    Clause <-- "env" Table;
        empty:  Table <-- "{" "}";
        table:  Table <-- "{" Word "}";
        word:   Word <-- /[A-Z]/;
    }
    role(declare) {
        job: .{ $job.settings = $$Jobs.create($job[1].word); }.
        orphan: .{ $orphan.base = Optional.empty(); }.
        child: .{ $child.base = Optional.of((String) $child[1].word); }.
        empty: .{ $empty.entries = new TreeMap<String, String>(); }.
        table: .{ $table.entries = "key=" + $table[1].word; }.
        word: .{ $word.word = #0.text; }.
    }
    role(build) {
        job: .{
            Map<String, String> settings = $job.settings;
            Optional<String> base = $job[2].base;
            base.map($$Jobs::get).ifPresent(settings::putAll);
            $job[3].owner = settings;
            eval $job[3];
        }.
        env: .{
            Map<String, String> owner = $env.owner;
            Map<String, String> table = $env[1].entries; //~ bad-attribute-type
            owner.putAll(table);
        }.
    }
}
endemic slice registry_hides_error.E { declare { Jobs: registry_hides_error.Jobs; } }
language L { slices registry_hides_error.M endemic slices registry_hides_error.E roles syntax < declare <+ build }
