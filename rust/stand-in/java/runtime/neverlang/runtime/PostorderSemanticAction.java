package neverlang.runtime;

public interface PostorderSemanticAction extends SemanticAction { }
