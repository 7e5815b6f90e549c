package generic_table_key;

public record Type(int size) { }
