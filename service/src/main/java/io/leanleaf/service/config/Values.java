package io.leanleaf.service.config;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.springframework.boot.convert.DurationStyle;

/** Parsers of single values. Each failure says what is allowed. */
public final class Values {
    public static final long MAX_UNSIGNED_INT = 0xffff_ffffL;

    private static final int AS_TRANS = 23456;
    private static final Pattern NUMBER = Pattern.compile("\\d{1,18}|\\d{1,3}(_\\d{3}){1,5}");
    private static final Pattern AS_DOT = Pattern.compile("(\\d{1,5})\\.(\\d{1,5})");
    private static final Pattern HOST_AND_PORT = Pattern.compile("(\\[[^]]+]|[^:]+):([^:]*)");
    private static final Pattern DNS_NAME =
            Pattern.compile("(?=.{1,254}$)([\\w-]{1,63}\\.)*[\\w-]*[a-zA-Z][\\w-]*\\.?");

    private Values() {}

    public static long number(String text, long min, long max) {
        long value = NUMBER.matcher(text).matches() ? Long.parseLong(text.replace("_", "")) : -1;
        if (value < min || value > max) {
            throw new IllegalArgumentException("'" + text + "' is not a whole number from " + min + " to " + max);
        }
        return value;
    }

    static Function<String, Integer> integer(int min, int max) {
        return text -> (int) number(text, min, max);
    }

    static int port(String text) {
        return (int) number(text, 1, 0xffff);
    }

    public static boolean flag(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on", "1" -> true;
            case "false", "no", "off", "0" -> false;
            default -> throw new IllegalArgumentException("'" + text + "' is not true or false");
        };
    }

    public static <E extends Enum<E>> Function<String, E> choice(Class<E> type) {
        return text -> EnumSet.allOf(type).stream()
                .filter(constant -> Property.canonical(constant.name()).equals(Property.canonical(text)))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("'" + text + "' is not one of "
                        + EnumSet.allOf(type).stream().map(Values::spelling).collect(Collectors.joining(", "))));
    }

    /** A constant as files and the API spell it. */
    public static String spelling(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** A bare number is refused: Spring would take {@code hold-time: 90} for milliseconds, and a router for seconds. */
    static Function<String, Duration> duration(String min, String max) {
        return text -> {
            String problem =
                    "'" + text + "' is not a time from " + min + " to " + max + ", with a unit (ms, s, m, h or d)";
            Duration value;
            try {
                value = DurationStyle.detectAndParse(text.replaceFirst("(?<=\\d) (?=\\p{Alpha})", ""));
            } catch (IllegalArgumentException | ArithmeticException e) {
                throw new IllegalArgumentException(problem, e);
            }
            if ((!value.isZero() && Character.isDigit(text.charAt(text.length() - 1)))
                    || value.compareTo(DurationStyle.detectAndParse(min)) < 0
                    || value.compareTo(DurationStyle.detectAndParse(max)) > 0) {
                throw new IllegalArgumentException(problem);
            }
            return value;
        };
    }

    static Function<String, Duration> durationOrZero(String min, String max) {
        return text ->
                text.matches("0+ ?m?s?") ? Duration.ZERO : duration(min, max).apply(text);
    }

    /** Plain, or the dotted form of RFC 5396. */
    static long asn(String text) {
        Matcher dotted = AS_DOT.matcher(text);
        long value = dotted.matches()
                ? number(dotted.group(1), 0, 0xffff) << 16 | number(dotted.group(2), 0, 0xffff)
                : number(text.replaceFirst("^(?i)AS", ""), 1, MAX_UNSIGNED_INT - 1);
        if (value == 0 || value == AS_TRANS || value == MAX_UNSIGNED_INT) {
            throw new IllegalArgumentException("AS " + text + " is reserved; private ones are 64512 to 65534");
        }
        return value;
    }

    static IpAddress unicast(String text) {
        IpAddress address = IpAddress.parse(text);
        if (address.isUnspecified() || address.isMulticast() || address.equals(IpAddress.v4(-1))) {
            throw new IllegalArgumentException("'" + text + "' is not the address of one machine");
        }
        return address;
    }

    static IpAddress identifier(String text) {
        IpAddress address = IpAddress.parse(text);
        if (address.v6() || address.isUnspecified()) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not an IPv4 address other than 0.0.0.0, as BGP needs even over IPv6");
        }
        return address;
    }

    static MacAddress hostMac(String text) {
        MacAddress mac = MacAddress.parse(text);
        if (!mac.isHost()) {
            throw new IllegalArgumentException("'" + text + "' is zero or a group address, which no host has");
        }
        return mac;
    }

    static Settings.Endpoint endpoint(String text, int defaultPort) {
        Matcher parts = HOST_AND_PORT.matcher(text);
        boolean hasPort = parts.matches();
        String host = (hasPort ? parts.group(1) : text).replaceFirst("^\\[(.*)]$", "$1");
        if (host.contains(":") || host.matches("[\\d.]+")) {
            host = unicast(host).toString();
        } else if (!DNS_NAME.matcher(host).matches()) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not an address or a DNS name, with an optional :port");
        }
        return new Settings.Endpoint(host, hasPort ? port(parts.group(2)) : defaultPort);
    }

    /** What the kernel's {@code dev_valid_name} accepts. */
    static String deviceName(String text) {
        if (text.getBytes(StandardCharsets.UTF_8).length > 15 || !text.matches("(?!\\.\\.?$)[^/:\\s\\p{Cc}]+")) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not a device name: at most 15 bytes, without spaces, / or :");
        }
        return text;
    }

    static String label(String text) {
        if (!text.matches("\\P{Cc}{1,64}")) {
            throw new IllegalArgumentException("a name has at most 64 characters, and no control characters");
        }
        return text;
    }
}
