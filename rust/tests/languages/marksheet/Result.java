package marksheet;

public record Result(String student, double total, String letter) {
    @Override
    public String toString() {
        return "%s %d%% %s".formatted(student, Math.round(total * 100), letter);
    }
}
