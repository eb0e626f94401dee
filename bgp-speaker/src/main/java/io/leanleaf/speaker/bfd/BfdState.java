package io.leanleaf.speaker.bfd;

/** In the order of their codes on the wire. */
enum BfdState {
    ADMIN_DOWN(0),
    DOWN(1),
    INIT(2),
    UP(3);

    private static final BfdState[] BY_CODE = values();

    final int code;

    BfdState(int code) {
        this.code = code;
    }

    static BfdState of(int code) {
        return BY_CODE[code];
    }
}
