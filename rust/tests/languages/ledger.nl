// Double-entry bookkeeping. Three bottom-up passes, numbered positions, immutable records as attributes.
module ledger.Journal {
    imports {
        java.util.List;
        neverlang.utils.AttributeList;
    }
    reference syntax {
        Program <-- "books" "in" Currency Directives;
        Directives <-- Directive Directives;
        Directives <-- Directive;
    }
    role(report) {
        0 .{
            List<String> sections = AttributeList.collectAllFrom($2, "section");
            String base = $1.code;
            $0.output = "Books in " + base + "\n" + String.join("\n", sections);
        }.
    }
}

module ledger.Lexical {
    imports {
        java.math.BigDecimal;
    }
    reference syntax {
        Currency <-- /[A-Z][A-Z][A-Z]/;
        Decimal <-- /[0-9]+(\.[0-9]+)?/;
        Date <-- /@[0-9]+-[0-9]+-[0-9]+/;
        Quoted <-- /'[^']*'/;
        Word <-- /[a-z]+/;
    }
    role(read) {
        0 .{ $0.code = #0.text; }.
        1 .{ $1.number = new BigDecimal(#0.text); }.
        2 .{ $2.date = Literals.date(#0.text); }.
        3 .{ $3.content = Literals.unquote(#0.text); }.
        4 .{ $4.word = #0.text; }.
    }
}

module ledger.Accounts {
    reference syntax {
        Directive <-- "open" Kind Path ";";
        Directive <-- "close" Account ";";
        Account <-- Path;
        Path <-- Path ":" Word;
        Path <-- Word;
        Kind <-- "asset";
        Kind <-- "liability";
        Kind <-- "income";
        Kind <-- "expense";
    }
    role(read) {
        0 .{ $$Books.open($2.path, $1.kind); }.
        7 .{
            String parent = $8.path;
            $7.path = parent + ":" + $9.word;
        }.
        10 .{ $10.path = $11.word; }.
        12 .{ $12.kind = Kind.ASSET; }.
        13 .{ $13.kind = Kind.LIABILITY; }.
        14 .{ $14.kind = Kind.INCOME; }.
        15 .{ $15.kind = Kind.EXPENSE; }.
    }
    role(post) {
        3 .{
            Account closing = $4.account;
            closing.close();
        }.
        5 .{ $5.account = $$Books.find($6.path); }.
    }
}

module ledger.Amounts {
    imports {
        java.math.BigDecimal;
    }
    reference syntax {
        Amount <-- Amount "+" Part;
        Amount <-- Amount "-" Part;
        Amount <-- Part;
        Part <-- Decimal Currency;
        Part <-- Decimal "%" "of" Part;
        Part <-- "-" Part;
        Part <-- "(" Amount ")";
        Part <-- "balance" Account;
        Directive <-- "price" Currency "=" Amount ";";
    }
    role(post) {
        0 .{
            BigDecimal augend = $1.money;
            $0.money = augend.add($2.money);
        }.
        3 .{
            BigDecimal minuend = $4.money;
            BigDecimal subtrahend = $5.money;
            $3.money = minuend.subtract(subtrahend);
        }.
        8 .{ $8.money = $$Rates.convert($9.number, $10.code); }.
        11 .{
            BigDecimal percent = $12.number;
            BigDecimal whole = $13.money;
            $11.money = whole.multiply(percent).movePointLeft(2);
        }.
        14 .{ $14.money = ((BigDecimal) $15.money).negate(); }.
        18 .{
            Account source = $19.account;
            $18.money = source.balance();
        }.
        20 .{ $$Rates.quote($21.code, $22.money); }.
    }
}

module ledger.Transactions {
    imports {
        java.time.LocalDate;
        java.util.*;
        neverlang.utils.AttributeList;
    }
    reference syntax {
        Directive <-- Date Status Quoted Tags "{" Postings "}";
        Status <-- "*";
        Status <-- "!";
        Tags <-- Tags "^" Word;
        Tags <-- "";
        Postings <-- Posting Postings;
        Postings <-- Posting;
        Posting <-- Account Amount ";";
        Posting <-- Account ";";
    }
    role(read) {
        6 .{ $6.cleared = true; }.
        7 .{ $7.cleared = false; }.
        8 .{
            Set<String> earlier = $9.tags;
            Set<String> all = new TreeSet<>(earlier);
            all.add($10.word);
            $8.tags = all;
        }.
        11 .{ $11.tags = Set.of(); }.
    }
    role(post) {
        0 .{
            LocalDate day = $1.date;
            boolean cleared = $2.cleared;
            List<Posting> legs = AttributeList.collectFrom($5, "posting");
            Entry entry = new Entry(day, cleared, $3.content, $4.tags, Posting.balanced(legs));
            $$Books.enter(entry);
            if (!cleared) {
                $0.section = "pending: " + entry.memo();
            }
        }.
        17 .{ $17.posting = new Posting($18.account, $19.money); }.
        20 .{ $20.posting = new Posting($21.account, null); }.
    }
}

module ledger.Reports {
    imports {
        java.math.BigDecimal;
        java.time.LocalDate;
        java.util.function.*;
    }
    reference syntax {
        Directive <-- "assert" Amount Relation Amount ";";
        Relation <-- "=";
        Relation <-- ">=";
        Directive <-- "register" Account Filters ";";
        Directive <-- "total" Kind Filters ";";
        Filters <-- Filter Filters;
        Filters <-- "";
        Filter <-- "since" Date;
        Filter <-- "tagged" Word;
        Filter <-- "cleared";
    }
    role(read) {
        4 .{ IntPredicate zero = sign -> sign == 0; $4.accepts = zero; }.
        5 .{ IntPredicate notNegative = sign -> sign >= 0; $5.accepts = notNegative; }.
    }
    role(post) {
        0 .{
            BigDecimal actual = $1.money;
            BigDecimal expected = $3.money;
            IntPredicate relation = $2.accepts;
            if (!relation.test(actual.compareTo(expected))) {
                throw new LedgerException("assertion failed: " + actual + " against " + expected);
            }
        }.
    }
    role(report) {
        6 .{ $6.section = $$Books.register($7.account, $8.filter); }.
        9 .{
            Kind kind = $10.kind;
            $9.section = kind + " " + $$Books.total(kind, $11.filter).toPlainString();
        }.
        12 .{
            Predicate<Entry> first = $13.filter;
            Predicate<Entry> others = $14.filter;
            $12.filter = first.and(others);
        }.
        15 .{ Predicate<Entry> any = e -> true; $15.filter = any; }.
        16 .{
            LocalDate start = $17.date;
            Predicate<Entry> recent = e -> !e.day().isBefore(start);
            $16.filter = recent;
        }.
        18 .{
            String tag = $19.word;
            $18.filter = (Predicate<Entry>) e -> e.tags().contains(tag);
        }.
        20 .{ $20.filter = (Predicate<Entry>) Entry::cleared; }.
    }
}

module ledger.BaseCurrency {
    reference syntax from ledger.Journal
    role(post) {
        1 .{ $$Rates.quote($1.code, java.math.BigDecimal.ONE); }.
    }
}

slice ledger.JournalSlice {
    concrete syntax from ledger.Journal
    module ledger.BaseCurrency with role post
    module ledger.Journal with role report
}

endemic slice ledger.State {
    declare {
        Books: ledger.Books;
        Rates: ledger.Rates;
    }
}

language ledger.LedgerLang {
    slices
        ledger.JournalSlice
        ledger.Lexical
        ledger.Accounts
        ledger.Amounts
        ledger.Transactions
        ledger.Reports
    endemic slices
        ledger.State
    roles syntax < read < post < report
}
