package marksheet;

public record Mark(Status status, double points, double penalty) {
    public enum Status { MARKED, ABSENT, EXCUSED }

    public static final Mark ABSENT = new Mark(Status.ABSENT, 0, 0);
    public static final Mark EXCUSED = new Mark(Status.EXCUSED, 0, 0);

    public static Mark earned(double points, double penalty) {
        return new Mark(Status.MARKED, points, penalty);
    }

    public double credit() {
        return points * Math.max(0, 1 - penalty);
    }
}
