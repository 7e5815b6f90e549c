package endless_witness;

import java.util.function.UnaryOperator;
import java.util.stream.Stream;

public class Unique implements UnaryOperator<Stream<String>> {
    @Override
    public Stream<String> apply(Stream<String> words) { return words.distinct(); }
}
