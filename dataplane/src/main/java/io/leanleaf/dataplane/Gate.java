package io.leanleaf.dataplane;

/** What a port does with frames from a source that is not one of its hosts. */
public enum Gate {
    /** Forwards them, and the bridge learns the source. */
    OPEN,
    /** Reports the source and sends its frames to the relay alone, marked as unconfirmed. */
    RELAY_FIRST,
    /** Reports the source and drops its frames. */
    HOLD,
    /** Passes no frame at all, in either direction. */
    BLOCKED
}
