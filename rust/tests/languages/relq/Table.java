package relq;

import java.util.List;

public record Table(Schema schema, List<Row> rows) {}
