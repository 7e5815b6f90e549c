package ledger;

public enum Kind { ASSET, LIABILITY, INCOME, EXPENSE }
