package io.leanleaf.dataplane;

/** The kernel cannot be used. The message is written for the operator and is complete without a stack trace. */
public final class KernelException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public KernelException(String message) {
        super(message);
    }
}
