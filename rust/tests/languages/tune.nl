// Music notation. `measure` computes lengths bottom-up, `schedule` is a manual role that hands start time and
// playing style down, and `perform` emits the events. Guards pick the special cases.
module tune.Score {
    imports {
        java.util.*;
    }
    reference syntax {
        score:  Program <-- "tempo" Count "meter" Meter Motifs Voices;
        meter:  Meter <-- Count "/" Count;
        common: Meter <-- "common";
                Motifs <-- Motifs Motif;
                Motifs <-- "";
        motif:  Motif <-- "motif" Title "=" Phrase ";";
        duet:   Voices <-- Voice Voices;
        solo:   Voices <-- Voice;
        voice:  Voice <-- "voice" Instrument "{" Bars "}";
        piano:  Instrument <-- "piano";
        violin: Instrument <-- "violin";
        patch:  Instrument <-- "patch" Count;
        bars:   Bars <-- Bars "|" Phrase;
        bar:    Bars <-- Phrase;
        count:  Count <-- /[0-9]+/;
        title:  Title <-- /[A-Z][A-Za-z]*/;
    }
    role(measure) {
        count: .{ $count.n = Notation.count(#0.text); }.
        title: .{ $title.title = #0.text; }.
        meter: .{ $meter.barLength = Beats.of($meter[1].n, $meter[2].n); }.
        common: .{ $common.barLength = Beats.WHOLE; }.
        score[2]: .{ $$Sheet.setBarLength($score[2].barLength); }.
        motif: .{ $$Sheet.define($motif[1].title, new Motif($motif[2], $motif[2].length)); }.
        piano: .{ $piano.program = 1; }.
        violin: .{ $violin.program = 41; }.
        patch: .{ $patch.program = $patch[1].n; }.
        bars: .{
            Beats earlier = $bars[1].length;
            Beats last = $bars[2].length;
            $$Sheet.checkBar(last);
            $bars.length = earlier.plus(last);
        }.
        duet: .{ $duet.length = Beats.max($duet[1].length, $duet[2].length); }.
        voice: .{ $voice.length = $voice[2].length; }.
    }
    role(schedule) {
        motif: .{
            $motif[2].start = Beats.ZERO;
            $motif[2].style = Style.plain(0);
            eval $motif[2];
        }.
        voice: .{
            int program = $voice[1].program;
            $voice[2].start = Beats.ZERO;
            $voice[2].style = Style.plain(program);
            eval $voice[2];
        }.
        bars: .{
            Beats start = $bars.start;
            $bars[1].start = start;
            $bars[2].start = start.plus($bars[1].length);
            $bars[1].style = $bars.style;
            $bars[2].style = $bars.style;
            eval $bars[1];
            eval $bars[2];
        }.
        bar: .{
            $bar[1].start = $bar.start;
            $bar[1].style = $bar.style;
            eval $bar[1];
        }.
    }
    role(perform) {
        score: .{
            int bpm = $score[1].n;
            Beats total = $score[4].length;
            List<Event> events = $score[4].events;
            $score.output = Notation.render(bpm, total, events);
        }.
        duet: .{ $duet.events = Event.merge($duet[1].events, $duet[2].events); }.
        voice: .{ $voice.events = $voice[2].events; }.
        bars: .{ $bars.events = Event.merge($bars[1].events, $bars[2].events); }.
    }
}

module tune.Phrases {
    imports {
        java.util.*;
    }
    reference syntax {
        seq:     Phrase <-- Figure Phrase;
        last:    Phrase <-- Figure;
        repeat:  Figure <-- "repeat" Count "(" Phrase ")";
        triplet: Figure <-- "triplet" "(" Phrase ")";
        shift:   Figure <-- "transpose" Interval "(" Phrase ")";
        dynamic: Figure <-- Dynamic "(" Phrase ")";
        quote:   Figure <-- Title;
        up:      Interval <-- "+" Count;
        down:    Interval <-- "-" Count;
        soft:    Dynamic <-- "soft";
        loud:    Dynamic <-- "loud";
    }
    role(measure) {
        seq: .{
            Beats head = $seq[1].length;
            $seq.length = head.plus($seq[2].length);
        }.
        repeat: .{
            Beats once = $repeat[2].length;
            $repeat.length = once.times(Beats.of($repeat[1].n, 1));
        }.
        triplet: .{ $triplet.length = Beats.TRIPLET.times($triplet[1].length); }.
        shift: .{ $shift.length = $shift[2].length; }.
        dynamic: .{ $dynamic.length = $dynamic[2].length; }.
        quote: .{
            Motif motif = $$Sheet.motif($quote[1].title);
            $quote.motif = motif;
            $quote.length = motif.length();
        }.
        up: .{ $up.semitones = $up[1].n; }.
        down: .{ $down.semitones = -(int) $down[1].n; }.
        soft: .{ $soft.velocity = 40; }.
        loud: .{ $loud.velocity = 110; }.
    }
    role(schedule) {
        seq: .{
            Style style = $seq.style;
            Beats start = $seq.start;
            $seq[1].start = start;
            $seq[1].style = style;
            $seq[2].start = start.plus(style.stretch().times($seq[1].length));
            $seq[2].style = style;
            eval $seq[1];
            eval $seq[2];
        }.
        last: .{ Notation.inherit($n, $last[1]); eval $last[1]; }.
        repeat: .{ Notation.inherit($n, $repeat[2]); eval $repeat[2]; }.
        triplet: .{
            Style outer = $triplet.style;
            $triplet[1].start = $triplet.start;
            $triplet[1].style = outer.stretched(Beats.TRIPLET);
            eval $triplet[1];
        }.
        shift: .{
            Style outer = $shift.style;
            $shift[2].start = $shift.start;
            $shift[2].style = outer.transposed($shift[1].semitones);
            eval $shift[2];
        }.
        dynamic: .{
            Style outer = $dynamic.style;
            $dynamic[2].start = $dynamic.start;
            $dynamic[2].style = outer.withVelocity($dynamic[1].velocity);
            eval $dynamic[2];
        }.
    }
    role(perform) {
        seq: .{ $seq.events = Event.merge($seq[1].events, $seq[2].events); }.
        when (% (int) $repeat[1].n == 0 %)
        repeat: .{ $repeat.events = Collections.emptyList(); }.
        repeat: .{
            Style style = $repeat.style;
            Beats step = style.stretch().times($repeat[2].length);
            List<Event> pass = $repeat[2].events;
            List<Event> all = new ArrayList<>();
            for (int i = 0; i < (int) $repeat[1].n; i++) {
                for (Event event : pass) {
                    all.add(event.delayed(step.times(Beats.of(i, 1))));
                }
            }
            $repeat.events = all;
        }.
        shift: .{ $shift.events = $shift[2].events; }.
        dynamic: .{ $dynamic.events = $dynamic[2].events; }.
        quote: .{
            Motif quoted = $quote.motif;
            $quote.events = quoted.playAt($quote.start, $quote.style);
        }.
    }
}

module tune.Notes {
    imports {
        java.util.*;
        neverlang.utils.AttributeList;
    }
    reference syntax {
        note:    Figure <-- Pitch Duration;
        rest:    Figure <-- "rest" Duration;
        chord:   Figure <-- "<" Pitches ">" Duration;
                 Pitches <-- Pitch Pitches;
                 Pitches <-- Pitch;
        pitch:   Pitch <-- Letter Accidental;
        higher:  Pitch <-- Pitch "'";
        lower:   Pitch <-- Pitch ",";
        letter:  Letter <-- /[a-g]/;
        natural: Accidental <-- "";
        sharp:   Accidental <-- "+";
        flat:    Accidental <-- "-";
        quarter: Duration <-- "";
        given:   Duration <-- ":" Value;
        plain:   Value <-- Count;
        dotted:  Value <-- Count ".";
        tied:    Value <-- Value "~" Count;
    }
    role(measure) {
        note: .{ $note.length = $note[2].length; }.
        chord: .{
            $chord.keys = AttributeList.collectFrom($chord[1], "key");
            $chord.length = $chord[2].length;
        }.
        pitch: .{
            int base = $pitch[1].key;
            int offset = $pitch[2].offset;
            $pitch.key = base + offset;
        }.
        higher: .{ $higher.key = (int) $higher[1].key + 12; }.
        lower: .{ $lower.key = (int) $lower[1].key - 12; }.
        letter: .{ $letter.key = 60 + "c.d.ef.g.a.b".indexOf(#0.text); }.
        natural: .{ $natural.offset = 0; }.
        sharp: .{ $sharp.offset = 1; }.
        flat: .{ $flat.offset = -1; }.
        quarter: .{ $quarter.length = Beats.of(1, 4); }.
        plain: .{ $plain.length = Beats.of(1, $plain[1].n); }.
        dotted: .{ $dotted.length = Beats.of(3, 2 * (int) $dotted[1].n); }.
        tied: .{ $tied.length = Beats.of(1, $tied[2].n).plus($tied[1].length); }.
    }
    role(perform) {
        when (% ((Style) $note.style).canPlay($note[1].key) %)
        note: .{
            Style style = $note.style;
            $note.events = List.of(style.play($note[1].key, $note.start, $note.length));
        }.
        note: .{ throw new TuneException("note out of range: " + $note[1].key); }.
        rest: .{ $rest.events = List.of(); }.
        chord: .{
            Style style = $chord.style;
            List<Integer> keys = $chord.keys;
            $chord.events = keys.stream().map(key -> style.play(key, $chord.start, $chord.length)).toList();
        }.
    }
}

endemic slice tune.Stand {
    declare {
        Sheet: tune.Sheet;
    }
}

language tune.TuneLang {
    slices
        tune.Score
        tune.Phrases
        tune.Notes
    endemic slices
        tune.Stand
    roles syntax < measure <+ schedule < perform
}
