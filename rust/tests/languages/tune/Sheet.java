package tune;

import java.util.HashMap;
import java.util.Map;

public class Sheet {
    private final Map<String, Motif> motifs = new HashMap<>();
    private Beats barLength = Beats.WHOLE;

    public void setBarLength(Beats length) { barLength = length; }

    public void checkBar(Beats length) {
        if (!length.equals(barLength)) throw new TuneException("a bar of " + length + " in " + barLength + " time");
    }

    public void define(String title, Motif motif) {
        if (motifs.putIfAbsent(title, motif) != null) throw new TuneException("motif " + title + " is defined twice");
    }

    public Motif motif(String title) {
        if (!motifs.containsKey(title)) throw new TuneException("unknown motif " + title);
        return motifs.get(title);
    }
}
