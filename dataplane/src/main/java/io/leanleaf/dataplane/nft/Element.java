package io.leanleaf.dataplane.nft;

import io.leanleaf.dataplane.netlink.Message;
import java.util.List;

/** An element of a set, or with a value that is not empty, of a map. */
public record Element(Key key, Key value) {
    /** The elements in one message of a dump. */
    public static List<Element> decode(Message message) {
        return message.attributes(Nftables.HEADER).nested(3).items().stream()
                .map(item -> new Element(
                        new Key(item.nested(1).bytes(1)), new Key(item.nested(2).bytes(1))))
                .toList();
    }
}
