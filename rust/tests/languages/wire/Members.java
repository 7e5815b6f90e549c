package wire;

import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import neverlang.runtime.ASTNode;

public final class Members {
    private Members() {}

    public static String join(ASTNode list, String listSymbol, String element, String separator) {
        return list.streamSymbolList(listSymbol, element)
                .map(node -> node.<String>getValue("Text"))
                .collect(Collectors.joining(separator));
    }

    public static void requireDistinct(ASTNode list, String listSymbol, String element, String attribute) {
        Set<Object> seen = new HashSet<>();
        list.streamSymbolList(listSymbol, element).forEach(node -> {
            Object key = node.getValue(attribute);
            if (!seen.add(key)) throw new SchemaError(attribute + " " + key + " is used twice");
        });
    }
}
