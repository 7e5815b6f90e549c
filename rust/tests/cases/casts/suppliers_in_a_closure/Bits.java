public final class Bits {
    private Bits() { }

    public static long doubled(long value, int times) {
        return times == 0 ? value : doubled(2 * value, times - 1);
    }
}
