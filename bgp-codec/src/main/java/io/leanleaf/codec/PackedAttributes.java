package io.leanleaf.codec;

import io.leanleaf.codec.address.Octets;
import io.leanleaf.codec.attribute.PathAttributes;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;

/** Path attributes that are encoded once, for the {@link UpdatePacker}s of any sessions with the same options. */
public final class PackedAttributes {
    final Octets nextHop;
    final Octets others;

    public PackedAttributes(PathAttributes attributes, CodecOptions options) {
        ByteBuf bytes = Unpooled.buffer(128);
        AttributeEncoder.write(attributes, bytes, options);
        nextHop = Octets.of(attributes.nextHop().toBytes());
        others = Wire.rest(bytes);
    }
}
