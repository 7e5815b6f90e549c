package neverlang.utils;

import java.util.List;
import neverlang.runtime.ASTNode;

public final class AttributeList {
    private AttributeList() { }

    public static <T> List<T> collectFrom(ASTNode list, String name) {
        return list.streamSymbolList(list.getSymbol(), null).map(element -> element.<T>getValue(name)).toList();
    }

    public static <T> List<T> collectAllFrom(ASTNode list, String name) {
        return list.streamSymbolList(list.getSymbol(), null)
            .flatMap(element -> element.<T>getOptValue(name).stream())
            .toList();
    }
}
