package cadastre;

import java.util.List;
import java.util.stream.Collectors;

public sealed interface Finding {
    String line();

    record Note(String subject, String text) implements Finding {
        @Override
        public String line() {
            return subject + ": " + text;
        }
    }

    record Verdict(String rule, boolean met) implements Finding {
        @Override
        public String line() {
            return rule + (met ? ": met" : ": NOT MET");
        }
    }

    static String summarize(String title, List<Finding> findings) {
        long breaches = findings.stream().filter(finding -> finding instanceof Verdict verdict && !verdict.met()).count();
        return findings.stream()
            .map(Finding::line)
            .collect(Collectors.joining("; ", title + " [", "] breaches: " + breaches));
    }
}
