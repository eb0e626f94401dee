package io.leanleaf.codec.address;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The six octets that route targets and route distinguishers share: an AS number or an IPv4 address, then a number. */
public record Administered(int layout, long bits) {
    public static final int TWO_OCTET_AS = 0;
    public static final int IPV4 = 1;
    public static final int FOUR_OCTET_AS = 2;

    private static final long MAX_16 = 0xffff;
    private static final long MAX_32 = 0xffff_ffffL;
    private static final Pattern TEXT =
            Pattern.compile("(\\d{1,10}|\\d{1,5}\\.\\d{1,5}|\\d{1,3}(?:\\.\\d{1,3}){3}):(\\d{1,10})");

    public static Administered of(long asn, long number) {
        if (asn >= 0 && asn <= MAX_16 && number >= 0 && number <= MAX_32) {
            return new Administered(TWO_OCTET_AS, asn << 32 | number);
        }
        if (asn >= 0 && asn <= MAX_32 && number >= 0 && number <= MAX_16) {
            return new Administered(FOUR_OCTET_AS, asn << 16 | number);
        }
        throw new IllegalArgumentException(asn + ":" + number + " does not fit: one part may be up to " + MAX_32
                + ", and the other up to " + MAX_16);
    }

    public static Administered of(IpAddress address, long number) {
        if (address.v6() || number < 0 || number > MAX_16) {
            throw new IllegalArgumentException(
                    address + ":" + number + " does not fit: it takes an IPv4 address and a number up to " + MAX_16);
        }
        return new Administered(IPV4, address.low() << 16 | number);
    }

    /** Reads {@code 65000:100}, {@code 1.10:100} or {@code 192.0.2.1:100}. */
    public static Administered parse(String text) {
        Matcher matcher = TEXT.matcher(text);
        if (!matcher.matches()) {
            throw new IllegalArgumentException("'" + text + "' is not of the form 65000:100 or 192.0.2.1:100");
        }
        String[] parts = matcher.group(1).split("\\.", -1);
        long number = Long.parseLong(matcher.group(2));
        if (parts.length == 4) {
            return of(IpAddress.parse(matcher.group(1)), number);
        }
        long asn = 0;
        for (String part : parts) {
            if (parts.length > 1 && Long.parseLong(part) > MAX_16) {
                throw new IllegalArgumentException("each half of the AS number in '" + text + "' is 0 to " + MAX_16);
            }
            asn = asn << 16 | Long.parseLong(part);
        }
        return of(asn, number);
    }

    @Override
    public String toString() {
        return switch (layout) {
            case TWO_OCTET_AS -> (bits >>> 32) + ":" + (bits & MAX_32);
            case IPV4 -> IpAddress.v4((int) (bits >>> 16)) + ":" + (bits & MAX_16);
            case FOUR_OCTET_AS -> (bits >>> 16) + ":" + (bits & MAX_16);
            default -> "type%d:%012x".formatted(layout, bits);
        };
    }
}
