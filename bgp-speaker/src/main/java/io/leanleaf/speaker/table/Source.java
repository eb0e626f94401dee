package io.leanleaf.speaker.table;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.attribute.PathAttributes;
import java.util.HashMap;
import java.util.Map;

/** Where paths come from: a peer, or this speaker. It outlives a session during graceful restart. */
public final class Source {
    public enum Kind {
        LOCAL,
        CLIENT,
        NON_CLIENT,
        EXTERNAL
    }

    private final IpAddress address;
    private final Kind kind;
    private IpAddress routerId;

    final Map<PathAttributes, Announcement> announcements = new HashMap<>();
    int paths;

    public Source(IpAddress address, Kind kind) {
        this.address = address;
        this.kind = kind;
        this.routerId = address;
    }

    public IpAddress address() {
        return address;
    }

    public Kind kind() {
        return kind;
    }

    public boolean isLocal() {
        return kind == Kind.LOCAL;
    }

    public IpAddress routerId() {
        return routerId;
    }

    /** Only while it has no paths, since the id takes part in selection. */
    public void setRouterId(IpAddress routerId) {
        this.routerId = routerId;
    }

    public int paths() {
        return paths;
    }
}
