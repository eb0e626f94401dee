package io.leanleaf.service.runtime;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.IpPrefix;
import io.leanleaf.service.config.Role;
import io.leanleaf.service.config.Settings;
import io.leanleaf.speaker.Neighbor;
import io.leanleaf.speaker.Peer;
import io.leanleaf.speaker.Speaker;
import io.leanleaf.speaker.netty.Owner;
import io.leanleaf.speaker.table.Source;
import io.leanleaf.speaker.time.Throttle;
import io.leanleaf.speaker.time.Timers;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns the configured peers into the speaker's neighbours, and follows the DNS names among them. */
final class Neighbors implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Neighbors.class);
    private static final Duration LOOKUP_INTERVAL = Duration.ofSeconds(2);

    /** A pod that is being replaced leaves DNS for a while, and its routes must outlast that. */
    private static final Duration LINGER = Duration.ofSeconds(10);

    private static final int MAX_ADDRESSES_PER_NAME = 64;

    private record Target(Settings.Endpoint endpoint, IpAddress address) {}

    private final Owner owner;
    private final Role role;
    private final Speaker speaker;
    private final Consumer<List<Neighbor>> changed;
    private final Throttle throttle;
    private final Timers.Timer nextLookup;
    private final ExecutorService resolver = Executors.newSingleThreadExecutor(
            Thread.ofPlatform().name("dns").daemon().factory());

    /** When DNS last gave each address. */
    private final Map<Target, Long> seen = new LinkedHashMap<>();

    private final Set<String> unresolved = new TreeSet<>();
    private Settings settings;
    private List<Neighbor> current = List.of();
    private boolean lookingUp;

    Neighbors(Owner owner, Role role, Speaker speaker, Settings settings, Consumer<List<Neighbor>> changed) {
        this.owner = owner;
        this.role = role;
        this.speaker = speaker;
        this.settings = settings;
        this.changed = changed;
        this.throttle = new Throttle(owner.timers());
        this.nextLookup = owner.timers().timer(this::lookUp);
    }

    void configure(Settings newSettings) {
        settings = newSettings;
        seen.keySet().removeIf(target -> !settings.bgp().reflectors().contains(target.endpoint()));
        unresolved.clear();
        for (Settings.Endpoint endpoint : settings.bgp().reflectors()) {
            if (!isName(endpoint)) {
                note(endpoint, List.of(IpAddress.parse(endpoint.host())));
            }
        }
        current = neighbors();
        changed.accept(current);
        lookUp();
    }

    Set<String> unresolved() {
        return unresolved;
    }

    private void lookUp() {
        List<Settings.Endpoint> names =
                settings.bgp().reflectors().stream().filter(Neighbors::isName).toList();
        if (lookingUp || names.isEmpty() || resolver.isShutdown()) {
            return;
        }
        lookingUp = true;
        resolver.execute(() -> {
            Map<Settings.Endpoint, List<IpAddress>> answers = new LinkedHashMap<>();
            names.forEach(name -> answers.put(name, resolve(name.host())));
            owner.execute(() -> resolved(answers));
        });
    }

    private void resolved(Map<Settings.Endpoint, List<IpAddress>> answers) {
        lookingUp = false;
        nextLookup.start(LOOKUP_INTERVAL);
        unresolved.clear();
        answers.keySet().retainAll(settings.bgp().reflectors());
        answers.forEach((name, addresses) -> {
            if (addresses.isEmpty()) {
                unresolved.add(name.host());
                if (throttle.allows(name)) {
                    LOG.warn("The reflector name {} does not resolve; its last addresses stay in use", name.host());
                }
            } else {
                note(name, addresses);
                seen.entrySet()
                        .removeIf(entry ->
                                entry.getKey().endpoint().equals(name) && hasLeft(entry.getKey(), entry.getValue()));
            }
        });
        List<Neighbor> now = neighbors();
        if (!now.equals(current)) {
            current = now;
            changed.accept(now);
        }
    }

    private void note(Settings.Endpoint endpoint, List<IpAddress> addresses) {
        for (IpAddress address : addresses) {
            if (role == Role.PE || endpoint.port() != settings.bgp().port() || !isOwn(address)) {
                seen.put(new Target(endpoint, address), owner.timers().now());
            }
        }
    }

    private boolean hasLeft(Target target, long lastSeen) {
        Peer peer = speaker.peer(target.address());
        return owner.timers().elapsed(lastSeen, LINGER) && (peer == null || !peer.isRestarting());
    }

    private List<Neighbor> neighbors() {
        long asn = settings.asn();
        Map<IpPrefix, Neighbor> all = new LinkedHashMap<>();
        if (role == Role.REFLECTOR) {
            for (IpPrefix clients : settings.bgp().clients()) {
                all.put(clients, new Neighbor(clients, settings.bgp().port(), asn, Source.Kind.CLIENT, false));
            }
        }
        for (Target target : seen.keySet()) {
            IpPrefix host = IpPrefix.host(target.address());
            all.put(host, new Neighbor(host, target.endpoint().port(), asn, Source.Kind.NON_CLIENT, true));
        }
        for (Settings.Peer peer : role == Role.REFLECTOR ? settings.bgp().peers() : List.<Settings.Peer>of()) {
            Source.Kind internal = peer.client() ? Source.Kind.CLIENT : Source.Kind.NON_CLIENT;
            IpAddress address = peer.address().address();
            boolean dialled = !peer.passive() && peer.address().equals(IpPrefix.host(address));
            all.put(
                    peer.address(),
                    new Neighbor(
                            peer.address(),
                            peer.port(),
                            peer.asn(),
                            peer.asn() == asn ? internal : Source.Kind.EXTERNAL,
                            dialled));
        }
        return List.copyOf(all.values());
    }

    private boolean isOwn(IpAddress address) {
        IpAddress listening = settings.bgp().listenAddress();
        try {
            return listening.isUnspecified()
                    ? NetworkInterface.getByInetAddress(address.toInetAddress()) != null
                    : listening.equals(address);
        } catch (SocketException _) {
            return false;
        }
    }

    private static boolean isName(Settings.Endpoint endpoint) {
        return !NetUtil.isValidIpV4Address(endpoint.host()) && !NetUtil.isValidIpV6Address(endpoint.host());
    }

    private static List<IpAddress> resolve(String name) {
        try {
            return Arrays.stream(InetAddress.getAllByName(name))
                    .map(IpAddress::of)
                    .sorted()
                    .limit(MAX_ADDRESSES_PER_NAME)
                    .toList();
        } catch (UnknownHostException _) {
            return List.of();
        }
    }

    @Override
    public void close() {
        resolver.shutdownNow();
    }
}
