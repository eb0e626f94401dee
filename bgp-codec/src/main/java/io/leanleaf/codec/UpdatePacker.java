package io.leanleaf.codec;

import io.leanleaf.codec.address.Octets;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.evpn.EvpnRoute;
import io.leanleaf.codec.message.Family;
import io.netty.buffer.ByteBuf;
import org.jspecify.annotations.Nullable;

/**
 * Appends EVPN routes to a buffer in as few UPDATEs as the session's message length allows. Call {@link #announce} or
 * {@link #withdraw}, then {@link #add} for each route, and {@link #finish} before the buffer is used.
 */
public final class UpdatePacker {
    /** All of a message but its routes, next hop and other attributes. */
    private static final int OVERHEAD = Wire.HEADER + 13;

    private static final int NO_MESSAGE = -1;

    private final ByteBuf out;
    private final CodecOptions options;
    private Octets attributes = Octets.EMPTY;
    private @Nullable Octets nextHop;
    private int start = NO_MESSAGE;
    private int attributesAt;
    private int routesAt;

    public UpdatePacker(ByteBuf out, CodecOptions options) {
        this.out = out;
        this.options = options;
    }

    /** Routes from now on have these attributes. If those leave no room for a route, returns false and routes are withdrawn. */
    public boolean announce(PathAttributes newAttributes) {
        return announce(new PackedAttributes(newAttributes, options));
    }

    /** The same, for attributes that were packed with this packer's options. */
    public boolean announce(PackedAttributes packed) {
        withdraw();
        int oneRoute = OVERHEAD + packed.nextHop.length() + Integer.BYTES + EvpnCodec.MAX_LENGTH;
        if (packed.others.length() + oneRoute > options.maxLength()) {
            return false;
        }
        attributes = packed.others;
        nextHop = packed.nextHop;
        return true;
    }

    /** Routes from now on are withdrawn. */
    public void withdraw() {
        finish();
        attributes = Octets.EMPTY;
        nextHop = null;
    }

    /**
     * Without add-path, {@code pathId} is ignored.
     *
     * @throws IllegalArgumentException if a route of an unknown type is too long for any message with these attributes
     */
    public void add(EvpnRoute route, int pathId) {
        int needed = EvpnCodec.length(route) + (options.addPath() ? Integer.BYTES : 0) + attributes.length();
        if (start != NO_MESSAGE && out.writerIndex() - start + needed > options.maxLength()) {
            finish();
        }
        if (start == NO_MESSAGE) {
            if (OVERHEAD + (nextHop == null ? 0 : nextHop.length()) + needed > options.maxLength()) {
                throw new IllegalArgumentException("the attributes leave no room for a route of type " + route.type());
            }
            start = Wire.beginMessage(out, Wire.UPDATE);
            attributesAt = Wire.beginLength(out.writeShort(0));
            routesAt = UpdateEncoder.beginRoutes(out, Family.EVPN, nextHop);
        }
        EvpnCodec.write(route, options.addPath() ? out.writeInt(pathId) : out);
    }

    /** Completes the message that is being written, if there is one. */
    public void finish() {
        if (start == NO_MESSAGE) {
            return;
        }
        Wire.endLength(out, routesAt);
        attributes.writeTo(out);
        Wire.endLength(out, attributesAt);
        Wire.endMessage(out, start);
        start = NO_MESSAGE;
    }
}
