package io.leanleaf.lab.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.Inherited;
import io.leanleaf.lab.traffic.Frame;
import io.leanleaf.lab.traffic.Frames;
import io.leanleaf.lab.traffic.Station;
import io.leanleaf.pe.Pe;
import io.leanleaf.reflector.Reflector;
import io.leanleaf.service.config.Configuration;
import io.leanleaf.service.config.Settings;
import io.leanleaf.service.config.Sources;
import io.leanleaf.speaker.session.Session;
import io.leanleaf.speaker.session.Transport;
import io.leanleaf.speaker.sim.ManualTime;
import io.leanleaf.speaker.sim.Pipe;
import io.leanleaf.speaker.time.Timers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reflectors, PEs and hosts of one VPN on a manual clock. Each BGP connection can be held up in each direction. */
final class World {
    static final Vni VNI = new Vni(100);

    /** An end system. It answers probes for its address where it is plugged in. */
    static final class Tenant {
        final MacAddress mac;
        IpAddress ip;
        Site<EdgeModel> pe;
        String port;

        Tenant(MacAddress mac) {
            this.mac = mac;
        }

        void send(byte[] frame) {
            pe.plane.receive(port, frame);
        }
    }

    final ManualTime time = new ManualTime();
    final List<Site<RelayModel>> reflectors = new ArrayList<>();
    final List<Site<EdgeModel>> pes = new ArrayList<>();
    final List<Tenant> tenants = new ArrayList<>();

    /** Checked after every turn of every node. */
    Runnable invariant = () -> {};

    private final Timers timers = time.newTimers();
    private final List<Pipe> pipes = new ArrayList<>();
    private final Set<Pipe> held = new HashSet<>();

    Site<RelayModel> reflector() {
        Site<RelayModel> site =
                new Site<>(this, IpAddress.parse("192.0.2." + (101 + reflectors.size())), new RelayModel());
        site.node = new Reflector(
                settings(site, Map.of("bgp.clients", "192.0.2.0/26")), site, site, site.plane, Inherited.NOTHING);
        reflectors.add(site);
        site.node.start();
        return site;
    }

    /** {@code keys} are below {@code leanleaf}. */
    Site<EdgeModel> pe(Map<String, String> keys) {
        int index = pes.size();
        Site<EdgeModel> site = new Site<>(
                this,
                IpAddress.parse("192.0.2." + (1 + index)),
                new EdgeModel(time, (port, frame) -> probed(pes.get(index), port, new Frame(frame))));
        Map<String, String> all = new HashMap<>(keys);
        all.put("vpns[0].vni", VNI.toString());
        all.put("relay.probe-interval", "0s");
        all.put("bgp.reflectors", reflectors.stream().map(Site::toString).collect(Collectors.joining(",")));
        site.node = new Pe(settings(site, all), site, site, site.plane, Inherited.NOTHING);
        pes.add(site);
        site.node.start();
        return site;
    }

    Tenant tenant(Site<EdgeModel> pe, String port) {
        Tenant tenant = new Tenant(Station.number(1 + tenants.size()).mac());
        tenant.pe = pe;
        tenant.port = port;
        tenants.add(tenant);
        tenant.send(Frames.hello(tenant.mac));
        return tenant;
    }

    private static Settings settings(Site<?> site, Map<String, String> keys) {
        Map<String, String> arguments =
                new HashMap<>(Map.of("leanleaf.asn", "65000", "leanleaf.router-id", site.toString()));
        keys.forEach((key, value) -> arguments.put("leanleaf." + key, value));
        return Configuration.load(new Sources(null, arguments, Map.of(), Map.of()))
                .settings();
    }

    private void probed(Site<EdgeModel> pe, String port, Frame probe) {
        if (!probe.isRequest()) {
            return;
        }
        for (Tenant tenant : tenants) {
            boolean reached = port == null ? tenant.pe != null : tenant.pe == pe && port.equals(tenant.port);
            if (reached
                    && tenant.mac.equals(probe.destination())
                    && probe.subject().equals(tenant.ip)) {
                tenant.send(Frames.reply(tenant.mac, tenant.ip, probe.source(), probe.senderIp()));
            }
        }
    }

    void connect(IpAddress from, IpAddress to, Function<Transport, Session> connected) {
        Pipe pipe = Pipe.between(from, to);
        Site<?> far = reflectors.stream()
                .filter(site -> site.address.equals(to))
                .findFirst()
                .orElseThrow();
        pipe.other().attach(far.node.speaker().accept(pipe.other()));
        pipe.attach(connected.apply(pipe));
        pipes.addAll(List.of(pipe, pipe.other()));
    }

    /** Holds up one direction of one connection, unless it is held up already. */
    void delay(Random random, Duration duration) {
        Pipe pipe = pipes.get(random.nextInt(pipes.size()));
        if (held.add(pipe)) {
            timers.after(duration, () -> held.remove(pipe));
        }
    }

    /** Breaks one connection as a reset would. */
    void reset(Random random) {
        Pipe pipe = pipes.get(random.nextInt(pipes.size()));
        pipe.reset();
        pipe.other().reset();
    }

    void pass(Duration duration) {
        time.advance(duration, this::settle);
    }

    private void settle() {
        boolean busy = true;
        for (int rounds = 0; busy; rounds++) {
            assertThat(rounds).as("turns with no time passing").isLessThan(10_000);
            busy = false;
            for (Site<?> site :
                    Stream.<Site<?>>concat(reflectors.stream(), pes.stream()).toList()) {
                busy |= site.turn();
                invariant.run();
            }
            for (Pipe pipe : pipes) {
                while (!held.contains(pipe) && pipe.read()) {
                    busy = true;
                }
            }
            pipes.removeIf(Pipe::isClosed);
            busy |= pes.stream().anyMatch(pe -> !pe.plane.events.isEmpty());
        }
    }
}
