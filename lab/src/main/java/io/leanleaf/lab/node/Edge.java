package io.leanleaf.lab.node;

import io.leanleaf.lab.os.Namespace;

/** Something that hosts plug into. */
public interface Edge {
    Namespace namespace();

    /** Makes a device of this namespace an access port of a VPN. */
    void attach(int vni, String port);
}
