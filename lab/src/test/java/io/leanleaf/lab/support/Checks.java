package io.leanleaf.lab.support;

import static io.leanleaf.lab.os.Wait.eventually;
import static io.leanleaf.lab.support.Checks.assertDelivered;
import static io.leanleaf.lab.support.Checks.assertReachesOnly;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.node.Daemon;
import io.leanleaf.lab.node.Machine;
import io.leanleaf.lab.os.Wait;
import io.leanleaf.lab.traffic.Capture;
import io.leanleaf.lab.traffic.Flow;
import io.leanleaf.lab.traffic.Frame;
import io.leanleaf.lab.traffic.Frames;
import io.leanleaf.lab.traffic.Host;
import io.leanleaf.service.node.Rows;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What scenarios say about frames and tables. */
public final class Checks {
    /** For frames that are already in the kernel's hands. */
    private static final Duration IN_FLIGHT = Duration.ofSeconds(5);

    private static final Duration LATECOMERS = Duration.ofMillis(100);

    private Checks() {}

    /** Stops the flow. Every frame reached the receivers, taken together, exactly once. */
    public static void assertDelivered(Flow flow, Host... receivers) {
        flow.stop();
        eventually(
                IN_FLIGHT,
                () -> assertThat(flow.lostTo(receivers))
                        .as("frames lost of %d in %s, longest gap %s", flow.sent(), flow, flow.longestGap(receivers))
                        .isZero());
        assertThat(flow.duplicatesAt(receivers)).as("duplicates in %s", flow).isZero();
    }

    /** Stops the flow. Each receiver got every frame once, and no other host, nor the sender, got any. */
    public static void assertReachesOnly(Flow flow, Host... receivers) {
        Stream.of(receivers).forEach(receiver -> assertDelivered(flow, receiver));
        flow.stop();
        Wait.pause(LATECOMERS);
        assertThat(flow.copies())
                .as("copies of %s", flow)
                .isEqualTo(Stream.of(receivers).collect(Collectors.toMap(host -> host, _ -> flow.sent())));
    }

    /** Stops the flow. No host got any frame of it. */
    public static void assertBlocked(Flow flow) {
        assertThat(flow.sent()).isPositive();
        assertReachesOnly(flow);
    }

    /** A broadcast from each host reaches each of the others once. */
    public static void assertBroadcastOnce(Host... hosts) {
        for (Host sender : hosts) {
            // Each flow hashes on its own, so several cover every relay.
            List<Flow> flows = Stream.generate(() -> sender.send(MacAddress.BROADCAST, 2))
                    .limit(8)
                    .toList();
            Map<Host, Integer> expected = Stream.of(hosts)
                    .filter(host -> !host.equals(sender))
                    .collect(Collectors.toMap(host -> host, _ -> 2));
            eventually(
                    IN_FLIGHT,
                    () -> flows.forEach(flow ->
                            assertThat(flow.copies()).as("copies of %s", flow).isEqualTo(expected)));
        }
    }

    /** Waits until broadcast and unicast pass between every two of the hosts. */
    public static void awaitTalking(Host... hosts) {
        for (Host sender : hosts) {
            for (Host receiver : hosts) {
                if (!sender.equals(receiver)) {
                    awaitPassing(sender, MacAddress.BROADCAST, receiver);
                    awaitPassing(sender, receiver.mac(), receiver);
                }
            }
        }
    }

    private static void awaitPassing(Host sender, MacAddress destination, Host receiver) {
        Flow flow = sender.flowFrom(sender.mac());
        Wait.until(
                flow + " to " + destination + " reaches " + receiver,
                () -> flow.sendTo(destination).receivedBy(receiver) > 0);
    }

    /** Waits until the kernel of each holder sends the MAC to its owner. */
    public static void awaitOwner(int vni, MacAddress mac, Machine owner, Machine... holders) {
        for (Machine holder : holders) {
            eventually(() -> assertThat(holder.vtepsOf(vni, mac))
                    .as("VTEP of %s on %s", mac, holder)
                    .containsExactly(owner.address()));
        }
    }

    /** Waits until no holder's kernel has the MAC as a remote one. */
    public static void awaitGone(int vni, MacAddress mac, Machine... holders) {
        for (Machine holder : holders) {
            eventually(() -> assertThat(holder.vtepsOf(vni, mac))
                    .as("VTEP of %s on %s", mac, holder)
                    .isEmpty());
        }
    }

    /** Sends to a MAC until the sender's PE has it in its kernel. */
    public static void awaitDirect(int vni, Host sender, Machine pe, MacAddress mac, Machine owner) {
        Flow flow = sender.flowFrom(sender.mac());
        eventually(() -> {
            flow.sendTo(mac);
            assertThat(pe.vtepsOf(vni, mac)).as("VTEP of %s on %s", mac, pe).containsExactly(owner.address());
        });
    }

    /** Waits until the PE's default entry leads to exactly these machines. */
    public static void awaitDefault(int vni, Machine pe, Machine... relays) {
        List<IpAddress> expected = Stream.of(relays).map(Machine::address).toList();
        eventually(() -> assertThat(pe.defaultVteps(vni))
                .as("default of VPN %d on %s", vni, pe)
                .containsExactlyInAnyOrderElementsOf(expected));
    }

    /** Waits until a daemon has one binding for the address, and it is this one. */
    public static void awaitBinding(int vni, IpAddress ip, MacAddress mac, Machine owner, Daemon holder) {
        eventually(() -> assertThat(holder.neighbors(vni, ip))
                .as("binding of %s on %s", ip, holder)
                .filteredOn(row -> !row.state().equals("refused"))
                .extracting(Rows.Neighbor::mac, Rows.Neighbor::pe)
                .containsExactly(tuple(mac.toString(), owner.address().toString())));
    }

    /** Sends one ARP request or neighbour solicitation, and returns the MAC of each answer. */
    public static List<MacAddress> resolve(Host asker, IpAddress ip) {
        try (Capture answers =
                asker.capture(frame -> frame.isClaim() && frame.subject().equals(ip))) {
            asker.transmit(Frames.request(asker.station(), ip));
            eventually(
                    IN_FLIGHT,
                    () -> assertThat(answers.frames()).as("answers for %s", ip).isNotEmpty());
            Wait.pause(LATECOMERS);
            return answers.frames().stream().map(Frame::claimedMac).toList();
        }
    }

    /** The log lines that name an address, and not just a longer one that starts the same. */
    public static List<String> linesAbout(Daemon daemon, Object address) {
        var name =
                java.util.regex.Pattern.compile(java.util.regex.Pattern.quote(address.toString()) + "(?!\\p{XDigit})");
        return daemon.log().lines().filter(name.asPredicate()).toList();
    }
}
