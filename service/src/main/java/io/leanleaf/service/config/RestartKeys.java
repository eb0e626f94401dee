package io.leanleaf.service.config;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** The keys that are read only when a daemon starts. */
public final class RestartKeys {
    private static final Map<String, Function<Configuration, Object>> KEYS = new TreeMap<>();

    static {
        add("asn", Settings::asn);
        add("router-id", Settings::routerId);
        add("vtep", Settings::vtep);
        add("state-dir", settings -> Optional.ofNullable(settings.stateDir()));
        add("bgp.listen-address", settings -> settings.bgp().listenAddress());
        add("bgp.port", settings -> settings.bgp().port());
        add("bgp.cluster-id", settings -> settings.bgp().clusterId());
        add("bgp.hold-time", settings -> settings.bgp().holdTime());
        add("bgp.connect-retry", settings -> settings.bgp().connectRetry());
        add("bgp.send-hold-time", settings -> settings.bgp().sendHoldTime());
        add("bgp.graceful-restart", settings -> settings.bgp().gracefulRestart());
        add("bgp.restart-time", settings -> settings.bgp().restartTime());
        add("bgp.ttl-security-hops", settings -> settings.bgp().ttlSecurityHops());
        add("bfd.enabled", settings -> settings.bfd().enabled());
        add("bfd.interval", settings -> settings.bfd().interval());
        add("bfd.multiplier", settings -> settings.bfd().multiplier());
        add("bfd.multihop", settings -> settings.bfd().multihop());
        add("vxlan.port", settings -> settings.vxlan().port());
        add("vxlan.mtu", settings -> settings.vxlan().mtu());
        add("vxlan.log-group", settings -> settings.vxlan().logGroup());
        add("relay.enabled", settings -> settings.relay().enabled());
        add("mac-table.mode", settings -> settings.macTable().mode());
        add("mac-table.miss-rate", settings -> settings.macTable().missRate());
        add("hosts.neighbor-rate", settings -> settings.hosts().neighborRate());
        KEYS.put("server.address", configuration -> configuration.api().address());
        KEYS.put("server.port", configuration -> configuration.api().port());
    }

    private RestartKeys() {}

    private static void add(String key, Function<Settings, Object> value) {
        KEYS.put("leanleaf." + key, configuration -> value.apply(configuration.settings()));
    }

    static Set<String> names() {
        return KEYS.keySet();
    }

    /** Those that differ between the two, Spring Boot's own included. */
    public static List<String> changed(Configuration old, Configuration next) {
        Stream<String> ours = KEYS.entrySet().stream()
                .filter(key -> !key.getValue().apply(old).equals(key.getValue().apply(next)))
                .map(Map.Entry::getKey);
        Stream<String> spring = Stream.concat(old.spring().keySet().stream(), next.spring().keySet().stream())
                .distinct()
                .filter(key ->
                        !Objects.equals(old.spring().get(key), next.spring().get(key)));
        return Stream.concat(ours, spring).toList();
    }
}
