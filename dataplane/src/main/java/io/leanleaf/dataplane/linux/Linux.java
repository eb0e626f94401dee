package io.leanleaf.dataplane.linux;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.dataplane.Diagnosis;
import io.leanleaf.dataplane.EdgePlane;
import io.leanleaf.dataplane.Kernel;
import io.leanleaf.dataplane.KernelException;
import io.leanleaf.dataplane.KernelOptions;
import io.leanleaf.dataplane.RelayPlane;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Opens, cleans and examines the network namespace of the calling thread. */
public final class Linux {
    private Linux() {}

    public static Kernel<EdgePlane> openEdge(KernelOptions options) {
        throw new KernelException("the Linux data plane is not built yet");
    }

    public static Kernel<RelayPlane> openRelay(KernelOptions options) {
        throw new KernelException("the Linux data plane is not built yet");
    }

    public static List<String> cleanup() {
        throw new KernelException("the Linux data plane is not built yet");
    }

    public static List<Diagnosis> diagnose(int vxlanPort, @Nullable IpAddress vtep) {
        throw new KernelException("the Linux data plane is not built yet");
    }
}
