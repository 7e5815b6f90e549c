package neverlang.runtime;

public class UndefinedAttributeException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public UndefinedAttributeException(String attribute) {
        super(attribute);
    }
}
