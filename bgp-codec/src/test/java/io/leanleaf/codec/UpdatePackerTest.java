package io.leanleaf.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.Octets;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.attribute.RawAttribute;
import io.leanleaf.codec.evpn.EvpnRoute;
import io.leanleaf.codec.evpn.MulticastRoute;
import io.leanleaf.codec.evpn.RouteDistinguisher;
import io.leanleaf.codec.evpn.UnknownRoute;
import io.leanleaf.codec.message.Nlri;
import io.leanleaf.codec.message.Update;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.util.List;
import org.junit.jupiter.api.Test;

class UpdatePackerTest {
    private static final EvpnRoute ROUTE = new MulticastRoute(new RouteDistinguisher(1), 0, IpAddress.v4(1));

    private final ByteBuf out = Unpooled.buffer();
    private final UpdatePacker packer = new UpdatePacker(out, CodecOptions.DEFAULT);

    private static PathAttributes padded(int octets) {
        return PathAttributes.builder()
                .others(List.of(new RawAttribute(0xc0, 200, Octets.of(new byte[octets]))))
                .build();
    }

    @Test
    void attributesThatLeaveNoRoomTurnRoutesIntoWithdrawals() {
        assertThat(packer.announce(padded(4050))).isFalse();
        packer.add(ROUTE, 0);
        packer.finish();
        assertThat(Hex.decode(ByteBufUtil.hexDump(out))).isEqualTo(Update.withdraw(List.of(new Nlri.Evpn(ROUTE, 0))));
    }

    @Test
    void anOversizedRouteIsRefusedAndHarmsNoOther() {
        assertThat(packer.announce(padded(3900))).isTrue();
        packer.add(ROUTE, 0);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> packer.add(new UnknownRoute(9, Octets.of(new byte[255])), 0));
        packer.finish();
        assertThat(Hex.decode(ByteBufUtil.hexDump(out)))
                .isEqualTo(Update.announce(padded(3900), List.of(new Nlri.Evpn(ROUTE, 0))));
        assertThatIllegalArgumentException().isThrownBy(() -> new UnknownRoute(9, Octets.of(new byte[256])));
    }

    @Test
    void noRoutesMakeNoMessage() {
        packer.announce(PathAttributes.NONE);
        packer.withdraw();
        packer.finish();
        assertThat(out.isReadable()).isFalse();
    }
}
