package dexter.lexter;

public final class QualifiedToken {
    public final String text;
    public final int row = 1;
    public final int col = 1;

    public QualifiedToken(String text) {
        this.text = text;
    }
}
