package io.leanleaf.lab.forwarding;

import io.leanleaf.lab.Fabric;

class Ipv6UnderlayIT extends ForwardingScenario {
    @Override
    protected Fabric underlay() {
        return Fabric.overIpv6();
    }
}
