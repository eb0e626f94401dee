package io.leanleaf.dataplane.netlink;

/**
 * The kernel's refusal of one request.
 *
 * @param index the request's place in its batch
 * @param detail the kernel's own explanation, or empty
 */
public record Failure(int index, int errno, String detail) {
    private static final int CAPPED = 0x100;
    private static final int HAS_ATTRIBUTES = 0x200;
    private static final int ATTRIBUTE_MESSAGE = 1;

    /** Reads an error message, or the end of a dump. An errno of 0 is success. */
    public static Failure decode(Message message, int index) {
        String detail = "";
        if ((message.flags() & HAS_ATTRIBUTES) != 0) {
            if (message.type() == Message.DONE) {
                detail = message.attributes(4).string(ATTRIBUTE_MESSAGE);
            } else if ((message.flags() & CAPPED) != 0) {
                detail = message.attributes(4 + Message.HEADER).string(ATTRIBUTE_MESSAGE);
            }
        }
        return new Failure(index, -message.u32(0), detail);
    }

    public String reason() {
        return detail.isEmpty() ? Errno.text(errno) : detail + " (" + Errno.text(errno) + ")";
    }
}
