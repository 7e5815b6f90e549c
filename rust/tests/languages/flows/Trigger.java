package flows;

public interface Trigger {
    record Event(String name) implements Trigger { }
    record Timeout(int ticks) implements Trigger { }
    record Auto() implements Trigger { }
}
