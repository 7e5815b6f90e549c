package neverlang.runtime;

public class MultiSemanticAction { }
