package neverlang.runtime;

import java.util.List;

public record Role(Flags flags, List<String> names) {
    public enum Flags { POSTORDER, PREORDER, MANUAL }
}
