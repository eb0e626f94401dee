package io.leanleaf.dataplane.netlink;

/** The error numbers that we tell apart, as on x86-64, arm64 and RISC-V. */
public final class Errno {
    public static final int ENOENT = 2;
    public static final int EINTR = 4;
    public static final int EAGAIN = 11;
    public static final int ENODEV = 19;
    public static final int EOPNOTSUPP = 95;
    public static final int EAFNOSUPPORT = 97;
    public static final int EADDRINUSE = 98;
    public static final int ENOBUFS = 105;

    private Errno() {}

    public static String text(int errno) {
        return Libc.describe(errno);
    }
}
