package io.leanleaf.lab.bench.probe;

import io.leanleaf.lab.node.Machine;
import io.leanleaf.lab.os.Namespace;
import java.util.Arrays;
import java.util.function.Predicate;

/** Where a frame has got through: at {@code eth0} of a namespace, if it {@code counts}. */
public record Goal(Namespace namespace, Predicate<byte[]> counts) {
    private static final int OUTER_SOURCE = 26;

    public static Goal at(Namespace namespace) {
        return new Goal(namespace, _ -> true);
    }

    /** Only in a tunnel that starts at {@code pe}, and so not by way of a relay. */
    public static Goal directFrom(Machine pe, Namespace namespace) {
        byte[] vtep = pe.address().toBytes();
        int end = OUTER_SOURCE + vtep.length;
        return new Goal(
                namespace,
                frame -> frame.length > end && Arrays.equals(frame, OUTER_SOURCE, end, vtep, 0, vtep.length));
    }
}
