package io.leanleaf.lab.bench.probe;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.traffic.Host;
import java.util.List;

/** The addresses of a frame. */
public record Pair(MacAddress source, MacAddress destination) {
    public static List<Pair> from(Host sender, List<MacAddress> destinations) {
        return destinations.stream().map(mac -> new Pair(sender.mac(), mac)).toList();
    }
}
