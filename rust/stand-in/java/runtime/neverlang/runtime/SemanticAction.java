package neverlang.runtime;

import java.util.Map;
import java.util.Set;

public interface SemanticAction {
    boolean isSoftGuarded();

    int getPriority();

    void setPriority(int priority);

    String getLabel();

    int getPosition();

    Map<Integer, Set<String>> getRequiredNtAttributes();

    Map<Integer, Set<String>> getProvidedNtAttributes();

    boolean predicate(Context context);

    void apply(Context context);
}
