package io.leanleaf.pe.host;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.speaker.time.Timers;
import org.jspecify.annotations.Nullable;

/** A local host's claim to an IP. */
public final class Address {
    enum State {
        /** Advertised as this host's. */
        OWNER,
        /** Another MAC has the IP. This host gets it if that one lets go and this one still answers. */
        DISPLACED,
        /** The reflector's policy refuses it. It stays advertised, so that a change of policy is heard of. */
        REFUSED
    }

    final IpAddress ip;
    final Host host;
    State state = State.DISPLACED;
    boolean router;
    boolean tentative;

    /** Until then, a tentative claim stays so even with no rival. */
    long onTrialUntil;

    /** Another MAC was known to have the IP when this tentative claim was made. */
    boolean cameSecond;

    /** Until then, an older route for the IP shows who had it before. */
    long freshUntil;

    /** Probes sent since the host was last heard. */
    int unanswered;

    /** The other MAC that claims the IP, while there is one. */
    @Nullable
    MacAddress rival;

    /** The rival that a pull keeps us informed of. */
    @Nullable
    MacAddress followed;

    /** The host answered a probe while there was a rival. */
    boolean conflict;

    @Nullable
    String refusal;

    Timers.@Nullable Timer timer;

    Address(IpAddress ip, Host host, long now) {
        this.ip = ip;
        this.host = host;

        this.freshUntil = now;
    }

    public IpAddress ip() {
        return ip;
    }

    public Host host() {
        return host;
    }

    public boolean isOwner() {
        return state == State.OWNER;
    }

    /** As {@code show neighbors} has it. */
    public String label() {
        if (state == State.REFUSED) {
            return "refused";
        }
        if (conflict) {
            return "conflict";
        }
        return isOwner() && (rival == null || !tentative) ? "local" : "probing";
    }

    public @Nullable String reason() {
        return refusal != null || rival == null ? refusal : "also claimed by " + rival;
    }
}
