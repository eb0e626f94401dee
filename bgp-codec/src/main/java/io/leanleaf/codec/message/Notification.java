package io.leanleaf.codec.message;

import io.leanleaf.codec.address.Octets;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** RFC 4271 §4.5. */
public record Notification(int code, int subcode, Octets data) implements BgpMessage {
    public static final int HEADER_ERROR = 1;
    public static final int OPEN_ERROR = 2;
    public static final int UPDATE_ERROR = 3;
    public static final int HOLD_TIMER_EXPIRED = 4;
    public static final int FSM_ERROR = 5;
    public static final int CEASE = 6;
    public static final int ROUTE_REFRESH_ERROR = 7;
    public static final int SEND_HOLD_TIMER_EXPIRED = 8;

    // Subcodes of HEADER_ERROR.
    public static final int NOT_SYNCHRONIZED = 1;
    public static final int BAD_LENGTH = 2;
    public static final int BAD_TYPE = 3;

    // Subcodes of OPEN_ERROR.
    public static final int UNSUPPORTED_VERSION = 1;
    public static final int BAD_PEER_AS = 2;
    public static final int BAD_IDENTIFIER = 3;
    public static final int UNSUPPORTED_PARAMETER = 4;
    public static final int UNACCEPTABLE_HOLD_TIME = 6;
    public static final int UNSUPPORTED_CAPABILITY = 7;

    // Subcodes of UPDATE_ERROR.
    public static final int MALFORMED_ATTRIBUTE_LIST = 1;
    public static final int UNRECOGNIZED_WELL_KNOWN = 2;
    public static final int OPTIONAL_ATTRIBUTE_ERROR = 9;
    public static final int INVALID_NETWORK = 10;

    // Subcodes of CEASE (RFC 4486, 8538, 9384).
    public static final int MAX_PREFIXES = 1;
    public static final int SHUTDOWN = 2;
    public static final int PEER_DECONFIGURED = 3;
    public static final int RESET = 4;
    public static final int CONNECTION_REJECTED = 5;
    public static final int CONFIGURATION_CHANGE = 6;
    public static final int COLLISION = 7;
    public static final int OUT_OF_RESOURCES = 8;
    public static final int HARD_RESET = 9;
    public static final int BFD_DOWN = 10;

    // The subcode of ROUTE_REFRESH_ERROR.
    public static final int INVALID_REFRESH_LENGTH = 1;

    private static final int MAX_TEXT = 255;

    /** For each code from 1: its name, then those of its subcodes. */
    private static final List<List<String>> NAMES = List.of(
            List.of("header error", "not synchronized", "bad length", "bad type"),
            List.of(
                    "OPEN error",
                    "unsupported version",
                    "bad peer AS",
                    "bad identifier",
                    "unsupported parameter",
                    "authentication failure",
                    "unacceptable hold time",
                    "unsupported capability"),
            List.of(
                    "UPDATE error",
                    "malformed attribute list",
                    "unrecognized well-known attribute",
                    "missing attribute",
                    "attribute flags",
                    "attribute length",
                    "invalid origin",
                    "routing loop",
                    "invalid next hop",
                    "optional attribute",
                    "invalid network",
                    "malformed AS path"),
            List.of("hold timer expired"),
            List.of("state machine error", "in OpenSent", "in OpenConfirm", "in Established"),
            List.of(
                    "cease",
                    "too many routes",
                    "shutdown",
                    "peer deconfigured",
                    "reset",
                    "connection rejected",
                    "configuration change",
                    "collision",
                    "out of resources",
                    "hard reset",
                    "BFD down"),
            List.of("ROUTE-REFRESH error", "invalid length"),
            List.of("send hold timer expired"));

    public static Notification of(int code, int subcode) {
        return new Notification(code, subcode, Octets.EMPTY);
    }

    /** RFC 9003. A text of over 255 octets is cut between two characters. */
    public static Notification shutdown(String text) {
        ByteBuffer data = ByteBuffer.allocate(1 + MAX_TEXT).position(1);
        var _ = StandardCharsets.UTF_8
                .newEncoder()
                .onMalformedInput(CodingErrorAction.REPLACE)
                .encode(CharBuffer.wrap(text), data, true);
        data.put(0, (byte) (data.position() - 1));
        return new Notification(CEASE, SHUTDOWN, Octets.of(Arrays.copyOf(data.array(), data.position())));
    }

    /** The text of a shutdown or a reset, as the peer wrote it. What is not UTF-8 is no text (RFC 9003 §4). */
    public Optional<String> shutdownText() {
        boolean hasText = code == CEASE
                && (subcode == SHUTDOWN || subcode == RESET)
                && data.length() > 1
                && data.get(0) > 0
                && data.get(0) < data.length();
        if (!hasText) {
            return Optional.empty();
        }
        try {
            ByteBuffer text = ByteBuffer.wrap(data.toBytes(), 1, data.get(0));
            return Optional.of(StandardCharsets.UTF_8.newDecoder().decode(text).toString());
        } catch (CharacterCodingException _) {
            return Optional.empty();
        }
    }

    public boolean isHardReset() {
        return code == CEASE && subcode == HARD_RESET;
    }

    /** This one, wrapped so that graceful restart does not apply (RFC 8538 §3). */
    public Notification asHardReset() {
        ByteBuffer wrapped = ByteBuffer.allocate(2 + data.length())
                .put((byte) code)
                .put((byte) subcode)
                .put(data.toBytes());
        return new Notification(CEASE, HARD_RESET, Octets.of(wrapped.array()));
    }

    /** One line for a log. Control characters in the peer's text are replaced. */
    public String describe() {
        if (!isHardReset() || data.length() < 2) {
            return describePlain();
        }
        Octets inner = Octets.of(Arrays.copyOfRange(data.toBytes(), 2, data.length()));
        return new Notification(data.get(0), data.get(1), inner).describePlain() + " as a hard reset";
    }

    private String describePlain() {
        List<String> names = code >= 1 && code <= NAMES.size() ? NAMES.get(code - 1) : List.of("error " + code);
        String detail =
                subcode == 0 ? "" : " (" + (subcode < names.size() ? names.get(subcode) : "subcode " + subcode) + ")";
        return names.getFirst()
                + detail
                + shutdownText()
                        .map(text -> " \"" + text.replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", "?") + "\"")
                        .orElse("");
    }
}
