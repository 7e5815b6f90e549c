package cadastre;

public class SurveyException extends RuntimeException {
    public SurveyException(String message) {
        super(message);
    }
}
