// A holder keeps checks from attributes in one typed list and its items in another, and an action goes over a copy of the items.
//! java 17
module shelf_rules_and_books.Main {
    imports { java.util.function.Predicate; shelf_rules_and_books.Shelf; shelf_rules_and_books.Book; }
    reference syntax {
        top: Program <-- "shelf" Rule "clear";
        rule: Rule <-- "thin";
    }
    role(evaluation) {
        top: .{
            Shelf shelf = $$Shelf;
            shelf.addRule($top[1].rule);
            shelf.add(new Book("atlas"));
            shelf.books().forEach(book -> shelf.remove(book));
        }.
        rule: .{
            Predicate<Book> thin = book -> book.title.length() < 9;
            $rule.rule = thin;
        }.
    }
}
endemic slice shelf_rules_and_books.Store { declare { Shelf: shelf_rules_and_books.Shelf; } }
language L { slices shelf_rules_and_books.Main endemic slices shelf_rules_and_books.Store roles syntax < evaluation }
