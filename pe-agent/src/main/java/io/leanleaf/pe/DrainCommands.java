package io.leanleaf.pe;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.pe.customer.Customer;
import io.leanleaf.pe.customer.Drain;
import io.leanleaf.pe.customer.DrainStore;
import io.leanleaf.service.node.DrainRequest;
import io.leanleaf.service.node.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks the operator's {@code withdraw} and {@code restore} in full, and only then carries them out. */
record DrainCommands(DrainStore store, List<Vpn> vpns, DrainRequest request) {
    String withdraw() {
        List<Vpn> affected = affected();
        List<Drain> drains = new ArrayList<>(store.all());
        for (Vpn vpn : affected) {
            Drain drain = drainOf(vpn, successorIn(vpn));
            drains.removeIf(drain::hasSameSubjectAs);
            drains.add(drain);
        }
        apply(drains);
        return "Withdrew " + subject() + " in " + names(affected)
                + (request.to() == null ? "" : ", to PE " + request.to());
    }

    /** Restoring everything ends the narrower drains too. */
    String restore() {
        List<Vpn> affected = affected();
        List<Drain> drains = new ArrayList<>(store.all());
        boolean any = false;
        for (Vpn vpn : affected) {
            Drain ended = drainOf(vpn, null);
            any |= drains.removeIf(
                    drain -> request.all() ? drain.vni().equals(ended.vni()) : drain.hasSameSubjectAs(ended));
        }
        apply(drains);
        boolean stillDrained = affected.stream()
                .flatMap(this::customersIn)
                .anyMatch(customer -> customer.state() == Customer.State.DRAINED);
        return (any ? "Restored " : "There was no drain of ") + subject() + " in " + names(affected)
                + (stillDrained ? "; another drain still covers it" : "");
    }

    private void apply(List<Drain> drains) {
        store.replace(drains);
        vpns.forEach(vpn -> vpn.setDrains(store.of(vpn.context.vni())));
    }

    private List<Vpn> affected() {
        List<Vpn> affected = vpns.stream()
                .filter(vpn -> request.all()
                        || customersIn(vpn).findAny().isPresent()
                        || store.all().stream().anyMatch(drainOf(vpn, null)::hasSameSubjectAs))
                .toList();
        if (affected.isEmpty()) {
            String where = request.vpn() == null ? "on this PE" : "in VPN " + request.vpn();
            throw new Refusal("there is no " + (request.all() ? "VPN" : subject()) + " " + where);
        }
        return affected;
    }

    private @Nullable IpAddress successorIn(Vpn vpn) {
        IpAddress to = request.to();
        if (to == null) {
            return null;
        }
        IpAddress routerId = null;
        for (Customer customer : customersIn(vpn).toList()) {
            routerId = vpn.context.routes().segment(customer.esi()).attachments().stream()
                    .filter(pe ->
                            pe.up() && (pe.vtep().equals(to) || pe.routerId().equals(to)))
                    .findFirst()
                    .orElseThrow(() -> new Refusal("PE " + to + " is not attached to customer " + customer.id()
                            + " in VPN " + vpn.context.vpn().name()))
                    .routerId();
        }
        if (routerId == null
                && vpns.stream().flatMap(this::customersIn).findAny().isEmpty()) {
            throw new Refusal("there is no customer here that PE " + to + " could take over");
        }
        return routerId;
    }

    private Stream<Customer> customersIn(Vpn vpn) {
        return vpn.customers.all().stream().filter(drainOf(vpn, null)::covers);
    }

    private Drain drainOf(Vpn vpn, @Nullable IpAddress successor) {
        Vni vni = vpn.context.vni();
        if (request.customer() != null) {
            return new Drain(vni, Drain.Scope.CUSTOMER, request.customer().toString(), successor);
        }
        return request.carrier() != null
                ? new Drain(vni, Drain.Scope.INTERFACE, request.carrier(), successor)
                : new Drain(vni, Drain.Scope.ALL, Drain.EVERYTHING, successor);
    }

    private String subject() {
        if (request.customer() != null) {
            return "customer " + request.customer();
        }
        return request.carrier() != null ? "interface " + request.carrier() : "everything";
    }

    private static String names(List<Vpn> vpns) {
        return "VPN " + vpns.stream().map(vpn -> vpn.context.vpn().name()).collect(Collectors.joining(", "));
    }
}
