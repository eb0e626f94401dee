package io.leanleaf.dataplane.edge;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.KernelOptions;
import io.leanleaf.dataplane.netlink.Descriptor;
import io.leanleaf.dataplane.netlink.SocketAddresses;
import io.leanleaf.dataplane.nft.LoggedFrame;
import io.leanleaf.dataplane.rules.RelayProbe;
import java.nio.ByteBuffer;

/** Sends the agent's own frames, on the caller's thread and without waiting. What cannot be sent is dropped. */
public final class Transmitter implements AutoCloseable {
    private static final int ETHER_TYPE = 12;

    private final KernelOptions options;
    private final Descriptor frames =
            new Descriptor(Descriptor.AF_PACKET, Descriptor.RAW, 0, "ARP and ND probes, which needs CAP_NET_RAW");
    private final Descriptor datagrams;
    private boolean bound;
    private boolean closed;

    public Transmitter(KernelOptions options) {
        this.options = options;
        datagrams = new Descriptor(SocketAddresses.family(options.vtep()), Descriptor.DATAGRAM, 0, "relay probes");
    }

    synchronized void send(int link, byte[] frame) {
        if (!closed && link != 0 && frame.length >= LoggedFrame.ETHERNET_HEADER) {
            frames.send(
                    frame,
                    0,
                    frame.length,
                    SocketAddresses.packet(link, ByteBuffer.wrap(frame).getChar(ETHER_TYPE)));
        }
    }

    /** The tunnel would choose the relay itself, so the probe is wrapped here. */
    synchronized void probe(Vni vni, IpAddress relay, MacAddress host) {
        if (closed || relay.v6() != options.vtep().v6()) {
            return;
        }
        // The VTEP's address may appear after we start.
        bound = bound || datagrams.bind(SocketAddresses.inet(options.vtep(), 0)) == 0;
        if (bound) {
            byte[] payload = new RelayProbe(options.vtep(), relay).encode(vni, host);
            datagrams.send(payload, 0, payload.length, SocketAddresses.inet(relay, options.vxlanPort()));
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        frames.close();
        datagrams.close();
    }
}
