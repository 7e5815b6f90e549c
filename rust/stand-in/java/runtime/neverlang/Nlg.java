package neverlang;

/** Generated classes of the 2.1 form name this launcher. Programs run through {@code Language.exec} instead. */
public final class Nlg {
    private Nlg() { }

    public static void main(String[] arguments) {
        throw new UnsupportedOperationException("the stand-in runtime has no launcher: call Language.exec");
    }
}
