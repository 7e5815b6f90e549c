// needs: org.locationtech.jts:jts-core:1.19.0
// Cadastre: land surveys over JTS. A plan names points and parcels, measures them, and states planning rules.
// `survey` fixes the points, `construct` builds the geometry, and `report` measures and checks it.
module cadastre.Plan {
    imports {
        java.util.*;
        neverlang.utils.AttributeList;
    }
    reference syntax {
        plan:    Program <-- "plan" Title Clauses;
                 Clauses <-- Clause Clauses;
                 Clauses <-- Clause;
        title:   Title <-- /"([^"]*)"/;
        id:      Id <-- /[A-Z][A-Za-z0-9]*/;
    }
    role(survey) {
        title: .{ $title.text = #0.matches.group(1); }.
        id: .{ $id.text = #0.text; }.
    }
    role(report) {
        plan: .{
            String title = $plan[1].text;
            // Declarations have nothing to report.
            List<Finding> findings = AttributeList.collectAllFrom($plan[2], "finding");
            $plan.output = Finding.summarize(title, findings);
        }.
    }
}

module cadastre.Quantities {
    reference syntax {
        number:  Number <-- /-?[0-9]+(\.[0-9]+)?/;
        length:  Length <-- Number LengthUnit;
        metre:   LengthUnit <-- "m";
        foot:    LengthUnit <-- "ft";
        chain:   LengthUnit <-- "chains";
        linear:  Quantity <-- Length;
        planar:  Quantity <-- Number /m2|ha|acres/;
        azimuth: Bearing <-- Number "deg";
        compass: Bearing <-- /north|east|south|west/;
    }
    role(survey) {
        number: .{ $number.magnitude = Double.parseDouble(#0.text); }.
        length: .{
            double magnitude = $length[1].magnitude;
            double factor = $length[2].factor;
            $length.metres = magnitude * factor;
        }.
        metre: .{ $metre.factor = 1.0; }.
        foot: .{ $foot.factor = 0.3048; }.
        chain: .{ $chain.factor = 20.1168; }.
        linear: .{ $linear.amount = Amount.length($linear[1].metres); }.
        planar: .{
            double magnitude = $planar[1].magnitude;
            double factor = switch (#0.text) {
                case "ha" -> 10000;
                case "acres" -> 4046.8564224;
                default -> 1;
            };
            $planar.amount = Amount.area(magnitude * factor);
        }.
        azimuth: .{ $azimuth.radians = Math.toRadians($azimuth[1].magnitude); }.
        compass: .{
            int quarter = java.util.List.of("north", "east", "south", "west").indexOf(#0.text);
            $compass.radians = quarter * Math.PI / 2;
        }.
    }
}

module cadastre.Points {
    imports {
        java.util.*;
        neverlang.utils.AttributeList;
        org.locationtech.jts.geom.*;
    }
    reference syntax {
        marker:  Clause <-- "marker" Id "at" Place ";";
        grid:    Place <-- "(" Number "," Number ")";
        known:   Place <-- Id;
        offset:  Place <-- Leg "of" Place;
        middle:  Place <-- "midway" Place "and" Place;
        leg:     Leg <-- Length Bearing;
        route:   Route <-- "[" Places "]";
                 Places <-- Place "," Places;
                 Places <-- Place;
        walk:    Route <-- "from" Place "go" Legs "end";
                 Legs <-- Leg "then" Legs;
                 Legs <-- Leg;
    }
    role(survey) {
        marker: .{ $$Register.fix($marker[1].text, $marker[2].position); }.
        grid: .{
            double easting = $grid[1].magnitude;
            double northing = $grid[2].magnitude;
            $grid.position = new Coordinate(easting, northing);
        }.
        known: .{ $known.position = $$Register.marker($known[1].text); }.
        offset: .{
            Leg leg = $offset[1].leg;
            $offset.position = leg.from($offset[2].position);
        }.
        middle: .{ $middle.position = LineSegment.midPoint($middle[1].position, $middle[2].position); }.
        leg: .{ $leg.leg = new Leg($leg[1].metres, $leg[2].radians); }.
        route: .{
            List<Coordinate> places = AttributeList.collectFrom($route[1], "position");
            $route.corners = new CoordinateList(places.toArray(Coordinate[]::new), false);
        }.
        walk: .{
            Coordinate here = $walk[1].position;
            CoordinateList corners = new CoordinateList();
            corners.add(here, false);
            for (Leg leg : AttributeList.<Leg>collectFrom($walk[2], "leg")) {
                here = leg.from(here);
                corners.add(here, false);
            }
            $walk.corners = corners;
        }.
    }
}

module cadastre.Shapes {
    imports {
        org.locationtech.jts.geom.*;
        org.locationtech.jts.geom.util.AffineTransformation;
    }
    reference syntax {
        parcel:  Clause <-- "parcel" Id "=" Region ";";
        overlay: Region <-- Region Overlay Figure;
                 Region <-- Figure;
        union:   Overlay <-- "with";
        cut:     Overlay <-- "without";
        clip:    Overlay <-- "clipped" "to";
        grow:    Figure <-- Figure "widened" Length;
        shift:   Figure <-- Figure "moved" Leg;
                 Figure <-- Shape;
        polygon: Shape <-- "polygon" Route;
        line:    Shape <-- "line" Route;
        circle:  Shape <-- "circle" Length "around" Place;
        hull:    Shape <-- "hull" Shape;
        named:   Shape <-- Id;
                 Shape <-- "{" Region "}";
    }
    role(survey) {
        union: .{ $union.operation = Overlay.UNION; }.
        cut: .{ $cut.operation = Overlay.DIFFERENCE; }.
        clip: .{ $clip.operation = Overlay.INTERSECTION; }.
    }
    role(construct) {
        parcel: .{ $$Register.enter($parcel[1].text, $parcel[2].geometry); }.
        overlay: .{
            Overlay operation = $overlay[2].operation;
            $overlay.geometry = operation.apply($overlay[1].geometry, $overlay[3].geometry);
        }.
        grow: .{
            Geometry figure = $grow[1].geometry;
            double margin = $grow[2].metres;
            $grow.geometry = figure.buffer(margin);
        }.
        shift: .{
            Leg leg = $shift[2].leg;
            Geometry figure = $shift[1].geometry;
            $shift.geometry = AffineTransformation.translationInstance(leg.east(), leg.north()).transform(figure);
        }.
        polygon: .{
            CoordinateList corners = $polygon[1].corners;
            CoordinateList ring = new CoordinateList(corners.toCoordinateArray());
            ring.closeRing();
            if (ring.size() < 4) {
                throw new SurveyException("a polygon needs three corners");
            }
            Polygon outline = $$GeometryFactory.createPolygon(ring.toCoordinateArray());
            if (!outline.isValid()) {
                throw new SurveyException("the boundary crosses itself");
            }
            $polygon.geometry = outline;
        }.
        line: .{
            CoordinateList corners = $line[1].corners;
            if (corners.size() < 2) {
                throw new SurveyException("a line needs two ends");
            }
            $line.geometry = $$GeometryFactory.createLineString(corners.toCoordinateArray());
        }.
        circle: .{
            Coordinate centre = $circle[2].position;
            double radius = $circle[1].metres;
            $circle.geometry = $$GeometryFactory.createPoint(centre).buffer(radius, 32);
        }.
        hull: .{
            Geometry inner = $hull[1].geometry;
            $hull.geometry = inner.convexHull();
        }.
        named: .{ $named.geometry = $$Register.parcel($named[1].text); }.
    }
}

module cadastre.Reports {
    imports {
        org.locationtech.jts.geom.Geometry;
        org.locationtech.jts.io.WKTWriter;
    }
    reference syntax {
        show:    Clause <-- "show" Title Measure ";";
        export:  Clause <-- "export" Region ";";
        rule:    Clause <-- "require" Title Test ";";
        area:    Measure <-- "area" Shape;
        edge:    Measure <-- "perimeter" Shape;
        gap:     Measure <-- "distance" Shape "to" Shape;
        bound:   Test <-- Measure /<=|>=/ Quantity;
        relate:  Test <-- Shape /inside|touches|avoids/ Shape;
    }
    role(report) {
        show: .{
            Amount amount = $show[2].amount;
            $show.finding = new Finding.Note($show[1].text, amount.toString());
        }.
        export: .{
            Geometry region = $export[1].geometry;
            $export.finding = new Finding.Note("WKT", new WKTWriter().write(region.norm()));
        }.
        rule: .{ $rule.finding = new Finding.Verdict($rule[1].text, $rule[2].met); }.
        area: .{
            Geometry shape = $area[1].geometry;
            $area.amount = Amount.area(shape.getArea());
        }.
        edge: .{
            Geometry shape = $edge[1].geometry;
            $edge.amount = Amount.length(shape.getLength());
        }.
        gap: .{
            Geometry from = $gap[1].geometry;
            $gap.amount = Amount.length(from.distance($gap[2].geometry));
        }.
        bound: .{
            Amount measured = $bound[1].amount;
            int order = measured.compareTo($bound[2].amount);
            $bound.met = #0.text.equals("<=") ? order <= 0 : order >= 0;
        }.
        relate: .{
            Geometry left = $relate[1].geometry;
            Geometry right = $relate[2].geometry;
            switch (#0.text) {
                case "inside" -> { $relate.met = left.coveredBy(right); }
                case "touches" -> { $relate.met = left.touches(right); }
                default -> { $relate.met = left.disjoint(right); }
            }
        }.
    }
}

endemic slice cadastre.Office {
    declare {
        Register: cadastre.Register;
        GeometryFactory: org.locationtech.jts.geom.GeometryFactory;
    }
}

bundle cadastre.Surveying {
    slices
        cadastre.Quantities
        cadastre.Points
        cadastre.Shapes
}

language cadastre.Cadastre {
    slices
        cadastre.Plan
        cadastre.Reports
        bundle(cadastre.Surveying)
    endemic slices
        cadastre.Office
    roles syntax < survey < construct < report
}
