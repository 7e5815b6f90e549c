package logo;

import java.util.Locale;

public enum Ink {
    BLACK, RED, GREEN, BLUE;

    public static Ink named(String name) {
        for (Ink ink : values()) {
            if (ink.css().equals(name)) return ink;
        }
        throw new LogoException("unknown colour " + name);
    }

    String css() { return name().toLowerCase(Locale.ROOT); }
}
