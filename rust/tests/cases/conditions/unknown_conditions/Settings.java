import java.util.ArrayList;
import java.util.List;

public class Settings {
    public final List<String> problems = new ArrayList<>();
    public boolean isVerbose = Boolean.getBoolean("verbose");
}
