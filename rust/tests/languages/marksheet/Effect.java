package marksheet;

public sealed interface Effect {
    record Cap(double ceiling) implements Effect { }

    record Shift(double amount) implements Effect { }

    record Award(String letter) implements Effect { }
}
