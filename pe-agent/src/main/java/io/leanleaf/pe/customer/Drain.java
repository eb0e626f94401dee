package io.leanleaf.pe.customer;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.service.runtime.EvpnNode;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The operator's order to take something out of service in one VPN.
 *
 * @param name the customer's number or the interface's name; {@code *} for everything
 * @param successor the router id of the PE that is to take over
 */
public record Drain(
        Vni vni, Scope scope, String name, @Nullable IpAddress successor) {
    public static final String EVERYTHING = "*";

    public enum Scope {
        CUSTOMER,
        INTERFACE,
        ALL
    }

    public boolean covers(Customer customer) {
        return scope == Scope.CUSTOMER
                ? name.equals(Long.toString(customer.id()))
                : coversInterface(customer.carrier());
    }

    boolean coversInterface(@Nullable String carrier) {
        return scope == Scope.ALL || (scope == Scope.INTERFACE && name.equals(carrier));
    }

    public boolean hasSameSubjectAs(Drain other) {
        return vni.equals(other.vni) && scope == other.scope && name.equals(other.name);
    }

    /** The stored form: {@code VNI SCOPE NAME [SUCCESSOR]}. */
    String toLine() {
        return vni + " " + EvpnNode.label(scope) + " " + name + (successor == null ? "" : " " + successor);
    }

    static Drain parse(String line) {
        String[] words = line.strip().split(" +", -1);
        if (words.length != 3 && words.length != 4) {
            throw new IllegalArgumentException("expected VNI, scope, name and an optional router id");
        }
        return new Drain(
                new Vni(Integer.parseInt(words[0])),
                Scope.valueOf(words[1].toUpperCase(Locale.ROOT)),
                words[2],
                words.length == 4 ? IpAddress.parse(words[3]) : null);
    }
}
