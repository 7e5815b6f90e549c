package relq;

public record Column(String name, Type type) {}
