package lib;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;

/** What the conditions of {@code facts.txt} look at. */
public final class Facts {
    public static final Set<Kind> NUMERIC;
    public static final Map<String, Integer> RANKS = new HashMap<>();
    public static final Link FIRST = new Link(null);
    public static final Link SECOND = new Link(FIRST);
    public static final Share HALF = new Share("part", 0.5);
    public static final Share THIRD = new Share("part", 0.3);

    public static int mode;

    static {
        Set<Kind> numeric = EnumSet.of(Kind.INT);
        numeric.add(Kind.REAL);
        NUMERIC = numeric;
        RANKS.put("+", 1);
        RANKS.put("plus", RANKS.get("+"));
        RANKS.merge("+", 1, Integer::sum);
    }

    private Facts() { }

    public enum Kind {
        INT {
            @Override
            public Kind wider() {
                return REAL;
            }

            @Override
            public boolean isInt() {
                return this == INT;
            }

            @Override
            public String toString() {
                return "whole";
            }
        },
        REAL,
        TEXT;

        public Kind next;

        static {
            INT.next = REAL;
        }

        public static Kind valueOf(char letter) {
            return letter == 't' ? TEXT : INT;
        }

        public Kind wider() {
            return this;
        }

        public boolean isInt() {
            return false;
        }
    }

    public record Share(String name, double size) { }

    public static final class Link {
        public Link next;

        Link(Link previous) {
            if (previous != null) {
                previous.next = this;
            }
        }
    }

    public static void advance() {
        mode++;
    }

    public static void fill(int[] cells) {
        cells[0] = 1;
    }

    public static final class Exhausted extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    public static Iterator<Integer> exhausted() {
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return false;
            }

            @Override
            public Integer next() {
                throw new Exhausted();
            }
        };
    }
}
