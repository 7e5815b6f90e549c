// A table of names is no instance of the class that takes numbers, whose bridge method would cast the key.
module M {
    reference syntax { put: Program <-- "put" Name; name: Name <-- /[a-z]+/; }
    role(run) {
        name: .{ $name.text = #0.text; }.
        put: .{ String key = $put[1].text; Object stored = Tables.names.put(key); }.
    }
}
language L { slices M roles syntax < run }
