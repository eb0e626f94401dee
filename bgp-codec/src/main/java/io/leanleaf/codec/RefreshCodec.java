package io.leanleaf.codec;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Octets;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.codec.evpn.AutoDiscoveryRoute;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.codec.evpn.SegmentRoute;
import io.leanleaf.codec.message.CpOrfEntry;
import io.leanleaf.codec.message.Family;
import io.leanleaf.codec.message.Notification;
import io.leanleaf.codec.message.OrfBlock;
import io.leanleaf.codec.message.RouteRefresh;
import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** {@code AFI(2) | subtype | SAFI}, and for filters {@code when}, then blocks of {@code type | length(2) | entries}. */
final class RefreshCodec {
    private static final int IMMEDIATE = 1;
    private static final int DEFER = 2;
    private static final int DENY = 0x20;
    private static final int ENTRY_AFTER_ACTION = 23;
    private static final int MAC_BITS = 48;
    private static final List<CpOrfEntry.Action> ACTIONS = List.of(CpOrfEntry.Action.values());

    private RefreshCodec() {}

    /** Takes the message with its header, which an error has to quote (RFC 7313 §5). */
    static RouteRefresh read(ByteBuf in) {
        int afi = in.skipBytes(Wire.HEADER).readUnsignedShort();
        int subtype = in.readUnsignedByte();
        Family family = new Family(afi, in.readUnsignedByte());
        if (in.isReadable() && (subtype == RouteRefresh.BEGIN || subtype == RouteRefresh.END)) {
            throw new BgpException(
                    Notification.ROUTE_REFRESH_ERROR,
                    Notification.INVALID_REFRESH_LENGTH,
                    in.readerIndex(0),
                    "a refresh marker has a body");
        }
        if (!in.isReadable() || subtype != RouteRefresh.REQUEST) {
            return RouteRefresh.marker(family, subtype);
        }
        try {
            int when = in.readUnsignedByte();
            Malformed.unless(when == IMMEDIATE || when == DEFER, "when-to-refresh is neither IMMEDIATE nor DEFER");
            List<OrfBlock> blocks = new ArrayList<>();
            do {
                blocks.add(readBlock(in, family));
            } while (in.isReadable());
            return new RouteRefresh(family, subtype, when == DEFER, List.copyOf(blocks), null);
        } catch (Malformed e) {
            return new RouteRefresh(family, subtype, false, List.of(), e.getMessage());
        }
    }

    private static OrfBlock readBlock(ByteBuf in, Family family) {
        Malformed.unless(in.isReadable(3), "a filter's header is cut short");
        int type = in.readUnsignedByte();
        int length = in.readUnsignedShort();
        Malformed.unless(length <= in.readableBytes(), "a filter is longer than the message");
        ByteBuf block = in.readSlice(length);
        if (type != CpOrfEntry.ORF_TYPE || !family.equals(Family.EVPN)) {
            return new OrfBlock.Other(type, Wire.rest(block));
        }
        List<CpOrfEntry> entries = new ArrayList<>();
        while (block.isReadable()) {
            entries.add(readEntry(block));
        }
        return new OrfBlock.Covering(Collections.unmodifiableList(entries));
    }

    private static CpOrfEntry readEntry(ByteBuf in) {
        int first = in.readUnsignedByte();
        Malformed.unless(first >>> 6 < ACTIONS.size(), "a CP-ORF entry has an unknown action");
        CpOrfEntry.Action action = ACTIONS.get(first >>> 6);
        if (action == CpOrfEntry.Action.REMOVE_ALL) {
            return CpOrfEntry.REMOVE_ALL;
        }
        Malformed.unless((first & DENY) == 0, "a CP-ORF entry says DENY");
        Malformed.unless(in.isReadable(ENTRY_AFTER_ACTION), "a CP-ORF entry is cut short");
        int sequence = in.readInt();
        int min = in.readUnsignedByte();
        int max = in.readUnsignedByte();
        RouteTarget vpnTarget = new RouteTarget(in.readLong());
        RouteTarget importTarget = new RouteTarget(in.readLong());
        int type = in.readUnsignedByte();
        Malformed.unless(
                type >= AutoDiscoveryRoute.TYPE && type <= SegmentRoute.TYPE,
                "a CP-ORF entry names a route type other than 1 to 4");
        boolean hasHost = type == MacIpRoute.TYPE;
        Malformed.unless(
                min <= max && max <= (hasHost ? MAC_BITS : 0),
                "a CP-ORF entry has lengths that its route type does not allow");
        Malformed.unless(!hasHost || in.isReadable(MacAddress.LENGTH), "a CP-ORF entry lacks its MAC");
        return new CpOrfEntry(
                action,
                sequence,
                min,
                max,
                vpnTarget,
                importTarget,
                type,
                hasHost ? Wire.readMac(in) : MacAddress.ZERO);
    }

    static void write(RouteRefresh refresh, ByteBuf out) {
        if (refresh.problem() != null) {
            // Without its filters it would ask for the whole table.
            throw new IllegalArgumentException(
                    "a ROUTE-REFRESH that could not be read cannot be written: " + refresh.problem());
        }
        out.writeShort(refresh.family().afi())
                .writeByte(refresh.subtype())
                .writeByte(refresh.family().safi());
        if (!refresh.orfs().isEmpty()) {
            out.writeByte(refresh.defer() ? DEFER : IMMEDIATE);
        }
        for (OrfBlock block : refresh.orfs()) {
            switch (block) {
                case OrfBlock.Covering(List<CpOrfEntry> entries) -> {
                    int lengthAt = Wire.beginLength(out.writeByte(CpOrfEntry.ORF_TYPE));
                    entries.forEach(entry -> writeEntry(entry, out));
                    Wire.endLength(out, lengthAt);
                }
                case OrfBlock.Other(int type, Octets entries) ->
                    entries.writeTo(out.writeByte(type).writeShort(entries.length()));
            }
        }
    }

    private static void writeEntry(CpOrfEntry entry, ByteBuf out) {
        out.writeByte(ACTIONS.indexOf(entry.action()) << 6);
        if (entry.action() == CpOrfEntry.Action.REMOVE_ALL) {
            return;
        }
        out.writeInt(entry.sequence()).writeByte(entry.minLength()).writeByte(entry.maxLength());
        out.writeLong(entry.vpnTarget().bits())
                .writeLong(entry.importTarget().bits())
                .writeByte(entry.routeType());
        if (entry.routeType() == MacIpRoute.TYPE) {
            Wire.writeMac(out, entry.host());
        }
    }
}
