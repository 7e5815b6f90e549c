package neverlang.runtime;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

public class Bundle {
    public final List<String> imports = new ArrayList<>();
    public final List<Role> roles = new ArrayList<>();
    public final Map<String, String> renames = new HashMap<>();

    public record Rename(String to, String from) { }

    public void lazyLoad() { }

    protected final void importSlices(String... names) {
        imports.addAll(List.of(names));
    }

    protected final void importBundles(String... names) {
        importSlices(names);
    }

    protected final void importEndemicSlices(String... names) {
        importSlices(names);
    }

    protected final void declare(Role... declared) {
        roles.addAll(List.of(declared));
    }

    protected final void declare(Rename... declared) {
        List.of(declared).forEach(rename -> renames.put(rename.from(), rename.to()));
    }

    protected static Role role(Role.Flags flags, String name, String... layers) {
        return new Role(flags, Stream.concat(Stream.of(name), Stream.of(layers)).toList());
    }

    protected static Rename rename(String to, String from) {
        return new Rename(to, from);
    }
}
