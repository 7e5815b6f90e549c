package neverlang;

/** Generated classes of the 2.1 form name this launcher. The stand-in has no parser, so it cannot run a text. */
public final class Nlg {
    private Nlg() { }

    public static void main(String[] arguments) {
        throw new UnsupportedOperationException("the stand-in runtime has no parser");
    }
}
