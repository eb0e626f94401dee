package io.leanleaf.speaker.session;

/** The states of RFC 4271, in the order in which a session passes them. */
public enum SessionState {
    IDLE,
    CONNECT,
    ACTIVE,
    OPEN_SENT,
    OPEN_CONFIRM,
    ESTABLISHED
}
