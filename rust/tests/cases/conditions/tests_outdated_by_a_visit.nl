// What a parent has tested no longer holds once its child has written that attribute again.
module M {
    reference syntax {
        used: Program <-- "used" Item;
        item: Item <-- "item";
        spare: Item <-- "spare";
    }
    role(check) {
        item: .{ $item.state = "fresh"; $item.user = "nobody"; }.
        spare: .{ $spare.state = "spare"; }.
    }
    role(run) {
        item: .{ $item.state = "used"; }.
        used: .{
            if ("fresh".equals($used[1].state)) {
                eval $used[1];
                int user = $used[1].user; //~ bad-attribute-type: on `used item`
            }
        }.
    }
}
language L { slices M roles syntax < check <+ run }
