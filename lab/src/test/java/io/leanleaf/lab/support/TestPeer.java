package io.leanleaf.lab.support;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.codec.evpn.Esi;
import io.leanleaf.codec.evpn.EvpnRoute;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.codec.evpn.RouteDistinguisher;
import io.leanleaf.codec.message.BgpMessage;
import io.leanleaf.codec.message.Capability;
import io.leanleaf.codec.message.CpOrfEntry;
import io.leanleaf.codec.message.Family;
import io.leanleaf.codec.message.Keepalive;
import io.leanleaf.codec.message.Nlri;
import io.leanleaf.codec.message.Notification;
import io.leanleaf.codec.message.Open;
import io.leanleaf.codec.message.RouteRefresh;
import io.leanleaf.codec.message.Update;
import io.leanleaf.codec.mina.BgpCodecFactory;
import io.leanleaf.lab.node.Machine;
import io.leanleaf.lab.os.Wait;
import io.leanleaf.speaker.evpn.Advertisements;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.mina.core.buffer.IoBuffer;
import org.apache.mina.core.service.IoHandlerAdapter;
import org.apache.mina.core.session.IoSession;
import org.apache.mina.filter.codec.ProtocolCodecFilter;
import org.apache.mina.transport.socket.nio.NioSocketConnector;

/** A scripted BGP speaker on Apache MINA and the codec's factory for it. Its hold time is zero. */
public final class TestPeer extends IoHandlerAdapter implements AutoCloseable {
    private final Machine machine;
    private final List<BgpMessage> messages = new CopyOnWriteArrayList<>();
    private final Map<EvpnRoute, PathAttributes> routes = new ConcurrentHashMap<>();
    private final NioSocketConnector connector = new NioSocketConnector(1);
    private final IoSession session;

    /** Connects and sends its OPEN. */
    public TestPeer(Machine machine, Machine reflector, Capability... extra) {
        this.machine = machine;
        connector.getFilterChain().addLast("bgp", new ProtocolCodecFilter(new BgpCodecFactory()));
        connector.setHandler(this);
        session = machine.namespace()
                .call(() -> connector
                        .connect(new InetSocketAddress(reflector.address().toInetAddress(), 179))
                        .awaitUninterruptibly()
                        .getSession());
        List<Capability> capabilities = new ArrayList<>(
                List.of(new Capability.Multiprotocol(Family.EVPN), new Capability.FourOctetAs(Machine.ASN)));
        capabilities.addAll(List.of(extra));
        send(Open.of(Machine.ASN, 0, machine.routerId(), capabilities));
        send(Keepalive.INSTANCE);
    }

    public static Capability pulls() {
        return new Capability.Orf(List.of(new Capability.Orf.Support(Family.EVPN, CpOrfEntry.ORF_TYPE, true, false)));
    }

    public TestPeer established() {
        Wait.until(machine + " has a session", () -> messages.contains(Keepalive.INSTANCE));
        return this;
    }

    public void send(BgpMessage message) {
        session.write(message);
    }

    public void sendBytes(byte[] bytes) {
        session.write(IoBuffer.wrap(bytes));
    }

    public Update announcement(int vni, List<MacAddress> macs) {
        Advertisements ours = new Advertisements(
                RouteDistinguisher.of(machine.routerId(), vni),
                RouteTarget.of(Machine.ASN, vni),
                new Vni(vni),
                machine.address());
        return Update.announce(
                ours.attributes(List.of()),
                macs.stream()
                        .<Nlri>map(mac -> new Nlri.Evpn(ours.host(Esi.ZERO, mac, null), 0))
                        .toList());
    }

    public void pull(int vni, MacAddress... macs) {
        RouteTarget target = RouteTarget.of(Machine.ASN, vni);
        send(RouteRefresh.pull(
                Stream.of(macs)
                        .map(mac -> new CpOrfEntry(
                                CpOrfEntry.Action.ADD, mac.hashCode(), 48, 48, target, target, MacIpRoute.TYPE, mac))
                        .toList(),
                false));
    }

    /** The next hop of each MAC that it holds a route for. */
    public Map<MacAddress, IpAddress> macs() {
        Map<MacAddress, IpAddress> macs = new HashMap<>();
        routes.forEach((route, attributes) -> {
            if (route instanceof MacIpRoute host) {
                macs.put(host.mac(), attributes.nextHop());
            }
        });
        return macs;
    }

    /** Waits for the notification that ends the session, and returns it in words. */
    public String awaitFarewell() {
        Wait.until(
                machine + " is sent a notification",
                () -> !messages.isEmpty() && messages.getLast() instanceof Notification);
        return ((Notification) messages.getLast()).describe();
    }

    @Override
    public void messageReceived(IoSession from, Object message) {
        if (message instanceof Update update) {
            update.withdrawn()
                    .forEach(nlri -> routes.remove(((Nlri.Evpn) nlri).route().key()));
            update.announced()
                    .forEach(nlri -> routes.put(((Nlri.Evpn) nlri).route().key(), update.attributes()));
        }
        messages.add((BgpMessage) message);
    }

    @Override
    public void close() {
        session.closeNow().awaitUninterruptibly();
        connector.dispose(true);
    }
}
