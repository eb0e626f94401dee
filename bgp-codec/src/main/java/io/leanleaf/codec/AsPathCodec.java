package io.leanleaf.codec;

import io.leanleaf.codec.attribute.AsPath;
import io.leanleaf.codec.message.Open;
import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.List;

/** Segments of {@code kind | count | numbers}, and the way of RFC 6793 past speakers with two-octet numbers. */
final class AsPathCodec {
    private static final List<AsPath.Kind> KINDS = List.of(AsPath.Kind.values());

    private AsPathCodec() {}

    static AsPath read(ByteBuf in, boolean fourOctets) {
        if (!in.isReadable()) {
            return AsPath.EMPTY;
        }
        List<AsPath.Segment> segments = new ArrayList<>();
        while (in.isReadable()) {
            Malformed.unless(in.isReadable(2), "a segment is cut short");
            int kind = in.readUnsignedByte();
            int count = in.readUnsignedByte();
            Malformed.unless(kind >= 1 && kind <= KINDS.size(), "a segment is of an unknown type");
            Malformed.unless(
                    count > 0 && in.isReadable(count * (fourOctets ? 4 : 2)), "a segment is empty or cut short");
            List<Long> numbers = new ArrayList<>(count);
            for (int i = 0; i < count; i++) {
                numbers.add(readNumber(in, fourOctets));
            }
            segments.add(new AsPath.Segment(KINDS.get(kind - 1), numbers));
        }
        return new AsPath(segments);
    }

    static long readNumber(ByteBuf in, boolean fourOctets) {
        long asn = fourOctets ? in.readUnsignedInt() : in.readUnsignedShort();
        Malformed.unless(asn != 0, "AS 0 is reserved");
        return asn;
    }

    static void write(AsPath path, ByteBuf out, boolean fourOctets) {
        for (AsPath.Segment segment : path.segments()) {
            out.writeByte(KINDS.indexOf(segment.kind()) + 1)
                    .writeByte(segment.numbers().size());
            segment.numbers().forEach(asn -> writeNumber(asn, out, fourOctets));
        }
    }

    static ByteBuf writeNumber(long asn, ByteBuf out, boolean fourOctets) {
        return fourOctets ? out.writeInt((int) asn) : out.writeShort(isWide(asn) ? Open.AS_TRANS : (int) asn);
    }

    static boolean isWide(long asn) {
        return asn > 0xffff;
    }

    /** What AS4_PATH may carry of a path. */
    static AsPath withoutConfederations(AsPath path) {
        return new AsPath(
                path.segments().stream().filter(segment -> segment.length() > 0).toList());
    }

    /** RFC 6793 §4.2.3: the start of the narrow path, then the wide one. */
    static AsPath merge(AsPath narrow, AsPath wide) {
        int missing = narrow.length() - wide.length();
        if (missing < 0) {
            return narrow;
        }
        List<AsPath.Segment> merged = new ArrayList<>();
        for (AsPath.Segment segment : narrow.segments()) {
            if (segment.length() > missing) {
                if (missing > 0) {
                    merged.add(
                            new AsPath.Segment(segment.kind(), segment.numbers().subList(0, missing)));
                }
                break;
            }
            merged.add(segment);
            missing -= segment.length();
        }
        merged.addAll(withoutConfederations(wide).segments());
        return new AsPath(merged);
    }
}
