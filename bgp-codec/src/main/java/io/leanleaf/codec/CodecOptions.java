package io.leanleaf.codec;

/**
 * What a session has agreed for one direction.
 *
 * @param addPath EVPN routes carry a path identifier (RFC 7911)
 * @param external the peer is in another AS
 */
public record CodecOptions(boolean fourOctetAs, boolean addPath, int maxLength, boolean external) {
    public static final int CLASSIC_LENGTH = 4096;
    /** RFC 8654. */
    public static final int EXTENDED_LENGTH = 65_535;

    /** An internal session with four-octet AS numbers and nothing else. */
    public static final CodecOptions DEFAULT = new CodecOptions(true, false, CLASSIC_LENGTH, false);

    public CodecOptions {
        if (maxLength < CLASSIC_LENGTH || maxLength > EXTENDED_LENGTH) {
            throw new IllegalArgumentException("the longest message has " + CLASSIC_LENGTH + " to " + EXTENDED_LENGTH
                    + " octets, not " + maxLength);
        }
    }
}
