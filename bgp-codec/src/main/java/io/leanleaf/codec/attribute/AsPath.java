package io.leanleaf.codec.attribute;

import java.util.ArrayList;
import java.util.List;

/** RFC 4271 §5.1.2, with four-octet numbers whatever the session used. */
public record AsPath(List<Segment> segments) {
    public static final AsPath EMPTY = new AsPath(List.of());

    /** In the order of the codes, from 1. */
    public enum Kind {
        SET,
        SEQUENCE,
        CONFED_SEQUENCE,
        CONFED_SET
    }

    public record Segment(Kind kind, List<Long> numbers) {
        public static final int MAX_NUMBERS = 255;

        public Segment {
            if (numbers.isEmpty() || numbers.size() > MAX_NUMBERS) {
                throw new IllegalArgumentException("a segment has 1 to " + MAX_NUMBERS + " AS numbers");
            }
            numbers = List.copyOf(numbers);
        }

        /** What it adds to the length of a path (RFC 4271 §9.1.2.2, RFC 5065 §5.3). */
        public int length() {
            return switch (kind) {
                case SET -> 1;
                case SEQUENCE -> numbers.size();
                case CONFED_SEQUENCE, CONFED_SET -> 0;
            };
        }
    }

    public AsPath {
        segments = List.copyOf(segments);
    }

    public int length() {
        return segments.isEmpty()
                ? 0
                : segments.stream().mapToInt(Segment::length).sum();
    }

    public boolean contains(long asn) {
        return !segments.isEmpty()
                && segments.stream().anyMatch(segment -> segment.numbers().contains(asn));
    }

    /** The neighbouring AS, or 0 for a route of this AS. */
    public long firstAs() {
        return !segments.isEmpty() && segments.getFirst().kind() == Kind.SEQUENCE
                ? segments.getFirst().numbers().getFirst()
                : 0;
    }

    public AsPath prepend(long asn) {
        List<Segment> longer = new ArrayList<>(segments);
        List<Long> numbers = new ArrayList<>(List.of(asn));
        if (!longer.isEmpty()
                && longer.getFirst().kind() == Kind.SEQUENCE
                && longer.getFirst().numbers().size() < Segment.MAX_NUMBERS) {
            numbers.addAll(longer.removeFirst().numbers());
        }
        longer.addFirst(new Segment(Kind.SEQUENCE, numbers));
        return new AsPath(longer);
    }
}
