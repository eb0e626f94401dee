package io.leanleaf.dataplane.nft;

/** Something that a rule can read or write: octets of a header, or a property of the packet. */
public record Field(int base, int offset, int length) {
    static final int META = -1;

    public static final Field MARK = new Field(META, 3, 4);
    public static final Field IN_INDEX = new Field(META, 4, 4);
    public static final Field IN = new Field(META, 6, 16);
    public static final Field OUT = new Field(META, 7, 16);
    public static final Field L4_PROTOCOL = new Field(META, 16, 1);
    public static final Field DESTINATION = link(0, 6);
    public static final Field SOURCE = link(6, 6);
    public static final Field ETHER_TYPE = link(12, 2);

    public static Field link(int offset, int length) {
        return new Field(0, offset, length);
    }

    public static Field network(int offset, int length) {
        return new Field(1, offset, length);
    }

    public static Field transport(int offset, int length) {
        return new Field(2, offset, length);
    }

    int registers() {
        return (length + 3) / 4;
    }
}
