package tune;

public record Style(int program, int transpose, int velocity, Beats stretch) {
    public static Style plain(int program) { return new Style(program, 0, 80, Beats.WHOLE); }

    public Style transposed(int by) { return new Style(program, transpose + by, velocity, stretch); }

    public Style withVelocity(int v) { return new Style(program, transpose, v, stretch); }

    public Style stretched(Beats by) { return new Style(program, transpose, velocity, stretch.times(by)); }

    public boolean canPlay(int key) { return key + transpose >= 0 && key + transpose < 128; }

    public Event play(int key, Beats start, Beats length) {
        if (!canPlay(key)) throw new TuneException("note out of range: " + key);
        return new Event(start, length.times(stretch), key + transpose, velocity, program);
    }
}
