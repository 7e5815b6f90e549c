// Marksheet: a course's grading policy, and the marks that it is applied to.
// `read` builds the data, `compile` turns formulas into functions of a student, and `grade` applies them.
module marksheet.Course {
    imports {
        java.util.*;
        java.util.function.*;
    }
    reference syntax {
        course:  Program <-- "course" Word Assessment+ Formula Rule* Scale Student* Report?;
        formula: Formula <-- "total" "=" Score;
        word:    Word <-- /[a-z][a-z0-9]*/;
        figure:  Figure <-- /[0-9]+(\.[0-9]+)?/;
        percent: Percent <-- Figure "%";
    }
    role(read) {
        word: .{ $word.word = #0.text; }.
        figure: .{ $figure.figure = Double.valueOf(#0.text); }.
        percent: .{
            double figure = $percent[1].figure;
            $percent.share = figure / 100;
        }.
    }
    role(compile) {
        course: .{
            ToDoubleFunction<Student> total = $course[3].score;
            List<Rule> rules = $course[4].rule;
            $course.policy = new Policy(total, rules, $course[5].scale);
        }.
    }
    role(grade) {
        course: .{
            Policy policy = $course.policy;
            List<Student> students = $course[6].student;
            List<Result> results = students.stream().map(policy::grade).toList();
            Optional<Report> report = $course[7].report;
            String name = $course[1].word;
            $course.output = name + ": " + report.orElse(Report.ROSTER).render(results);
        }.
    }
}

module marksheet.Assessments {
    reference syntax {
        single:  Assessment <-- "exam" Word "outof" Figure;
        series:  Assessment <-- "series" Word Figure "times" "outof" Figure;
    }
    role(read) {
        single: .{ $$Syllabus.add(new Assessment($single[1].word, 1, $single[2].figure)); }.
        series: .{
            int count = Syllabus.count($series[2].figure);
            $$Syllabus.add(new Assessment($series[1].word, count, $series[3].figure));
        }.
    }
}

module marksheet.ScoreSyntax {
    reference syntax {
        plus:     Score <-- Score "+" Part;
                  Score <-- Part;
        weighted: Part <-- Percent "of" Basis;
                  Part <-- Basis;
        mean:     Basis <-- Word;
        best:     Basis <-- "best" Figure "from" Word;
        higher:   Basis <-- "max" "(" Score "," Score ")";
        flat:     Basis <-- Percent;
                  Basis <-- "(" Score ")";
    }
}

module marksheet.ScoreFunctions {
    imports {
        java.util.function.*;
    }
    reference syntax from marksheet.ScoreSyntax
    role(compile) {
        plus: .{
            ToDoubleFunction<Student> left = $plus[1].score;
            ToDoubleFunction<Student> right = $plus[2].score;
            ToDoubleFunction<Student> sum = student -> left.applyAsDouble(student) + right.applyAsDouble(student);
            $plus.score = sum;
        }.
        weighted: .{
            double weight = $weighted[1].share;
            $weighted.score = Scores.scaled($weighted[2].score, weight);
        }.
        mean: .{
            Assessment assessment = $$Syllabus.get($mean[1].word);
            $mean.score = Scores.best(assessment, assessment.count());
        }.
        best: .{ $best.score = Scores.best($$Syllabus.get($best[2].word), Syllabus.count($best[1].figure)); }.
        higher: .{ $higher.score = Scores.combined($higher[1].score, $higher[2].score, Math::max); }.
        flat: .{
            double share = $flat[1].share;
            $flat.score = (ToDoubleFunction<Student>) student -> share;
        }.
    }
}

slice marksheet.Scoring {
    concrete syntax from marksheet.ScoreSyntax
    module marksheet.ScoreFunctions with role compile
}

module marksheet.Rules {
    imports {
        java.util.function.*;
    }
    reference syntax {
        rule:    Rule <-- "if" Test "then" Effect;
        all:     Test <-- Test "and" Check;
                 Test <-- Check;
        below:   Check <-- Score "below" Score;
        absent:  Check <-- "missed" Word;
        tagged:  Check <-- "flagged" Word;
        negated: Check <-- "not" Check;
        cap:     Effect <-- "cap" "at" Percent;
        adjust:  Effect <-- /add|deduct/ Percent;
        award:   Effect <-- "award" Letter;
    }
    role(compile) {
        rule: .{ $rule.rule = new Rule($rule[1].test, $rule[2].effect); }.
        all: .{
            Predicate<Student> first = $all[1].test;
            $all.test = first.and($all[2].test);
        }.
        below: .{
            ToDoubleFunction<Student> score = $below[1].score;
            ToDoubleFunction<Student> limit = $below[2].score;
            Predicate<Student> test = student -> score.applyAsDouble(student) < limit.applyAsDouble(student);
            $below.test = test;
        }.
        absent: .{
            Assessment assessment = $$Syllabus.get($absent[1].word);
            $absent.test = (Predicate<Student>) student -> student.missed(assessment);
        }.
        tagged: .{
            String flag = $tagged[1].word;
            $tagged.test = (Predicate<Student>) student -> student.flags().contains(flag);
        }.
        negated: .{
            Predicate<Student> inner = $negated[1].test;
            $negated.test = inner.negate();
        }.
        cap: .{ $cap.effect = new Effect.Cap($cap[1].share); }.
        when (% #0.text.equals("deduct") %)
        adjust: .{
            double penalty = $adjust[1].share;
            $adjust.effect = new Effect.Shift(-penalty);
        }.
        adjust: .{ $adjust.effect = new Effect.Shift($adjust[1].share); }.
        award: .{ $award.effect = new Effect.Award($award[1].letter); }.
    }
}

module marksheet.Scales {
    imports {
        java.util.*;
    }
    reference syntax {
        binary:  Scale <-- "pass" "at" Percent;
        banded:  Scale <-- "scale" Bands;
        band:    Bands <-- Letter "from" Percent "," Bands;
        rest:    Bands <-- "else" Letter;
        letter:  Letter <-- /[A-Z][+-]?/;
    }
    role(read) {
        letter: .{ $letter.letter = #0.text; }.
        binary: .{
            double threshold = $binary[1].share;
            $binary.scale = new Scale(new TreeMap<>(Map.of(threshold, "P")), "F");
        }.
        banded: .{ $banded.scale = new Scale($banded[1].floors, $banded[1].lowest); }.
        band: .{
            NavigableMap<Double, String> floors = $band[3].floors;
            Double floor = $band[2].share;
            if (floors.ceilingKey(floor) != null) {
                throw new PolicyException("the bands must descend");
            }
            floors.put(floor, $band[1].letter);
            $band.floors = floors;
            $band.lowest = $band[3].lowest;
        }.
        rest: .{
            $rest.floors = new TreeMap<Double, String>();
            $rest.lowest = $rest[1].letter;
        }.
    }
}

module marksheet.Students {
    imports {
        java.util.*;
    }
    reference syntax {
        student: Student <-- "student" Word Flag* "{" Entry* "}";
                 Flag <-- "@" Word;
        entry:   Entry <-- Word ":" Mark+ ";";
        plain:   Mark <-- Figure;
        late:    Mark <-- Figure "late" Percent;
        blank:   Mark <-- "absent";
        excused: Mark <-- "excused";
    }
    role(read) {
        plain: .{ $plain.mark = Mark.earned($plain[1].figure, 0); }.
        late: .{ $late.mark = Mark.earned($late[1].figure, $late[2].share); }.
        blank: .{ $blank.mark = Mark.ABSENT; }.
        excused: .{ $excused.mark = Mark.EXCUSED; }.
    }
    role(grade) {
        entry: .{
            Assessment assessment = $$Syllabus.get($entry[1].word);
            List<Mark> marks = $entry[2].mark;
            assessment.validate(marks);
            $entry.entry = Map.entry(assessment, marks);
        }.
        student: .{
            List<String> flags = $student[2].word;
            List<Map.Entry<Assessment, List<Mark>>> entries = $student[3].entry;
            Map<Assessment, List<Mark>> marks = new HashMap<>();
            for (var entry : entries) {
                if (marks.put(entry.getKey(), entry.getValue()) != null) {
                    throw new PolicyException(entry.getKey().name() + " is marked twice");
                }
            }
            $student.student = new Student($student[1].word, Set.copyOf(flags), marks);
        }.
    }
}

module marksheet.Reports {
    reference syntax {
                 Report <-- "report" View;
        ranking: View <-- "top" Figure;
        spread:  View <-- "distribution";
        average: View <-- "average";
    }
    role(read) {
        ranking: .{ $ranking.report = Report.top(Syllabus.count($ranking[1].figure)); }.
        spread: .{ $spread.report = Report.DISTRIBUTION; }.
        average: .{ $average.report = Report.AVERAGE; }.
    }
}

endemic slice marksheet.Office {
    declare {
        Syllabus: marksheet.Syllabus;
    }
}

language marksheet.Marksheet {
    slices
        marksheet.Course
        marksheet.Assessments
        marksheet.Scoring
        marksheet.Rules
        marksheet.Scales
        marksheet.Students
        marksheet.Reports
    endemic slices
        marksheet.Office
    roles syntax < read < compile < grade
}
